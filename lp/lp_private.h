// What the files behind lp.h share.
#pragma once

#include "lp/certificate.h"
#include "lp/glpk_engine.h"

typedef struct {
    double *at;
    int capacity;
} Buffer;

// What a level keeps from one use to the next.
typedef struct {
    Buffer values, old_costs, duals;
} LevelMemory;

// The values are the level's own. Bounds, costs and rows are changed in place and undone at a pop.
typedef struct {
    LpState state;
    LpStatus status;
    double proven;             // a bound that holds for this state
    bool proof_is_new;         // the engine's multipliers have been tried for it
    bool informed;             // the main engine's reduced costs belong to this state's solution
    bool crossed;              // some lower bound is above its upper bound
    bool costs_saved;          // memory.old_costs has those of the level below
    int unchecked;             // pivots since the values were last compared with the data
    int deferred;              // pushes on top of this level that have changed nothing yet
    const double *duals;       // by row: the proof of an optimum from GLPK, which forgets it
    int rows, trail, replaced; // the lengths of Lp's lists when this level began
    LevelMemory memory;
} LpLevel;

typedef struct {
    int variable;
    double lower, upper;
} OldBounds;

typedef struct {
    int row;
    LpRow old;
} ReplacedRow;

typedef struct {
    void *self;
    const EngineOperations *operations;
} EngineRef;

struct Lp {
    LpData data;
    const LpContext *context;
    int variables, capacity; // of the bounds, the costs and the ray
    EngineRef main;
    Glpk *glpk; // the main engine, or a fallback that is made on first need
    Certifier certifier;
    LIST(LpLevel) levels;
    LpLevel *top;
    LIST(OldBounds) trail;
    LIST(ReplacedRow) replaced;
    int pushes, most_pushes;
    double *ray;
    int64_t exact_work; // spent in rational arithmetic so far
    bool beyond_exact, beyond_checks;
};

// Keeps the contents.
static inline double *buffer_reserve(Buffer *buffer, int count) {
    if (!buffer->at || count > buffer->capacity) {
        buffer->at = mem_resize(buffer->at, (size_t)count, sizeof(double));
        buffer->capacity = count;
    }
    return buffer->at;
}

// Makes the top level safe to change.
LpLevel *lp_own_level(Lp *lp);
// Makes room for Lp.variables in the top level's state.
void lp_fit_state(Lp *lp);
// Sets the bounds of the top level, which must be owned, until its pop.
void lp_write_bounds(Lp *lp, int variable, double lower, double upper);
// Takes back the rows that the top level has added or replaced.
void lp_restore_rows(Lp *lp);

// Makes the main engine, in the place of the present one.
void lp_start_engine(Lp *lp);
// Frees GLPK if it is only the fallback.
void lp_drop_fallback(Lp *lp);
// By variable, with room for `spare` more. The caller frees it.
bool *lp_basic_flags(const Lp *lp, int spare);

double lp_box_bound(const Lp *lp);
