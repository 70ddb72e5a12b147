#include "model/squares.h"

#include "base/numeric.h"
#include "model/diagonalise.h"

#include <math.h>

// Beyond this many variables, products are taken one by one as written. That is as valid, but it
// can take a convex sum for a nonconvex one.
enum { LARGEST_DIAGONALISED = 1000 };

static double *variable_scales(const Problem *problem) {
    double *scale = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++) {
        double width = problem->variables.at[j].upper - problem->variables.at[j].lower;
        scale[j] = isnormal(width) ? ldexp(1, ilogb(clamp(width, 0x1p-10, 0x1p10))) : 1;
    }
    return scale;
}

static double scaled_length(const TermList *terms, const double *scale) {
    double sum = 0;
    for (int t = 0; t < terms->count; t++) {
        double entry = terms->at[t].coefficient * scale[terms->at[t].variable];
        sum += entry * entry;
    }
    return sqrt(sum);
}

static void add_scaled(TermList *sum, const TermList *terms, double factor) {
    for (int t = 0; t < terms->count; t++)
        PUSH(*sum, (Term){terms->at[t].variable, factor * terms->at[t].coefficient});
}

// pq = ((p + q)^2 - (p - q)^2) / 4, with p and q first brought to the same length.
static void add_as_squares(const Product *product, const double *scale, Squares *squares) {
    const TermList *p = &product->factor[0].terms, *q = &product->factor[1].terms;
    if (!p->count || !q->count || product->weight == 0)
        return;
    double balance = scaled_length(p, scale) / scaled_length(q, scale);
    for (int sign = 1; sign >= -1; sign -= 2) {
        Square square = {.weight = sign * product->weight / balance};
        add_scaled(&square.direction, p, 0.5);
        add_scaled(&square.direction, q, 0.5 * sign * balance);
        terms_merge(&square.direction);
        if (scaled_length(&square.direction, scale) > 1e-14 * scaled_length(p, scale))
            PUSH(*squares, square);
        else
            free(square.direction.at);
    }
}

static int find_support(const Products *products, int variables, int *support) {
    bool *occurs = NEW(bool, variables);
    for (int p = 0; p < products->count; p++)
        for (int f = 0; f < 2; f++)
            for (int t = 0; t < products->at[p].factor[f].terms.count; t++)
                occurs[products->at[p].factor[f].terms.at[t].variable] = true;
    int size = 0;
    for (int j = 0; j < variables; j++)
        if (occurs[j])
            support[size++] = j;
    free(occurs);
    return size;
}

static void find_squares(const Problem *problem, const Products *products, Squares *squares) {
    int variables = problem->variables.count, *support = NEW(int, variables);
    int size = find_support(products, variables, support);
    double *scale = variable_scales(problem);
    bool plainly_convex = products->count <= size;
    for (int p = 0; p < products->count; p++)
        plainly_convex = plainly_convex && products->at[p].is_square && products->at[p].weight > 0;
    if (products->count == 1 || plainly_convex || size > LARGEST_DIAGONALISED) {
        for (int p = 0; p < products->count; p++)
            add_as_squares(&products->at[p], scale, squares);
    } else {
        Polynomial polynomial = products_expand(products);
        diagonalise(&polynomial, scale, support, size, variables, squares);
        polynomial_free(&polynomial);
    }
    free(scale);
    free(support);
}

static double squared_length(const TermList *terms) {
    double sum = 0;
    for (int t = 0; t < terms->count; t++)
        sum += terms->at[t].coefficient * terms->at[t].coefficient;
    return sum;
}

static void add_to_vector(double *vector, const TermList *terms, double factor) {
    for (int t = 0; t < terms->count; t++) {
        double *entry = &vector[terms->at[t].variable], amount = factor * terms->at[t].coefficient;
        *entry = fabs(*entry + amount) > 1e-14 * fabs(amount) ? *entry + amount : 0;
    }
}

// Removes from `rest` its projection on the squares' directions, and adds the coordinates to
// `shares`. Each sweep is a step of Gauss-Seidel.
static void project(const Squares *squares, double *rest, double *shares, int sweeps) {
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (int k = 0; k < squares->count; k++) {
            const TermList *direction = &squares->at[k].direction;
            double share = terms_value(direction, rest) / squared_length(direction);
            shares[k] += share;
            add_to_vector(rest, direction, -share);
        }
}

