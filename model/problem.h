// A bilevel program as the user stated it. Nothing here is scaled or reformulated.
#pragma once

#include "base/bytes.h"
#include "base/error.h"
#include "model/expression.h"

typedef enum { LEADER, FOLLOWER, LEVEL_COUNT } Level;

// The factor that turns an objective into one to minimise.
typedef enum { MAXIMIZE = -1, MINIMIZE = 1 } Sense;

typedef struct {
    char *name;
    Level level;
    int follower; // whose it is, if not the leader's
    bool integer;
    double lower, upper;        // infinite where absent
    double cost[LEVEL_COUNT];   // in the leader's objective, and in that follower's
    int line;                   // in the model file, for messages
    int origin, side_origin[2]; // see origin.h
    // dual(row) is a free variable of the leader, who picks among the optimal multipliers.
    bool is_dual;
    int dual_row;
} Variable;

// lower <= terms + nonlinear <= upper
typedef struct {
    char *name;
    Level level;
    int follower; // whose it is, if not the leader's
    double lower, upper;
    TermList terms; // each variable at most once, no zeros
    Expression nonlinear;
    int line;
    int side_origin[2]; // see origin.h
} Row;

// constant + the variables' costs + nonlinear
typedef struct {
    Sense sense;
    double constant;
    Expression nonlinear;
    int line;
} Objective;

// It optimises its own variables over its own rows, with all other variables fixed.
typedef struct {
    char *name; // NULL if it needs none
    Objective objective;
    // The terms of its objective that hold none of its variables, and so change no response. Only
    // the first follower's linear terms in the leader's variables are costs instead.
    Expression idle;
} Follower;

typedef enum { RELAX_NONE, RELAX_FOLLOWER, RELAX_ALL } Relax;

typedef struct {
    char *name;
    char *path;                   // of the model file
    char *source_path, *aux_path; // as they were given to the reader, or NULL
    LIST(Variable) variables;
    LIST(Row) rows;
    Objective objective;      // the leader's
    LIST(Follower) followers; // at least one
    Relax relaxed;            // for the report; not packed, so no part of a checkpoint's identity
} Problem;

typedef struct {
    int variables[LEVEL_COUNT], rows[LEVEL_COUNT];
    int integers, nonlinear_rows, duals; // the duals are not among the variables
    int64_t nonzeros;
} ProblemSize;

Problem *problem_new(const char *path);
void problem_free(Problem *problem);

// The leader's, or the first follower's.
static inline Objective *level_objective(const Problem *problem, Level level) {
    return level == LEADER ? (Objective *)&problem->objective : &problem->followers.at[0].objective;
}

// The variable's cost to the follower that owns it, as minimised.
static inline double follower_cost(const Problem *problem, int j) {
    const Variable *variable = &problem->variables.at[j];
    return problem->followers.at[variable->follower].objective.sense * variable->cost[FOLLOWER];
}

// Whether the row is part of the problem of the follower that chooses the variable.
static inline bool row_restricts(const Row *row, const Variable *variable) {
    return row->level == FOLLOWER && variable->level == FOLLOWER &&
           row->follower == variable->follower;
}

static inline bool follower_owns(const Variable *variable, int follower) {
    return variable->level == FOLLOWER && variable->follower == follower;
}

// Whether the followers' multipliers depend on the point beyond which rows are tight, or are seen
// by the leader: a cost or a row holds a product, or dual() is used.
bool conditions_move(const Problem *problem);
// True for one follower with a continuous LP whose costs and coefficients are constants, and whose
// multipliers the leader does not see: what presolve and the published methods are made for.
bool follower_is_plain(const Problem *problem);
// "follower" for one that was given no name.
const char *follower_name(const Problem *problem, int follower);
void leader_set_objective(Problem *problem, Sense sense, const SplitExpression *split);
// Sorts the terms into costs, `nonlinear` and `idle`. The variables must have their owners.
void follower_set_objective(Problem *problem, int follower, Sense sense,
                            const SplitExpression *split);
// The linear terms that are held as costs, in the follower's own sense. The caller frees the list.
TermList follower_cost_terms(const Problem *problem, int follower);

const char *level_name(Level level);
const char *relax_name(Relax relaxation);
ProblemSize problem_size(const Problem *problem);
// So small that rational arithmetic costs next to nothing.
bool problem_is_tiny(const Problem *problem);
// In the level's own sense. The followers' objectives are added up.
double problem_objective(const Problem *problem, Level level, const double *point);
// The same from the numbers as written, rounded once: slower, but free of cancellation.
double problem_objective_precisely(const Problem *problem, Level level, const double *point);
double follower_objective_precisely(const Problem *problem, int follower, const double *point);
// The leader's objective as minimised, and its gradient.
double problem_gradient(const Problem *problem, const double *point, double *gradient);
double row_activity(const Row *row, const double *point);

// Drops integrality as asked.
void problem_relax(Problem *problem, Relax relaxation);

// Covers all that a search depends on; not the problem's own name or where its file lies.
uint64_t problem_hash(const Problem *problem);
void problem_pack(const Problem *problem, Bytes *bytes);
Problem *problem_unpack(ByteReader *reader);
// What packing keeps: no path, lines, origins or callback.
Problem *problem_clone(const Problem *problem);
