#include "model/expression.h"

#include <assert.h>
#include <math.h>

enum { LARGEST_FOLDED_POWER = 32 };

static double operate(Operation operation, double left, double right) {
    switch (operation) {
    case OP_ADD:
        return left + right;
    case OP_SUBTRACT:
        return left - right;
    case OP_MULTIPLY:
        return left * right;
    case OP_DIVIDE:
        return left / right;
    case OP_POWER:
        return pow(left, right);
    case OP_NEGATE:
        return -left;
    case OP_EXP:
        return exp(left);
    case OP_LOG:
        return log(left);
    case OP_SQRT:
        return sqrt(left);
    case OP_SIN:
        return sin(left);
    case OP_COS:
        return cos(left);
    case OP_ABS:
        return fabs(left);
    default:
        return NAN;
    }
}

static DecimalSum whole_power(DecimalSum base, int exponent) {
    DecimalSum power = sum_of(1);
    for (int k = 0; k < abs(exponent); k++)
        power = exponent > 0 ? sum_times(power, base) : sum_over(power, base);
    return power;
}

static DecimalSum fold(Operation operation, DecimalSum left, DecimalSum right) {
    double second = sum_value(right);
    if (sum_uses_doubles())
        return sum_of(operate(operation, left.high, second));
    switch (operation) {
    case OP_ADD:
        return sum_plus(left, right);
    case OP_SUBTRACT:
        return sum_minus(left, right);
    case OP_MULTIPLY:
        return sum_times(left, right);
    case OP_DIVIDE:
        return sum_over(left, right);
    case OP_NEGATE:
        return sum_negated(left);
    case OP_ABS:
        return left.high < 0 ? sum_negated(left) : left;
    default:
        if (operation == OP_POWER && fabs(second) <= LARGEST_FOLDED_POWER && second == rint(second))
            return whole_power(left, (int)second);
        return sum_of_rounded(operate(operation, sum_value(left), second));
    }
}

// Filled in place, since copying nodes shows in the time to read a large file.
static ExpressionNode *append(Expression *expression, Operation operation, int left, int right) {
    if (expression->count >= expression->capacity)
        expression->at = mem_grow(expression->at, &expression->capacity, sizeof(ExpressionNode));
    ExpressionNode *node = &expression->at[expression->count++];
    *node = (ExpressionNode){.operation = operation, .left = left, .right = right};
    return node;
}

int expression_constant(Expression *expression, double value) {
    append(expression, OP_CONSTANT, NO_NODE, NO_NODE)->constant = value;
    return expression->count - 1;
}

int expression_variable(Expression *expression, int variable) {
    append(expression, OP_VARIABLE, NO_NODE, NO_NODE)->variable = variable;
    return expression->count - 1;
}

int expression_external(Expression *expression, const External *external) {
    append(expression, OP_EXTERNAL, NO_NODE, NO_NODE)->external = external;
    return expression->count - 1;
}

bool expression_is_constant(const Expression *expression, int node) {
    return expression->at[node].operation == OP_CONSTANT;
}

DecimalSum expression_constant_sum(const Expression *expression, int node) {
    assert(expression_is_constant(expression, node));
    const ExpressionNode *leaf = &expression->at[node];
    return leaf->constant != 0 && leaf->unrounded.error > 0 ? leaf->unrounded
                                                            : sum_of(leaf->constant);
}

static int replace_by_constant(Expression *expression, Operation operation, int left, int right) {
    DecimalSum folded =
        fold(operation, expression_constant_sum(expression, left),
             right == NO_NODE ? sum_of(0) : expression_constant_sum(expression, right));
    expression->count = left;
    int node = expression_constant(expression, sum_value(folded));
    expression->at[node].unrounded = folded;
    return node;
}

int expression_apply(Expression *expression, Operation operation, int left, int right) {
    bool right_known = right == NO_NODE || expression_is_constant(expression, right);
    double right_value = right == NO_NODE ? 0 : expression->at[right].constant;
    if (right_known && expression_is_constant(expression, left))
        return replace_by_constant(expression, operation, left, right);
    if (operation == OP_POWER && right_known && right_value == 1) {
        expression->count = right;
        return left;
    }
    append(expression, operation, left, right);
    return expression->count - 1;
}

