// Which team is fed next, and with how much.
#include "master/leader.h"
#include "tests/support/support.h"

enum { TEAMS = 4, TEAM_SIZE = 32 };

// As if each team had reported that it keeps some tasks.
static void set_teams_to_work(Crew *crew) {
    crew_init(crew, NULL, (Roster){MASTER_RANK, 1 + TEAMS, TEAM_SIZE});
    for (int post; (post = crew_take_worker(crew, false)) >= 0;)
        crew->posts[post].count = 1;
}

TEST(a_starving_team_is_fed_once_for_each_time_it_says_so) {
    Crew crew;
    set_teams_to_work(&crew);
    crew_note_starving(&crew, 3, true);
    crew_note_starving(&crew, 3, true);
    assert_int_equal(crew_take_worker(&crew, false), 3);
    assert_int_equal(crew_take_worker(&crew, false), -1);
    crew_free(&crew);
}

TEST(a_team_that_recovered_or_has_tasks_coming_is_not_fed) {
    Crew crew;
    set_teams_to_work(&crew);
    crew_note_starving(&crew, 1, true);
    crew_note_starving(&crew, 1, false);
    crew.posts[2].count = 2;
    crew_note_starving(&crew, 2, true);
    assert_int_equal(crew_take_worker(&crew, false), -1);
    crew_free(&crew);
}

static int batch_from(int tasks, int others_starving) {
    Settings settings = settings_default();
    Ledger ledger = ledger_new(&(Problem){0}, &settings, &(Method){.name = "tree"});
    Leader leader = {.ledger = &ledger};
    set_teams_to_work(&leader.crew);
    for (int post = 1; post <= others_starving; post++)
        crew_note_starving(&leader.crew, post, true);
    for (int t = 0; t < tasks; t++)
        ledger_add_task(&ledger, (Task){.bound = t});
    TaskList batch = next_tasks(&leader);
    int count = batch.count;
    task_list_free(&batch);
    crew_free(&leader.crew);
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
