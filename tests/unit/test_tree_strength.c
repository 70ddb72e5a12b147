// Each part of the search must save nodes, or find points, on problems that suit it.
#include "enum/tree/search.h"
#include "formulation/kkt/formulation.h"
#include "generate/generate.h"
#include "relaxation/objective_step.h"
#include "task/pool.h"
#include "tests/support/milp_models.h"
#include "tests/support/support.h"
#include "worker/runner.h"

enum {
    SEEDS = 6,
    NODES_PER_TASK = 30,
    ALL_CUTS = USE_GOMORY_CUTS | USE_MIR_CUTS | USE_COVER_CUTS,
    // Beyond the Techniques
    USE_OBJECTIVE_STEP = 1 << 20,
};

static void ignore(void *unused) {
    (void)unused;
}

static void discard(void *unused, Solution solution) {
    (void)unused;
    solution_free(&solution);
}

typedef struct {
    double nodes, points;
} Effort;

// The best bound first, in short tasks, as the scheduler has it.
static void run_tasks(Search *search, Runner *runner, int64_t most_nodes) {
    TaskList *spawned = &runner->host.report.spawned;
    Pool pool = {0};
    pool_add(&pool, (Task){.bound = -INFINITY});
    while (pool.heap.count && search->nodes < most_nodes) {
        Task task = pool_take(&pool);
        runner->budget =
            search->nodes + (most_nodes < NODES_PER_TASK ? most_nodes : NODES_PER_TASK);
        if (task.bound < runner->host.cutoff)
            search_run(search, &task);
        free(task.payload.data);
        while (spawned->count)
            pool_add(&pool, spawned->at[--spawned->count]);
    }
    pool_free(&pool);
}

typedef Problem *(*Model)(int seed);

static Effort effort_of(Model model, unsigned without, int64_t most_nodes) {
    Effort effort = {0};
    for (int seed = 0; seed < SEEDS; seed++) {
        Problem *problem = model(seed);
        Settings settings = settings_default();
        settings.simd = SIMD_PORTABLE;
        Runner runner;
        Job job = {.problem = problem, .settings = &settings};
        runner_init(&runner, &job, (RankHooks){NULL, ignore, 1, discard});
        runner.budget = INT64_MAX;
        Search *search =
            search_new(kkt_formulation(problem, &settings, &runner.host, false), &settings);
        search->without = without;
        search_prepare(search);
        search->relaxation->objective_step *= !(without & USE_OBJECTIVE_STEP);
        run_tasks(search, &runner, most_nodes);
        effort.nodes += (double)search->nodes;
        effort.points += runner.host.incumbent < INFINITY;
        search_free(search);
        report_free(&runner.host.report);
        runner_free(&runner);
        problem_free(problem);
    }
    return effort;
}

// `besides` is left out of both runs, since the parts stand in for each other.
static void expect_saving(Model model, unsigned part, unsigned besides, double factor) {
    double with = effort_of(model, besides, INT64_MAX).nodes,
           without = effort_of(model, besides | part, INT64_MAX).nodes;
    print_message("%.0f nodes, and %.0f without\n", with, without);
    assert_true(factor * with <= without);
}

static Problem *dense_knapsacks(int seed) {
    return knapsack_milp(seed, 30, 4);
}

static Problem *sparse_knapsacks(int seed) {
    return knapsack_milp(seed, 40, 20);
}

static Problem *facilities(int seed) {
    return facility_milp(seed, 14, 16);
}

static Problem *paths(int seed) {
    return path_milp(seed, 6, 4);
}

// Each flow gets a binary that costs nothing and that only it holds up.
static Problem *idle_switches(int seed) {
    Problem *problem = facility_milp(seed, 8, 10);
    for (int j = 0, count = problem->variables.count; j < count; j++) {
        Row row = {.name = mem_format("on%d", j), .lower = -INFINITY};
        PUSH(row.terms, (Term){j, 1});
        PUSH(row.terms, (Term){problem->variables.count, -100});
        PUSH(problem->rows, row);
        PUSH(problem->variables,
             (Variable){.name = mem_format("z%d", j), .integer = true, .upper = 1});
    }
    return problem;
}

TEST(propagation_saves_nodes) {
    expect_saving(sparse_knapsacks, USE_PROPAGATION, ALL_CUTS | USE_RELIABILITY, 1.8);
}

TEST(reduced_costs_save_nodes) {
    expect_saving(dense_knapsacks, USE_REDUCED_COSTS, ALL_CUTS | USE_RELIABILITY, 1.15);
}

TEST(gomory_cuts_save_nodes) {
    expect_saving(paths, USE_GOMORY_CUTS, (ALL_CUTS ^ USE_GOMORY_CUTS) | USE_RELIABILITY, 1.5);
}