// (x - 1000)^2 arrives as x^2 - 2000 x + 10^6, whose value is all cancellation. So the squares are
// completed where that makes the constant smaller. Any centre keeps the form exact.
static void complete_squares(SquaresForm *form, int variables) {
    double *rest = COPY(double, form->linear, variables),
           *shares = NEW(double, form->squares.count);
    project(&form->squares, rest, shares, 50);
    double constant = form->constant;
    for (int k = 0; k < form->squares.count; k++)
        constant -= shares[k] * shares[k] / (4 * form->squares.at[k].weight);
    bool pays = fabs(form->constant) > 100 * (1 + fabs(constant));
    for (int k = 0; pays && k < form->squares.count; k++)
        form->squares.at[k].centre = -shares[k] / (2 * form->squares.at[k].weight);
    for (int j = 0; pays && j < variables; j++)
        form->linear[j] = fabs(rest[j]) > 1e-14 * fabs(form->linear[j]) ? rest[j] : 0;
    form->constant = pays ? constant : form->constant;
    free(rest);
    free(shares);
}

// Two squares of opposite sign are a product, up to a constant, if they span the linear part.
static bool spans_linear_part(const SquaresForm *form, int variables) {
    const TermList *a = &form->squares.at[0].direction, *b = &form->squares.at[1].direction;
    double *rest = NEW(double, variables);
    add_to_vector(rest, a, 1);
    double aa = squared_length(a), bb = squared_length(b), ab = terms_value(b, rest), whole = 0;
    double al = terms_value(a, form->linear), bl = terms_value(b, form->linear);
    for (int j = 0; j < variables; j++)
        whole += form->linear[j] * form->linear[j];
    free(rest);
    return bb * al * al - 2 * ab * al * bl + aa * bl * bl >=
           (1 - 1e-10) * whole * (aa * bb - ab * ab);
}

static ObjectiveClass classify(const SquaresForm *form, int variables) {
    int negative = 0;
    for (int k = 0; k < form->squares.count; k++)
        negative += form->squares.at[k].weight < 0;
    if (!negative)
        return form->squares.count ? CLASS_CONVEX : CLASS_LINEAR;
    bool two_factors =
        form->squares.count == 2 && negative == 1 && spans_linear_part(form, variables);
    return two_factors ? CLASS_PRODUCT : CLASS_QUADRATIC;
}

// In (x + 0.1) * (y + 3) - 0.3 y, no cost is left on y.
static void add_as_decimals(double *vector, TermList *terms) {
    for (int t = 0, count = terms->count; t < count; t++) {
        int variable = terms->at[t].variable;
        if (vector[variable] != 0)
            PUSH(*terms, (Term){variable, vector[variable]});
        vector[variable] = 0;
    }
    terms_merge(terms);
    add_to_vector(vector, terms, 1);
}

SquaresForm squares_form(const Problem *problem) {
    const Objective *objective = &problem->objective[LEADER];
    int variables = problem->variables.count;
    SquaresForm form = {
        CLASS_GENERAL, objective->sense * objective->constant, NEW(double, variables), {0}};
    for (int j = 0; j < variables; j++)
        form.linear[j] = objective->sense * problem->variables.at[j].cost[LEADER];
    Products products;
    if (!products_of(&objective->nonlinear, &products))
        return form;
    for (int p = 0; p < products.count; p++)
        products.at[p].weight *= objective->sense;
    TermList terms = {0};
    products_add_affine_part(&products, &form.constant, &terms);
    add_as_decimals(form.linear, &terms);
    free(terms.at);
    if (products.count)
        find_squares(problem, &products, &form.squares);
    products_free(&products);
    form.kind = classify(&form, variables);
    if (form.squares.count)
        complete_squares(&form, variables);
    return form;
}

void squares_form_free(SquaresForm *form) {
    for (int k = 0; k < form->squares.count; k++)
        free(form->squares.at[k].direction.at);
    free(form->squares.at);
    free(form->linear);
}

ObjectiveClass objective_class(const Problem *problem) {
    SquaresForm form = squares_form(problem);
    squares_form_free(&form);
    return form.kind;
}

const char *objective_class_name(ObjectiveClass kind) {
    static const char *const names[] = {"linear", "product of two affine factors",
                                        "convex quadratic", "nonconvex quadratic",
                                        "general nonlinear"};
    return names[kind];
}
