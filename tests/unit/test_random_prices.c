// Each class of continuous follower against brute force. Small whole numbers make ties, singular
// Hessians and unbounded multipliers common.
#include "base/random.h"
#include "model/classes.h"
#include "tests/support/active_sets.h"
#include "tests/support/support.h"
#include "verify/exact.h"

#include <math.h>

enum { SEEDS = 200 };

typedef void Maker(Game *game, Random *random);

static double draw(Random *random, int low, int high) {
    return random_between(random, low, high);
}

static bool chance(Random *random, int percent) {
    return random_between(random, 1, 100) <= percent;
}

static void add_variable(Game *game, int owner, double lower, double upper) {
    int j = game->variables++;
    game->owner[j] = owner;
    game->lower[j] = lower;
    game->upper[j] = upper;
}

// It always holds `own`, and the variables from `first` on by chance.
static void add_row(Game *game, Random *random, int own, int first) {
    GameRow *row = &game->row[game->rows++];
    row->owner = game->owner[own];
    game->duals += row->owner != THE_LEADER;
    for (int j = first; j < game->variables; j++)
        row->sum.linear[j] = draw(random, -1, 2);
    row->sum.linear[own] = draw(random, 1, 2);
    double side = draw(random, 0, 4);
    int kind = random_between(random, 0, 5);
    row->lower = kind < 2 ? -INFINITY : side - (kind == 2);
    row->upper = kind == 3 ? INFINITY : side;
}

// One or two of the leader's variables, and two of the followers' with linear costs.
static int start(Game *game, Random *random, int followers) {
    int leaders = random_between(random, 1, 2);
    game->followers = followers;
    for (int j = 0; j < leaders; j++)
        add_variable(game, THE_LEADER, draw(random, -1, 0), draw(random, 1, 4));
    for (int k = 0; k < 2; k++) {
        add_variable(game, k % followers, draw(random, -1, 0), draw(random, 0, 4));
        game->cost[k % followers].linear[leaders + k] = draw(random, -3, 3);
    }
    for (int j = 0; j < game->variables; j++)
        game->leader.linear[j] = draw(random, -3, 3);
    return leaders;
}

static void add_prices(Game *game, Random *random, int y) {
    for (int k = y; k < game->variables; k++)
        for (int j = 0; j < y; j++)
            game->cost[game->owner[k]].pair[j][k] = draw(random, -1, 2);
}

// Revenue has an identity, and other products are left to spatial branching.
static void add_products(Game *game, Random *random, int y) {
    bool revenue = chance(random, 60);
    for (int k = y; k < game->variables; k++)
        for (int j = 0; j < y; j++)
            game->leader.pair[j][k] =
                revenue ? -game->cost[game->owner[k]].pair[j][k] : draw(random, -2, 2);
}

static void make_priced(Game *game, Random *random) {
    int y = start(game, random, 1);
    add_prices(game, random, y);
    add_products(game, random, y);
    add_row(game, random, y, chance(random, 50) ? y : 0);
    if (chance(random, 30))
        add_row(game, random, 0, 0);
}

// With x in the follower's row as well, no identity removes the revenue.
static void make_boundless(Game *game, Random *random) {
    make_priced(game, random);
    game->upper[0] = INFINITY;
    game->lower[0] = 0;
    double *price = &game->cost[0].pair[0][game->variables - 1];
    *price = *price == 0 ? 1 : *price;
}

static void make_opposed(Game *game, Random *random) {
    int y = start(game, random, 1);
    add_prices(game, random, y);
    add_row(game, random, y, y);
    game->upper[y] = chance(random, 30) ? INFINITY : game->upper[y];
    for (int k = y; k < game->variables; k++) {
        game->leader.linear[k] = -2 * game->cost[0].linear[k];
        for (int j = 0; j < y; j++)
            game->leader.pair[j][k] = -2 * game->cost[0].pair[j][k];
    }
}

// One square is singular.
static void make_quadratic(Game *game, Random *random) {
    int y = start(game, random, 1);
    add_prices(game, random, y);
    for (int squares = random_between(random, 1, 2); squares > 0; squares--) {
        double direction[2] = {draw(random, 1, 2), draw(random, -1, 1)};
        for (int a = 0; a < 2; a++)
            for (int b = 0; b < 2; b++)
                game->cost[0].pair[y + a][y + b] += direction[a] * direction[b];
    }
    if (chance(random, 50))
        add_products(game, random, y);
    game->leader.pair[y][y] = draw(random, -1, 1);
    add_row(game, random, y + 1, 0);
}

