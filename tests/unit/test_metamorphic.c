// Changes to a problem that must leave its optimum as it was.
#include "generate/generate.h"
#include "tests/support/random_problem.h"
#include "tests/support/support.h"

#include <math.h>

enum { PROBLEMS = 400 };

typedef void Change(Problem *problem, Random *random);

// Up to a factor of 1e6 either way.
static double scale_factor(Random *random) {
    return pow(10, 12 * random_unit(random) - 6);
}

static void scale_rows(Problem *problem, Random *random) {
    for (int i = 0; i < problem->rows.count; i++) {
        Row *row = &problem->rows.at[i];
        double factor = scale_factor(random);
        row->lower *= factor;
        row->upper *= factor;
        for (int t = 0; t < row->terms.count; t++)
            row->terms.at[t].coefficient *= factor;
    }
}

static void scale_columns(Problem *problem, Random *random) {
    double *factors = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        factors[j] = variable->integer ? 1 : scale_factor(random);
        variable->lower /= factors[j];
        variable->upper /= factors[j];
        variable->cost[LEADER] *= factors[j];
        variable->cost[FOLLOWER] *= factors[j];
    }
    for (int i = 0; i < problem->rows.count; i++)
        for (int t = 0; t < problem->rows.at[i].terms.count; t++) {
            Term *term = &problem->rows.at[i].terms.at[t];
            term->coefficient *= factors[term->variable];
        }
    free(factors);
}

static void scale_both(Problem *problem, Random *random) {
    scale_rows(problem, random);
    scale_columns(problem, random);
}

static void swap_variables(Problem *problem, int a, int b) {
    Variable kept = problem->variables.at[a];
    problem->variables.at[a] = problem->variables.at[b];
    problem->variables.at[b] = kept;
    for (int i = 0; i < problem->rows.count; i++)
        for (int t = 0; t < problem->rows.at[i].terms.count; t++) {
            int *j = &problem->rows.at[i].terms.at[t].variable;
            *j = *j == a ? b : *j == b ? a : *j;
        }
}

static void permute(Problem *problem, Random *random) {
    for (int j = 1; j < problem->variables.count; j++)
        swap_variables(problem, j, random_between(random, 0, j));
    for (int i = 1; i < problem->rows.count; i++) {
        Row kept = problem->rows.at[i], *other = &problem->rows.at[random_between(random, 0, i)];
        problem->rows.at[i] = *other;
        *other = kept;
    }
}

static void duplicate_rows(Problem *problem, Random *random) {
    for (int i = problem->rows.count - 1; i >= 0; i -= random_between(random, 1, 2)) {
        Row copy = problem->rows.at[i];
        copy.name = mem_format("copy%d", i);
        copy.terms.at = COPY(Term, copy.terms.at, copy.terms.count);
        copy.terms.capacity = copy.terms.count;
        PUSH(problem->rows, copy);
    }
}

// Far beyond any vertex; the follower's are beyond its response to any x that is left.
static void add_slack_bounds(Problem *problem, Random *random) {
    double far = pow(10, random_between(random, 3, 15));
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        double bound = variable->level == LEADER ? far : 1000 * far;
        variable->lower = fmax(variable->lower, -bound * random_between(random, 1, 9));
        variable->upper = fmin(variable->upper, bound * random_between(random, 1, 9));
    }
}

static void negate_senses(Problem *problem, Random *random) {
    level_objective(problem, FOLLOWER)->sense *= -1;
    problem->objective.sense *= -1;
    problem->objective.constant *= -1;
    for (int j = 0; j < problem->variables.count; j++)
        for (Level level = LEADER; level < LEVEL_COUNT; level++)
            problem->variables.at[j].cost[level] *= -1;
    for (int i = 0; i < problem->rows.count; i += random_between(random, 1, 2)) {
        Row *row = &problem->rows.at[i];
        double lower = row->lower;
        row->lower = -row->upper;
        row->upper = -lower;
        for (int t = 0; t < row->terms.count; t++)
            row->terms.at[t].coefficient *= -1;
    }
}

static Problem *problem_for(int seed) {
    static const Family families[] = {FAMILY_ETOA, FAMILY_LIFANG, FAMILY_JUDICE};
    double optimum;
    if (seed % 4 == 0)
        return generate_problem(&(Recipe){.family = families[seed % 3],
                                          .leaders = 12,
                                          .followers = 12,
                                          .rows = 10,
                                          .seed = seed},
                                &optimum);
    return random_problem(&(Random){(uint64_t)seed},
                          seed % 4 == 1 ? TINY : (Shape){6, 8, 2, 8, 25, true, seed % 2});
}

static void expect_no_effect(Change *change) {
    for (int seed = 0; seed < PROBLEMS; seed++) {
        Problem *problem = problem_for(seed);
        Settings settings = settings_default();
        settings.gap = 1e-8;
        Result before = solve_alone(problem, &settings);
        assert_true(before.status >= STATUS_OPTIMAL);
        double value = problem->objective.sense * before.objective;
        change(problem, &(Random){(uint64_t)seed});
        settings = settings_default();
        // Bounds give an unbounded leader or follower an optimum.
        for (; settings.engine <= ENGINE_SPARSE &&
               (change != add_slack_bounds || before.status == STATUS_OPTIMAL);
             settings.engine += 2)
            expect_truth(problem, &settings,
                         (Truth){before.status, problem->objective.sense * value}, seed);
        solution_free(&before.solution);
        problem_free(problem);
    }
}

#define KEEPS_THE_OPTIMUM(change)      \
    TEST(change##_keeps_the_optimum) { \
        expect_no_effect(change);      \
    }

KEEPS_THE_OPTIMUM(scale_rows)
KEEPS_THE_OPTIMUM(scale_columns)
KEEPS_THE_OPTIMUM(scale_both)
KEEPS_THE_OPTIMUM(permute)
KEEPS_THE_OPTIMUM(duplicate_rows)
KEEPS_THE_OPTIMUM(add_slack_bounds)
KEEPS_THE_OPTIMUM(negate_senses)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scale_rows_keeps_the_optimum),
        cmocka_unit_test(scale_columns_keeps_the_optimum),
        cmocka_unit_test(scale_both_keeps_the_optimum),
        cmocka_unit_test(permute_keeps_the_optimum),
        cmocka_unit_test(duplicate_rows_keeps_the_optimum),
        cmocka_unit_test(add_slack_bounds_keeps_the_optimum),
        cmocka_unit_test(negate_senses_keeps_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
