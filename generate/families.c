// In each family some point meets all rows, one row bounds every variable, and no leader row holds
// y. So the follower always has an optimum, and the problem has one.
#include "generate/families.h"

#include <math.h>

typedef struct {
    int least, most;
} Range;

static double draw(Maker *maker, Range range) {
    return random_between(&maker->random, range.least, range.most);
}

static double draw_nonzero(Maker *maker, Range range) {
    double value;
    do
        value = draw(maker, range);
    while (value == 0);
    return value;
}

static void draw_costs(Maker *maker, Range leader_on_x, Range leader_on_y, Range follower,
                       double per_unit) {
    for (int j = 0; j < maker->problem->variables.count; j++) {
        Variable *variable = &maker->problem->variables.at[j];
        variable->cost[LEADER] =
            draw_nonzero(maker, variable->level == LEADER ? leader_on_x : leader_on_y) / per_unit;
        if (variable->level == FOLLOWER)
            variable->cost[FOLLOWER] = draw_nonzero(maker, follower) / per_unit;
    }
}

// Each column gets its share of entries, in rows drawn at random.
static void scatter_entries(Maker *maker, double usual_density, Range on_x, Range on_y) {
    Problem *problem = maker->problem;
    int rows = problem->rows.count;
    double share = rows * (maker->recipe->density > 0 ? maker->recipe->density : usual_density);
    for (int j = 0; j < problem->variables.count; j++)
        for (int left = (int)fmin(share + random_unit(&maker->random), rows); left > 0;) {
            TermList *terms = &problem->rows.at[random_between(&maker->random, 0, rows - 1)].terms;
            if (terms->count && terms->at[terms->count - 1].variable == j)
                continue;
            PUSH(*terms, (Term){j, draw_nonzero(maker, j < maker->recipe->leaders ? on_x : on_y)});
            left--;
        }
}

// All but the last row pass near a point of the unit cube; the last caps the variables' sum.
static void add_sparse_rows(Maker *maker, double usual_density, Range on_x, Range on_y,
                            double side) {
    Problem *problem = maker->problem;
    int variables = problem->variables.count;
    for (int i = 1; i < maker->recipe->rows; i++)
        maker_add_row(maker, FOLLOWER, -INFINITY, INFINITY);
    scatter_entries(maker, usual_density, on_x, on_y);
    double *point = NEW(double, variables);
    for (int j = 0; j < variables; j++)
        point[j] = problem->variables.at[j].integer ? draw(maker, (Range){0, 1})
                                                    : draw(maker, (Range){0, 8}) / 8;
    for (int i = 0; i < problem->rows.count; i++) {
        Row *row = &problem->rows.at[i];
        double level =
            side * (ceil(side * terms_value(&row->terms, point)) + draw(maker, (Range){0, 5})) +
            0.0;
        *(side > 0 ? &row->upper : &row->lower) = level;
    }
    free(point);
    Row *cap = maker_add_row(maker, FOLLOWER, -INFINITY, variables);
    for (int j = 0; j < variables; j++)
        PUSH(cap->terms, (Term){j, 1});
}

void make_judice(Maker *maker) {
    add_sparse_rows(maker, 5.0 / maker->recipe->rows, (Range){-15, 30}, (Range){-15, 30}, -1);
    Range follower = {maker->recipe->family == FAMILY_JUDICE_TPN ? 1 : -5, 20};
    draw_costs(maker, (Range){1, 20}, (Range){1, 20}, follower, 1);
}

// The paper's leader maximises; here it minimises the negative, which any MPS reader takes.
void make_etoa(Maker *maker) {
    add_sparse_rows(maker, 0.08, (Range){0, 20}, (Range){-20, 20}, 1);
    draw_costs(maker, (Range){-10, 10}, (Range){-20, -10}, (Range){0, 10}, 1);
}

