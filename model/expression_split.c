// Separates the linear part of an expression by passing weights from the root to the leaves.
#include "model/expression.h"

#include <float.h>
#include <math.h>

// How the root depends on a node: through sums and constant factors alone, or not.
typedef struct {
    bool linear;
    double weight;
} Share;

static bool pass_to_factor(const Expression *expression, int constant, int other, double weight,
                           Share *shares) {
    if (!expression_is_constant(expression, constant))
        return false;
    shares[other] = (Share){true, weight * expression->at[constant].constant};
    return true;
}

// False if the operation is not linear in its operands.
static bool pass_down(const Expression *expression, int index, Share *shares) {
    const ExpressionNode *node = &expression->at[index];
    double weight = shares[index].weight;
    switch (node->operation) {
    case OP_ADD:
    case OP_SUBTRACT:
        shares[node->left] = (Share){true, weight};
        shares[node->right] = (Share){true, node->operation == OP_ADD ? weight : -weight};
        return true;
    case OP_NEGATE:
        shares[node->left] = (Share){true, -weight};
        return true;
    case OP_MULTIPLY:
        return pass_to_factor(expression, node->left, node->right, weight, shares) ||
               pass_to_factor(expression, node->right, node->left, weight, shares);
    case OP_DIVIDE:
        if (!expression_is_constant(expression, node->right))
            return false;
        shares[node->left] = (Share){true, weight / expression->at[node->right].constant};
        return true;
    default:
        return false;
    }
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
static void merge_terms(TermList *terms) {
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

SplitExpression expression_split(const Expression *expression) {
    SplitExpression split = {0};
    if (!expression->count)
        return split;
    Share *shares = NEW(Share, expression->count);
    shares[expression->count - 1] = (Share){true, 1};
    for (int i = expression->count - 1; i >= 0; i--) {
        const ExpressionNode *node = &expression->at[i];
        if (!shares[i].linear)
            continue;
        if (node->operation == OP_CONSTANT)
            split.constant += shares[i].weight * node->constant;
        else if (node->operation == OP_VARIABLE)
            PUSH(split.terms, (Term){node->variable, shares[i].weight});
        else if (!pass_down(expression, i, shares))
            add_subtree(&split.nonlinear, expression, i, shares[i].weight);
    }
    free(shares);
    merge_terms(&split.terms);
    return split;
}

void split_expression_free(SplitExpression *split) {
    free(split->terms.at);
    free(split->nonlinear.at);
    *split = (SplitExpression){0};
}
