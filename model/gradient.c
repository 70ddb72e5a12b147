#include "model/gradient.h"

#include <assert.h>
#include <math.h>

Polynomial polynomial_of(const Expression *nonlinear, const TermList *linear, double factor) {
    Products products;
    bool quadratic = products_of(nonlinear, &products);
    assert(quadratic);
    (void)quadratic;
    for (int p = 0; p < products.count; p++)
        products.at[p].weight *= factor;
    Polynomial polynomial = products_expand(&products);
    products_free(&products);
    for (int t = 0; t < linear->count; t++)
        PUSH(polynomial.terms, (Term){linear->at[t].variable, factor * linear->at[t].coefficient});
    terms_merge(&polynomial.terms);
    return polynomial;
}

Polynomial leader_polynomial(const Problem *problem) {
    const Objective *objective = &problem->objective;
    TermList costs = {0};
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].cost[LEADER] != 0)
            PUSH(costs, (Term){j, problem->variables.at[j].cost[LEADER]});
    Polynomial polynomial = polynomial_of(&objective->nonlinear, &costs, objective->sense);
    polynomial.constant = decimal_sum(polynomial.constant, objective->sense * objective->constant);
    free(costs.at);
    return polynomial;
}

// Without a problem, for every variable; otherwise for that follower's.
static void add_slopes(const Polynomial *polynomial, const Problem *problem, int follower,
                       Affine *slopes) {
    for (int t = 0; t < polynomial->terms.count; t++) {
        Term term = polynomial->terms.at[t];
        if (!problem || follower_owns(&problem->variables.at[term.variable], follower))
            slopes[term.variable].constant =
                decimal_sum(slopes[term.variable].constant, term.coefficient);
    }
    for (int m = 0; m < polynomial->monomials.count; m++) {
        Monomial monomial = polynomial->monomials.at[m];
        int factor[2] = {monomial.first, monomial.second};
        for (int f = 0; f < 2; f++)
            if (!problem || follower_owns(&problem->variables.at[factor[f]], follower))
                PUSH(slopes[factor[f]].terms, (Term){factor[1 - f], monomial.coefficient});
    }
}

static Affine *merged(Affine *slopes, int count) {
    for (int j = 0; j < count; j++)
        terms_merge(&slopes[j].terms);
    return slopes;
}

Affine *polynomial_gradient(const Polynomial *polynomial, int variables) {
    Affine *slopes = NEW(Affine, variables);
    add_slopes(polynomial, NULL, 0, slopes);
    return merged(slopes, variables);
}

Affine *follower_gradients(const Problem *problem) {
    Affine *slopes = NEW(Affine, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].level == FOLLOWER)
            slopes[j].constant = follower_cost(problem, j);
    for (int f = 0; f < problem->followers.count; f++) {
        const Objective *objective = &problem->followers.at[f].objective;
        Polynomial cost = polynomial_of(&objective->nonlinear, &(TermList){0}, objective->sense);
        add_slopes(&cost, problem, f, slopes);
        polynomial_free(&cost);
    }
    return merged(slopes, problem->variables.count);
}

void affines_free(Affine *affines, int count) {
    for (int j = 0; j < count; j++)
        free(affines[j].terms.at);
    free(affines);
}

TermList row_terms_at(const Problem *problem, const Row *row, const double *point,
                      double *constant) {
    *constant = 0;
    if (!row->nonlinear.count)
        return (TermList){COPY(Term, row->terms.at, row->terms.count), row->terms.count,
                          row->terms.count};
    Polynomial sum = polynomial_of(&row->nonlinear, &row->terms, 1);
    for (int m = 0; m < sum.monomials.count; m++) {
        Monomial monomial = sum.monomials.at[m];
        bool leader_first = problem->variables.at[monomial.first].level == LEADER;
        if (round(point[leader_first ? monomial.first : monomial.second]) != 0)
            PUSH(sum.terms,
                 (Term){leader_first ? monomial.second : monomial.first, monomial.coefficient});
    }
    free(sum.monomials.at);
    terms_merge(&sum.terms);
    *constant = sum.constant;
    return sum.terms;
}

bool row_is_felt(const Problem *problem, const Row *row) {
    for (int t = 0; t < row->terms.count; t++)
        if (row_restricts(row, &problem->variables.at[row->terms.at[t].variable]))
            return true;
    for (int n = 0; n < row->nonlinear.count; n++)
        if (row->nonlinear.at[n].operation == OP_VARIABLE &&
            row_restricts(row, &problem->variables.at[row->nonlinear.at[n].variable]))
            return true;
    return false;
}
