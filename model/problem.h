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
    bool integer;
    double lower, upper;        // infinite where absent
    double cost[LEVEL_COUNT];   // in each level's objective
    int line;                   // in the model file, for messages
    int origin, side_origin[2]; // see origin.h
} Variable;

// lower <= terms + nonlinear <= upper
typedef struct {
    char *name;
    Level level;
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

typedef enum { RELAX_NONE, RELAX_FOLLOWER, RELAX_ALL } Relax;

typedef struct {
    char *name;
    char *path; // of the model file
    LIST(Variable) variables;
    LIST(Row) rows;
    Objective objective[LEVEL_COUNT];
    Relax relaxed; // for the report; not packed, so no part of a checkpoint's identity
} Problem;

typedef struct {
    int variables[LEVEL_COUNT], rows[LEVEL_COUNT];
    int integers, nonlinear_rows;
    int64_t nonzeros;
} ProblemSize;

Problem *problem_new(const char *path);
void problem_free(Problem *problem);

const char *level_name(Level level);
const char *relax_name(Relax relaxation);
ProblemSize problem_size(const Problem *problem);
// In the level's own sense.
double problem_objective(const Problem *problem, Level level, const double *point);
// The same from the numbers as written, rounded once: slower, but free of cancellation.
double problem_objective_precisely(const Problem *problem, Level level, const double *point);
// The leader's objective as minimised, and its gradient.
double problem_gradient(const Problem *problem, const double *point, double *gradient);
double row_activity(const Row *row, const double *point);

// Drops integrality as asked, and refuses an integer variable that is left to the follower.
bool problem_relax(Problem *problem, Relax relaxation, Error *error);

void problem_pack(const Problem *problem, Bytes *bytes);
Problem *problem_unpack(ByteReader *reader);