void expression_add_product(Expression *expression, double coefficient, int first, int second) {
    if (coefficient == 0)
        return;
    int sum = expression->count - 1;
    int product = expression_constant(expression, coefficient);
    product =
        expression_apply(expression, OP_MULTIPLY, product, expression_variable(expression, first));
    product =
        expression_apply(expression, OP_MULTIPLY, product, expression_variable(expression, second));
    if (sum >= 0)
        expression_apply(expression, OP_ADD, sum, product);
}

static double node_value(const ExpressionNode *node, const double *values, const double *point) {
    if (node->operation == OP_CONSTANT)
        return node->constant;
    if (node->operation == OP_VARIABLE)
        return point[node->variable];
    if (node->operation == OP_EXTERNAL)
        return node->external->evaluate(node->external->user, point, NULL);
    return operate(node->operation, values[node->left],
                   node->right == NO_NODE ? 0 : values[node->right]);
}

// Fills in every node's value, and returns the root's.
static double evaluate(const Expression *expression, const double *point, double *values) {
    double value = 0;
    for (int i = 0; i < expression->count && isfinite(value); i++)
        value = values[i] = node_value(&expression->at[i], values, point);
    return isfinite(value) ? value : NAN;
}

double expression_value(const Expression *expression, const double *point) {
    if (!expression->count)
        return 0;
    double *values = NEW(double, expression->count);
    double value = evaluate(expression, point, values);
    free(values);
    return value;
}

typedef struct {
    double left, right;
} Slopes;

static Slopes slopes_of(Operation operation, double left, double right, double value) {
    switch (operation) {
    case OP_ADD:
        return (Slopes){1, 1};
    case OP_SUBTRACT:
        return (Slopes){1, -1};
    case OP_MULTIPLY:
        return (Slopes){right, left};
    case OP_DIVIDE:
        return (Slopes){1 / right, -value / right};
    case OP_POWER:
        return (Slopes){right * pow(left, right - 1), left > 0 ? value * log(left) : 0};
    case OP_NEGATE:
        return (Slopes){-1, 0};
    case OP_EXP:
        return (Slopes){value, 0};
    case OP_LOG:
        return (Slopes){1 / left, 0};
    case OP_SQRT:
        return (Slopes){0.5 / value, 0};
    case OP_SIN:
        return (Slopes){cos(left), 0};
    case OP_COS:
        return (Slopes){-sin(left), 0};
    default:
        return (Slopes){(left > 0) - (left < 0), 0};
    }
}

static double finite_slope(double slope) {
    return isfinite(slope) ? slope : isnan(slope) ? 0 : copysign(1e8, slope);
}

static void add_external_gradient(const External *external, const double *point, double weight,
                                  double *gradient) {
    double *own = NEW(double, external->variables);
    external->evaluate(external->user, point, own);
    for (int j = 0; j < external->variables; j++)
        gradient[j] += weight * finite_slope(own[j]);
    free(own);
}

// Reverse-mode automatic differentiation.
double expression_gradient(const Expression *expression, const double *point, double weight,
                           double *gradient) {
    int count = expression->count;
    if (!count)
        return 0;
    double *values = NEW(double, 2 * count), *adjoints = values + count;
    double value = evaluate(expression, point, values);
    adjoints[count - 1] = weight;
    for (int i = count - 1; i >= 0 && !isnan(value); i--) {
        const ExpressionNode *node = &expression->at[i];
        if (node->operation == OP_VARIABLE)
            gradient[node->variable] += adjoints[i];
        if (node->operation == OP_EXTERNAL)
            add_external_gradient(node->external, point, adjoints[i], gradient);
        if (node->left == NO_NODE)
            continue;
        bool binary = node->right != NO_NODE;
        Slopes slopes = slopes_of(node->operation, values[node->left],
                                  binary ? values[node->right] : 0, values[i]);
        adjoints[node->left] += adjoints[i] * finite_slope(slopes.left);
        if (binary)
            adjoints[node->right] += adjoints[i] * finite_slope(slopes.right);
    }
    free(values);
    return value;
}

bool expression_uses(const Expression *expression, Operation operation) {
    for (int i = 0; i < expression->count; i++)
        if (expression->at[i].operation == operation)
            return true;
    return false;
}