TEST(mir_cuts_save_nodes) {
    expect_saving(facilities, USE_MIR_CUTS, (ALL_CUTS ^ USE_MIR_CUTS) | USE_RELIABILITY, 3);
}

TEST(covers_save_nodes) {
    expect_saving(sparse_knapsacks, USE_COVER_CUTS, (ALL_CUTS ^ USE_COVER_CUTS) | USE_RELIABILITY,
                  4);
}

static Problem *long_paths(int seed) {
    return path_milp(seed, 7, 7);
}

TEST(cuts_below_the_root_save_nodes) {
    expect_saving(long_paths, USE_TREE_CUTS, USE_RELIABILITY | USE_GOMORY_CUTS | USE_OBJECTIVE_STEP,
                  1.12);
}

TEST(reliability_branching_saves_nodes) {
    expect_saving(paths, USE_RELIABILITY, ALL_CUTS, 1.25);
}

TEST(free_roundings_save_nodes) {
    expect_saving(idle_switches, USE_ROUNDING, ALL_CUTS | USE_RELIABILITY, 1.2);
}

TEST(a_whole_objective_saves_nodes) {
    expect_saving(dense_knapsacks, USE_OBJECTIVE_STEP, ALL_CUTS, 1.2);
    expect_saving(paths, USE_OBJECTIVE_STEP, ALL_CUTS, 1.8);
}

TEST(a_dive_finds_a_point_at_the_root) {
    assert_true(effort_of(facilities, ALL_CUTS | USE_RELIABILITY, 1).points == SEEDS);
    assert_true(effort_of(facilities, ALL_CUTS | USE_RELIABILITY | USE_DIVES, 1).points <
                SEEDS / 2.0);
}

static double step_of(const char *source, bool at_vertices) {
    Problem *problem = parse_blp(source);
    double step = objective_step(problem, at_vertices);
    problem_free(problem);
    return step;
}

TEST(only_networks_make_continuous_costs_whole) {
#define MODEL(rows)                                                                              \
    "leader\n var n integer >= 0 <= 3\n var a, b, c >= 0\n min 0.6 n + 1.5 a + 3 b + 3 c\n" rows \
    "follower\n min 0\n"
    assert_true(step_of(MODEL("a - b + 2 n >= 1\n b - c >= 1\n c - a >= -4\n"), true) == 0.3);
    assert_true(step_of(MODEL("a - b + 2 n >= 1\n b - c >= 1\n c - a >= -4\n"), false) == 0);
    assert_true(step_of(MODEL("a + b + 2 n >= 1\n b + c >= 1\n c + a >= 1\n"), true) == 0);
    assert_true(step_of(MODEL("a - b + 0.5 n >= 1\n"), true) == 0);
    assert_true(step_of(MODEL("2 a - b + n >= 1\n"), true) == 0);
#undef MODEL
}

static Problem *bilevel(int seed) {
    double optimum;
    return generate_problem(&(Recipe){FAMILY_ETOA, 30, 30, 20, seed + 1, 0, 0}, &optimum);
}

// Against the whole solver, as a user runs it.
TEST(clause_cuts_save_nodes) {
    double nodes = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        Problem *problem = bilevel(seed);
        Settings settings = settings_default();
        settings.simd = SIMD_PORTABLE;
        settings.formulation = FORMULATION_KKT;
        Result result = solve_alone(problem, &settings);
        assert_int_equal(result.status, STATUS_OPTIMAL);
        nodes += (double)result.counters.of[COUNT_NODES];
        solution_free(&result.solution);
        problem_free(problem);
    }
    assert_true(2 * nodes <= effort_of(bilevel, 0, INT64_MAX).nodes);
}

// About 1,600 nodes. Branching on the first violated pair takes 2,600.
TEST(the_choice_of_pairs_saves_nodes) {
    assert_in_range(effort_of(bilevel, 0, INT64_MAX).nodes, 1, 2000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(propagation_saves_nodes),
        cmocka_unit_test(reduced_costs_save_nodes),
        cmocka_unit_test(gomory_cuts_save_nodes),
        cmocka_unit_test(mir_cuts_save_nodes),
        cmocka_unit_test(covers_save_nodes),
        cmocka_unit_test(cuts_below_the_root_save_nodes),
        cmocka_unit_test(reliability_branching_saves_nodes),
        cmocka_unit_test(free_roundings_save_nodes),
        cmocka_unit_test(a_whole_objective_saves_nodes),
        cmocka_unit_test(a_dive_finds_a_point_at_the_root),
        cmocka_unit_test(only_networks_make_continuous_costs_whole),
        cmocka_unit_test(clause_cuts_save_nodes),
        cmocka_unit_test(the_choice_of_pairs_saves_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
