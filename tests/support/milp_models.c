#include "tests/support/milp_models.h"

#include "base/random.h"

#include <math.h>

static int add_variable(Problem *problem, double lower, double upper, double cost, bool integer) {
    int j = problem->variables.count;
    PUSH(problem->variables, (Variable){.name = mem_format("x%d", j),
                                        .integer = integer,
                                        .lower = lower,
                                        .upper = upper,
                                        .cost = {cost}});
    return j;
}

static Row *add_row(Problem *problem, double lower, double upper) {
    int i = problem->rows.count;
    PUSH(problem->rows, (Row){.name = mem_format("r%d", i), .lower = lower, .upper = upper});
    return &problem->rows.at[i];
}

static void add_term(Row *row, int variable, double coefficient) {
    if (coefficient != 0)
        PUSH(row->terms, (Term){variable, coefficient});
}

static Problem *empty_milp(Sense sense) {
    Problem *problem = problem_new("milp");
    problem->name = mem_string("milp");
    problem->objective.sense = sense;
    return problem;
}

static bool one_in(Random *random, int count) {
    return random_between(random, 1, count) == 1;
}

// In tenths, so that the sides are the decimals that keep the point feasible, or now and then not.
static void add_random_row(Problem *problem, Random *random, const int *point, int grain) {
    Row *row = add_row(problem, -INFINITY, INFINITY);
    int count = problem->variables.count, length = random_between(random, 2, 8), activity = 0;
    for (int j = 0; j < count; j++) {
        int tenths =
            random_between(random, 1, count) <= length ? grain * random_between(random, -9, 9) : 0;
        tenths *= problem->variables.at[j].integer && one_in(random, 10) ? 20 : 1;
        add_term(row, j, tenths / 10.0);
        activity += tenths * point[j];
    }
    int kind = random_between(random, 0, 6), reach = kind ? 60 : 0,
        miss = one_in(random, 40) ? 7 : 0;
    if (kind <= 3)
        row->upper = (activity - miss + random_between(random, 0, reach)) / 10.0;
    if (kind == 0 || kind >= 3)
        row->lower = (activity - miss - random_between(random, 0, reach)) / 10.0;
}

static void add_multiple(Problem *problem, int of, double factor, double slack) {
    Row *row = add_row(problem, -INFINITY, INFINITY);
    const Row *model = &problem->rows.at[of];
    for (int t = 0; t < model->terms.count; t++)
        add_term(row, model->terms.at[t].variable, factor * model->terms.at[t].coefficient);
    *(factor > 0 ? &row->upper : &row->lower) = factor * (floor(model->upper) + slack);
}

Problem *random_milp(int seed) {
    enum { MOST_VARIABLES = 20 };
    Random random = {(uint64_t)seed};
    Problem *problem = empty_milp(seed % 2 ? MINIMIZE : MAXIMIZE);
    int count = random_between(&random, 4, MOST_VARIABLES), point[MOST_VARIABLES];
    bool pure = one_in(&random, 4);
    for (int j = 0; j < count; j++) {
        bool integer = pure || one_in(&random, 2), binary = integer && !one_in(&random, 3);
        int lower = binary ? 0 : random_between(&random, -3, 1),
            upper = binary ? 1 : lower + random_between(&random, 1, 9);
        double cost =
            one_in(&random, 4) ? 0 : random_between(&random, -20, 20) / (seed % 3 ? 1.0 : 10.0);
        bool open = !integer && problem->objective.sense * cost >= 0 && one_in(&random, 2);
        add_variable(problem, lower, open ? INFINITY : upper, cost, integer);
        point[j] = random_between(&random, lower, upper);
    }
    for (int rows = random_between(&random, 2, 12); rows > 0; rows--)
        add_random_row(problem, &random, point, one_in(&random, 3) ? 3 : 10);
    if (one_in(&random, 3))
        add_multiple(problem, 0, one_in(&random, 2) ? 2 : -4, random_between(&random, 0, 1));
    return problem;
}

