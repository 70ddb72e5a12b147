#include "formulation/integer/high_point.h"

#include "formulation/integer/whole.h"

#include <assert.h>
#include <math.h>

enum { NOT_OWN = -1 };

double quantity_at(const Problem *problem, Quantity quantity, const double *point) {
    return quantity.sign * (quantity.of_row
                                ? terms_value(&problem->rows.at[quantity.index].terms, point)
                                : point[quantity.index]);
}

static double least_of(const Problem *problem, const TermList *terms, double sign) {
    double least = 0;
    for (int t = 0; t < terms->count; t++) {
        const Variable *variable = &problem->variables.at[terms->at[t].variable];
        double coefficient = sign * terms->at[t].coefficient;
        least += coefficient * (coefficient > 0 ? variable->lower : variable->upper);
    }
    return least;
}

double quantity_least(const Problem *problem, Quantity quantity) {
    TermList single = {&(Term){quantity.index, 1}, 1, 1};
    return least_of(problem, quantity.of_row ? &problem->rows.at[quantity.index].terms : &single,
                    quantity.sign);
}

static Problem *copy_of(const Problem *problem) {
    Bytes bytes = {0};
    problem_pack(problem, &bytes);
    ByteReader reader = bytes_reader(&bytes);
    Problem *copy = problem_unpack(&reader);
    free(bytes.data);
    return copy;
}

// Returns which of the rows now have a whole activity.
static bool *round_bounds(Problem *problem) {
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        variable->lower = variable->integer ? whole_at_least(variable->lower, 1) : variable->lower;
        variable->upper = variable->integer ? whole_at_most(variable->upper, 1) : variable->upper;
    }
    bool *whole = NEW(bool, problem->rows.count);
    for (int i = 0; i < problem->rows.count; i++) {
        Row *row = &problem->rows.at[i];
        terms_merge(&row->terms);
        double factor = make_whole(problem, &row->terms);
        whole[i] = factor > 0;
        row->lower = whole[i] ? whole_at_least(factor * row->lower, 1 / factor) : row->lower;
        row->upper = whole[i] ? whole_at_most(factor * row->upper, 1 / factor) : row->upper;
    }
    return whole;
}

// Whether sign * the row's terms could pass that side's bound.
static bool may_bind(const Problem *problem, const Row *row, double sign) {
    double limit = sign > 0 ? row->upper : -row->lower;
    return isfinite(limit) && -least_of(problem, &row->terms, -sign) > limit;
}

// A variable that none of its follower's rows keeps from the bound that its cost prefers is there
// in every optimal response.
static void fix_monotone_variables(Problem *problem) {
    bool *held = NEW(bool, problem->variables.count);
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        bool binds[2] = {may_bind(problem, row, -1), may_bind(problem, row, 1)};
        for (int t = 0; t < row->terms.count; t++) {
            int j = row->terms.at[t].variable;
            if (row_restricts(row, &problem->variables.at[j]))
                held[j] |=
                    binds[(follower_cost(problem, j) < 0) == (row->terms.at[t].coefficient > 0)];
        }
    }
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        if (variable->level != FOLLOWER || held[j] || variable->cost[FOLLOWER] == 0 ||
            variable->lower >= variable->upper)
            continue;
        double best = follower_cost(problem, j) > 0 ? variable->lower : variable->upper;
        if (isfinite(best))
            variable->lower = variable->upper = best;
    }
    free(held);
}

// Takes over the terms.
static int add_free_row(Problem *problem, const char *name, TermList terms) {
    PUSH(problem->rows,
         (Row){.name = mem_string(name), .lower = -INFINITY, .upper = INFINITY, .terms = terms});
    return problem->rows.count - 1;
}

// Takes over the terms, which are `*weight` times the quantity.
static Quantity quantity_of(Problem *problem, const char *name, TermList terms, double *weight) {
    if (terms.count == 1) {
        Term term = terms.at[0];
        free(terms.at);
        *weight = fabs(term.coefficient);
        return (Quantity){term.variable, false, problem->variables.at[term.variable].integer,
                          copysign(1, term.coefficient)};
    }
    double factor = make_whole(problem, &terms);
    *weight = factor > 0 ? 1 / factor : 1;
    return (Quantity){add_free_row(problem, name, terms), true, factor > 0, 1};
}

static Side signed_side(const Side *upper, double sign, double bound, double constant) {
    Side side = *upper;
    side.own = (TermList){0};
    for (int t = 0; t < upper->own.count; t++)
        PUSH(side.own, (Term){upper->own.at[t].variable, sign * upper->own.at[t].coefficient});
    side.pressure.sign *= sign;
    side.activity.sign *= sign;
    side.activity_limit = sign * bound;
    side.limit = sign * (bound - constant);
    return side;
}

