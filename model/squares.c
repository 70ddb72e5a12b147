#include "model/squares.h"

#include "base/numeric.h"
#include "base/tolerances.h"
#include "model/diagonalise.h"

#include <math.h>

// Beyond this many variables, products are taken one by one as written. That is as valid, but it
// can take a convex sum for a nonconvex one.
enum { LARGEST_DIAGONALISED = 1000 };
// Less than this cancels without harm.
static const double LEAST_CENTRED = 100;

// The objective less the squares found so far.
typedef struct {
    const Problem *problem;
    Tally constant, *linear;
    double paid; // the most that dropped terms are worth
} Rest;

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

// p + factor * q, for terms in the order of their variables.
static void combine(const TermList *p, const TermList *q, double factor, PreciseSquare *square) {
    for (int a = 0, b = 0; a < p->count || b < q->count;) {
        bool from_p = b == q->count || (a < p->count && p->at[a].variable <= q->at[b].variable);
        bool from_q = a == p->count || (b < q->count && q->at[b].variable <= p->at[a].variable);
        PreciseTerm term = {from_p ? p->at[a].variable : q->at[b].variable,
                            sum_of(from_p ? p->at[a].coefficient : 0)};
        if (from_q)
            sum_add_product(&term.coefficient, factor, q->at[b].coefficient);
        if (sum_value(term.coefficient) != 0)
            PUSH(square->direction, term);
        a += from_p;
        b += from_q;
    }
}

