#include "enum/methods.h"
#include "enum/search.h"

static void run(void *search, const Task *task) {
    search_run(search, task);
}

const Method BNB_METHOD = {.name = "bnb", .open = search_open, .run = run, .close = search_close};
