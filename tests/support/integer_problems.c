#include "tests/support/integer_problems.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

// The data are tenths, so true differences are far larger.
static const double TIE = 1e-9;

static double draw(Random *random, int least, int most, bool tenths) {
    return tenths ? random_between(random, 10 * least, 10 * most) / 10.0
                  : random_between(random, least, most);
}

static bool one_in(Random *random, int chances) {
    return random_between(random, 1, chances) == 1;
}

static Variable *add_variable(Problem *problem, Level level, int follower, double lower,
                              double upper) {
    PUSH(problem->variables, (Variable){.name = mem_format("v%d", problem->variables.count),
                                        .level = level,
                                        .follower = follower,
                                        .integer = true,
                                        .lower = lower,
                                        .upper = upper});
    return &problem->variables.at[problem->variables.count - 1];
}

static Row *add_row(Problem *problem, Level level, int follower) {
    PUSH(problem->rows, (Row){.name = mem_format("r%d", problem->rows.count),
                              .level = level,
                              .follower = follower,
                              .lower = -INFINITY,
                              .upper = INFINITY});
    return &problem->rows.at[problem->rows.count - 1];
}

// Costs are small, so that ties are common. A follower's continuous variable has one, so that its
// best value is an end of its interval.
static void add_player(Problem *problem, Random *random, IntegerShape shape, Level level,
                       int follower) {
    int integers = random_between(random, 1, shape.followers > 1 && level == FOLLOWER ? 2 : 3);
    for (int n = 0; n < integers + shape.continuous; n++) {
        double lower = draw(random, -1, 0, false);
        Variable *variable = add_variable(problem, level, follower, lower,
                                          lower + draw(random, 1, 4, shape.decimals));
        variable->integer = n < integers;
        variable->cost[LEADER] = draw(random, -5, 5, shape.decimals);
        variable->cost[FOLLOWER] = draw(random, -2, 2, shape.decimals && one_in(random, 2));
        if (!variable->integer && variable->cost[FOLLOWER] == 0)
            variable->cost[FOLLOWER] = 1;
    }
}

static void fill_row(const Problem *problem, Random *random, IntegerShape shape, Row *row) {
    double middle = 0;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        bool allowed = row->level == LEADER        ? variable->level == LEADER || shape.coupling
                       : variable->level == LEADER ? variable->integer
                                                   : variable->follower == row->follower;
        double coefficient = draw(random, -4, 4, shape.decimals);
        if (allowed && coefficient != 0 && !one_in(random, 4)) {
            PUSH(row->terms, (Term){j, coefficient});
            middle += coefficient * (variable->lower + draw(random, 0, 1, false));
        }
    }
    int kind = random_between(random, 0, 9);
    double above = kind ? draw(random, -1, 5, shape.decimals) : 0;
    double below = kind ? draw(random, 1, 5, shape.decimals) : 0;
    row->upper = kind < 6 ? round(10 * (middle + above)) / 10 : INFINITY;
    row->lower = kind < 2 || kind >= 6 ? round(10 * (middle - below)) / 10 : -INFINITY;
}

static void add_switch(Problem *problem, Random *random) {
    add_variable(problem, LEADER, 0, 0, 1)->cost[LEADER] = draw(random, -5, 5, false);
    double big = pow(10, random_between(random, 5, 9));
    for (int i = 0; i < problem->rows.count; i++) {
        Row *row = &problem->rows.at[i];
        if (isfinite(row->upper - row->lower) || one_in(random, 3))
            continue;
        PUSH(row->terms, (Term){problem->variables.count - 1, isfinite(row->upper) ? big : -big});
        row->upper += big;
        row->lower -= big;
    }
}

static Problem *start_problem(int seed, Random *random) {
    Problem *problem = problem_new("random");
    problem->name = mem_string("random");
    *random = (Random){(uint64_t)seed};
    problem->objective.sense = one_in(random, 2) ? MINIMIZE : MAXIMIZE;
    problem->objective.constant = draw(random, -3, 3, true);
    problem->followers.at[0].objective.sense = one_in(random, 2) ? MINIMIZE : MAXIMIZE;
    return problem;
}

