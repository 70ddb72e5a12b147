#include "relaxation/relaxation.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "relaxation/curves.h"
#include "relaxation/witness.h"

#include <assert.h>
#include <string.h>

// An integer variable's bounds move inwards, unless they are whole but for rounding.
static LpColumn column_of(const Variable *variable, double cost) {
    LpColumn column = {variable->lower, variable->upper, cost, variable->integer};
    if (variable->integer) {
        column.lower = ceil(column.lower - LP_FEASIBILITY);
        column.upper = floor(column.upper + LP_FEASIBILITY);
    }
    return column;
}

// A logarithm, root or fractional power of an affine function keeps that from being negative.
static void add_domain_rows(LpData *data, const Expression *expression) {
    for (int n = 0; n < expression->count; n++) {
        const ExpressionNode *node = &expression->at[n];
        double exponent = node->operation == OP_POWER ? expression->at[node->right].constant : 0;
        if (node->operation != OP_LOG && node->operation != OP_SQRT && exponent == floor(exponent))
            continue;
        Summands inside = expression_summands(expression, node->left);
        if (!inside.parts.count)
            lp_data_add_row(data, inside.terms.at, inside.terms.count, -inside.constant, INFINITY);
        summands_free(&inside);
    }
}

// A row that is left out keeps its place but binds nothing.
static LpData gather(Relaxation *relaxation, RelaxationShape shape, const SquaresForm *form) {
    const Problem *problem = relaxation->problem;
    LpData data = {0};
    for (int j = 0; j < problem->variables.count; j++) {
        double cost = relaxation->kind == CLASS_GENERAL ? 0 : form->linear[j];
        PUSH(data.columns, column_of(&problem->variables.at[j], cost));
        if (problem->variables.at[j].integer)
            PUSH(relaxation->integers, j);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        relaxation->nonlinear_rows |= row->nonlinear.count > 0;
        if (row->nonlinear.count || (row->level == LEADER && shape.without_leader_rows))
            lp_data_add_row(&data, NULL, 0, -INFINITY, INFINITY);
        else
            lp_data_add_row(&data, row->terms.at, row->terms.count, row->lower, row->upper);
    }
    add_domain_rows(&data, &problem->objective.nonlinear);
    for (int i = 0; i < problem->rows.count; i++)
        add_domain_rows(&data, &problem->rows.at[i].nonlinear);
    if (relaxation->kind != CLASS_GENERAL)
        curves_add(relaxation, &data, &form->squares);
    for (int c = 0; c < shape.spare_columns; c++)
        PUSH(data.columns, (LpColumn){0, 1, 0, false});
    for (int r = 0; r < shape.spare_rows; r++)
        lp_data_add_row(&data, NULL, 0, -INFINITY, INFINITY);
    relaxation->columns = data.columns.count;
    return data;
}

bool relaxation_needs_care(const Relaxation *relaxation, const LpData *data) {
    bool tiny = problem_is_tiny(relaxation->problem);
    return lp_data_spread(data) > (tiny ? LP_BENIGN_SPREAD_IF_TINY : LP_BENIGN_SPREAD);
}

static void scale(Relaxation *relaxation, LpData *data, const double *other_cost) {
    double *by_column = NEW(double, relaxation->columns);
    for (int j = 0; other_cost && j < relaxation->problem->variables.count; j++)
        by_column[j] = other_cost[j];
    relaxation->unit = lp_data_scale(data, by_column, &relaxation->cost_unit);
    free(by_column);
    curves_scale(relaxation, data);
    lp_data_keep_units(data, relaxation->unit, relaxation->cost_unit);
    data->strict = relaxation_needs_care(relaxation, data);
}

static bool interrupted(void *host) {
    return host_interrupted(host);
}

void relaxation_init(Relaxation *relaxation, const Problem *problem, const Settings *settings,
                     TaskHost *host, RelaxationShape shape, const double *other_cost) {
    SquaresForm form = squares_form(problem);
    *relaxation =
        (Relaxation){.problem = problem,
                     .host = host,
                     .context = lp_context(settings, &host->report.counters),
                     .kind = shape.without_curves && form.squares.count ? CLASS_GENERAL : form.kind,
                     .cost_offset = form.constant,
                     .point = NEW(double, problem->variables.count),
                     .ray = NEW(double, problem->variables.count)};
    relaxation->context.interrupted = interrupted;
    relaxation->context.owner = host;
    LpData data = gather(relaxation, shape, &form);
    scale(relaxation, &data, other_cost);
    relaxation->lp = lp_new(&data, &relaxation->context);
    squares_form_free(&form);
}

