#include "formulation/integer/enforce.h"

#include "base/numeric.h"
#include "formulation/integer/tolerances.h"
#include "relaxation/witness.h"

#include <float.h>

// Without a tableau each ratio test costs about as much as a pivot.
enum { MOST_TESTS_WITHOUT_TABLEAU = 48 };
static const double LEAST_LEFT = 0.01;

Enforcer enforcer_new(Relaxation *relaxation, int cuts) {
    int count = 2 * (relaxation->columns + relaxation->problem->rows.count);
    return (Enforcer){.relaxation = relaxation,
                      .count = count,
                      .value = NEW(double, count),
                      .reach = NEW(double, count),
                      .rate = NEW(double, count),
                      .rows = last_rows(relaxation, cuts),
                      .coefficients = NEW(double, relaxation->columns)};
}

void enforcer_free(Enforcer *enforcer) {
    free(enforcer->value);
    free(enforcer->reach);
    free(enforcer->rate);
    free(enforcer->moves.at);
    free(enforcer->coefficients);
}

static void follow_ray(Enforcer *enforcer) {
    const double *ray = lp_ray(enforcer->relaxation->lp);
    double largest = 0;
    for (int j = 0; j < enforcer->relaxation->columns; j++)
        largest = greater(largest, fabs(ray[j]));
    for (Signed of = 0; of < enforcer->count; of++) {
        double drift = signed_sign(of) * ray[signed_variable(of)];
        if (fabs(drift) > LEAST_DRIFT * largest)
            enforcer->value[of] = copysign(INFINITY, drift);
    }
}

void enforcer_look(Enforcer *enforcer) {
    const Relaxation *relaxation = enforcer->relaxation;
    const double *values = lp_values(relaxation->lp);
    for (Signed of = 0; of < enforcer->count; of += 2) {
        enforcer->value[of] = values[of / 2];
        enforcer->value[of + 1] = -values[of / 2];
        enforcer->reach[of] = enforcer->reach[of + 1] = NAN;
        enforcer->rate[of] = enforcer->rate[of + 1] = NAN;
    }
    if (relaxation->on_ray)
        follow_ray(enforcer);
    enforcer->tests_left =
        lp_has_tableau(relaxation->lp) ? enforcer->count : MOST_TESTS_WITHOUT_TABLEAU;
    enforcer->room = relaxation_cutoff(relaxation) - lp_objective(relaxation->lp);
}

// Sums of whole numbers are exact, and no other literal depends on the last digit.
static double find_reach(const Relaxation *relaxation, Signed of) {
    const double *lower = lp_lower(relaxation->lp), *upper = lp_upper(relaxation->lp);
    int k = signed_variable(of);
    double sign = signed_sign(of), bound = sign > 0 ? upper[k] : -lower[k], sum = 0;
    if (k < relaxation->columns)
        return bound;
    const TermList *terms = &lp_data(relaxation->lp)->rows.at[k - relaxation->columns].terms;
    for (int t = 0; t < terms->count; t++) {
        double coefficient = sign * terms->at[t].coefficient;
        sum += coefficient * (coefficient > 0 ? upper : lower)[terms->at[t].variable];
    }
    return lesser(bound, sum);
}

double enforcer_reach(Enforcer *enforcer, Signed of) {
    if (isnan(enforcer->reach[of]))
        enforcer->reach[of] = find_reach(enforcer->relaxation, of);
    return enforcer->reach[of];
}

static bool holds(const Enforcer *enforcer, const Literal *literal) {
    return enforcer->value[literal->of] > literal->met - LEAST_VIOLATION;
}

bool clause_is_broken(const Enforcer *enforcer, Clause *clause) {
    const Literal *literals = clause->literals.at;
    if (clause->literals.count && holds(enforcer, &literals[clause->watched]))
        return false;
    for (int l = 0; l < clause->literals.count; l++)
        if (holds(enforcer, &literals[l])) {
            clause->watched = l;
            return false;
        }
    return true;
}

