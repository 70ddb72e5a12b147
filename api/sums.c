#include "api/sums.h"

#include "io/limits.h"

#include <math.h>

_Static_assert((int)STACKEL_NUMBER == (int)OP_CONSTANT && (int)STACKEL_NEGATE == (int)OP_NEGATE &&
                   (int)STACKEL_ABS == (int)OP_ABS,
               "the operations are numbered alike");

static bool check_number(double value, Error *error) {
    return fabs(value) < INFINITE_BOUND ||
           FAIL_INPUT(error, NULL, 0, "a sum has the number %g; it must be below %g in size", value,
                      INFINITE_BOUND);
}

static bool check_entry(const Problem *problem, int variable, double value, Error *error) {
    if (variable < 0 || variable >= problem->variables.count)
        return FAIL_INPUT(error, NULL, 0, "a sum names variable %d, but there are %d", variable,
                          problem->variables.count);
    return check_number(value, error);
}

static bool check_sum(const Problem *problem, const stackel_sum *sum, Error *error) {
    if (!sum || sum->terms < 0 || sum->products < 0 || sum->steps < 0 || !isfinite(sum->constant) ||
        (sum->terms && (!sum->variable || !sum->coefficient)) || (sum->steps && !sum->step) ||
        (sum->products && (!sum->first || !sum->second || !sum->weight)))
        return FAIL_INPUT(error, NULL, 0,
                          "a sum needs a finite constant, counts that are not negative, and the "
                          "arrays that they count");
    bool sound = true;
    for (int t = 0; sound && t < sum->terms; t++)
        sound = check_entry(problem, sum->variable[t], sum->coefficient[t], error);
    for (int p = 0; sound && p < sum->products; p++)
        sound = check_entry(problem, sum->first[p], sum->weight[p], error) &&
                check_entry(problem, sum->second[p], sum->weight[p], error);
    return sound;
}

// The tape, and the roots of the values that are not used up yet.
typedef struct {
    Expression tape;
    Indices roots;
} Formula;

static bool apply(Formula *formula, Operation operation, Error *error) {
    Expression *tape = &formula->tape;
    int operands = operation < OP_NEGATE ? 2 : 1;
    if (formula->roots.count < operands)
        return FAIL_INPUT(error, NULL, 0, "a step of a formula has too few values before it");
    formula->roots.count -= operands - 1;
    int *root = &formula->roots.at[formula->roots.count - 1];
    int right = operands == 2 ? root[1] : NO_NODE;
    if (operation == OP_DIVIDE && expression_is_constant(tape, right) &&
        tape->at[right].constant == 0)
        return FAIL_INPUT(error, NULL, 0, "division by zero");
    *root = expression_apply(tape, operation, *root, right);
    return isfinite(tape->at[*root].constant) ||
           FAIL_INPUT(error, NULL, 0, "a constant in a formula is not finite");
}

static bool take_step(Formula *formula, const Problem *problem, stackel_step step, Error *error) {
    if (step.operation == STACKEL_NUMBER) {
        PUSH(formula->roots, expression_constant(&formula->tape, step.number));
        return isfinite(step.number) || check_number(step.number, error);
    }
    if (step.operation == STACKEL_VARIABLE) {
        PUSH(formula->roots, expression_variable(&formula->tape, step.variable));
        return check_entry(problem, step.variable, 0, error);
    }
    if ((unsigned)step.operation > STACKEL_ABS)
        return FAIL_INPUT(error, NULL, 0, "a formula has the unknown operation %d",
                          (int)step.operation);
    return apply(formula, (Operation)step.operation, error);
}

static bool split_formula(const stackel_sum *sum, const Problem *problem, SplitExpression *split,
                          Error *error) {
    Formula formula = {0};
    bool sound = true;
    for (int s = 0; sound && s < sum->steps; s++)
        sound = take_step(&formula, problem, sum->step[s], error);
    sound = sound && take_step(&formula, problem, (stackel_step){.number = sum->constant}, error);
    while (sound && formula.roots.count > 1)
        sound = apply(&formula, OP_ADD, error);
    if (sound)
        *split = expression_split(&formula.tape);
    free(formula.tape.at);
    free(formula.roots.at);
    return sound;
}

static bool check_split(const SplitExpression *split, Error *error) {
    bool sound = isfinite(split->constant) || check_number(split->constant, error);
    for (int t = 0; sound && t < split->terms.count; t++)
        sound = check_number(split->terms.at[t].coefficient, error);
    for (int n = 0; sound && n < split->nonlinear.count; n++)
        sound = isfinite(split->nonlinear.at[n].constant) ||
                check_number(split->nonlinear.at[n].constant, error);
    return sound;
}

bool sum_split(const stackel_sum *sum, const Problem *problem, SplitExpression *split,
               Error *error) {
    if (!check_sum(problem, sum, error))
        return false;
    *split = (SplitExpression){.constant = sum->constant, .unrounded = sum_of(sum->constant)};
    if (sum->steps && !split_formula(sum, problem, split, error))
        return false;
    for (int t = 0; t < sum->terms; t++)
        PUSH(split->terms, (Term){sum->variable[t], sum->coefficient[t]});
    terms_merge(&split->terms);
    for (int p = 0; p < sum->products; p++)
        expression_add_product(&split->nonlinear, sum->weight[p], sum->first[p], sum->second[p]);
    if (check_split(split, error))
        return true;
    free(split->terms.at);
    free(split->nonlinear.at);
    return false;
}
