#include "tests/support/random_problem.h"

#include <math.h>

static bool chance(Random *random, int percent) {
    return random_between(random, 1, 100) <= percent;
}

static double coefficient(Random *random) {
    return chance(random, 25) ? 0 : random_between(random, -4, 4);
}

static void add_variable(Problem *problem, Random *random, Level level, const Shape *shape) {
    Variable variable = {.name = mem_format("v%d", problem->variables.count),
                         .level = level,
                         .integer = level == LEADER && chance(random, shape->integer_percent)};
    variable.lower = chance(random, 50) ? 0 : random_between(random, -3, 2);
    variable.upper = variable.lower +
                     (chance(random, 4) ? 0 : random_between(random, 1, variable.integer ? 3 : 6));
    if (!variable.integer && !shape->boxed) {
        variable.lower = chance(random, 25) ? -INFINITY : variable.lower;
        variable.upper = chance(random, 50) ? INFINITY : variable.upper;
    }
    variable.cost[LEADER] = coefficient(random);
    variable.cost[FOLLOWER] = coefficient(random);
    PUSH(problem->variables, variable);
}

// Most rows pass near one point, or nearly every problem would be infeasible.
static void add_row(Problem *problem, Random *random, Level level, const double *anchor) {
    Row row = {.name = mem_format("r%d", problem->rows.count), .level = level};
    double centre = 0;
    for (int j = 0; j < problem->variables.count; j++) {
        double value = coefficient(random);
        if (value != 0)
            PUSH(row.terms, (Term){j, value});
        centre += value * anchor[j];
    }
    centre += chance(random, 5) ? random_between(random, -6, 6) : 0;
    int kind = random_between(random, 0, 9), below = random_between(random, 0, 5),
        above = random_between(random, 0, 5);
    row.lower = kind < 4 ? -INFINITY : centre - (kind == 9 ? 0 : below);
    row.upper = kind >= 4 && kind < 7 ? INFINITY : centre + (kind == 9 ? 0 : above);
    PUSH(problem->rows, row);
}

static int size_of(Random *random, const Shape *shape, int least, int most) {
    return shape->exact_sizes || chance(random, 40) ? most : random_between(random, least, most);
}

Problem *random_problem(Random *random, Shape shape) {
    Problem *problem = problem_new("random");
    problem->name = mem_string("random");
    for (int left = size_of(random, &shape, 0, shape.leader_variables); left > 0; left--)
        add_variable(problem, random, LEADER, &shape);
    for (int left = size_of(random, &shape, 1, shape.follower_variables); left > 0; left--)
        add_variable(problem, random, FOLLOWER, &shape);
    double *anchor = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        anchor[j] = fmin(fmax(random_between(random, -2, 3), problem->variables.at[j].lower),
                         problem->variables.at[j].upper);
    for (int left = size_of(random, &shape, 0, shape.follower_rows); left > 0; left--)
        add_row(problem, random, FOLLOWER, anchor);
    for (int left = random_between(random, 0, shape.leader_rows); left > 0; left--)
        add_row(problem, random, LEADER, anchor);
    free(anchor);
    for (Level level = LEADER; level < LEVEL_COUNT; level++) {
        level_objective(problem, level)->sense = chance(random, 50) ? MINIMIZE : MAXIMIZE;
        level_objective(problem, level)->constant = random_between(random, -3, 3);
    }
    return problem;
}

static int add_affine(Expression *expression, Random *random, int variables) {
    int sum = expression_constant(expression, random_between(random, -4, 4));
    for (int j = 0; j < variables; j++) {
        int factor = expression_constant(expression, j ? coefficient(random) : 1);
        int term =
            expression_apply(expression, OP_MULTIPLY, factor, expression_variable(expression, j));
        sum = expression_apply(expression, OP_ADD, sum, term);
    }
    return sum;
}

static void add_square(Problem *problem, Random *random) {
    Expression *expression = &problem->objective.nonlinear;
    int before = expression->count - 1,
        inside = add_affine(expression, random, problem->variables.count);
    int square = expression_apply(expression, OP_POWER, inside, expression_constant(expression, 2));
    if (problem->objective.sense == MAXIMIZE)
        square = expression_apply(expression, OP_NEGATE, square, NO_NODE);
    if (before >= 0)
        expression_apply(expression, OP_ADD, before, square);
}

void add_random_curvature(Problem *problem, Random *random, CurveKind kind) {
    Expression *expression = &problem->objective.nonlinear;
    int variables = problem->variables.count;
    for (int left = kind == CURVE_CONVEX ? random_between(random, 1, variables + 1) : 0; left > 0;
         left--)
        add_square(problem, random);
    for (int j = 0; kind == CURVE_INDEFINITE && j < variables; j++)
        for (int k = 0; k <= j; k++)
            expression_add_product(expression, coefficient(random), j, k);
    if (kind != CURVE_PRODUCT)
        return;
    int first = add_affine(expression, random, variables);
    expression_apply(expression, OP_MULTIPLY, first, add_affine(expression, random, variables));
    for (int j = 0; j < variables; j++)
        problem->variables.at[j].cost[LEADER] = 0;
}