static void add_sides(FollowerModel *model, Problem *problem, int i, bool whole, const int *place) {
    Row row = problem->rows.at[i];
    bool binds[2] = {may_bind(problem, &row, -1), may_bind(problem, &row, 1)};
    Side side = {.activity = {i, true, whole, 1}};
    TermList linking = {0};
    double constant = 0;
    for (int t = 0; t < row.terms.count && (binds[0] || binds[1]); t++) {
        Term term = row.terms.at[t];
        const Variable *variable = &problem->variables.at[term.variable];
        if (place[term.variable] != NOT_OWN)
            PUSH(side.own, (Term){place[term.variable], term.coefficient});
        else if (variable->lower >= variable->upper)
            constant += term.coefficient * variable->lower;
        else
            PUSH(linking, term);
    }
    if (side.own.count && linking.count)
        side.pressure = quantity_of(problem, row.name, linking, &side.weight);
    else
        free(linking.at);
    for (int upper = 0; upper < 2 && side.own.count; upper++)
        if (binds[upper])
            PUSH(model->sides,
                 signed_side(&side, upper ? 1 : -1, upper ? row.upper : row.lower, constant));
    free(side.own.at);
}

static void find_linking(FollowerModel *model, const Problem *problem) {
    bool *links = NEW(bool, problem->variables.count);
    for (int s = 0; s < model->sides.count; s++) {
        Side side = model->sides.at[s];
        if (side.weight == 0)
            continue;
        model->sides.at[s] = model->sides.at[model->linked];
        model->sides.at[model->linked++] = side;
        const TermList *terms =
            side.pressure.of_row ? &problem->rows.at[side.pressure.index].terms : NULL;
        for (int t = 0; t < (terms ? terms->count : 1); t++)
            links[terms ? terms->at[t].variable : side.pressure.index] = true;
    }
    for (int j = 0; j < problem->variables.count; j++) {
        assert(!links[j] ||
               (problem->variables.at[j].integer && problem->variables.at[j].level == LEADER));
        if (links[j])
            PUSH(model->linking, j);
    }
    free(links);
}

static void add_cost(FollowerModel *model, Problem *problem, const int *place) {
    TermList terms = {0};
    double largest = 0;
    for (int v = 0; v < model->variables.count; v++) {
        int j = model->variables.at[v].index;
        largest = fmax(largest, fabs(follower_cost(problem, j)));
        if (follower_cost(problem, j) != 0)
            PUSH(terms, (Term){j, follower_cost(problem, j)});
    }
    model->indifferent = !terms.count;
    if (model->indifferent)
        return;
    bool whole = make_whole(problem, &terms) > 0;
    for (int t = 0; t < terms.count; t++) {
        // Gaps are absolute below 1, so small costs are raised, without rounding.
        if (!whole && largest < 1)
            terms.at[t].coefficient = ldexp(terms.at[t].coefficient, -ilogb(largest));
        model->variables.at[place[terms.at[t].variable]].cost = terms.at[t].coefficient;
    }
    model->cost = (Quantity){add_free_row(problem, "the follower's cost", terms), true, whole, 1};
}

static FollowerModel model_of(HighPoint *high, int follower, const bool *whole) {
    Problem *problem = high->problem;
    FollowerModel model = {0};
    int *place = NEW(int, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        bool own = follower_owns(variable, follower) && variable->lower < variable->upper;
        place[j] = own ? model.variables.count : NOT_OWN;
        if (own)
            PUSH(model.variables,
                 (OwnVariable){j, variable->lower, variable->upper, 0, variable->integer});
    }
    add_cost(&model, problem, place);
    for (int i = 0; i < high->user_rows && !model.indifferent; i++)
        if (problem->rows.at[i].level == FOLLOWER && problem->rows.at[i].follower == follower)
            add_sides(&model, problem, i, whole[i], place);
    find_linking(&model, problem);
    free(place);
    return model;
}

HighPoint high_point_new(const Problem *problem, bool presolves) {
    HighPoint high = {.problem = copy_of(problem), .user_rows = problem->rows.count};
    bool *whole = round_bounds(high.problem);
    if (presolves)
        fix_monotone_variables(high.problem);
    for (int f = 0; f < problem->followers.count; f++)
        PUSH(high.followers, model_of(&high, f, whole));
    free(whole);
    return high;
}

void high_point_free(HighPoint *high) {
    for (int f = 0; f < high->followers.count; f++) {
        FollowerModel *model = &high->followers.at[f];
        for (int s = 0; s < model->sides.count; s++)
            free(model->sides.at[s].own.at);
        free(model->sides.at);
        free(model->variables.at);
        free(model->linking.at);
    }
    free(high->followers.at);
    problem_free(high->problem);
}
