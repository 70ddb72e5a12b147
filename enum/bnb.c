#include "enum/methods.h"

#include "enum/search.h"

// The published methods share the search, but not its cuts.
static void *open_search(const Problem *problem, const Settings *settings, TaskHost *host) {
    Search *search = search_open(problem, settings, host);
    search->cuts_root = search->tree.kkt.kind == CLASS_LINEAR && !search->tree.kkt.nonlinear_rows;
    return search;
}

static void run(void *search, const Task *task) {
    search_run(search, task);
}

const Method BNB_METHOD = {.name = "bnb", .open = open_search, .run = run, .close = search_close};
