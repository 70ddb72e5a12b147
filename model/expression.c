#include "model/expression.h"

#include <math.h>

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

static int append(Expression *expression, ExpressionNode node) {
    PUSH(*expression, node);
    return expression->count - 1;
}

int expression_constant(Expression *expression, double value) {
    return append(expression, (ExpressionNode){OP_CONSTANT, NO_NODE, NO_NODE, 0, value});
}

int expression_variable(Expression *expression, int variable) {
    return append(expression, (ExpressionNode){OP_VARIABLE, NO_NODE, NO_NODE, variable, 0});
}

bool expression_is_constant(const Expression *expression, int node) {
    return expression->at[node].operation == OP_CONSTANT;
}

int expression_apply(Expression *expression, Operation operation, int left, int right) {
    bool right_known = right == NO_NODE || expression_is_constant(expression, right);
    double right_value = right == NO_NODE ? 0 : expression->at[right].constant;
    if (right_known && expression_is_constant(expression, left)) {
        expression->count = left;
        return expression_constant(expression,
                                   operate(operation, expression->at[left].constant, right_value));
    }
    if (operation == OP_POWER && right_known && right_value == 1) {
        expression->count = right;
        return left;
    }
    return append(expression, (ExpressionNode){operation, left, right, 0, 0});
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
    return operate(node->operation, values[node->left],
                   node->right == NO_NODE ? 0 : values[node->right]);
}

double expression_value(const Expression *expression, const double *point) {
    if (!expression->count)
        return 0;
    double *values = NEW(double, expression->count);
    double value = 0;
    for (int i = 0; i < expression->count && isfinite(value); i++)
        value = values[i] = node_value(&expression->at[i], values, point);
    free(values);
    return isfinite(value) ? value : NAN;
}