Problem *random_integer_problem(int seed, IntegerShape shape) {
    Random random;
    Problem *problem = start_problem(seed, &random);
    add_player(problem, &random, shape, LEADER, 0);
    for (int f = 0; f < shape.followers; f++) {
        if (f)
            PUSH(problem->followers, (Follower){.objective.sense = f % 2 ? MAXIMIZE : MINIMIZE});
        add_player(problem, &random, shape, FOLLOWER, f);
    }
    for (int f = 0; f < shape.followers; f++)
        for (int left = random_between(&random, 1, 3); left > 0; left--)
            fill_row(problem, &random, shape, add_row(problem, FOLLOWER, f));
    for (int left = random_between(&random, shape.coupling, 2); left > 0; left--)
        fill_row(problem, &random, shape, add_row(problem, LEADER, 0));
    if (shape.big_m)
        add_switch(problem, &random);
    for (int j = 0; shape.quadratic && j < problem->variables.count; j++)
        if (problem->variables.at[j].integer)
            expression_add_product(&problem->objective.nonlinear, draw(&random, -2, 2, false) + 0.5,
                                   j, one_in(&random, 2) ? j : 0);
    return problem;
}

// y <= u (1 - x), or y <= u x, either way round.
static void add_link(Problem *problem, Random *random, int x, int y, bool plain) {
    double most = problem->variables.at[y].upper + (!plain && one_in(random, 4));
    double sign = one_in(random, 2) ? 1 : -1;
    bool opens = !plain && one_in(random, 4);
    Row *row = add_row(problem, FOLLOWER, 0);
    PUSH(row->terms, (Term){x, sign * (opens ? -most : most)});
    PUSH(row->terms, (Term){y, sign});
    *(sign > 0 ? &row->upper : &row->lower) = opens ? 0 : sign * most;
}

static void add_knapsack(Problem *problem, Random *random, Level level, int first, int count,
                         bool tenths) {
    Row *row = add_row(problem, level, 0);
    for (int j = first; j < first + count; j++)
        if (!one_in(random, 8))
            PUSH(row->terms, (Term){j, draw(random, 1, 4, tenths)});
    row->upper = draw(random, 1, 2 * count, tenths);
}

Problem *random_interdiction_game(int seed) {
    Random random;
    Problem *problem = start_problem(seed, &random);
    bool plain = one_in(&random, 2), tenths = one_in(&random, 3);
    int items = random_between(&random, 2, 5);
    double price = random_between(&random, 1, 2) * (double)problem->objective.sense;
    for (int j = 0; j < items; j++)
        add_variable(problem, LEADER, 0, 0, 1)->cost[LEADER] =
            plain ? 0 : draw(&random, -2, 2, tenths);
    for (int j = 0; j < items; j++) {
        Variable *item = add_variable(problem, FOLLOWER, 0, 0, 1 + (!plain && one_in(&random, 3)));
        item->integer = plain || j != 1;
        double profit = draw(&random, !plain && item->integer ? -1 : 1, 5, tenths);
        item->cost[LEADER] = price * profit;
        item->cost[FOLLOWER] = -problem->followers.at[0].objective.sense * profit;
    }
    add_knapsack(problem, &random, LEADER, 0, items, tenths);
    for (int left = random_between(&random, 1, 2); left > 0; left--)
        add_knapsack(problem, &random, FOLLOWER, items, items, tenths);
    for (int j = 0; j < items; j++)
        for (int left = plain ? 1 : random_between(&random, 0, 2); left > 0; left--)
            add_link(problem, &random, plain ? j : random_between(&random, 0, items - 1), items + j,
                     plain);
    return problem;
}

typedef struct {
    const Problem *problem;
    double point[MOST_INTEGER_PROBLEM_VARIABLES], *optimum, best;
    double least[MOST_INTEGER_PROBLEM_VARIABLES]; // by follower: its optimum at this x
} Walk;

// The leader is player -1.
static int player_of(Level level, int follower) {
    return level == LEADER ? -1 : follower;
}

