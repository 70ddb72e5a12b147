// Separates the linear part of an expression by passing weights from the root to the leaves.
#include "model/expression.h"

#include <float.h>
#include <math.h>

typedef LIST(Part) Shares;

// False if the operation is not linear in its operands.
static bool pass_down(const Expression *expression, Part part, Shares *pending) {
    const ExpressionNode *node = &expression->at[part.node];
    Operation operation = node->operation;
    bool scales = operation == OP_MULTIPLY || operation == OP_DIVIDE;
    if (operation == OP_ADD || operation == OP_SUBTRACT) {
        PUSH(*pending, (Part){node->left, part.weight});
        PUSH(*pending, (Part){node->right, operation == OP_ADD ? part.weight : -part.weight});
    } else if (operation == OP_NEGATE) {
        PUSH(*pending, (Part){node->left, -part.weight});
    } else if (scales && expression_is_constant(expression, node->right)) {
        double factor = expression->at[node->right].constant;
        PUSH(*pending, (Part){node->left, operation == OP_DIVIDE ? part.weight / factor
                                                                 : part.weight * factor});
    } else if (operation == OP_MULTIPLY && expression_is_constant(expression, node->left)) {
        PUSH(*pending, (Part){node->right, part.weight * expression->at[node->left].constant});
    } else {
        return false;
    }
    return true;
}

// A subtree is a run of the tape that starts at its leftmost leaf.
static int copy_subtree(Expression *target, const Expression *source, int root) {
    int first = root;
    while (source->at[first].left != NO_NODE)
        first = source->at[first].left;
    int shift = target->count - first;
    for (int i = first; i <= root; i++) {
        ExpressionNode node = source->at[i];
        node.left += node.left == NO_NODE ? 0 : shift;
        node.right += node.right == NO_NODE ? 0 : shift;
        PUSH(*target, node);
    }
    return target->count - 1;
}

static void add_subtree(Expression *sum, const Expression *source, int root, double weight) {
    int before = sum->count - 1;
    int part = copy_subtree(sum, source, root);
    if (weight != 1)
        part = expression_apply(sum, OP_MULTIPLY, part, expression_constant(sum, weight));
    if (before >= 0)
        expression_apply(sum, OP_ADD, before, part);
}

static int by_variable(const void *first, const void *second) {
    const Term *a = first, *b = second;
    if (a->variable != b->variable)
        return a->variable - b->variable;
    return (a->coefficient > b->coefficient) - (a->coefficient < b->coefficient);
}

// What 0.1 x + 0.2 x - 0.3 x leaves is rounding, and would act as a real coefficient.
void terms_merge(TermList *terms) {
    if (terms->count > 1)
        qsort(terms->at, (size_t)terms->count, sizeof(Term), by_variable);
    int kept = 0;
    for (int i = 0; i < terms->count;) {
        Term sum = {terms->at[i].variable, 0};
        double magnitude = 0;
        for (; i < terms->count && terms->at[i].variable == sum.variable; i++) {
            sum.coefficient += terms->at[i].coefficient;
            magnitude += fabs(terms->at[i].coefficient);
        }
        if (!isfinite(magnitude) || fabs(sum.coefficient) > DBL_EPSILON * magnitude)
            terms->at[kept++] = sum;
    }
    terms->count = kept;
}

Summands expression_summands(const Expression *expression, int root) {
    Summands sum = {0};
    Shares pending = {0};
    if (root != NO_NODE)
        PUSH(pending, (Part){root, 1});
    while (pending.count) {
        Part part = pending.at[--pending.count];
        const ExpressionNode *node = &expression->at[part.node];
        if (node->operation == OP_CONSTANT)
            sum.constant += part.weight * node->constant;
        else if (node->operation == OP_VARIABLE)
            PUSH(sum.terms, (Term){node->variable, part.weight});
        else if (!pass_down(expression, part, &pending))
            PUSH(sum.parts, part);
    }
    free(pending.at);
    terms_merge(&sum.terms);
    return sum;
}

void summands_free(Summands *summands) {
    free(summands->terms.at);
    free(summands->parts.at);
    *summands = (Summands){0};
}

SplitExpression expression_split(const Expression *expression) {
    Summands sum = expression_summands(expression, expression->count - 1);
    SplitExpression split = {.constant = sum.constant, .terms = sum.terms};
    for (int p = sum.parts.count - 1; p >= 0; p--)
        add_subtree(&split.nonlinear, expression, sum.parts.at[p].node, sum.parts.at[p].weight);
    free(sum.parts.at);
    return split;
}
