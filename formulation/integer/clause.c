#include "formulation/integer/clause.h"

#include "base/numeric.h"
#include "formulation/integer/tolerances.h"
#include "formulation/integer/whole.h"

Signed signed_of(const Relaxation *relaxation, Quantity quantity) {
    return 2 * (quantity.index + (quantity.of_row ? relaxation->columns : 0)) + (quantity.sign < 0);
}

// quantity > bound
static Literal exceeds(const Relaxation *relaxation, Quantity quantity, double bound) {
    Signed of = signed_of(relaxation, quantity);
    double unit = relaxation->unit[signed_variable(of)];
    double failed = quantity.whole ? whole_at_most(bound, 1) : bound;
    return (Literal){of, (failed + quantity.whole) / unit, failed / unit};
}

static Literal costs_no_more(const Relaxation *relaxation, const FollowerModel *model,
                             const double *response) {
    double cost = 0, margin = 0;
    for (int v = 0; v < model->variables.count; v++) {
        const OwnVariable *variable = &model->variables.at[v];
        cost += variable->cost * response[v];
        margin += fabs(variable->cost) * (variable->integer
                                              ? SUM_ROUNDING * fabs(response[v])
                                              : RESPONSE_ROUNDING * (1 + fabs(response[v])));
    }
    Quantity gain = model->cost;
    gain.sign = -1;
    if (gain.whole)
        return exceeds(relaxation, gain, -cost - 1);
    Literal literal = exceeds(relaxation, gain, -cost - margin);
    literal.failed -= LEAST_VIOLATION;
    return literal;
}

Clause response_clause(const Relaxation *relaxation, const FollowerModel *model,
                       const double *response, const double *pressures) {
    Clause clause = {.bounds_cost = true};
    PUSH(clause.literals, costs_no_more(relaxation, model, response));
    for (int s = 0; s < model->linked; s++) {
        const Side *side = &model->sides.at[s];
        double room = (side->limit - terms_value(&side->own, response)) / side->weight;
        room = side->pressure.whole ? whole_at_most(room, side->weight) : room;
        Literal literal = exceeds(relaxation, side->pressure, greater(room, pressures[s]));
        Quantity relief = side->pressure;
        relief.sign = -relief.sign;
        if (side->pressure.of_row || -quantity_least(relaxation->problem, relief) >
                                         literal.failed * relaxation->unit[side->pressure.index])
            PUSH(clause.literals, literal);
    }
    return clause;
}

static bool improves(const FollowerModel *model, const double *direction) {
    double change = 0, magnitude = 0;
    for (int v = 0; v < model->variables.count; v++) {
        const OwnVariable *variable = &model->variables.at[v];
        if (variable->integer && direction[v] != rint(direction[v]))
            return false;
        change += variable->cost * direction[v];
        magnitude += fabs(variable->cost) * (direction[v] != 0) * (1 + fabs(direction[v]));
    }
    return change < (model->cost.whole ? 0 : -LEAST_VIOLATION * magnitude);
}

static void add_bound_literal(const Relaxation *relaxation, const OwnVariable *variable,
                              double step, Clause *clause) {
    double sign = step > 0 ? 1 : -1, bound = step > 0 ? variable->upper : -variable->lower;
    if (step != 0 && isfinite(bound))
        PUSH(clause->literals,
             exceeds(relaxation, (Quantity){variable->index, false, variable->integer, sign},
                     bound - fabs(step)));
}

static void add_side_literal(const Relaxation *relaxation, const Side *side, double use,
                             Clause *clause) {
    if (use > 0)
        PUSH(clause->literals, exceeds(relaxation, side->activity, side->activity_limit - use));
}

bool direction_clause(const Relaxation *relaxation, const FollowerModel *model,
                      const double *direction, Clause *clause) {
    *clause = (Clause){0};
    if (!improves(model, direction))
        return false;
    for (int v = 0; v < model->variables.count; v++)
        add_bound_literal(relaxation, &model->variables.at[v], direction[v], clause);
    for (int s = 0; s < model->sides.count; s++)
        add_side_literal(relaxation, &model->sides.at[s],
                         terms_value(&model->sides.at[s].own, direction), clause);
    return true;
}

static double improving_step(const OwnVariable *variable) {
    return variable->integer && variable->cost != 0 ? -copysign(1, variable->cost) : 0;
}

void add_unit_steps(const Relaxation *relaxation, const FollowerModel *model, Clauses *clauses) {
    const OwnVariable *variables = model->variables.at;
    Clause *steps = NEW(Clause, model->variables.count);
    for (int v = 0; v < model->variables.count; v++)
        add_bound_literal(relaxation, &variables[v], improving_step(&variables[v]), &steps[v]);
    for (int s = 0; s < model->sides.count; s++)
        for (int t = 0; t < model->sides.at[s].own.count; t++) {
            Term term = model->sides.at[s].own.at[t];
            add_side_literal(relaxation, &model->sides.at[s],
                             term.coefficient * improving_step(&variables[term.variable]),
                             &steps[term.variable]);
        }
    for (int v = 0; v < model->variables.count; v++) {
        steps[v].used = INT64_MAX;
        if (improving_step(&variables[v]) != 0)
            PUSH(*clauses, steps[v]);
    }
    free(steps);
}

bool clause_implies(const Clause *first, const Clause *second) {
    for (int a = 0; a < first->literals.count; a++) {
        const Literal *own = &first->literals.at[a];
        bool implied = false;
        for (int b = 0; b < second->literals.count && !implied; b++)
            implied =
                second->literals.at[b].of == own->of && second->literals.at[b].met <= own->met;
        if (!implied)
            return false;
    }
    return true;
}

void clauses_trim(Clauses *clauses, int most) {
    while (clauses->count > most) {
        int oldest = 0;
        for (int c = 1; c < clauses->count; c++)
            oldest = clauses->at[c].used < clauses->at[oldest].used ? c : oldest;
        free(clauses->at[oldest].literals.at);
        clauses->at[oldest] = clauses->at[--clauses->count];
    }
}

void clauses_free(Clauses *clauses) {
    for (int c = 0; c < clauses->count; c++)
        free(clauses->at[c].literals.at);
    free(clauses->at);
}