static bool is_of(const Walk *walk, int j, int player, bool integer) {
    const Variable *variable = &walk->problem->variables.at[j];
    return player_of(variable->level, variable->follower) == player && variable->integer == integer;
}

static void first_choice(Walk *walk, int player) {
    for (int j = 0; j < walk->problem->variables.count; j++)
        if (is_of(walk, j, player, true))
            walk->point[j] = ceil(walk->problem->variables.at[j].lower);
}

static bool next_choice(Walk *walk, int player) {
    for (int j = 0; j < walk->problem->variables.count; j++) {
        if (!is_of(walk, j, player, true))
            continue;
        if (++walk->point[j] <= walk->problem->variables.at[j].upper + TIE)
            return true;
        walk->point[j] = ceil(walk->problem->variables.at[j].lower);
    }
    return false;
}

static double cost_to(const Walk *walk, int player, int j) {
    const Problem *problem = walk->problem;
    return player < 0 ? problem->objective.sense * problem->variables.at[j].cost[LEADER]
                      : follower_cost(problem, j);
}

// Gives the player's one continuous variable its best value. False if its rows cannot be met.
static bool complete_choice(Walk *walk, int player) {
    const Problem *problem = walk->problem;
    int own = -1;
    for (int j = 0; j < problem->variables.count; j++)
        own = is_of(walk, j, player, false) ? j : own;
    double lower = own < 0 ? 0 : problem->variables.at[own].lower;
    double upper = own < 0 ? 0 : problem->variables.at[own].upper;
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        if (player_of(row->level, row->follower) != player)
            continue;
        double rest = 0, slope = 0;
        for (int t = 0; t < row->terms.count; t++) {
            Term term = row->terms.at[t];
            slope += term.variable == own ? term.coefficient : 0;
            rest += term.variable == own ? 0 : term.coefficient * walk->point[term.variable];
        }
        if (slope == 0 && (rest < row->lower - TIE || rest > row->upper + TIE))
            return false;
        if (slope != 0) {
            lower = fmax(lower, ((slope > 0 ? row->lower : row->upper) - rest) / slope);
            upper = fmin(upper, ((slope > 0 ? row->upper : row->lower) - rest) / slope);
        }
    }
    if (own >= 0)
        walk->point[own] = cost_to(walk, player, own) > 0 ? lower : upper;
    return lower <= upper + TIE;
}

// Infinite if the choice is infeasible.
static double follower_pays(Walk *walk, int follower) {
    double cost = complete_choice(walk, follower) ? 0 : INFINITY;
    for (int j = 0; j < walk->problem->variables.count && isfinite(cost); j++)
        if (follower_owns(&walk->problem->variables.at[j], follower))
            cost += cost_to(walk, follower, j) * walk->point[j];
    return cost;
}

static void try_responses(Walk *walk, int follower) {
    const Problem *problem = walk->problem;
    if (follower == problem->followers.count) {
        double value =
            complete_choice(walk, -1)
                ? problem->objective.sense * problem_objective(problem, LEADER, walk->point)
                : INFINITY;
        if (value < walk->best)
            memcpy(walk->optimum, walk->point, sizeof walk->point);
        walk->best = fmin(walk->best, value);
        return;
    }
    first_choice(walk, follower);
    do
        if (follower_pays(walk, follower) - walk->least[follower] <= TIE)
            try_responses(walk, follower + 1);
    while (next_choice(walk, follower));
}

Truth enumerate_integer_problem(const Problem *problem, double *optimum) {
    Walk walk = {.problem = problem, .optimum = optimum, .best = INFINITY};
    first_choice(&walk, -1);
    do {
        for (int f = 0; f < problem->followers.count; f++) {
            walk.least[f] = INFINITY;
            first_choice(&walk, f);
            do
                walk.least[f] = fmin(walk.least[f], follower_pays(&walk, f));
            while (next_choice(&walk, f));
        }
        try_responses(&walk, 0);
    } while (next_choice(&walk, -1));
    return (Truth){isinf(walk.best) ? STATUS_INFEASIBLE : STATUS_OPTIMAL,
                   problem->objective.sense * walk.best};
}
