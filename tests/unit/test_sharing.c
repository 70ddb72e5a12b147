// What lets many ranks work as one: who gives work to whom, and the lessons that they pool.
#include "master/hierarchy.h"
#include "mpi/link.h"
#include "tests/support/support.h"

static const Method TREE = {.choice = METHOD_BNB};

static Hierarchy top_level(const Method *method, const Settings *settings, int ranks) {
    return hierarchy_of(&(Job){.settings = settings, .method = method}, ranks, MASTER_RANK);
}

static void check_hierarchy(const Job *job, int ranks) {
    int served = 0;
    for (int rank = 0; rank < ranks; rank++) {
        Hierarchy own = hierarchy_of(job, ranks, rank);
        for (int worker = 1; worker < own.workers; worker++, served++) {
            int worker_rank = hierarchy_rank(&own, worker);
            assert_in_range(worker_rank, rank + 1, ranks - 1);
            assert_int_equal(hierarchy_master_of(job, ranks, worker_rank), rank);
            assert_int_equal(hierarchy_index(&own, worker_rank), worker);
        }
    }
    assert_int_equal(served, ranks - 1);
}

TEST(every_rank_but_the_master_has_one_master) {
    Settings settings = settings_default();
    for (int ranks = 1; ranks <= 130; ranks++)
        for (settings.team_size = 0; settings.team_size <= 40; settings.team_size++)
            check_hierarchy(&(Job){.settings = &settings, .method = &TREE}, ranks);
}

TEST(teams_form_on_many_ranks_where_the_run_allows) {
    Settings settings = settings_default();
    assert_int_equal(top_level(&TREE, &settings, 96).workers, 96);
    assert_int_equal(top_level(&TREE, &settings, 1024).workers, 1 + 32);
    assert_int_equal(top_level(&(Method){.director = &(Director){0}}, &settings, 1024).workers,
                     1024);
    settings.node_limit = 1000;
    assert_int_equal(top_level(&TREE, &settings, 1024).workers, 1024);
}

static void pass_up(Lessons *from, Lessons *to) {
    Bytes bytes = {0};
    lessons_pack_news(from, &bytes);
    ByteReader reader = bytes_reader(&bytes);
    lessons_add_news(to, &reader);
    free(bytes.data);
}

static void pass_down(const Lessons *from, Lessons *to) {
    Bytes bytes = {0};
    lessons_pack(from, &bytes);
    ByteReader reader = bytes_reader(&bytes);
    lessons_adopt(to, &reader);
    free(bytes.data);
}

TEST(a_lesson_counts_once_however_it_travels) {
    Lessons master = {0}, submaster = {0}, worker = {0};
    lessons_add(&master, 0, 1);
    lessons_add(&worker, 0, 2);
    lessons_add(&worker, 5, 4);
    for (int round = 0; round < 3; round++) {
        pass_up(&worker, &submaster);
        pass_down(&master, &submaster);
        pass_down(&submaster, &worker);
        assert_near(lessons_sum(&worker, 0), 3, 0);
        assert_near(lessons_sum(&worker, 5), 4, 0);
        pass_up(&submaster, &master);
        assert_near(lessons_sum(&master, 0), 3, 0);
    }
    lessons_free(&master);
    lessons_free(&submaster);
    lessons_free(&worker);
}

TEST(only_a_better_point_is_adopted) {
    Lessons master = {0}, worker = {0};
    lessons_note_point(&master, COPY(double, &(double){7}, 1), 1, -1);
    lessons_note_point(&worker, COPY(double, &(double){8}, 1), 1, -2);
    pass_down(&master, &worker);
    assert_near(worker.point[0], 8, 0);
    lessons_note_point(&master, COPY(double, &(double){9}, 1), 1, -3);
    pass_down(&master, &worker);
    assert_near(worker.point[0], 9, 0);
    lessons_free(&master);
    lessons_free(&worker);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rank_but_the_master_has_one_master),
        cmocka_unit_test(teams_form_on_many_ranks_where_the_run_allows),
        cmocka_unit_test(a_lesson_counts_once_however_it_travels),
        cmocka_unit_test(only_a_better_point_is_adopted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
