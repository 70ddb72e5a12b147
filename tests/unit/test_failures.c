// Why a run stopped follows from the kind of its failure, whatever the words.
#include "base/clock.h"
#include "master/master.h"
#include "tests/support/support.h"

#include <math.h>

static void *open_nothing(const Problem *problem, const Settings *settings, TaskHost *host) {
    (void)problem, (void)settings;
    return host;
}

static void allocate_too_much(void *self, const Task *task) {
    (void)self, (void)task;
    free(mem_zeroed(SIZE_MAX / 2, 4));
}

static void complain_of_a_name(void *self, const Task *task) {
    (void)self, (void)task;
    fatal("the bound of memory_used is lost");
}

static bool never(void *unused) {
    (void)unused;
    return false;
}

static StopReason stop_after(void (*run)(void *self, const Task *task)) {
    Settings settings = settings_default();
    Problem problem = {.objective = {.sense = MINIMIZE}};
    Method method = {.choice = METHOD_BNB, .open = open_nothing, .run = run};
    Job job = {.problem = &problem, .settings = &settings, .method = &method, .cancelled = never};
    Ledger ledger = ledger_new(&problem, &settings, &method);
    ledger_add_task(&ledger, (Task){.bound = -INFINITY});
    return master_run(&job, &ledger, NULL, &(Observer){0}, clock_now(), 0).stopped_by;
}

TEST(only_a_failed_allocation_is_a_lack_of_memory) {
    LEAK_CHECKS(false);
    assert_int_equal(stop_after(allocate_too_much), STOP_MEMORY);
    assert_int_equal(stop_after(complain_of_a_name), STOP_ERROR);
    LEAK_CHECKS(true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_failed_allocation_is_a_lack_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
