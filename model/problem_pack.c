// A problem as bytes, so that only one rank needs to see the files.
#include "base/hash.h"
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

static void pack_objective(const Objective *objective, Bytes *bytes) {
    bytes_put_int(bytes, objective->sense);
    bytes_put_double(bytes, objective->constant);
    pack_expression(&objective->nonlinear, bytes);
}

static Objective unpack_objective(ByteReader *reader) {
    Objective objective = {.sense = (Sense)bytes_get_int(reader)};
    objective.constant = bytes_get_double(reader);
    objective.nonlinear = unpack_expression(reader);
    return objective;
}

// All of a problem with one follower. Its hash is in checkpoints, so these bytes must not change.
static void pack_first_part(const Problem *problem, const char *name, Bytes *bytes) {
    bytes_put_string(bytes, name);
    bytes_put_int(bytes, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        pack_variable(&problem->variables.at[j], bytes);
    bytes_put_int(bytes, problem->rows.count);
    for (int i = 0; i < problem->rows.count; i++)
        pack_row(&problem->rows.at[i], bytes);
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        pack_objective(level_objective(problem, level), bytes);
}

static void pack_other_followers(const Problem *problem, Bytes *bytes) {
    for (int f = 1; f < problem->followers.count; f++)
        pack_objective(&problem->followers.at[f].objective, bytes);
    for (int j = 0; problem->followers.count > 1 && j < problem->variables.count; j++)
        bytes_put_int(bytes, problem->variables.at[j].follower);
    for (int i = 0; problem->followers.count > 1 && i < problem->rows.count; i++)
        bytes_put_int(bytes, problem->rows.at[i].follower);
}

static void unpack_other_followers(ByteReader *reader, Problem *problem) {
    for (int64_t left = bytes_get_int(reader) - 1; left > 0; left--)
        PUSH(problem->followers, (Follower){.objective = unpack_objective(reader)});
    for (int j = 0; problem->followers.count > 1 && j < problem->variables.count; j++)
        problem->variables.at[j].follower = bytes_get_index(reader, problem->followers.count);
    for (int i = 0; problem->followers.count > 1 && i < problem->rows.count; i++)
        problem->rows.at[i].follower = bytes_get_index(reader, problem->followers.count);
}

static void pack_duals(const Problem *problem, Bytes *bytes) {
    for (int j = 0; j < problem->variables.count; j++) {
        if (!problem->variables.at[j].is_dual)
            continue;
        bytes_put_int(bytes, j);
        bytes_put_int(bytes, problem->variables.at[j].dual_row);
    }
}

static void unpack_duals(ByteReader *reader, Problem *problem) {
    for (int64_t left = bytes_get_int(reader); left > 0; left--) {
        Variable *dual = &problem->variables.at[bytes_get_index(reader, problem->variables.count)];
        dual->is_dual = true;
        dual->dual_row = bytes_get_index(reader, problem->rows.count);
    }
}

// The followers' names and idle terms are left out, since no search depends on them.
uint64_t problem_hash(const Problem *problem) {
    Bytes bytes = {0};
    pack_first_part(problem, "", &bytes);
    pack_other_followers(problem, &bytes);
    pack_duals(problem, &bytes);
    uint64_t hash = hash_bytes(bytes.data, bytes.size);
    free(bytes.data);
    return hash;
}

void problem_pack(const Problem *problem, Bytes *bytes) {
    pack_first_part(problem, problem->name, bytes);
    bytes_put_int(bytes, problem->followers.count);
    pack_other_followers(problem, bytes);
    bytes_put_int(bytes, problem_size(problem).duals);
    pack_duals(problem, bytes);
    for (int f = 0; f < problem->followers.count; f++) {
        bytes_put_string(bytes, follower_name(problem, f));
        pack_expression(&problem->followers.at[f].idle, bytes);
    }
}

Problem *problem_unpack(ByteReader *reader) {
    Problem *problem = problem_new("");
    problem->name = bytes_get_string(reader);
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(problem->variables, unpack_variable(reader));
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(problem->rows, unpack_row(reader));
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        *level_objective(problem, level) = unpack_objective(reader);
    unpack_other_followers(reader, problem);
    unpack_duals(reader, problem);
    for (int f = 0; f < problem->followers.count; f++) {
        problem->followers.at[f].name = bytes_get_string(reader);
        problem->followers.at[f].idle = unpack_expression(reader);
    }
    return problem;
}

Problem *problem_clone(const Problem *problem) {
    Bytes bytes = {0};
    problem_pack(problem, &bytes);
    ByteReader reader = bytes_reader(&bytes);
    Problem *copy = problem_unpack(&reader);
    free(bytes.data);
    return copy;
}
