#include "tests/support/switched.h"

#include "base/random.h"
#include "lp/glpk_support.h"
#include "model/origin.h"

#include <math.h>

typedef struct {
    Problem *problem;
    Random random;
    int switches, first, count; // the follower's variables are first..first + count
} Maker;

static int pick(Maker *maker, int least, int most) {
    return random_between(&maker->random, least, most);
}

static bool chance(Maker *maker, int percent) {
    return pick(maker, 1, 100) <= percent;
}

static void add_variable(Maker *maker, Level level, bool integer, double lower, double upper) {
    Problem *problem = maker->problem;
    PUSH(problem->variables, (Variable){.name = mem_format("v%d", problem->variables.count),
                                        .level = level,
                                        .integer = integer,
                                        .lower = lower,
                                        .upper = upper});
}

static TermList *add_row(Maker *maker, Level level, double lower, double upper) {
    Problem *problem = maker->problem;
    PUSH(problem->rows, (Row){.name = mem_format("r%d", problem->rows.count),
                              .level = level,
                              .lower = lower,
                              .upper = upper});
    return &problem->rows.at[problem->rows.count - 1].terms;
}

// A path from the first node to the last, or a circulation that pays for its last arc.
static void add_network(Maker *maker) {
    int nodes = pick(maker, 3, 5), first_row = maker->problem->rows.count;
    bool path = chance(maker, 50);
    for (int n = 0; n < nodes; n++) {
        double supply = path * ((n == 0) - (n == nodes - 1));
        add_row(maker, FOLLOWER, supply, supply);
    }
    for (int a = 0; a < maker->count; a++) {
        int from = a < nodes - 1 ? a : pick(maker, 0, nodes - 1);
        int to = a < nodes - 1 ? a + 1 : (from + pick(maker, 1, nodes - 1)) % nodes;
        bool back = !path && a == maker->count - 1;
        PUSH(maker->problem->rows.at[first_row + (back ? nodes - 1 : from)].terms,
             (Term){maker->first + a, 1});
        PUSH(maker->problem->rows.at[first_row + (back ? 0 : to)].terms,
             (Term){maker->first + a, -1});
        maker->problem->variables.at[maker->first + a].cost[FOLLOWER] =
            path ? pick(maker, 0, 4) : -back;
    }
}

// Arcs start and end freely at the first and the last node, and may pay or cost.
static void open_network(Maker *maker, int first_row) {
    Problem *problem = maker->problem;
    for (int end = 0; end < 2; end++) {
        int row = end ? problem->rows.count - 1 : first_row;
        problem->rows.at[row].terms.count = 0;
        problem->rows.at[row].lower = problem->rows.at[row].upper = 0;
    }
    for (int a = 0; a < maker->count; a++)
        problem->variables.at[maker->first + a].cost[FOLLOWER] = pick(maker, -3, 1);
}

static void add_shared_capacity(Maker *maker) {
    double room = pick(maker, 2, 9);
    TermList *terms = add_row(maker, FOLLOWER, -INFINITY, room);
    PUSH(*terms, (Term){pick(maker, 0, maker->switches - 1), chance(maker, 70) ? room : 1});
    for (int v = 0; v < maker->count; v++)
        if (chance(maker, 35))
            PUSH(*terms, (Term){maker->first + v, pick(maker, 1, 3)});
}

static void add_matrix(Maker *maker, bool packing) {
    for (int left = pick(maker, 1, 3); left > 0; left--) {
        double upper = pick(maker, 2, 12);
        TermList *terms =
            add_row(maker, FOLLOWER,
                    !packing && chance(maker, 30) ? upper - pick(maker, 0, 9) : -INFINITY, upper);
        for (int v = 0; v < maker->count; v++)
            if (chance(maker, 55))
                PUSH(*terms, (Term){maker->first + v, pick(maker, packing ? 1 : -3, 5)});
        for (int s = 0; s < maker->switches; s++)
            if (chance(maker, 12))
                PUSH(*terms, (Term){s, pick(maker, -4, 4)});
    }
    for (int v = 0; v < maker->count; v++)
        maker->problem->variables.at[maker->first + v].cost[FOLLOWER] =
            pick(maker, -6, packing ? 0 : 3);
}

