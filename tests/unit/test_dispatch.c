// Which team is fed next, and with how much.
#include "master/scheduler.h"
#include "tests/support/support.h"

enum { TEAMS = 4, TEAM_SIZE = 32 };

// As if each team had reported that it keeps some tasks.
static void set_teams_to_work(Workers *workers) {
    workers_init(workers, NULL, (Hierarchy){MASTER_RANK, 1 + TEAMS, TEAM_SIZE});
    for (int worker; (worker = workers_take_free(workers, false)) >= 0;)
        workers->at[worker].count = 1;
}

TEST(a_starving_team_is_fed_once_for_each_time_it_says_so) {
    Workers workers;
    set_teams_to_work(&workers);
    workers_note_starving(&workers, 3, true);
    workers_note_starving(&workers, 3, true);
    assert_int_equal(workers_take_free(&workers, false), 3);
    assert_int_equal(workers_take_free(&workers, false), -1);
    workers_free(&workers);
}

TEST(a_team_that_recovered_or_has_tasks_coming_is_not_fed) {
    Workers workers;
    set_teams_to_work(&workers);
    workers_note_starving(&workers, 1, true);
    workers_note_starving(&workers, 1, false);
    workers.at[2].count = 2;
    workers_note_starving(&workers, 2, true);
    assert_int_equal(workers_take_free(&workers, false), -1);
    workers_free(&workers);
}

static int batch_from(int tasks, int others_starving) {
    Settings settings = settings_default();
    Ledger ledger = ledger_new(&(Problem){0}, &settings, &(Method){.choice = METHOD_BNB});
    Scheduler scheduler = {.ledger = &ledger};
    set_teams_to_work(&scheduler.workers);
    for (int worker = 1; worker <= others_starving; worker++)
        workers_note_starving(&scheduler.workers, worker, true);
    for (int t = 0; t < tasks; t++)
        ledger_add_task(&ledger, (Task){.bound = t});
    TaskList batch = next_tasks(&scheduler);
    int count = batch.count;
    task_list_free(&batch);
    workers_free(&scheduler.workers);
    ledger_free(&ledger);
    return count;
}

TEST(a_short_pool_is_shared_among_the_teams_that_wait) {
    assert_int_equal(batch_from(30, 0), 30);
    assert_int_equal(batch_from(30, 2), 10);
    assert_int_equal(batch_from(2, 3), 1);
    assert_int_equal(batch_from(100, 0), TEAM_SIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_starving_team_is_fed_once_for_each_time_it_says_so),
        cmocka_unit_test(a_team_that_recovered_or_has_tasks_coming_is_not_fed),
        cmocka_unit_test(a_short_pool_is_shared_among_the_teams_that_wait),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
