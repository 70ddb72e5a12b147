// What the files behind lp.h share.
#pragma once

#include "lp/certificate.h"
#include "lp/glpk_engine.h"
#include "lp/tableau.h"

typedef struct {
    LpState state;
    LpStatus status;
    double proven;     // a bound that holds for this state
    bool proof_is_new; // the engine's multipliers have been tried for it
    bool informed;     // the main engine's reduced costs belong to this state's solution
    bool crossed;      // some lower bound is above its upper bound
    int unchecked;     // pivots since the values were last compared with the data
    int deferred;      // pushes on top of this level that have changed nothing yet
    int replaced;      // the length of Lp.replaced when this level began
} LpLevel;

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
    int variables;
    Tableau *tableau; // NULL if GLPK is the main engine
    Glpk *glpk;       // made on first need otherwise
    EngineRef main;
    Certifier certifier;
    LIST(LpLevel) levels;
    LpLevel *top;
    LIST(ReplacedRow) replaced;
    int pushes, most_pushes;
    double *ray;
};

// Makes the top level safe to change.
LpLevel *lp_own_level(Lp *lp);

double lp_box_bound(const Lp *lp);
