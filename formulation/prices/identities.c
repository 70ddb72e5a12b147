// Weights for the identities, such that their sum has the objective's products. Each monomial gives
// one linear equation in the weights. Any weights are valid, since what is left is computed afresh.
#include "formulation/prices/single.h"
#include "model/squares.h"

#include <math.h>

// The equations are taken in this order, and one that contradicts earlier ones is passed over.
typedef enum {
    MUST_VANISH, // not in the objective
    TO_CANCEL,
    MAY_STAY, // of the followers' quadratic costs, which can leave a convex remainder
    RANKS
} Rank;

typedef struct {
    Monomial monomial;
    int identity; // their number for the objective
} Entry;

// In an equation, and in a solved weight, the unknown after the last stands for the number 1.
typedef struct {
    int count;
    bool *solved;
    TermList *value; // of a solved weight, in those solved later or never
} Weights;

void polynomial_add(Polynomial *sum, const Polynomial *other, double factor) {
    if (factor == 0)
        return;
    sum->constant = decimal_sum(sum->constant, decimal_product(factor, other->constant));
    for (int t = 0; t < other->terms.count; t++)
        PUSH(sum->terms, (Term){other->terms.at[t].variable,
                                decimal_product(factor, other->terms.at[t].coefficient)});
    for (int m = 0; m < other->monomials.count; m++) {
        Monomial at = other->monomials.at[m];
        PUSH(sum->monomials,
             (Monomial){at.first, at.second, decimal_product(factor, at.coefficient)});
    }
}

static int by_monomial(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    if (a->monomial.first != b->monomial.first)
        return a->monomial.first - b->monomial.first;
    return a->monomial.second != b->monomial.second ? a->monomial.second - b->monomial.second
                                                    : a->identity - b->identity;
}

// Until only unsolved weights are left.
static void substitute(const Weights *weights, TermList *terms) {
    for (bool again = true; again;) {
        again = false;
        for (int t = 0, count = terms->count; t < count; t++) {
            Term term = terms->at[t];
            if (!weights->solved[term.variable])
                continue;
            const TermList *value = &weights->value[term.variable];
            terms->at[t].coefficient = 0;
            for (int v = 0; v < value->count; v++)
                PUSH(*terms, (Term){value->at[v].variable,
                                    decimal_product(term.coefficient, value->at[v].coefficient)});
            again = true;
        }
        terms_merge(terms);
    }
}

static void take_equation(Weights *weights, const Entry *entries, int count) {
    TermList terms = {0};
    for (int e = 0; e < count; e++) {
        int k = entries[e].identity;
        if (weights->solved[k])
            substitute(weights, &weights->value[k]);
        PUSH(terms, (Term){k, entries[e].monomial.coefficient});
    }
    substitute(weights, &terms);
    int pivot =
        terms.count - 1 - (terms.count && terms.at[terms.count - 1].variable == weights->count);
    if (pivot < 0) {
        free(terms.at);
        return;
    }
    Term own = terms.at[pivot];
    terms.at[pivot] = terms.at[--terms.count];
    for (int t = 0; t < terms.count; t++)
        terms.at[t].coefficient =
            sum_value(sum_over(sum_of(-terms.at[t].coefficient), sum_of(own.coefficient)));
    weights->solved[own.variable] = true;
    weights->value[own.variable] = terms;
}

// By column: whether it is a variable in which its follower's cost is curved.
static bool *find_curved(const Single *single) {
    bool *curved = NEW(bool, single->problem->variables.count);
    for (int j = 0; j < single->source->variables.count; j++)
        for (int t = 0; t < single->slopes[j].terms.count; t++)
            if (single->slopes[j].terms.at[t].variable == j)
                curved[single->column_of[j]] = true;
    return curved;
}

static void solve_weights(const Single *single, Weights *weights) {
    LIST(Entry) entries = {0};
    for (int k = 0; k <= weights->count; k++) {
        const Polynomial *from =
            k < weights->count ? &single->identities.at[k] : &single->objective;
        for (int m = 0; m < from->monomials.count; m++)
            PUSH(entries, (Entry){from->monomials.at[m], k});
    }
    if (entries.count)
        qsort(entries.at, (size_t)entries.count, sizeof(Entry), by_monomial);
    bool *curved = find_curved(single);
    for (Rank rank = MUST_VANISH; rank < RANKS; rank++)
        for (int start = 0, end = 0; start < entries.count; start = end) {
            Monomial at = entries.at[start].monomial;
            while (end < entries.count && entries.at[end].monomial.first == at.first &&
                   entries.at[end].monomial.second == at.second)
                end++;
            Rank own = curved[at.first] && curved[at.second]            ? MAY_STAY
                       : entries.at[end - 1].identity == weights->count ? TO_CANCEL
                                                                        : MUST_VANISH;
            if (own == rank)
                take_equation(weights, &entries.at[start], end - start);
        }
    free(curved);
    free(entries.at);
}

// A weight that no equation decides is 0.
static Polynomial remainder_of(const Single *single) {
    int count = single->identities.count;
    Weights weights = {count, NEW(bool, count + 1), NEW(TermList, count + 1)};
    solve_weights(single, &weights);
    Polynomial rest = {0};
    polynomial_add(&rest, &single->objective, 1);
    for (int k = 0; k < count; k++) {
        TermList *value = &weights.value[k];
        substitute(&weights, value);
        if (value->count && value->at[value->count - 1].variable == count)
            polynomial_add(&rest, &single->identities.at[k],
                           value->at[value->count - 1].coefficient);
    }
    for (int k = 0; k < count; k++)
        free(weights.value[k].at);
    free(weights.value);
    free(weights.solved);
    terms_merge(&rest.terms);
    polynomial_merge_monomials(&rest);
    return rest;
}

void linearise_objective(Single *single) {
    int columns = single->problem->variables.count;
    if (monomials_are_convex(&single->objective, columns))
        return;
    Polynomial rest = remainder_of(single);
    if (rest.monomials.count < single->objective.monomials.count ||
        monomials_are_convex(&rest, columns)) {
        polynomial_free(&single->objective);
        single->objective = rest;
    } else {
        polynomial_free(&rest);
    }
}
