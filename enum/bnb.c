#include "enum/bnb.h"

#include "enum/search.h"

static void *open_search(const Problem *problem, const Settings *settings, TaskHost *host) {
    Search *search = NEW(Search, 1);
    search_init(search, problem, settings, host);
    return search;
}

static void run(void *search, const Task *task) {
    search_run(search, task);
}

static void close_search(void *search) {
    search_free(search);
    free(search);
}

const Method BNB_METHOD = {.name = "bnb", .open = open_search, .run = run, .close = close_search};