void relaxation_free(Relaxation *relaxation) {
    lp_free(relaxation->lp);
    for (int f = 0; f < relaxation->forms.count; f++)
        free(relaxation->forms.at[f].at);
    free(relaxation->forms.at);
    free(relaxation->unit);
    free(relaxation->integers.at);
    free(relaxation->curves.at);
    free(relaxation->inequalities.at);
    free(relaxation->variable_by_origin.at);
    free(relaxation->inequality_by_origin.at);
    free(relaxation->point);
    free(relaxation->ray);
    free(relaxation->best_point);
    free(relaxation->costs.at);
    free(relaxation->witness);
}

static double step_margin(double steps) {
    return OBJECTIVE_STEP_MARGIN + OBJECTIVE_STEP_ROUNDING * fabs(steps);
}

double relaxation_stepped_cutoff(const Relaxation *relaxation) {
    double cutoff = relaxation->host->cutoff, step = relaxation->objective_step;
    if (isinf(cutoff))
        return cutoff;
    double steps = floor((cutoff - relaxation->cost_offset) / step);
    return lesser(cutoff, relaxation->cost_offset + step * (steps + 2 * step_margin(steps)));
}

double relaxation_round_bound(const Relaxation *relaxation, double bound) {
    double step = relaxation->objective_step;
    if (step == 0 || isinf(bound))
        return bound;
    double steps = (bound - relaxation->cost_offset) / step;
    return greater(bound, relaxation->cost_offset + step * ceil(steps - step_margin(steps)));
}

LpStatus relaxation_solve(Relaxation *relaxation, double cutoff) {
    LpStatus status = (relaxation->exact ? lp_solve_exactly : lp_solve)(relaxation->lp, cutoff);
    relaxation->on_ray = status == LP_UNBOUNDED;
    return status;
}

double *relaxation_costs(Relaxation *relaxation) {
    while (relaxation->costs.count <= lp_variables(relaxation->lp))
        PUSH(relaxation->costs, 0);
    return relaxation->costs.at;
}

static void load_costs(Relaxation *relaxation) {
    double *costs = relaxation_costs(relaxation);
    lp_set_costs(relaxation->lp, costs);
    memset(costs, 0, (size_t)relaxation->costs.count * sizeof(double));
}

LpStatus relaxation_solve_for_costs(Relaxation *relaxation) {
    load_costs(relaxation);
    return relaxation_solve(relaxation, INFINITY);
}

void relaxation_restore_costs(Relaxation *relaxation) {
    double *costs = relaxation_costs(relaxation);
    for (int j = 0; j < relaxation->columns; j++)
        costs[j] = lp_data(relaxation->lp)->columns.at[j].cost;
    load_costs(relaxation);
}

void relaxation_replace_row(Relaxation *relaxation, int row, const LpRow *cut) {
    assert(row >= relaxation->problem->rows.count);
    witness_check_cut(relaxation, cut);
    lp_replace_row(relaxation->lp, row, &cut->terms, cut->lower, cut->upper);
    host_count(relaxation->host, COUNT_CUTS);
}

void relaxation_add_cuts(Relaxation *relaxation, const LpRow *cuts, int count) {
    for (int c = 0; c < count; c++)
        witness_check_cut(relaxation, &cuts[c]);
    lp_add_rows(relaxation->lp, cuts, count);
    relaxation->host->report.counters.of[COUNT_CUTS] += count;
}

void relaxation_drop_slack_rows(Relaxation *relaxation, int first) {
    assert(first >= relaxation->problem->rows.count);
    int rows = lp_data(relaxation->lp)->rows.count;
    bool *doomed = NEW(bool, rows);
    for (int i = first; i < rows; i++)
        doomed[i] = lp_is_basic(relaxation->lp, relaxation->columns + i);
    lp_remove_rows(relaxation->lp, doomed);
    free(doomed);
}

void relaxation_fix_integers(const Relaxation *relaxation, const double *point) {
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        relaxation_tighten(relaxation, j, round(point[j]), round(point[j]));
    }
}

double relaxation_slack_at(const Relaxation *relaxation, const Slack *slack, const double *point) {
    int k = slack->variable, row = k - relaxation->columns;
    double value =
        row < 0 ? point[k] : terms_value(&relaxation->problem->rows.at[row].terms, point);
    return slack->side * (value / relaxation->unit[k] - slack->bound);
}