void make_lifang(Maker *maker) {
    int bounding = random_between(&maker->random, 0, maker->recipe->rows - 1);
    for (int i = 0; i < maker->recipe->rows; i++) {
        Row *row = maker_add_row(maker, FOLLOWER, -INFINITY, 0);
        for (int j = 0; j < maker->problem->variables.count; j++) {
            double hundredths = draw_nonzero(maker, (Range){-5000, 5000});
            PUSH(row->terms, (Term){j, (i == bounding ? fabs(hundredths) : hundredths) / 100});
            row->upper += fabs(hundredths);
        }
        row->upper /= 100;
    }
    draw_costs(maker, (Range){-1000, 1000}, (Range){-1000, 1000}, (Range){0, 1000}, 100);
}

static int add_positive_factor(Maker *maker, Expression *expression) {
    int sum = expression_constant(expression, draw(maker, (Range){1, 10}));
    for (int j = 0; j < maker->problem->variables.count; j++) {
        int factor = expression_constant(expression, draw(maker, (Range){1, 10}));
        int term =
            expression_apply(expression, OP_MULTIPLY, factor, expression_variable(expression, j));
        sum = expression_apply(expression, OP_ADD, sum, term);
    }
    return sum;
}

static void make_binary(Maker *maker, int64_t count) {
    for (int j = 0; j < count; j++) {
        maker->problem->variables.at[j].integer = true;
        maker->problem->variables.at[j].upper = 1;
    }
}

void make_multiplicative(Maker *maker) {
    const Recipe *recipe = maker->recipe;
    Problem *problem = maker->problem;
    make_binary(maker, recipe->binaries >= 0 ? recipe->binaries : (2 * recipe->leaders + 4) / 5);
    add_sparse_rows(maker, 0.5, (Range){-5, 10}, (Range){-5, 10}, -1);
    for (int j = recipe->leaders; j < problem->variables.count; j++)
        problem->variables.at[j].cost[FOLLOWER] = draw_nonzero(maker, (Range){-3, 10});
    Expression *objective = &problem->objective.nonlinear;
    int first = add_positive_factor(maker, objective);
    expression_apply(objective, OP_MULTIPLY, first, add_positive_factor(maker, objective));
}

static void add_knapsack(Maker *maker, Level level, int first_variable, double share) {
    Row *row = maker_add_row(maker, level, -INFINITY, 0);
    for (int j = 0; j < maker->recipe->leaders; j++) {
        PUSH(row->terms, (Term){first_variable + j, draw(maker, (Range){1, 100})});
        row->upper += row->terms.at[j].coefficient;
    }
    row->upper = floor(share * row->upper);
}

void make_interdiction(Maker *maker) {
    int items = maker->recipe->leaders;
    make_binary(maker, items);
    add_knapsack(maker, LEADER, 0, 0.25);
    for (int i = 0; i < maker->recipe->rows; i++)
        add_knapsack(maker, FOLLOWER, items, 1.0 / 3);
    for (int j = 0; j < items; j++) {
        Row *link = maker_add_row(maker, FOLLOWER, -INFINITY, 1);
        PUSH(link->terms, (Term){j, 1});
        PUSH(link->terms, (Term){items + j, 1});
        double *cost = maker->problem->variables.at[items + j].cost;
        cost[LEADER] = draw(maker, (Range){1, 100});
        cost[FOLLOWER] = -cost[LEADER];
    }
}

void make_knapsack_interdiction(Maker *maker) {
    make_interdiction(maker);
    make_binary(maker, maker->problem->variables.count);
}

// The origin is feasible, and every variable has bounds.
void make_integer(Maker *maker) {
    Problem *problem = maker->problem;
    for (int j = 0; j < problem->variables.count; j++) {
        problem->variables.at[j].integer = true;
        problem->variables.at[j].upper = 50;
    }
    for (int i = 0; i < maker->recipe->rows; i++)
        maker_add_row(maker, FOLLOWER, -INFINITY, draw(maker, (Range){300, 1000}));
    scatter_entries(maker, 0.8, (Range){-5, 50}, (Range){-5, 50});
    draw_costs(maker, (Range){-50, 50}, (Range){-50, 50}, (Range){-50, 50}, 1);
}
