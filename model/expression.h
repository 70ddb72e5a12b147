// Expressions as tapes: operands stand before their operation and the last node is the root,
// so that nothing which walks one needs recursion.
#pragma once

#include "base/memory.h"
#include "base/sum.h"

#include <stdbool.h>

typedef enum {
    OP_CONSTANT,
    OP_VARIABLE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_NEGATE,
    OP_EXP,
    OP_LOG,
    OP_SQRT,
    OP_SIN,
    OP_COS,
    OP_ABS,
    OP_EXTERNAL,
} Operation;

enum { NO_NODE = -1 };

// A function of all the variables, from the library's caller. It fills `gradient`,
// unless that is NULL, and returns NaN outside its domain.
typedef struct {
    double (*evaluate)(void *user, const double *point, double *gradient);
    void *user;
    int variables;
} External;

typedef struct {
    Operation operation;
    int left, right; // operand nodes, or NO_NODE
    int variable;
    double constant;
    const External *external; // borrowed
    DecimalSum unrounded;     // of a folded constant while its expression is read; otherwise 0
} ExpressionNode;

// The empty expression is 0.
typedef LIST(ExpressionNode) Expression;

typedef struct {
    int variable;
    double coefficient;
} Term;

typedef LIST(Term) TermList;

static inline double terms_value(const TermList *terms, const double *point) {
    double sum = 0;
    for (int t = 0; t < terms->count; t++)
        sum += terms->at[t].coefficient * point[terms->at[t].variable];
    return sum;
}

// Sorts by variable, adds up repeats as decimals and drops what cancels.
void terms_merge(TermList *terms);

// Each appends a node and returns its index. Operands must be the latest subtrees, left first.
int expression_constant(Expression *expression, double value);
int expression_variable(Expression *expression, int variable);
int expression_external(Expression *expression, const External *external);
// Folds an operation on constants into a constant, which is not finite outside the domain.
int expression_apply(Expression *expression, Operation operation, int left, int right);
// Adds coefficient * first * second, for two variables, to the whole expression.
void expression_add_product(Expression *expression, double coefficient, int first, int second);

bool expression_is_constant(const Expression *expression, int node);
// A constant node with the digits that folding has kept.
DecimalSum expression_constant_sum(const Expression *expression, int node);

// NaN if any part of it is outside its function's domain or overflows.
double expression_value(const Expression *expression, const double *point);

// Also adds weight * the exact gradient to `gradient`. A slope that is infinite or undefined at the
// edge of a domain or at a kink is replaced by a steep or a zero one.
double expression_gradient(const Expression *expression, const double *point, double weight,
                           double *gradient);
bool expression_uses(const Expression *expression, Operation operation);

typedef struct {
    int node;
    double weight;
} Part;

// A subtree as constant + terms + the weighted sum of the nonlinear subtrees in `parts`.
typedef struct {
    double constant;
    TermList terms; // merged
    LIST(Part) parts;
    DecimalSum unrounded; // the constant
} Summands;

Summands expression_summands(const Expression *expression, int root);
void summands_free(Summands *summands);
// A subtree is a run of the tape, from this node to its root.
int expression_first_node(const Expression *expression, int root);
// Each adds to the whole of `sum`.
void expression_add_part(Expression *sum, const Expression *source, Part part);
void expression_add_term(Expression *sum, Term term);
Expression expression_copy(const Expression *source);

// constant + terms + nonlinear
typedef struct {
    double constant;
    TermList terms;
    Expression nonlinear;
    DecimalSum unrounded; // the constant
} SplitExpression;

SplitExpression expression_split(const Expression *expression);
