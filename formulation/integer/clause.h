// Disjunctions that every bilevel feasible point meets, each from one alternative of a follower.
//   A response ŷ:            the follower pays no more than for ŷ, or x makes ŷ infeasible.
//   An improving direction w: y + w is infeasible.
// What breaks all literals of one is a bilevel-free set, in the sense of Fischetti et al.
#pragma once

#include "formulation/integer/high_point.h"
#include "relaxation/relaxation.h"

// An LP variable's number times 2, plus 1 for its negative.
typedef int Signed;

// In the LP's scaled units. Where the two numbers are equal, the literal is value > met.
typedef struct {
    Signed of;
    double met, failed; // it holds from `met` up, and not from `failed` down
} Literal;

typedef struct {
    LIST(Literal) literals;
    bool bounds_cost; // in its first literal, which has no opposite to branch on
    int watched;      // the literal that held last time
    int64_t used;     // when it last did any good; INT64_MAX keeps it for ever
} Clause;

typedef LIST(Clause) Clauses;

static inline int signed_variable(Signed of) {
    return of / 2;
}

static inline double signed_sign(Signed of) {
    return of % 2 ? -1 : 1;
}

Signed signed_of(const Relaxation *relaxation, Quantity quantity);

// Both vectors go by place in the model's variables. The response is feasible under `pressures`.
Clause response_clause(const Relaxation *relaxation, const FollowerModel *model,
                       const double *response, const double *pressures);
// False if the direction gains nothing, or is not whole in an integer variable.
bool direction_clause(const Relaxation *relaxation, const FollowerModel *model,
                      const double *direction, Clause *clause);
// Those of a step of 1 in each integer variable that has a cost, in one pass over the rows.
void add_unit_steps(const Relaxation *relaxation, const FollowerModel *model, Clauses *clauses);
bool clause_implies(const Clause *first, const Clause *second);

// Drops those longest unused, until at most `most` are left.
void clauses_trim(Clauses *clauses, int most);
void clauses_free(Clauses *clauses);
