// Separates the linear part of an expression by passing weights from the root to the leaves.
#include "model/expression.h"

#include <assert.h>

// A node or a variable, with a weight that is not rounded yet.
typedef struct {
    int index;
    DecimalSum weight;
} Share;

typedef LIST(Share) Shares;

// False if the operation is not linear in its operands.
static bool pass_down(const Expression *expression, Share share, Shares *pending) {
    const ExpressionNode *node = &expression->at[share.index];
    Operation operation = node->operation;
    DecimalSum weight = share.weight;
    bool scales = operation == OP_MULTIPLY || operation == OP_DIVIDE;
    if (operation == OP_ADD || operation == OP_SUBTRACT) {
        PUSH(*pending, (Share){node->left, weight});
        PUSH(*pending, (Share){node->right, operation == OP_ADD ? weight : sum_negated(weight)});
    } else if (operation == OP_NEGATE) {
        PUSH(*pending, (Share){node->left, sum_negated(weight)});
    } else if (scales && expression_is_constant(expression, node->right)) {
        DecimalSum factor = expression_constant_sum(expression, node->right);
        PUSH(*pending, (Share){node->left, operation == OP_DIVIDE ? sum_over(weight, factor)
                                                                  : sum_times(weight, factor)});
    } else if (operation == OP_MULTIPLY && expression_is_constant(expression, node->left)) {
        PUSH(*pending, (Share){node->right,
                               sum_times(weight, expression_constant_sum(expression, node->left))});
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
        node.unrounded = (DecimalSum){0}; // other ranks get only the constant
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

static int by_index(const void *first, const void *second) {
    const Share *a = first, *b = second;
    if (a->index != b->index)
        return a->index - b->index;
    return (a->weight.high > b->weight.high) - (a->weight.high < b->weight.high);
}

// Appends a term for each variable whose shares do not cancel, and frees the shares.
static void gather(Shares shares, TermList *terms) {
    if (shares.count > 1)
        qsort(shares.at, (size_t)shares.count, sizeof(Share), by_index);
    for (int i = 0; i < shares.count;) {
        Share total = shares.at[i++];
        for (; i < shares.count && shares.at[i].index == total.index; i++)
            total.weight = sum_plus(total.weight, shares.at[i].weight);
        Term term = {total.index, sum_value(total.weight)};
        if (term.coefficient != 0)
            PUSH(*terms, term);
    }
    free(shares.at);
}

static bool is_merged(const TermList *terms) {
    for (int t = 0; t < terms->count; t++)
        if (terms->at[t].coefficient == 0 ||
            (t && terms->at[t - 1].variable >= terms->at[t].variable))
            return false;
    return true;
}

void terms_merge(TermList *terms) {
    if (is_merged(terms))
        return;
    Shares shares = {NEW(Share, terms->count), terms->count, terms->count};
    for (int t = 0; t < terms->count; t++)
        shares.at[t] = (Share){terms->at[t].variable, sum_of(terms->at[t].coefficient)};
    terms->count = 0;
    gather(shares, terms);
    assert(is_merged(terms));
}

Summands expression_summands(const Expression *expression, int root) {
    Summands sum = {0};
    Shares pending = {0}, variables = {0};
    if (root != NO_NODE)
        PUSH(pending, (Share){root, sum_of(1)});
    while (pending.count) {
        Share share = pending.at[--pending.count];
        const ExpressionNode *node = &expression->at[share.index];
        if (node->operation == OP_CONSTANT)
            sum.unrounded =
                sum_plus(sum.unrounded,
                         sum_times(share.weight, expression_constant_sum(expression, share.index)));
        else if (node->operation == OP_VARIABLE)
            PUSH(variables, (Share){node->variable, share.weight});
        else if (!pass_down(expression, share, &pending))
            PUSH(sum.parts, (Part){share.index, sum_value(share.weight)});
    }
    free(pending.at);
    gather(variables, &sum.terms);
    sum.constant = sum_value(sum.unrounded);
    return sum;
}

void summands_free(Summands *summands) {
    free(summands->terms.at);
    free(summands->parts.at);
    *summands = (Summands){0};
}

SplitExpression expression_split(const Expression *expression) {
    Summands sum = expression_summands(expression, expression->count - 1);
    SplitExpression split = {
        .constant = sum.constant, .terms = sum.terms, .unrounded = sum.unrounded};
    for (int p = sum.parts.count - 1; p >= 0; p--)
        add_subtree(&split.nonlinear, expression, sum.parts.at[p].node, sum.parts.at[p].weight);
    free(sum.parts.at);
    return split;
}
