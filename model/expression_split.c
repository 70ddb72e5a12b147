// Separates the linear part of an expression by passing weights from the root to the leaves.
#include "model/expression.h"

#include <assert.h>
#include <float.h>
#include <math.h>

// A node or a variable, with a weight that is not rounded yet.
typedef struct {
    int index;
    DecimalSum weight;
} Share;

typedef LIST(Share) Shares;

// Moves the share to the last operand, and leaves that of another one pending.
// False if the operation is not linear in its operands.
static bool pass_down(const Expression *expression, Share *share, Shares *pending) {
    const ExpressionNode *node = &expression->at[share->index];
    Operation operation = node->operation;
    bool scales = operation == OP_MULTIPLY || operation == OP_DIVIDE;
    if (operation == OP_ADD || operation == OP_SUBTRACT) {
        PUSH(*pending, (Share){node->left, share->weight});
        share->index = node->right;
    } else if (operation == OP_NEGATE) {
        share->index = node->left;
    } else if (scales && expression_is_constant(expression, node->right)) {
        DecimalSum factor = expression_constant_sum(expression, node->right);
        share->weight = operation == OP_DIVIDE ? sum_over(share->weight, factor)
                                               : sum_times(share->weight, factor);
        share->index = node->left;
    } else if (operation == OP_MULTIPLY && expression_is_constant(expression, node->left)) {
        share->weight = sum_times(share->weight, expression_constant_sum(expression, node->left));
        share->index = node->right;
    } else {
        return false;
    }
    if (operation == OP_SUBTRACT || operation == OP_NEGATE)
        share->weight = sum_negated(share->weight);
    return true;
}

int expression_first_node(const Expression *expression, int root) {
    while (expression->at[root].left != NO_NODE)
        root = expression->at[root].left;
    return root;
}

static int copy_subtree(Expression *target, const Expression *source, int root) {
    int first = expression_first_node(source, root);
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

void expression_add_part(Expression *sum, const Expression *source, Part part) {
    int before = sum->count - 1;
    int root = copy_subtree(sum, source, part.node);
    if (part.weight != 1)
        root = expression_apply(sum, OP_MULTIPLY, root, expression_constant(sum, part.weight));
    if (before >= 0)
        expression_apply(sum, OP_ADD, before, root);
}

void expression_add_term(Expression *sum, Term term) {
    ExpressionNode leaf = {OP_VARIABLE, NO_NODE, NO_NODE, .variable = term.variable};
    expression_add_part(sum, &(Expression){&leaf, 1, 1}, (Part){0, term.coefficient});
}

Expression expression_copy(const Expression *source) {
    return (Expression){COPY(ExpressionNode, source->at, source->count), source->count,
                        source->count};
}

// Stands in for a share while sorting, being a quarter of its size.
typedef struct {
    int variable, position;
} Place;

static int by_variable(const void *first, const void *second) {
    const Place *a = first, *b = second;
    return a->variable != b->variable ? a->variable - b->variable : a->position - b->position;
}

static int by_weight(const void *first, const void *second) {
    const Share *a = first, *b = second;
    return (a->weight.high > b->weight.high) - (a->weight.high < b->weight.high);
}

// In plain doubles the least shares come first, and what is within their rounding is dropped.
static double total_of(const Share *shares, const Place *places, int count) {
    DecimalSum total = shares[places->position].weight;
    double magnitude = fabs(total.high);
    for (int p = 1; p < count; p++) {
        total = sum_plus(total, shares[places[p].position].weight);
        magnitude += fabs(shares[places[p].position].weight.high);
    }
    bool residue =
        sum_uses_doubles() && isfinite(magnitude) && fabs(total.high) <= DBL_EPSILON * magnitude;
    return residue ? 0 : sum_value(total);
}

// Appends a term for each variable whose shares do not cancel, and frees the shares.
static void gather(Shares shares, TermList *terms) {
    Place *order = NEW(Place, shares.count);
    if (sum_uses_doubles() && shares.count)
        qsort(shares.at, (size_t)shares.count, sizeof(Share), by_weight);
    for (int i = 0; i < shares.count; i++)
        order[i] = (Place){shares.at[i].index, i};
    qsort(order, (size_t)shares.count, sizeof(Place), by_variable);
    for (int first = 0, end = 0; first < shares.count; first = end) {
        while (end < shares.count && order[end].variable == order[first].variable)
            end++;
        Term term = {order[first].variable, total_of(shares.at, order + first, end - first)};
        if (term.coefficient != 0)
            PUSH(*terms, term);
    }
    free(order);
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
        while (pass_down(expression, &share, &pending))
            continue;
        const ExpressionNode *node = &expression->at[share.index];
        if (node->operation == OP_CONSTANT)
            sum.unrounded =
                sum_plus(sum.unrounded,
                         sum_times(share.weight, expression_constant_sum(expression, share.index)));
        else if (node->operation == OP_VARIABLE)
            PUSH(variables, (Share){node->variable, share.weight});
        else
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
        expression_add_part(&split.nonlinear, expression, sum.parts.at[p]);
    free(sum.parts.at);
    return split;
}
