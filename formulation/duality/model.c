#include "formulation/duality/model.h"

#include "base/numeric.h"
#include "base/sum.h"
#include "model/origin.h"

#include <assert.h>
#include <math.h>

// The follower's variables are measured from a bound of theirs, whose multiplier is then the slack
// of the variable's dual row.
typedef struct {
    const Structure *structure;
    const ParametricLp *form;
    Problem *milp;
    int first_row;  // column c's dual row is first_row + c
    double *shift;  // by LP variable: its value with all columns at those bounds
    TermList value; // the dual objective
    DecimalSum constant;
} Builder;

static int add_column(Builder *builder, double lower, double upper) {
    PUSH(builder->milp->variables, (Variable){.name = mem_string("a multiplier"),
                                              .lower = lower,
                                              .upper = upper,
                                              .origin = origin_stored(NO_ORIGIN)});
    return builder->milp->variables.count - 1;
}

static Row *add_row(Builder *builder, double lower, double upper) {
    PUSH(builder->milp->rows,
         (Row){.name = mem_string("a dual row"), .lower = lower, .upper = upper});
    return &builder->milp->rows.at[builder->milp->rows.count - 1];
}

// 1 where the variable makes the side tighter, and 0 at its other value: constant + slope * x.
typedef struct {
    int variable;
    double slope, constant;
} Literal;

static Literal literal_of(const Structure *structure, const Side *side, Term term) {
    int j = term.variable;
    return side_tightens_with(side, term) ? (Literal){j, 1, -structure->lower[j]}
                                          : (Literal){j, -1, structure->upper[j]};
}

static void add_literal(Row *row, Literal literal, double factor) {
    PUSH(row->terms, (Term){literal.variable, factor * literal.slope});
    if (literal.constant == 0)
        return;
    row->lower = decimal_sum(row->lower, -factor * literal.constant);
    row->upper = decimal_sum(row->upper, -factor * literal.constant);
}

// A lower bound's multiplier has the sign 1, and an upper one's -1.
static int add_multiplier(Builder *builder, int target, double sign, double bound, double lower) {
    const LpData *data = &builder->form->data;
    int column = add_column(builder, lower, INFINITY), row = target - data->columns.count;
    const TermList *terms =
        row < 0 ? &(TermList){&(Term){target, 1}, 1, 1} : &data->rows.at[row].terms;
    for (int t = 0; t < terms->count; t++)
        PUSH(builder->milp->rows.at[builder->first_row + terms->at[t].variable].terms,
             (Term){column, sign * terms->at[t].coefficient});
    PUSH(builder->value, (Term){column, sign * decimal_sum(bound, -builder->shift[target])});
    return column;
}

static void switch_off(Builder *builder, int column, Literal literal, double most) {
    Row *row = add_row(builder, -INFINITY, 0);
    PUSH(row->terms, (Term){column, 1});
    add_literal(row, literal, -most);
    builder->milp->variables.at[column].upper = most;
}

// Which of a column's own bounds it is measured from: 0, 1, or -1 for none.
static int anchor_of(const ParametricLp *form, int column) {
    return isfinite(*parametric_bound(form, column, false))  ? 0
           : isfinite(*parametric_bound(form, column, true)) ? 1
                                                             : -1;
}

// The tighter bound of a side with one variable has a multiplier only while it is in force. If that
// costs nothing and only loosens its dual row, it may as well be at its largest.
static void add_switch(Builder *builder, const Side *side, double most) {
    const Structure *structure = builder->structure;
    Literal literal = literal_of(structure, side, side->terms.at[0]);
    double tight = side_value(side, structure->lower, structure->upper),
           sign = side->upper ? -1 : 1;
    int k = side->target;
    if (k < builder->form->columns.count && anchor_of(builder->form, k) == !side->upper &&
        tight == builder->shift[k])
        add_literal(&builder->milp->rows.at[builder->first_row + k], literal, sign * most);
    else
        switch_off(builder, add_multiplier(builder, k, sign, tight, 0), literal, most);
}

static void add_products(Builder *builder, const Side *side, double most) {
    const Structure *structure = builder->structure;
    double loose = side_value(side, structure->upper, structure->lower);
    int multiplier = add_multiplier(builder, side->target, side->upper ? -1 : 1, loose, 0);
    for (int t = 0; t < side->terms.count; t++) {
        Term term = side->terms.at[t];
        if (structure->lower[term.variable] == structure->upper[term.variable])
            continue;
        int product = add_column(builder, 0, INFINITY);
        PUSH(builder->value, (Term){product, fabs(term.coefficient / side->factor)});
        switch_off(builder, product, literal_of(structure, side, term), most);
        Row *row = add_row(builder, -INFINITY, 0);
        PUSH(row->terms, (Term){product, 1});
        PUSH(row->terms, (Term){multiplier, -1});
    }
}