static void add_switches(Maker *maker) {
    int opening = chance(maker, 60) ? 0 : 50;
    for (int s = 0; s < maker->switches + 2; s++) {
        double room = pick(maker, 1, 3), left = chance(maker, 80) ? 0 : 1;
        bool opens = chance(maker, opening);
        double upper = left + (opens ? 0 : room);
        TermList *terms = add_row(maker, FOLLOWER, chance(maker, 3) ? upper : -INFINITY, upper);
        PUSH(*terms, (Term){s % maker->switches, opens ? -room : room});
        PUSH(*terms, (Term){maker->first + pick(maker, 0, maker->count - 1), 1});
    }
}

static void add_leader(Maker *maker) {
    Problem *problem = maker->problem;
    bool opposed = chance(maker, 60), pays = chance(maker, 35);
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        variable->cost[LEADER] = j < maker->first ? pays * pick(maker, -1, 3) * 0.5
                                 : opposed        ? -2 * variable->cost[FOLLOWER]
                                                  : pick(maker, -4, 4);
    }
    problem->objective.constant = pick(maker, -5, 5);
    for (int left = chance(maker, 75) + chance(maker, 20); left > 0; left--) {
        double budget = pick(maker, 1, 4), weighted = chance(maker, 40);
        TermList *terms = add_row(maker, LEADER, chance(maker, 10) ? budget : -INFINITY, budget);
        for (int s = 0; s < maker->switches; s++)
            PUSH(*terms, (Term){s, 1 + weighted * pick(maker, chance(maker, 10) ? -2 : 0, 2)});
    }
    if (chance(maker, 25)) {
        TermList *terms = add_row(maker, LEADER, -INFINITY, pick(maker, 0, 3));
        for (int t = pick(maker, 1, 3); t > 0; t--)
            PUSH(*terms, (Term){pick(maker, 0, problem->variables.count - 1), pick(maker, -2, 2)});
    }
}

Problem *switched_problem(int seed) {
    Maker maker = {.problem = problem_new("switched"), .random = {(uint64_t)seed}};
    maker.problem->name = mem_string("switched");
    maker.first = maker.switches = pick(&maker, 2, 6);
    maker.count = pick(&maker, 5, 9);
    for (int s = 0; s < maker.switches; s++)
        add_variable(&maker, LEADER, true, 0, s == 0 && chance(&maker, 10) ? 2 : 1);
    if (chance(&maker, 15))
        add_variable(&maker, LEADER, chance(&maker, 30), 0, 2), maker.first++;
    bool boxed = chance(&maker, 40);
    for (int v = 0; v < maker.count; v++)
        add_variable(&maker, FOLLOWER, false, chance(&maker, 8) ? -1 : 0,
                     boxed ? pick(&maker, 1, 3) : INFINITY);
    int first_row = maker.problem->rows.count;
    if (seed % 3 == 0)
        add_network(&maker);
    else
        add_matrix(&maker, seed % 3 == 1);
    if (seed % 12 == 3)
        open_network(&maker, first_row);
    for (int left = seed % 9 == 0 ? 2 : 0; left > 0; left--)
        add_shared_capacity(&maker);
    add_switches(&maker);
    add_leader(&maker);
    for (int i = 0; i < maker.problem->rows.count; i++)
        terms_merge(&maker.problem->rows.at[i].terms);
    return maker.problem;
}

static int *shuffled(Random *random, int count) {
    int *order = NEW(int, count);
    for (int k = 0; k < count; k++) {
        int other = random_between(random, 0, k);
        order[k] = order[other];
        order[other] = k;
    }
    return order;
}

