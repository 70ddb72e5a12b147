// A problem as bytes, so that only one rank needs to see the files.
#include "model/problem.h"

static void pack_expression(const Expression *expression, Bytes *bytes) {
    bytes_put_int(bytes, expression->count);
    for (int i = 0; i < expression->count; i++) {
        const ExpressionNode *node = &expression->at[i];
        bytes_put_int(bytes, node->operation);
        bytes_put_int(bytes, node->left);
        bytes_put_int(bytes, node->right);
        bytes_put_int(bytes, node->variable);
        bytes_put_double(bytes, node->constant);
    }
}

static Expression unpack_expression(ByteReader *reader) {
    Expression expression = {0};
    for (int64_t left = bytes_get_int(reader); left > 0; left--) {
        ExpressionNode node = {.operation = (Operation)bytes_get_int(reader)};
        node.left = (int)bytes_get_int(reader);
        node.right = (int)bytes_get_int(reader);
        node.variable = (int)bytes_get_int(reader);
        node.constant = bytes_get_double(reader);
        PUSH(expression, node);
    }
    return expression;
}

static void pack_variable(const Variable *variable, Bytes *bytes) {
    bytes_put_string(bytes, variable->name);
    bytes_put_int(bytes, variable->level);
    bytes_put_int(bytes, variable->integer);
    bytes_put_double(bytes, variable->lower);
    bytes_put_double(bytes, variable->upper);
    bytes_put_doubles(bytes, variable->cost, LEVEL_COUNT);
}

static Variable unpack_variable(ByteReader *reader) {
    Variable variable = {.name = bytes_get_string(reader)};
    variable.level = (Level)bytes_get_int(reader);
    variable.integer = bytes_get_int(reader);
    variable.lower = bytes_get_double(reader);
    variable.upper = bytes_get_double(reader);
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        variable.cost[level] = bytes_get_double(reader);
    return variable;
}

static void pack_row(const Row *row, Bytes *bytes) {
    bytes_put_string(bytes, row->name);
    bytes_put_int(bytes, row->level);
    bytes_put_double(bytes, row->lower);
    bytes_put_double(bytes, row->upper);
    bytes_put_int(bytes, row->terms.count);
    for (int t = 0; t < row->terms.count; t++) {
        bytes_put_int(bytes, row->terms.at[t].variable);
        bytes_put_double(bytes, row->terms.at[t].coefficient);
    }
    pack_expression(&row->nonlinear, bytes);
}

static Row unpack_row(ByteReader *reader) {
    Row row = {.name = bytes_get_string(reader)};
    row.level = (Level)bytes_get_int(reader);
    row.lower = bytes_get_double(reader);
    row.upper = bytes_get_double(reader);
    for (int64_t left = bytes_get_int(reader); left > 0; left--) {
        int variable = (int)bytes_get_int(reader);
        PUSH(row.terms, (Term){variable, bytes_get_double(reader)});
    }
    row.nonlinear = unpack_expression(reader);
    return row;
}

void problem_pack(const Problem *problem, Bytes *bytes) {
    bytes_put_string(bytes, problem->name);
    bytes_put_int(bytes, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        pack_variable(&problem->variables.at[j], bytes);
    bytes_put_int(bytes, problem->rows.count);
    for (int i = 0; i < problem->rows.count; i++)
        pack_row(&problem->rows.at[i], bytes);
    for (Level level = LEADER; level < LEVEL_COUNT; level++) {
        bytes_put_int(bytes, problem->objective[level].sense);
        bytes_put_double(bytes, problem->objective[level].constant);
        pack_expression(&problem->objective[level].nonlinear, bytes);
    }
}

Problem *problem_unpack(ByteReader *reader) {
    Problem *problem = problem_new("");
    problem->name = bytes_get_string(reader);
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(problem->variables, unpack_variable(reader));
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(problem->rows, unpack_row(reader));
    for (Level level = LEADER; level < LEVEL_COUNT; level++) {
        problem->objective[level].sense = (Sense)bytes_get_int(reader);
        problem->objective[level].constant = bytes_get_double(reader);
        problem->objective[level].nonlinear = unpack_expression(reader);
    }
    return problem;
}