static double target_of(const Literal *literal) {
    return signed_sign(literal->of) * literal->met;
}

static double penalty(Enforcer *enforcer, Signed of, double distance) {
    if (enforcer->relaxation->on_ray || enforcer->relaxation->exact)
        return 0;
    if (isnan(enforcer->rate[of]))
        enforcer->rate[of] = enforcer->tests_left-- <= 0
                                 ? 0
                                 : lp_penalty(enforcer->relaxation->lp, signed_variable(of),
                                              signed_sign(of) * (enforcer->value[of] + 1));
    return enforcer->rate[of] * distance;
}

static double literal_penalty(Enforcer *enforcer, const Literal *literal) {
    return penalty(enforcer, literal->of, literal->met - enforcer->value[literal->of]);
}

static bool is_possible(Enforcer *enforcer, const Literal *literal) {
    return enforcer_reach(enforcer, literal->of) > literal->failed;
}

// A tree shrinks fast as its bound nears the cutoff.
static double tree_size(const Enforcer *enforcer, double rise) {
    double room = isfinite(enforcer->room) ? enforcer->room
                                           : 1 + fabs(lp_objective(enforcer->relaxation->lp));
    double left = greater(1 - rise / room, LEAST_LEFT);
    return left * left * left * left;
}

Weight clause_weigh(Enforcer *enforcer, const Clause *clause) {
    Weight weight = {.clause = *clause, .best = -1};
    double best = INFINITY;
    for (int l = 0; l < clause->literals.count; l++) {
        const Literal *literal = &clause->literals.at[l];
        double rise =
            is_possible(enforcer, literal) ? literal_penalty(enforcer, literal) : INFINITY;
        if (rise >= enforcer->room && rise > 0)
            continue;
        weight.open++;
        weight.size += tree_size(enforcer, rise);
        if ((l || !clause->bounds_cost) && rise < best) {
            best = rise;
            weight.best = l;
        }
    }
    return weight;
}

double split_size(Enforcer *enforcer, int column, double below, double above) {
    double value = enforcer->value[2 * column], unit = enforcer->relaxation->unit[column];
    return tree_size(enforcer,
                     penalty(enforcer, 2 * column + 1, greater(value - below / unit, DBL_MIN))) +
           tree_size(enforcer,
                     penalty(enforcer, 2 * column, greater(above / unit - value, DBL_MIN)));
}

// Does the books for a literal that only the cutoff rules out.
static bool is_ruled_out(Enforcer *enforcer, Search *search, const Literal *literal) {
    if (!is_possible(enforcer, literal))
        return true;
    double rise = literal_penalty(enforcer, literal);
    if (rise < enforcer->room || rise == 0)
        return false;
    double cutoff = relaxation_cutoff(enforcer->relaxation);
    double bound = lp_prove_move(enforcer->relaxation->lp, signed_variable(literal->of),
                                 target_of(literal), cutoff);
    if (bound >= cutoff)
        tree_prune_part(&search->tree, bound);
    return bound >= cutoff;
}

static Decision decision_for(Signed of, bool of_row, int index, double value) {
    int kind = (of_row ? DECIDE_FORM_AT_MOST : DECIDE_AT_MOST) + (signed_sign(of) > 0);
    return (Decision){(DecisionKind)kind, index, signed_sign(of) * value + 0.0};
}

Branch literal_branch(Relaxation *relaxation, Literal literal) {
    int k = signed_variable(literal.of), index = k;
    bool of_row = k >= relaxation->columns;
    if (of_row) {
        const TermList *terms = &relaxation->problem->rows.at[k - relaxation->columns].terms;
        index = relaxation_add_form(relaxation, (TermList){COPY(Term, terms->at, terms->count),
                                                           terms->count, terms->count});
    }
    double unit = relaxation->unit[k];
    return (Branch){decision_for(literal.of, of_row, index, literal.met * unit),
                    decision_for(literal.of ^ 1, of_row, index, -literal.failed * unit)};
}