Problem *knapsack_milp(int seed, int items, int rows) {
    Random random = {(uint64_t)seed};
    Problem *problem = empty_milp(MAXIMIZE);
    for (int j = 0; j < items; j++)
        add_variable(problem, 0, 1, random_between(&random, 3, 9), true);
    for (int i = 0; i < rows; i++) {
        Row *row = add_row(problem, -INFINITY, 0);
        for (int j = 0; j < items; j++)
            add_term(row, j, rows < 6 || one_in(&random, 5) ? random_between(&random, 10, 99) : 0);
        for (int t = 0; t < row->terms.count; t++)
            row->upper += floor(0.4 * row->terms.at[t].coefficient);
    }
    return problem;
}

Problem *facility_milp(int seed, int sites, int towns) {
    Random random = {(uint64_t)seed};
    Problem *problem = empty_milp(MINIMIZE);
    for (int t = 0; t < towns; t++) {
        int need = random_between(&random, 5, 35);
        add_row(problem, need, need);
    }
    for (int s = 0; s < sites; s++) {
        Row *room = add_row(problem, -INFINITY, 0);
        int open = add_variable(problem, 0, 1, random_between(&random, 200, 400), true);
        int capacity = random_between(&random, 50, 110) * towns / sites;
        add_term(room, open, -capacity);
        for (int t = 0; t < towns; t++) {
            int flow =
                add_variable(problem, 0, INFINITY, random_between(&random, 10, 150) / 10.0, false);
            add_term(room, flow, 1);
            add_term(&problem->rows.at[t], flow, 1);
        }
    }
    return problem;
}

static void add_arc(Problem *problem, Random *random, int from, int to) {
    int delayed = add_variable(problem, 0, 1, 0, true);
    Row *row = add_row(problem, -INFINITY, random_between(random, 1, 10));
    add_term(row, from, -1);
    add_term(row, to, 1);
    add_term(row, delayed, -random_between(random, 1, 10));
    add_term(&problem->rows.at[0], delayed, 1);
}

Problem *path_milp(int seed, int side, int budget) {
    Random random = {(uint64_t)seed};
    Problem *problem = empty_milp(MAXIMIZE);
    add_row(problem, -INFINITY, budget);
    for (int node = 0; node < side * side; node++)
        add_variable(problem, 0, node < side ? 0 : INFINITY, 0, false);
    int sink = add_variable(problem, 0, INFINITY, 1, false);
    for (int node = 0; node < side * side; node++)
        for (int turn = -1; turn <= 1; turn++) {
            bool last = node >= side * (side - 1);
            if (last ? turn == 0 : node % side + turn >= 0 && node % side + turn < side)
                add_arc(problem, &random, node, last ? sink : node + side + turn);
        }
    return problem;
}

Problem *complementarity_milp(int seed, int pairs) {
    enum { BIG = 100 };
    Random random = {(uint64_t)seed};
    Problem *problem = empty_milp(MINIMIZE);
    for (int j = 0; j < 2 * pairs; j++)
        add_variable(problem, 0, BIG, random_between(&random, -3, 9) / 4.0, false);
    for (int p = 0; p < pairs; p++) {
        int chosen = add_variable(problem, 0, 1, 0, true), side = random_between(&random, 1, 20);
        Row *row = add_row(problem, -INFINITY, 0);
        add_term(row, p, 1);
        add_term(row, chosen, -BIG);
        row = add_row(problem, -INFINITY, BIG);
        add_term(row, pairs + p, 1);
        add_term(row, chosen, BIG);
        row = add_row(problem, side, side);
        for (int j = 0; j < pairs; j++)
            add_term(row, j, j == p || one_in(&random, 3) ? random_between(&random, 1, 9) : 0);
        add_term(row, pairs + p, 1);
    }
    return problem;
}