// pq = ((p + bq)^2 - (p - bq)^2) / 4b, where b brings q to the length of p.
static void add_as_squares(const Product *product, const double *scale, PreciseSquares *squares) {
    const Summands *p = &product->factor[0], *q = &product->factor[1];
    if (!p->terms.count || !q->terms.count || product->weight == 0)
        return;
    double balance = scaled_length(&p->terms, scale) / scaled_length(&q->terms, scale);
    for (int sign = 1; sign >= -1; sign -= 2) {
        PreciseSquare square = {.weight =
                                    sum_over(sum_of(product->weight), sum_of(4 * sign * balance)),
                                .written_centre = sum_of(-p->constant)};
        sum_add_product(&square.written_centre, -sign * balance, q->constant);
        combine(&p->terms, &q->terms, sign * balance, &square);
        if (square.direction.count == 1)
            square.pivot[square.pivot_count++] = (Term){square.direction.at[0].variable, 1};
        if (square.direction.count)
            PUSH(*squares, square);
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

static PreciseSquares find_squares(Rest *rest, const Products *products) {
    const Problem *problem = rest->problem;
    int *support = NEW(int, problem->variables.count);
    int size = find_support(products, problem->variables.count, support);
    double *scale = variable_scales(problem);
    bool plainly_convex = products->count <= size;
    for (int p = 0; p < products->count; p++)
        plainly_convex = plainly_convex && products->at[p].is_square && products->at[p].weight > 0;
    PreciseSquares squares = {0};
    if (products->count == 1 || plainly_convex || size > LARGEST_DIAGONALISED)
        for (int p = 0; p < products->count; p++)
            add_as_squares(&products->at[p], scale, &squares);
    else
        rest->paid += diagonalise(problem, products, scale, support, size, &squares);
    free(scale);
    free(support);
    return squares;
}

static void add_affine_part(Rest *rest, const Product *product) {
    for (int f = 0; f < 2; f++) {
        const Summands *own = &product->factor[f];
        DecimalSum factor =
            sum_times(sum_stated(product->weight), sum_stated(product->factor[1 - f].constant));
        for (int t = 0; t < own->terms.count && factor.high != 0; t++)
            tally_add(&rest->linear[own->terms.at[t].variable],
                      sum_times(factor, sum_stated(own->terms.at[t].coefficient)));
        if (f)
            tally_add(&rest->constant, sum_times(factor, sum_stated(own->constant)));
    }
}

// The centre that takes the linear part along the square's pivot into it.
static DecimalSum natural_centre(const Rest *rest, const PreciseSquare *square) {
    if (!square->pivot_count)
        return square->written_centre;
    DecimalSum slope = {0}, speed = {0};
    for (int p = 0; p < square->pivot_count; p++) {
        DecimalSum step = sum_of(square->pivot[p].coefficient);
        slope = sum_minus(slope, sum_times(step, rest->linear[square->pivot[p].variable].value));
        for (int t = 0; t < square->direction.count; t++)
            if (square->direction.at[t].variable == square->pivot[p].variable)
                speed = sum_plus(speed, sum_times(step, square->direction.at[t].coefficient));
    }
    return sum_over(slope, sum_times(sum_plus(speed, speed), square->weight));
}

// (x - 1000)^2 multiplied out is x^2 - 2000 x + 10^6, whose value near 1000 is all cancellation.
// Near 0 it is the other way round. So a square is centred on whichever the bounds are nearer to.
static bool centring_pays(const Rest *rest, const PreciseSquare *square, double centre) {
    double least = 0, most = 0, lift = square->weight.high * centre * centre;
    for (int t = 0; t < square->direction.count; t++) {
        const Variable *variable = &rest->problem->variables.at[square->direction.at[t].variable];
        double coefficient = square->direction.at[t].coefficient.high;
        least += coefficient * (coefficient > 0 ? variable->lower : variable->upper);
        most += coefficient * (coefficient > 0 ? variable->upper : variable->lower);
    }
    if (!(fabs(lift) > LEAST_CENTRED && isfinite(lift)))
        return false;
    double to_centre = fabs(centre - clamp(centre, least, most)),
           to_zero = fabs(clamp(0, least, most)), constant = rest->constant.value.high;
    if (to_centre != to_zero)
        return to_centre < to_zero;
    return square->written_centre.high != 0 || fabs(constant - lift) < fabs(constant);
}

// w (d'z)^2 = w (d'z - c)^2 + 2 w c d'z - w c^2, so any centre keeps the form exact.
static Square take_square(Rest *rest, const PreciseSquare *precise) {
    Square square = {.weight = precise->weight.high};
    DecimalSum centre = natural_centre(rest, precise), moment = sum_times(precise->weight, centre);
    bool centred = centring_pays(rest, precise, centre.high);
    for (int t = 0; t < precise->direction.count; t++) {
        PreciseTerm term = precise->direction.at[t];
        PUSH(square.direction, (Term){term.variable, term.coefficient.high});
        if (centred)
            tally_add(&rest->linear[term.variable],
                      sum_times(sum_plus(moment, moment), term.coefficient));
    }
    if (centred) {
        square.centre = centre.high;
        tally_add(&rest->constant, sum_negated(sum_times(moment, centre)));
    }
    return square;
}

static double squared_length(const TermList *terms) {
    double sum = 0;
    for (int t = 0; t < terms->count; t++)
        sum += terms->at[t].coefficient * terms->at[t].coefficient;
    return sum;
}

// Two squares of opposite sign are a product, up to a constant, if they span the linear part.
static bool spans_linear_part(const SquaresForm *form, int variables) {
    const TermList *a = &form->squares.at[0].direction, *b = &form->squares.at[1].direction;
    double *rest = NEW(double, variables);
    for (int t = 0; t < a->count; t++)
        rest[a->at[t].variable] = a->at[t].coefficient;
    double aa = squared_length(a), bb = squared_length(b), ab = terms_value(b, rest), whole = 0;
    double al = terms_value(a, form->linear), bl = terms_value(b, form->linear);
    for (int j = 0; j < variables; j++)
        whole += form->linear[j] * form->linear[j];
    free(rest);
    return bb * al * al - 2 * ab * al * bl + aa * bl * bl >=
           (1 - 10 * STRUCTURE_TOLERANCE) * whole * (aa * bb - ab * ab);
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

static void add_products(const Problem *problem, const Products *products, SquaresForm *form) {
    Rest rest = {.problem = problem, .linear = NEW(Tally, problem->variables.count)};
    tally_add(&rest.constant, sum_stated(form->constant));
    for (int j = 0; j < problem->variables.count; j++)
        tally_add(&rest.linear[j], sum_stated(form->linear[j]));
    for (int p = 0; p < products->count; p++)
        add_affine_part(&rest, &products->at[p]);
    PreciseSquares squares = find_squares(&rest, products);
    for (int k = 0; k < squares.count; k++) {
        PUSH(form->squares, take_square(&rest, &squares.at[k]));
        free(squares.at[k].direction.at);
    }
    for (int j = 0; j < problem->variables.count; j++)
        form->linear[j] =
            tally_settle(&rest.linear[j], variable_reach(&problem->variables.at[j]), &rest.paid)
                .high;
    form->constant = rest.constant.value.high - rest.paid;
    free(squares.at);
    free(rest.linear);
}

SquaresForm squares_form(const Problem *problem) {
    const Objective *objective = &problem->objective;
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
    if (products.count)
        add_products(problem, &products, &form);
    products_free(&products);
    form.kind = classify(&form, variables);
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

static bool is_diagonally_dominant(const Polynomial *polynomial, int variables) {
    double *margin = NEW(double, variables);
    for (int m = 0; m < polynomial->monomials.count; m++) {
        Monomial at = polynomial->monomials.at[m];
        double share = at.first == at.second ? at.coefficient : -fabs(at.coefficient);
        margin[at.first] += share;
        margin[at.second] += share;
    }
    bool dominant = true;
    for (int j = 0; j < variables; j++)
        dominant = dominant && margin[j] >= 0;
    free(margin);
    return dominant;
}

// Settles a purely bilinear form without any elimination.
static bool lacks_a_square(const Polynomial *polynomial, int variables) {
    const Monomial *all = polynomial->monomials.at;
    bool *has_square = NEW(bool, variables), lacks = false;
    for (int m = 0; m < polynomial->monomials.count; m++)
        has_square[all[m].first] |= all[m].first == all[m].second && all[m].coefficient > 0;
    for (int m = 0; m < polynomial->monomials.count; m++)
        lacks |= !has_square[all[m].first] || !has_square[all[m].second];
    free(has_square);
    return lacks;
}

bool monomials_are_convex(const Polynomial *polynomial, int variables) {
    if (lacks_a_square(polynomial, variables))
        return false;
    if (is_diagonally_dominant(polynomial, variables))
        return true;
    Problem *form = problem_new("");
    for (int j = 0; j < variables; j++)
        PUSH(form->variables, (Variable){.lower = -INFINITY, .upper = INFINITY});
    for (int m = 0; m < polynomial->monomials.count; m++) {
        Monomial at = polynomial->monomials.at[m];
        expression_add_product(&form->objective.nonlinear, at.coefficient, at.first, at.second);
    }
    ObjectiveClass kind = objective_class(form);
    problem_free(form);
    return kind == CLASS_LINEAR || kind == CLASS_CONVEX;
}

const char *objective_class_name(ObjectiveClass kind) {
    static const char *const names[] = {"linear", "product of two affine factors",
                                        "convex quadratic", "nonconvex quadratic",
                                        "general nonlinear"};
    return names[kind];
}
