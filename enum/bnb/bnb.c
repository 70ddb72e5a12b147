#include "enum/tree/neighbourhood.h"
#include "formulation/choice.h"

// The published methods share the search, but neither its cuts nor its neighbourhoods.
typedef struct {
    Search *search;
    bool linear;
    Neighbourhoods near;
} Bnb;

static void *open_bnb(const Problem *problem, const Settings *settings, TaskHost *host) {
    Bnb *bnb = NEW(Bnb, 1);
    bnb->search = search_new(formulation_open(problem, settings, host), settings);
    const Relaxation *relaxation = bnb->search->relaxation;
    bnb->linear = relaxation->kind == CLASS_LINEAR && !relaxation->nonlinear_rows &&
                  relaxation->problem == problem;
    return bnb;
}

static void prepare(void *state) {
    search_prepare(((Bnb *)state)->search);
}

static void run(void *state, const Task *task) {
    Bnb *bnb = state;
    neighbourhoods_search(&bnb->near, bnb->search, task);
    int64_t before = bnb->search->nodes;
    search_run(bnb->search, task);
    if (bnb->linear)
        neighbourhoods_earn(&bnb->near, bnb->search, bnb->search->nodes - before);
}

static void close_bnb(void *state) {
    search_free(((Bnb *)state)->search);
    free(state);
}

const Method BNB_METHOD = {.choice = METHOD_BNB,
                           .learns = true,
                           .open = open_bnb,
                           .prepare = prepare,
                           .run = run,
                           .close = close_bnb};
