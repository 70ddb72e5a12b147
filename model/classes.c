#include "model/classes.h"

#include "model/box.h"
#include "model/gradient.h"
#include "model/integer_follower.h"
#include "model/squares.h"

#include <math.h>

static const char *name_of(const Problem *problem, int j) {
    return problem->variables.at[j].name;
}

// The first variable of the first summand that is not quadratic, or -1.
static int beyond_quadratic(const Expression *expression) {
    Summands sum = expression_summands(expression, expression->count - 1);
    int found = -1;
    for (int p = sum.parts.count - 1; p >= 0 && found < 0; p--) {
        Expression part = {0};
        Products products;
        expression_add_part(&part, expression, sum.parts.at[p]);
        bool quadratic = products_of(&part, &products);
        for (int n = 0; !quadratic && found < 0 && n < part.count; n++)
            found = part.at[n].operation == OP_VARIABLE ? part.at[n].variable : -1;
        products_free(&products);
        free(part.at);
    }
    summands_free(&sum);
    return found;
}

static int first_dual(const Problem *problem, const Expression *expression, const TermList *terms) {
    for (int n = 0; n < expression->count; n++)
        if (expression->at[n].operation == OP_VARIABLE &&
            problem->variables.at[expression->at[n].variable].is_dual)
            return expression->at[n].variable;
    for (int t = 0; t < terms->count; t++)
        if (problem->variables.at[terms->at[t].variable].is_dual)
            return terms->at[t].variable;
    return -1;
}

static bool refuse_dual(const Problem *problem, int dual, int line, Error *error) {
    return FAIL_INPUT(error, problem->path, line,
                      "%s may stand only in the leader's objective and rows; for a follower to see "
                      "it, set a variable of the leader equal to it",
                      name_of(problem, dual));
}

static bool admits_dual(const Problem *problem, int j, bool integer, Error *error) {
    const Variable *dual = &problem->variables.at[j];
    if (problem->rows.at[dual->dual_row].level == LEADER)
        return FAIL_INPUT(error, problem->path, dual->line,
                          "%s names a row of the leader; only a follower's row has a multiplier",
                          dual->name);
    if (integer)
        return FAIL_INPUT(error, problem->path, dual->line,
                          "%s needs continuous followers, since integer ones have no multipliers; "
                          "--relax follower makes them continuous",
                          dual->name);
    return dual->cost[FOLLOWER] == 0 ||
           refuse_dual(problem, j, problem->followers.at[0].objective.line, error);
}

// Among the own monomials of a cost that is not convex: one that shows it, if one does alone.
static Monomial worst_monomial(const Polynomial *own, const double *diagonal) {
    Monomial worst = own->monomials.at[0];
    double most = -INFINITY;
    for (int m = 0; m < own->monomials.count; m++) {
        Monomial at = own->monomials.at[m];
        if (at.first == at.second && at.coefficient < 0)
            return at;
        double excess = fabs(at.coefficient) / sqrt(fabs(diagonal[at.first] * diagonal[at.second]));
        if (at.first != at.second && excess > most) {
            most = excess;
            worst = at;
        }
    }
    return worst;
}

static bool is_sum_of_squares(const Problem *problem, int follower) {
    const Objective *objective = &problem->followers.at[follower].objective;
    Products products;
    bool squares = products_of(&objective->nonlinear, &products);
    for (int p = 0; p < products.count && squares; p++) {
        const Product *product = &products.at[p];
        bool own[2] = {false, false};
        for (int f = 0; f < 2; f++)
            for (int t = 0; t < product->factor[f].terms.count; t++)
                own[f] |= follower_owns(
                    &problem->variables.at[product->factor[f].terms.at[t].variable], follower);
        squares =
            !own[0] || !own[1] || (product->is_square && objective->sense * product->weight >= 0);
    }
    products_free(&products);
    return squares;
}

static bool admits_curvature(const Problem *problem, int follower, Error *error) {
    const Objective *objective = &problem->followers.at[follower].objective;
    Polynomial own = polynomial_of(&objective->nonlinear, &(TermList){0}, objective->sense);
    double *diagonal = NEW(double, problem->variables.count);
    int kept = 0;
    for (int m = 0; m < own.monomials.count; m++) {
        Monomial at = own.monomials.at[m];
        if (follower_owns(&problem->variables.at[at.first], follower) &&
            follower_owns(&problem->variables.at[at.second], follower))
            own.monomials.at[kept++] = at;
        diagonal[at.first] += at.first == at.second ? at.coefficient : 0;
    }
    own.monomials.count = kept;
    bool convex = monomials_are_convex(&own, problem->variables.count);
    if (!convex) {
        Monomial worst = worst_monomial(&own, diagonal);
        convex = FAIL_INPUT(
            error, problem->path, objective->line,
            "the term %s * %s keeps the follower's objective from being %s in its own "
            "variables, so its optimality conditions prove nothing; it must be linear or %s "
            "in them",
            name_of(problem, worst.first), name_of(problem, worst.second),
            objective->sense == MINIMIZE ? "convex" : "concave",
            objective->sense == MINIMIZE ? "convex" : "concave");
    }
    free(diagonal);
    polynomial_free(&own);
    return convex;
}