static void make_market(Game *game, Random *random) {
    int y = start(game, random, 1);
    if (chance(random, 50))
        add_prices(game, random, y);
    add_row(game, random, y, chance(random, 50) ? y : 0);
    int dual = game->variables;
    game->leader.linear[dual] = draw(random, -1, 1);
    game->leader.pair[y][dual] = chance(random, 50) ? -game->row[0].sum.linear[y] : 0;
    if (chance(random, 40)) {
        game->row[game->rows++] = (GameRow){THE_LEADER, .lower = -5, .upper = draw(random, 0, 9)};
        game->row[1].sum.linear[dual] = 1;
    }
}

// Without an upper bound a player may have no response, and the game no equilibrium.
static void make_nash(Game *game, Random *random) {
    int y = start(game, random, 2);
    add_prices(game, random, y);
    for (int f = 0; f < 2; f++) {
        game->cost[f].pair[y + f][y + f] = draw(random, 0, 1);
        game->cost[f].pair[y][y + 1] = draw(random, -2, 2);
        game->cost[f].linear[y + 1 - f] = draw(random, -1, 1);
        game->upper[y + f] = chance(random, 30) ? INFINITY : game->upper[y + f];
    }
    if (chance(random, 60))
        add_row(game, random, y + 1, 0);
}

// In half of them the leader opposes each follower, with a weight of its own.
static void make_independent(Game *game, Random *random) {
    int y = start(game, random, 2);
    bool opposed = chance(random, 50);
    game->first_is_binary = chance(random, 50);
    game->lower[0] = 0;
    game->upper[0] = 1;
    for (int f = 0; f < 2; f++) {
        add_row(game, random, y + f, 0);
        game->row[f].sum.linear[y + 1 - f] = 0;
        game->cost[f].linear[y + 1 - f] = draw(random, -1, 1);
        if (opposed)
            game->leader.linear[y + f] = -draw(random, 1, 3) * game->cost[f].linear[y + f];
    }
}

static void make_switched(Game *game, Random *random) {
    int y = start(game, random, 1);
    game->first_is_binary = true;
    game->lower[0] = 0;
    game->upper[0] = 1;
    add_row(game, random, y, 0);
    game->row[0].sum.pair[0][y + 1] = chance(random, 50) ? 2 : -1;
    game->row[0].sum.pair[0][y] = draw(random, -1, 1);
    game->leader.linear[game->variables] = chance(random, 30);
}

// Two arcs from the source to a middle node and one on to the sink, beside a direct one.
static void make_tolls(Game *game, Random *random) {
    game->followers = 1;
    for (int j = 0; j < 2; j++) {
        add_variable(game, THE_LEADER, draw(random, 0, 1),
                     chance(random, 60) ? INFINITY : draw(random, 1, 5));
        game->leader.linear[j] = chance(random, 15);
    }
    double demand = draw(random, 1, 2), weight = draw(random, -1, 3);
    for (int k = 2; k < 6; k++) {
        add_variable(game, 0, 0, INFINITY);
        game->cost[0].linear[k] = k == 5 ? draw(random, 2, 9) : draw(random, 1, 3);
        game->leader.linear[k] = chance(random, 50) ? draw(random, -2, 2) : 0;
        int toll = random_between(random, 0, k == 5 ? 9 : 2);
        if (toll < 2) {
            game->cost[0].pair[toll][k] = draw(random, 1, 2);
            game->leader.pair[toll][k] = -weight * game->cost[0].pair[toll][k];
        }
    }
    game->row[0] = (GameRow){0, {.linear = {0, 0, 1, 1, 0, 1}}, demand, demand};
    game->row[1] = (GameRow){0, {.linear = {0, 0, -1, -1, 1, 0}}, 0, 0};
    game->rows = game->duals = 2;
}

static void rescale(Quadratic *sum, const double *unit) {
    for (int j = 0; j < GAME_SIZE; j++) {
        sum->linear[j] *= unit[j];
        for (int k = 0; k < GAME_SIZE; k++)
            sum->pair[j][k] *= unit[j] * unit[k];
    }
}