// A row's bound stays out of the path: the node would find it again.
void literal_impose(Search *search, Literal literal) {
    Relaxation *relaxation = search->relaxation;
    int k = signed_variable(literal.of);
    if (k < relaxation->columns) {
        tree_force(&search->tree, literal_branch(relaxation, literal).first);
        return;
    }
    LpRow row = {-INFINITY, INFINITY,
                 lp_data(relaxation->lp)->rows.at[k - relaxation->columns].terms};
    *(signed_sign(literal.of) > 0 ? &row.lower : &row.upper) = target_of(&literal);
    witness_check_cut(relaxation, &row);
    lp_tighten(relaxation->lp, k, row.lower, row.upper);
}

Outcome clause_settle(Enforcer *enforcer, Search *search, const Clause *clause) {
    const Literal *last = NULL;
    for (int l = 0; l < clause->literals.count; l++) {
        if (is_ruled_out(enforcer, search, &clause->literals.at[l]))
            continue;
        if (last)
            return NODE_OPEN;
        last = &clause->literals.at[l];
    }
    if (!last) {
        witness_check_prune(search->relaxation, &search->tree.path, "a follower's alternative");
        return NODE_CLOSED;
    }
    literal_impose(search, *last);
    return NODE_AGAIN;
}

bool clause_cut(Enforcer *enforcer, Search *search, const Clause *clause) {
    Relaxation *relaxation = enforcer->relaxation;
    int row = free_cut_row(relaxation, enforcer->rows);
    if (row < 0 || relaxation->on_ray || relaxation->exact || lp_is_strict(relaxation->lp))
        return false;
    enforcer->moves.count = 0;
    for (int l = 0; l < clause->literals.count; l++) {
        const Literal *literal = &clause->literals.at[l];
        if (!is_ruled_out(enforcer, search, literal))
            PUSH(enforcer->moves, (LpMove){signed_variable(literal->of), target_of(literal)});
    }
    LpRow cut = {.lower = lp_disjunctive_cut(relaxation->lp, enforcer->moves.at,
                                             enforcer->moves.count, enforcer->coefficients),
                 .upper = INFINITY};
    const double *values = lp_values(relaxation->lp);
    double length = 0;
    for (int j = 0; j < relaxation->columns && isfinite(cut.lower); j++) {
        double coefficient = enforcer->coefficients[j];
        if (coefficient != 0)
            PUSH(cut.terms, (Term){j, coefficient});
        length += coefficient * coefficient;
        cut.lower -= CUT_SAFETY * fabs(coefficient) * (1 + fabs(values[j]));
    }
    bool deep = cut.lower - terms_value(&cut.terms, values) > LEAST_EFFICACY * sqrt(length);
    if (deep)
        relaxation_replace_row(relaxation, row, &cut);
    free(cut.terms.at);
    return deep;
}

static bool are_equal(const TermList *first, const TermList *second) {
    bool equal = first->count == second->count;
    for (int t = 0; equal && t < first->count; t++)
        equal = first->at[t].variable == second->at[t].variable &&
                first->at[t].coefficient == second->at[t].coefficient;
    return equal;
}

void mirror_decision(const Relaxation *relaxation, Decision decision) {
    if (decision.kind != DECIDE_FORM_AT_MOST && decision.kind != DECIDE_FORM_AT_LEAST)
        return;
    for (int i = 0; i < relaxation->problem->rows.count; i++) {
        if (!are_equal(&relaxation->problem->rows.at[i].terms,
                       &relaxation->forms.at[decision.index]))
            continue;
        double bound = decision.value / relaxation->unit[relaxation->columns + i];
        bool at_most = decision.kind == DECIDE_FORM_AT_MOST;
        lp_tighten(relaxation->lp, relaxation->columns + i, at_most ? -INFINITY : bound,
                   at_most ? bound : INFINITY);
    }
}
