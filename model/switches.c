#include "model/switches.h"

#include "model/box.h"
#include "model/gradient.h"

#include <assert.h>
#include <math.h>

// The product, less `y` if that is given, plus slope * x, lies within the bounds.
static void add_row(Problem *problem, const char *kind, int x, int y, double slope,
                    Interval bounds) {
    int product = problem->variables.count - 1;
    Row row = {.name = mem_format("%s_%s", problem->variables.at[product].name, kind),
               .level = FOLLOWER,
               .follower = problem->variables.at[product].follower,
               .lower = bounds.lower,
               .upper = bounds.upper};
    PUSH(row.terms, (Term){x, slope});
    PUSH(row.terms, (Term){product, 1});
    if (y >= 0)
        PUSH(row.terms, (Term){y, -1});
    terms_merge(&row.terms);
    PUSH(problem->rows, row);
}

// An implied bound is widened until it is never tight, or it would take over the multiplier of the
// row that implies it.
static int add_product(Problem *problem, int x, int y, Interval range) {
    const Variable *flow = &problem->variables.at[y];
    assert(isfinite(range.upper - range.lower));
    if (range.lower != flow->lower)
        range.lower = floor(range.lower - 1 - fabs(range.lower));
    if (range.upper != flow->upper)
        range.upper = ceil(range.upper + 1 + fabs(range.upper));
    Variable product = {.name =
                            mem_format("%s_times_%s", problem->variables.at[x].name, flow->name),
                        .level = FOLLOWER,
                        .follower = flow->follower,
                        .lower = -INFINITY,
                        .upper = INFINITY};
    PUSH(problem->variables, product);
    add_row(problem, "off_above", x, -1, -range.lower, (Interval){0, INFINITY});
    add_row(problem, "off_below", x, -1, -range.upper, (Interval){-INFINITY, 0});
    add_row(problem, "on_above", x, y, -range.upper, (Interval){-range.upper, INFINITY});
    add_row(problem, "on_below", x, y, -range.lower, (Interval){-INFINITY, -range.lower});
    return problem->variables.count - 1;
}

static void lift_row(Problem *problem, int i, const Interval *box, Indices *factors) {
    Polynomial sum = polynomial_of(&problem->rows.at[i].nonlinear, &problem->rows.at[i].terms, 1);
    for (int m = 0; m < sum.monomials.count; m++) {
        Monomial monomial = sum.monomials.at[m];
        bool leader_first = problem->variables.at[monomial.first].level == LEADER;
        int x = leader_first ? monomial.first : monomial.second;
        int y = leader_first ? monomial.second : monomial.first;
        PUSH(sum.terms, (Term){add_product(problem, x, y, box[y]), monomial.coefficient});
        if (factors) {
            PUSH(*factors, x);
            PUSH(*factors, y);
        }
    }
    Row *row = &problem->rows.at[i];
    free(row->terms.at);
    free(sum.monomials.at);
    row->terms = sum.terms;
    row->nonlinear.count = 0;
    row->lower = decimal_sum(row->lower, -sum.constant);
    row->upper = decimal_sum(row->upper, -sum.constant);
}

Problem *problem_without_switches(const Problem *problem, Indices *factors) {
    Problem *lifted = problem_clone(problem);
    Interval *box = implied_box(problem);
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == FOLLOWER && problem->rows.at[i].nonlinear.count)
            lift_row(lifted, i, box, factors);
    free(box);
    free(lifted->path);
    lifted->path = mem_string(problem->path);
    return lifted;
}