// The same game with its continuous variables measured in other units.
static Game in_other_units(Game game, int seed) {
    Random random = {(uint64_t)seed};
    double unit[GAME_SIZE];
    for (int j = 0; j < GAME_SIZE; j++) {
        bool stays = j >= game.variables || (!j && game.first_is_binary);
        unit[j] = stays ? 1 : pow(10, draw(&random, -3, 2));
        game.lower[j] /= unit[j];
        game.upper[j] /= unit[j];
    }
    rescale(&game.leader, unit);
    for (int f = 0; f < game.followers; f++)
        rescale(&game.cost[f], unit);
    for (int i = 0; i < game.rows; i++)
        rescale(&game.row[i].sum, unit);
    return game;
}

static void check_game(const Game *game, int seed, int *statuses) {
    Game written = seed % 4 ? *game : in_other_units(*game, seed);
    char *text = game_text(&written);
    Problem *problem = parse_blp(text);
    Error error;
    if (!admits_followers(problem, &error))
        fail_msg("seed %d: %s\n%s", seed, error.text, text);
    Settings settings = settings_default();
    settings.engine = seed % 3 ? ENGINE_AUTO : ENGINE_SPARSE;
    settings.node_limit = 200000;
    Truth truth = game_truth(game);
    Result result = solve_alone(problem, &settings);
    if (result.status != truth.status ||
        (truth.status == STATUS_OPTIMAL && !is_near(result.objective, truth.value, 2e-6)))
        fail_msg("seed %d: %s %.10g, expected %s %.10g\n%s", seed, status_name(result.status),
                 result.objective, status_name(truth.status), truth.value, text);
    if (truth.status == STATUS_OPTIMAL) {
        ExactVerdict exact = verify_conditions_exactly(problem, &result.solution, 1e-6);
        if (!exact.verified || !is_near(exact.objective_value, result.objective, 1e-6))
            fail_msg("seed %d: not exact: %s\n%s", seed, exact.fault, text);
        free(exact.objective);
    }
    statuses[truth.status]++;
    solution_free(&result.solution);
    problem_free(problem);
    free(text);
}

// `also` must be among the answers, or the class would miss what it is there for.
static void check_class(Maker *make, Status also) {
    const char *wish = getenv("STACKEL_SEEDS");
    int statuses[STATUS_UNBOUNDED + 1] = {0}, seeds = wish ? (int)strtol(wish, NULL, 10) : SEEDS;
    for (int seed = 1; seed <= seeds; seed++) {
        Random random = {(uint64_t)seed};
        Game game = {.sense = {seed % 2 ? 1 : -1, seed % 5 ? 1 : -1}};
        make(&game, &random);
        check_game(&game, seed, statuses);
    }
    assert_true(statuses[STATUS_OPTIMAL] > seeds / 3 && statuses[also] > 0);
}

TEST(prices_in_the_cost) {
    check_class(make_priced, STATUS_INFEASIBLE);
}

TEST(a_price_without_a_bound) {
    check_class(make_boundless, STATUS_UNBOUNDED);
}

TEST(opposed_objectives) {
    check_class(make_opposed, STATUS_INFEASIBLE);
}

TEST(convex_costs) {
    check_class(make_quadratic, STATUS_INFEASIBLE);
}

TEST(duals_in_the_objective_and_rows) {
    check_class(make_market, STATUS_UNBOUNDED);
}

TEST(games) {
    check_class(make_nash, STATUS_INFEASIBLE);
}

TEST(independent_followers) {
    check_class(make_independent, STATUS_INFEASIBLE);
}

TEST(binaries_times_variables) {
    check_class(make_switched, STATUS_UNBOUNDED);
}

TEST(tolls_without_bounds) {
    check_class(make_tolls, STATUS_UNBOUNDED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prices_in_the_cost),
        cmocka_unit_test(a_price_without_a_bound),
        cmocka_unit_test(opposed_objectives),
        cmocka_unit_test(convex_costs),
        cmocka_unit_test(duals_in_the_objective_and_rows),
        cmocka_unit_test(games),
        cmocka_unit_test(independent_followers),
        cmocka_unit_test(binaries_times_variables),
        cmocka_unit_test(tolls_without_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