static void add_steady_bounds(Builder *builder, int k, const double *bounds) {
    int anchor = k < builder->form->columns.count ? anchor_of(builder->form, k) : -1;
    if (anchor < 0 && bounds[0] == bounds[1]) {
        add_multiplier(builder, k, 1, bounds[0], -INFINITY);
        return;
    }
    for (int upper = 0; upper < 2; upper++)
        if (isfinite(bounds[upper]) && (upper != anchor || bounds[upper] != builder->shift[k]))
            add_multiplier(builder, k, upper ? -1 : 1, bounds[upper], 0);
}

static void add_multipliers(Builder *builder, const double *most) {
    const ParametricLp *form = builder->form;
    const Structure *structure = builder->structure;
    for (int k = 0, s = 0; k < parametric_variables(form); k++) {
        double bounds[2] = {*parametric_bound(form, k, false), *parametric_bound(form, k, true)};
        for (; s < form->sides.count && form->sides.at[s].target == k; s++) {
            const Side *side = &form->sides.at[s];
            assert(isfinite(most[s]) && !side->leaders);
            if (side->terms.count > 1) {
                add_products(builder, side, most[s]);
                continue;
            }
            double loose = side_value(side, structure->upper, structure->lower),
                   *bound = &bounds[side->upper];
            *bound = side->upper ? lesser(*bound, loose) : greater(*bound, loose);
            if (most[s] > 0)
                add_switch(builder, side, most[s]);
        }
        add_steady_bounds(builder, k, bounds);
    }
}

static void add_dual_rows(Builder *builder) {
    const ParametricLp *form = builder->form;
    builder->first_row = builder->milp->rows.count;
    for (int c = 0; c < form->columns.count; c++) {
        int anchor = anchor_of(form, c);
        double cost = form->data.columns.at[c].cost;
        builder->shift[c] = anchor < 0 ? 0 : *parametric_bound(form, c, anchor);
        sum_add_product(&builder->constant, cost, builder->shift[c]);
        add_row(builder, anchor == 0 ? -INFINITY : cost, anchor == 1 ? INFINITY : cost);
    }
    for (int i = 0; i < form->data.rows.count; i++) {
        const TermList *terms = &form->data.rows.at[i].terms;
        DecimalSum sum = {0};
        for (int t = 0; t < terms->count; t++)
            if (builder->shift[terms->at[t].variable] != 0)
                sum_add_product(&sum, terms->at[t].coefficient,
                                builder->shift[terms->at[t].variable]);
        builder->shift[form->columns.count + i] = sum_value(sum);
    }
}

static Problem *single_level_part(const Structure *structure, bool dual_alone) {
    const Problem *problem = structure->problem;
    Indices rows = structure->leader_rows;
    Problem *milp = problem_copy(problem, dual_alone ? &rows : NULL);
    for (int j = 0; j < milp->variables.count; j++) {
        Variable *variable = &milp->variables.at[j];
        if (variable->level == FOLLOWER && dual_alone)
            variable->lower = variable->upper = variable->cost[LEADER] = 0;
        variable->level = LEADER;
        variable->cost[FOLLOWER] = 0;
    }
    for (int i = 0; i < milp->rows.count; i++)
        milp->rows.at[i].level = LEADER;
    return milp;
}

static void maximise_dual(Builder *builder) {
    Objective *objective = &builder->milp->objective;
    double factor = -builder->structure->opposition * objective->sense;
    objective->constant = decimal_sum(objective->constant, factor * sum_value(builder->constant));
    for (int t = 0; t < builder->value.count; t++)
        builder->milp->variables.at[builder->value.at[t].variable].cost[LEADER] =
            factor * builder->value.at[t].coefficient;
}

static void close_duality_gap(Builder *builder) {
    const ParametricLp *form = builder->form;
    Row *row = add_row(builder, -INFINITY, sum_value(builder->constant));
    for (int c = 0; c < form->columns.count; c++)
        PUSH(row->terms, (Term){form->columns.at[c], form->data.columns.at[c].cost});
    for (int t = 0; t < builder->value.count; t++)
        PUSH(row->terms, (Term){builder->value.at[t].variable, -builder->value.at[t].coefficient});
}

Problem *duality_model(const Structure *structure, const ParametricLp *form, const double *most,
                       bool dual_alone) {
    assert(!structure->continuous_linking && !structure->general_linking);
    Builder builder = {.structure = structure,
                       .form = form,
                       .milp = single_level_part(structure, dual_alone),
                       .shift = NEW(double, parametric_variables(form))};
    add_dual_rows(&builder);
    add_multipliers(&builder, most);
    if (dual_alone)
        maximise_dual(&builder);
    else
        close_duality_gap(&builder);
    for (int i = builder.first_row; i < builder.milp->rows.count; i++)
        terms_merge(&builder.milp->rows.at[i].terms);
    free(builder.shift);
    free(builder.value.at);
    return builder.milp;
}