static void scale_range(double *lower, double *upper, double factor) {
    double first = *lower * factor, second = *upper * factor;
    *lower = fmin(first, second);
    *upper = fmax(first, second);
}

Problem *disguised_problem(const Problem *problem, int seed) {
    static const double factors[] = {1, -1, 2, -0.5, 0.1, -10, 5};
    Random random = {(uint64_t)seed};
    int count = problem->variables.count, *place = shuffled(&random, count);
    Indices rows = {shuffled(&random, problem->rows.count), problem->rows.count, 0};
    Problem *copy = problem_copy(problem, &rows);
    Variable *old = COPY(Variable, copy->variables.at, count);
    double *scale = NEW(double, count);
    for (int j = 0; j < count; j++) {
        Variable *variable = &copy->variables.at[place[j]];
        *variable = old[j];
        scale[j] =
            factors[random_between(&random, 0, variable->integer ? 1 : COUNT_OF(factors) - 1)];
        scale_range(&variable->lower, &variable->upper, 1 / scale[j]);
        for (Level level = LEADER; level < LEVEL_COUNT; level++)
            variable->cost[level] = decimal_product(variable->cost[level], scale[j]);
    }
    for (int i = 0; i < rows.count; i++) {
        Row *row = &copy->rows.at[i];
        double factor = factors[random_between(&random, 0, 3)];
        scale_range(&row->lower, &row->upper, factor);
        for (Term *term = row->terms.at; term < row->terms.at + row->terms.count; term++)
            *term = (Term){place[term->variable],
                           decimal_product(term->coefficient * factor, scale[term->variable])};
        terms_merge(&row->terms);
    }
    free(old);
    free(scale);
    free(place);
    free(rows.at);
    return copy;
}

// For the follower: without the leader's rows. For the leader: with the follower's cost held down.
static double minimum(const Problem *problem, const double *x, Level level, double most_cost) {
    LpData data = {0};
    TermList cost = {0};
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        double own = variable->level == FOLLOWER ? follower_cost(problem, j) : 0;
        PUSH(data.columns, (LpColumn){variable->integer ? x[j] : variable->lower,
                                      variable->integer ? x[j] : variable->upper,
                                      level == LEADER ? variable->cost[LEADER] : own, false});
        PUSH(cost, (Term){j, own});
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        if (row->level >= level)
            lp_data_add_row(&data, row->terms.at, row->terms.count, row->lower, row->upper);
    }
    PUSH(data.rows, (LpRow){-INFINITY, most_cost, cost});
    glp_prob *lp = glpk_load(&data);
    glp_simplex(lp, NULL);
    int status = glp_get_status(lp);
    double value = status == GLP_OPT     ? glp_get_obj_val(lp)
                   : status == GLP_UNBND ? -INFINITY
                                         : INFINITY;
    glp_delete_prob(lp);
    lp_data_free(&data);
    return value;
}

static double best_from(const Problem *problem, double *x, int j) {
    if (j == problem->variables.count || !problem->variables.at[j].integer) {
        double cost = minimum(problem, x, FOLLOWER, INFINITY);
        return isfinite(cost) ? minimum(problem, x, LEADER, cost + 1e-10) : INFINITY;
    }
    double best = INFINITY;
    for (int value = 0; value <= problem->variables.at[j].upper; value++) {
        x[j] = value;
        best = fmin(best, best_from(problem, x, j + 1));
    }
    return best;
}

// The integer variables come first, and the leader minimises.
Truth every_x_in_turn(const Problem *problem) {
    double *x = NEW(double, problem->variables.count), best = best_from(problem, x, 0);
    free(x);
    Status status = isfinite(best) ? STATUS_OPTIMAL
                    : best > 0     ? STATUS_INFEASIBLE
                                   : STATUS_UNBOUNDED;
    return (Truth){status, best + problem->objective.constant};
}