static bool admits_cost(const Problem *problem, int follower, Error *error) {
    const Objective *objective = &problem->followers.at[follower].objective;
    int steep = beyond_quadratic(&objective->nonlinear);
    if (steep >= 0)
        return FAIL_INPUT(error, problem->path, objective->line,
                          "the follower's objective is neither linear nor quadratic in its term "
                          "with '%s'; write that with products of two linear factors, or with rows",
                          name_of(problem, steep));
    return is_sum_of_squares(problem, follower) || admits_curvature(problem, follower, error);
}

static bool is_switch(const Variable *variable) {
    return variable->level == LEADER && variable->integer && variable->lower >= 0 &&
           variable->upper <= 1;
}

static bool admits_product(const Problem *problem, const Row *row, Monomial product,
                           const Interval *box, Error *error) {
    bool switch_first = is_switch(&problem->variables.at[product.first]);
    int x = switch_first ? product.first : product.second;
    int y = switch_first ? product.second : product.first;
    if (!is_switch(&problem->variables.at[x]) || !row_restricts(row, &problem->variables.at[y]))
        return FAIL_INPUT(error, problem->path, row->line,
                          "the follower's row '%s' is not linear: it holds %s * %s, and the only "
                          "product allowed there is a binary of the leader times a variable of "
                          "that follower",
                          row->name, name_of(problem, product.first),
                          name_of(problem, product.second));
    return isfinite(box[y].upper - box[y].lower) ||
           FAIL_INPUT(error, problem->path, row->line,
                      "%s * %s in the follower's row '%s' can be made linear only if '%s' has both "
                      "bounds; state them",
                      name_of(problem, x), name_of(problem, y), row->name, name_of(problem, y));
}

static bool admits_nonlinear_row(const Problem *problem, const Row *row, const Interval *box,
                                 Error *error) {
    if (row->level == LEADER)
        return FAIL_INPUT(error, problem->path, row->line,
                          "the leader's row '%s' is not linear, which needs a single follower with "
                          "linear rows and constant costs, and no dual()",
                          row->name);
    int steep = beyond_quadratic(&row->nonlinear);
    if (steep >= 0)
        return FAIL_INPUT(error, problem->path, row->line,
                          "the follower's row '%s' is not linear in its term with '%s'; conic and "
                          "other curved rows must be replaced by linear ones",
                          row->name, name_of(problem, steep));
    Polynomial sum = polynomial_of(&row->nonlinear, &row->terms, 1);
    bool admitted = true;
    for (int m = 0; admitted && m < sum.monomials.count; m++)
        admitted = admits_product(problem, row, sum.monomials.at[m], box, error);
    polynomial_free(&sum);
    return admitted;
}

// The followers' rows go first: they are what makes a leader's nonlinear row too much.
static bool admits_rows(const Problem *problem, Error *error) {
    Interval *box = problem_size(problem).nonlinear_rows ? implied_box(problem) : NULL;
    bool admitted = true;
    for (int level = FOLLOWER; level >= LEADER; level--)
        for (int i = 0; box && admitted && i < problem->rows.count; i++) {
            const Row *row = &problem->rows.at[i];
            if ((int)row->level == level && row->nonlinear.count)
                admitted = admits_nonlinear_row(problem, row, box, error);
        }
    free(box);
    return admitted;
}

static bool admits_duals(const Problem *problem, bool integer, Error *error) {
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].is_dual && !admits_dual(problem, j, integer, error))
            return false;
    for (int f = 0; f < problem->followers.count; f++) {
        const Follower *follower = &problem->followers.at[f];
        int dual = first_dual(problem, &follower->objective.nonlinear, &(TermList){0});
        dual = dual >= 0 ? dual : first_dual(problem, &follower->idle, &(TermList){0});
        if (dual >= 0)
            return refuse_dual(problem, dual, follower->objective.line, error);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        int dual = row->level == FOLLOWER ? first_dual(problem, &row->nonlinear, &row->terms) : -1;
        if (dual >= 0)
            return refuse_dual(problem, dual, row->line, error);
    }
    return true;
}

static bool admits_leader(const Problem *problem, Error *error) {
    Products products;
    bool quadratic = products_of(&problem->objective.nonlinear, &products);
    products_free(&products);
    return quadratic ||
           FAIL_INPUT(
               error, problem->path, problem->objective.line,
               "the leader's objective is neither linear nor quadratic, which needs a single "
               "follower with linear rows and constant costs, and no dual()");
}

bool admits_followers(const Problem *problem, Error *error) {
    if (follower_is_plain(problem))
        return true;
    bool integer = false;
    for (int j = 0; j < problem->variables.count; j++)
        integer |= problem->variables.at[j].level == FOLLOWER && problem->variables.at[j].integer;
    if (!admits_duals(problem, integer, error))
        return false;
    if (integer)
        return admits_integer_followers(problem, error);
    for (int f = 0; f < problem->followers.count; f++)
        if (!admits_cost(problem, f, error))
            return false;
    return admits_rows(problem, error) && admits_leader(problem, error);
}
