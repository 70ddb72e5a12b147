// Every row and variable of a follower has one signed multiplier m: positive at its lower bound and
// negative at its upper one. For a row that is a column, and for a variable its reduced cost.
// Complementarity makes m times the row's or variable's value linear: m times the bound.
#include "formulation/prices/single.h"

#include <math.h>

typedef struct {
    Single *single;
    const Player *player;
    Affine *reduced; // by the source's variable: its slope, less what the rows' multipliers take
} Builder;

static void add_pair(const Builder *builder, Side slack, bool upper, Side multiplier) {
    slack.upper = upper;
    if (builder->player->treatment == BY_CONDITIONS)
        PUSH(builder->single->pairs, (Complement){slack, multiplier});
}

static void add_multiple(Polynomial *sum, const Affine *affine, double factor) {
    if (factor == 0)
        return;
    sum->constant = decimal_sum(sum->constant, decimal_product(factor, affine->constant));
    for (int t = 0; t < affine->terms.count; t++)
        PUSH(sum->terms, (Term){affine->terms.at[t].variable,
                                decimal_product(factor, affine->terms.at[t].coefficient)});
}

static TermList copy_of(const TermList *terms) {
    return (TermList){COPY(Term, terms->at, terms->count), terms->count, terms->count};
}

// With two bounds m = below - above. `above` is a column, and `below` the slack of m + above >= 0.
static void restrict_for_range(const Builder *builder, const Affine *multiplier, Side primal,
                               Interval bounds, Polynomial *identity) {
    int above = single_add_column(builder->single, 0, INFINITY);
    TermList terms = copy_of(&multiplier->terms);
    PUSH(terms, (Term){above, 1});
    int row = single_add_row(builder->single, terms, -multiplier->constant, INFINITY);
    add_pair(builder, primal, false, (Side){row, true, false});
    add_pair(builder, primal, true, (Side){above, false, false});
    add_multiple(identity, multiplier, -bounds.lower);
    PUSH(identity->terms, (Term){above, decimal_sum(bounds.upper, -bounds.lower)});
}

// Gives the multiplier its sign and its pairs, and subtracts multiplier * bound from the identity.
static void restrict_multiplier(const Builder *builder, const Affine *multiplier, Side primal,
                                Interval bounds, Polynomial *identity) {
    bool has_lower = isfinite(bounds.lower), has_upper = isfinite(bounds.upper);
    if (has_lower && has_upper && bounds.lower != bounds.upper) {
        restrict_for_range(builder, multiplier, primal, bounds, identity);
        return;
    }
    if (has_lower || has_upper)
        add_multiple(identity, multiplier, has_lower ? -bounds.lower : -bounds.upper);
    if (has_lower && has_upper)
        return;
    Interval signs = {has_upper ? -INFINITY : 0, has_lower ? INFINITY : 0};
    Side own = {.of_row = !primal.of_row, .upper = has_upper};
    if (primal.of_row) {
        Term column = multiplier->terms.at[0];
        Variable *variable = &builder->single->problem->variables.at[column.variable];
        own.index = column.variable;
        own.upper = has_upper == (column.coefficient > 0);
        variable->lower = column.coefficient > 0 ? signs.lower : -signs.upper;
        variable->upper = column.coefficient > 0 ? signs.upper : -signs.lower;
    } else {
        own.index =
            single_add_row(builder->single, copy_of(&multiplier->terms),
                           signs.lower - multiplier->constant, signs.upper - multiplier->constant);
    }
    if (has_lower || has_upper)
        add_pair(builder, primal, has_upper, own);
}

static void add_monomial(Polynomial *sum, int a, int b, double coefficient) {
    PUSH(sum->monomials, (Monomial){a < b ? a : b, a < b ? b : a, coefficient});
}

// Under BY_DUAL the identities hold only their part of the dual objective, negated.
static void keep_identity(const Builder *builder, Polynomial *identity) {
    Single *single = builder->single;
    if (builder->player->treatment == BY_CONDITIONS) {
        PUSH(single->identities, *identity);
        return;
    }
    polynomial_add(&single->objective, identity, builder->player->weight);
    polynomial_free(identity);
}

// The column has the sign of dual(), so that it can be that very variable.
static void add_row_multiplier(const Builder *builder, int i, int column) {
    Single *single = builder->single;
    const Row *row = &single->source->rows.at[i];
    Sense sense = single->source->followers.at[row->follower].objective.sense;
    if (!row_is_felt(single->source, row)) {
        if (column != NO_COLUMN)
            single->problem->variables.at[column].lower =
                single->problem->variables.at[column].upper = 0;
        return;
    }
    column = column == NO_COLUMN ? single_add_column(single, -INFINITY, INFINITY) : column;
    Polynomial identity = {0};
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        if (row_restricts(row, &single->source->variables.at[term.variable]))
            PUSH(builder->reduced[term.variable].terms, (Term){column, -sense * term.coefficient});
        if (builder->player->treatment == BY_CONDITIONS)
            add_monomial(&identity, column, single->column_of[term.variable],
                         sense * term.coefficient);
    }
    Affine multiplier = {0, {&(Term){column, sense}, 1, 1}};
    restrict_multiplier(builder, &multiplier, (Side){single->row_of[i], true, false},
                        (Interval){row->lower, row->upper}, &identity);
    keep_identity(builder, &identity);
}

static void add_stationarity(const Builder *builder, int j) {
    Single *single = builder->single;
    const Variable *y = &single->source->variables.at[j];
    const Affine *reduced = &builder->reduced[j];
    int column = single->column_of[j];
    Polynomial identity = {0};
    if (column != NO_COLUMN) {
        PUSH(identity.terms, (Term){column, reduced->constant});
        for (int t = 0; t < reduced->terms.count; t++)
            add_monomial(&identity, column, reduced->terms.at[t].variable,
                         reduced->terms.at[t].coefficient);
    }
    restrict_multiplier(builder, reduced, (Side){column, false, false},
                        (Interval){y->lower, y->upper}, &identity);
    keep_identity(builder, &identity);
}

void add_conditions(Single *single, int follower, const int *dual_of) {
    const Player *player = &single->players[follower];
    Builder builder = {single, player, NEW(Affine, single->source->variables.count)};
    for (int v = 0; v < player->variables.count; v++) {
        int j = player->variables.at[v];
        const Affine *slope = &single->slopes[j];
        builder.reduced[j].constant = slope->constant;
        for (int t = 0; t < slope->terms.count; t++)
            PUSH(builder.reduced[j].terms, (Term){single->column_of[slope->terms.at[t].variable],
                                                  slope->terms.at[t].coefficient});
    }
    for (int r = 0; r < player->rows.count; r++)
        add_row_multiplier(&builder, player->rows.at[r], dual_of[player->rows.at[r]] - 1);
    for (int v = 0; v < player->variables.count; v++) {
        add_stationarity(&builder, player->variables.at[v]);
        free(builder.reduced[player->variables.at[v]].terms.at);
    }
    free(builder.reduced);
}
