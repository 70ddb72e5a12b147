// What a clause that the node's solution breaks does to the node: it ends it, tightens it, cuts the
// solution off, or splits it.
#pragma once

#include "enum/tree/search.h"
#include "formulation/integer/clause.h"
#include "formulation/integer/cut_rows.h"

// Each array goes by Signed, for the columns and the problem's rows.
typedef struct {
    Relaxation *relaxation;
    int count;
    double *value;        // infinite where the solution's ray moves it
    double *reach, *rate; // NaN until asked for
    double room;          // from the LP's objective to the cutoff
    int tests_left;       // ratio tests, at this solution
    CutRows rows;
    LIST(LpMove) moves;
    double *coefficients;
} Enforcer;

// What the ratio tests say of a clause.
typedef struct {
    Clause clause; // a copy, which shares the literals
    int open;      // literals that are not ruled out
    double size;   // a guess at the trees of those, where the node's own is 1
    int best;      // the literal to branch on; negative if there is none
} Weight;

// The relaxation's last `cuts` rows must be empty.
Enforcer enforcer_new(Relaxation *relaxation, int cuts);
void enforcer_free(Enforcer *enforcer);
// After each solve of the node.
void enforcer_look(Enforcer *enforcer);
// The most that it can be in this node, in scaled units.
double enforcer_reach(Enforcer *enforcer, Signed of);

bool clause_is_broken(const Enforcer *enforcer, Clause *clause);
Weight clause_weigh(Enforcer *enforcer, const Clause *clause);
// The size of the two trees of a variable's branching, on the scale of Weight.
double split_size(Enforcer *enforcer, int column, double below, double above);

// NODE_OPEN unless proofs leave at most one literal.
Outcome clause_settle(Enforcer *enforcer, Search *search, const Clause *clause);
// Adds the intersection cut, if there is a row for it and it is deep enough.
bool clause_cut(Enforcer *enforcer, Search *search, const Clause *clause);
Branch literal_branch(Relaxation *relaxation, Literal literal);
// For a literal that every better point of the node meets.
void literal_impose(Search *search, Literal literal);
// Gives a decision on a form to the problem's rows with the same terms.
void mirror_decision(const Relaxation *relaxation, Decision decision);
