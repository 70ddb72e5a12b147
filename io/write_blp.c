#include "io/blp.h"
#include "io/blp_expression.h"
#include "io/writer.h"

#include <math.h>

// Any name can be quoted.
static bool is_legal(const char *name) {
    return *name;
}

const NameRules BLP_NAMES = {is_legal, false};

static void put_name(Writer *writer, const char *name) {
    if (lexer_is_plain_name(name) && !blp_is_reserved(name)) {
        writer_put(writer, "%s", name);
        return;
    }
    writer_put(writer, "\"");
    for (; *name; name++)
        writer_put(writer, "%c%s", *name, *name == '"' ? "\"" : "");
    writer_put(writer, "\"");
}

static void put_variable(Writer *writer, int j) {
    const Variable *variable = &writer->problem->variables.at[j];
    if (!variable->is_dual) {
        put_name(writer, writer->variable_names[j]);
        return;
    }
    writer_put(writer, "dual(");
    put_name(writer, writer->row_names[variable->dual_row]);
    writer_put(writer, ")");
}

// A line may break only after an operator.
static void put_operator(Writer *writer, char symbol) {
    writer_put(writer, " %c", symbol);
    writer_wrap(writer);
    writer_put(writer, " ");
}

static int precedence(const ExpressionNode *node) {
    static const int levels[] = {[OP_ADD] = 1,    [OP_SUBTRACT] = 1, [OP_MULTIPLY] = 2,
                                 [OP_DIVIDE] = 2, [OP_NEGATE] = 3,   [OP_POWER] = 4};
    if (node->operation == OP_CONSTANT && node->constant < 0)
        return levels[OP_NEGATE];
    return node->operation >= OP_ADD && node->operation <= OP_NEGATE ? levels[node->operation] : 5;
}

typedef struct {
    int node, visits;
    bool bracketed;
} Visit;

// Prints what stands before the node's next operand, and returns that operand or NO_NODE.
static int put_piece(Writer *writer, const ExpressionNode *node, int visits, int *needed) {
    Operation operation = node->operation;
    *needed =
        operation >= OP_EXP ? 6 : precedence(node) + (operation == OP_POWER ? !visits : visits);
    if (visits == 1 && node->right != NO_NODE) {
        put_operator(writer, "+-*/^"[operation - OP_ADD]);
        return node->right;
    }
    if (visits)
        return NO_NODE;
    if (operation == OP_CONSTANT)
        writer_put(writer, "%s", numeral(node->constant).text);
    else if (operation == OP_VARIABLE)
        put_variable(writer, node->variable);
    else if (operation >= OP_NEGATE)
        writer_put(writer, "%s", operation == OP_NEGATE ? "-" : BLP_FUNCTIONS[operation - OP_EXP]);
    return node->left;
}

// Without recursion, since a long sum is a deep tree.
static void put_expression(Writer *writer, const Expression *expression) {
    LIST(Visit) stack = {0};
    PUSH(stack, (Visit){expression->count - 1, 0, false});
    while (stack.count) {
        Visit *top = &stack.at[stack.count - 1];
        int needed, next = put_piece(writer, &expression->at[top->node], top->visits++, &needed);
        bool bracketed =
            next == NO_NODE ? top->bracketed : precedence(&expression->at[next]) < needed;
        if (bracketed)
            writer_put(writer, "%c", next == NO_NODE ? ')' : '(');
        if (next == NO_NODE)
            stack.count--;
        else
            PUSH(stack, (Visit){next, 0, bracketed});
    }
    free(stack.at);
}

static void put_sign(Writer *writer, double value, bool first) {
    if (!first)
        put_operator(writer, value < 0 ? '-' : '+');
    else if (value < 0)
        writer_put(writer, "-");
}

static void put_sum(Writer *writer, const Expression *nonlinear, const TermList *terms,
                    double constant) {
    if (nonlinear->count)
        put_expression(writer, nonlinear);
    for (int t = 0; t < terms->count; t++) {
        double coefficient = terms->at[t].coefficient;
        put_sign(writer, coefficient, !t && !nonlinear->count);
        if (fabs(coefficient) != 1)
            writer_put(writer, "%s ", numeral(fabs(coefficient)).text);
        put_variable(writer, terms->at[t].variable);
    }
    bool empty = !terms->count && !nonlinear->count;
    if (constant != 0 || empty) {
        put_sign(writer, constant, empty);
        writer_put(writer, "%s", numeral(fabs(constant)).text);
    }
}

static void put_declaration(Writer *writer, int j) {
    const Variable *variable = &writer->problem->variables.at[j];
    bool binary = variable->integer && variable->lower == 0 && variable->upper == 1;
    writer_put(writer, "  var ");
    put_name(writer, writer->variable_names[j]);
    if (variable->integer)
        writer_put(writer, " %s", binary ? "binary" : "integer");
    if (!binary && isfinite(variable->lower))
        writer_put(writer, " >= %s", numeral(variable->lower).text);
    if (!binary && isfinite(variable->upper))
        writer_put(writer, " <= %s", numeral(variable->upper).text);
    writer_put(writer, "\n");
}

static void put_row(Writer *writer, int i) {
    const Row *row = &writer->problem->rows.at[i];
    writer_put(writer, "  ");
    put_name(writer, writer->row_names[i]);
    writer_put(writer, ": ");
    if (isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper)
        writer_put(writer, "%s <= ", numeral(row->lower).text);
    put_sum(writer, &row->nonlinear, &row->terms, 0);
    if (isfinite(row->lower) && isinf(row->upper))
        writer_put(writer, " >= %s\n", numeral(row->lower).text);
    else
        writer_put(writer, " %s %s\n",
                   row->lower == row->upper ? "=" : "<=", numeral(row->upper).text);
}

static void put_objective(Writer *writer, Level level, int follower) {
    const Problem *problem = writer->problem;
    const Follower *own = &problem->followers.at[follower];
    const Objective *objective = level == LEADER ? &problem->objective : &own->objective;
    TermList terms =
        level == LEADER ? objective_terms(problem, LEADER) : follower_cost_terms(problem, follower);
    Expression others = expression_copy(&objective->nonlinear);
    if (level == FOLLOWER && own->idle.count)
        expression_add_part(&others, &own->idle, (Part){own->idle.count - 1, 1});
    writer_put(writer, "  %s ", objective->sense == MINIMIZE ? "minimize" : "maximize");
    put_sum(writer, &others, &terms, objective->constant);
    writer_put(writer, "\n");
    free(terms.at);
    free(others.at);
}

static void put_section(Writer *writer, Level level, int follower) {
    const Problem *problem = writer->problem;
    writer_put(writer, "%s", level_name(level));
    if (level == FOLLOWER && problem->followers.at[follower].name) {
        writer_put(writer, " ");
        put_name(writer, problem->followers.at[follower].name);
    }
    writer_put(writer, "\n");
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->level == level && variable->follower == follower && !variable->is_dual)
            put_declaration(writer, j);
    }
    put_objective(writer, level, follower);
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == level && problem->rows.at[i].follower == follower)
            put_row(writer, i);
}

void write_blp(Writer *writer) {
    put_section(writer, LEADER, 0);
    for (int f = 0; f < writer->problem->followers.count; f++)
        put_section(writer, FOLLOWER, f);
}
