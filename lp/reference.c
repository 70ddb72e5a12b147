#include "lp/reference.h"

#include "lp/glpk_support.h"
#include "lp/lp_private.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_VARIABLE = 100, ATTEMPTS = 4, EXACT_UP_TO_VARIABLES = 150 };
// On a larger LP, GLPK may take seconds for degenerate pivots that the sparse engine gets through
// in a tenth of the time.
enum { ADVICE_FROM_ROWS = 200 };

enum { SLICE_MILLISECONDS = 200, UNSCALED_SPREAD = 100000 };

static _Thread_local LpContext watcher;

void reference_watch(bool (*interrupted)(void *owner), void *owner) {
    watcher = (LpContext){.interrupted = interrupted, .owner = owner};
}

static bool is_interrupted(void) {
    return watcher.interrupted && watcher.interrupted(watcher.owner);
}

// The sparse engine's word counts for nothing here: it only moves the basis that GLPK starts from.
static void take_advice(const LpData *data, bool *basic, bool *at_upper) {
    LpData copy = {0};
    for (int j = 0; j < data->columns.count; j++)
        PUSH(copy.columns, data->columns.at[j]);
    for (int i = 0; i < data->rows.count; i++) {
        const LpRow *row = &data->rows.at[i];
        lp_data_add_row(&copy, row->terms.at, row->terms.count, row->lower, row->upper);
    }
    double cost_unit;
    free(lp_data_scale(&copy, NULL, &cost_unit));
    Counters counters = {0};
    LpContext context = {.engine = ENGINE_SPARSE,
                         .counters = &counters,
                         .interrupted = watcher.interrupted,
                         .owner = watcher.owner};
    Lp *lp = lp_new(&copy, &context);
    LpState *state = &lp->top->state;
    memset(state->value, 0, (size_t)lp->variables * sizeof(double));
    lp->main.operations->set_basis(lp->main.self, state, basic, true);
    SolveLimits limits = {INFINITY, INT64_MAX};
    if (lp->main.operations->solve(lp->main.self, state, limits, lp->ray).status <= LP_UNBOUNDED)
        for (int k = 0; k < lp->variables; k++) {
            basic[k] = lp_is_basic(lp, k);
            at_upper[k] = state->value[k] >= state->upper[k];
        }
    lp_free(lp);
}

// If 0 is a vertex, and optimal, this leaves few pivots to make.
static void start_at_zero(glp_prob *problem, const LpData *data) {
    int columns = data->columns.count, variables = columns + data->rows.count;
    bool *basic = NEW(bool, variables), *at_upper = NEW(bool, variables);
    for (int k = 0; k < variables; k++) {
        double below = k < columns ? -data->columns.at[k].lower : -data->rows.at[k - columns].lower;
        double above = k < columns ? data->columns.at[k].upper : data->rows.at[k - columns].upper;
        basic[k] = fmin(below, above) > LP_FEASIBILITY;
        at_upper[k] = above < below;
    }
    if (data->rows.count >= ADVICE_FROM_ROWS)
        take_advice(data, basic, at_upper);
    glpk_guess_basis(problem, data, basic, at_upper);
    free(basic);
    free(at_upper);
}

static glp_smcp quiet_parameters(glp_prob *problem) {
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    parameters.shift = GLP_OFF;
    parameters.it_lim =
        1000 + STEPS_PER_VARIABLE * (glp_get_num_rows(problem) + glp_get_num_cols(problem));
    return parameters;
}

static ReferenceStatus status_after(glp_prob *problem, int code) {
    int status = code ? GLP_UNDEF : glp_get_status(problem);
    if (status == GLP_OPT)
        return REFERENCE_OPTIMAL;
    return status == GLP_UNBND ? REFERENCE_UNBOUNDED : REFERENCE_FAILED;
}

static ReferenceStatus attempt(glp_prob *problem, int number) {
    glp_smcp parameters = quiet_parameters(problem);
    parameters.meth = number == 2 ? GLP_DUALP : GLP_PRIMAL;
    if (number < ATTEMPTS - 1)
        parameters.tol_bnd = parameters.tol_dj = REFERENCE_TOLERANCE;
    if (number > 0)
        glp_std_basis(problem);
    int code;
    parameters.tm_lim = SLICE_MILLISECONDS;
    glp_set_it_cnt(problem, 0);
    while ((code = glp_simplex(problem, &parameters)) == GLP_ETMLIM && !is_interrupted()) {
        int steps = glp_get_it_cnt(problem);
        parameters.it_lim -= steps < parameters.it_lim ? steps : parameters.it_lim;
        parameters.tm_lim += steps ? 0 : SLICE_MILLISECONDS;
        glp_set_it_cnt(problem, 0);
    }
    return status_after(problem, code);
}

static ReferenceStatus finish(glp_prob *problem, ReferenceStatus status, double *values,
                              double *duals) {
    for (int j = 0; j < glp_get_num_cols(problem); j++)
        values[j] = glp_get_col_prim(problem, j + 1);
    for (int i = 0; i < glp_get_num_rows(problem); i++)
        duals[i] = glp_get_row_dual(problem, i + 1);
    glp_delete_prob(problem);
    return status;
}

// GLPK's scaling takes longer than its solve, and entries near 1 need none.
static void scale(glp_prob *problem, const LpData *data) {
    double least = 1, most = 1;
    for (int i = 0; i < data->rows.count; i++)
        for (int t = 0; t < data->rows.at[i].terms.count; t++) {
            least = lesser(least, fabs(data->rows.at[i].terms.at[t].coefficient));
            most = greater(most, fabs(data->rows.at[i].terms.at[t].coefficient));
        }
    if (most > UNSCALED_SPREAD * least)
        glp_scale_prob(problem, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N);
}

ReferenceStatus reference_solve(const LpData *data, double *values, double *duals) {
    glp_prob *problem = glpk_load(data);
    if (data->rows.count && data->columns.count)
        scale(problem, data);
    start_at_zero(problem, data);
    ReferenceStatus status = REFERENCE_FAILED;
    for (int number = 0;
         number < ATTEMPTS && status == REFERENCE_FAILED && !(number && is_interrupted()); number++)
        status = attempt(problem, number);
    return finish(problem, status, values, duals);
}

ReferenceStatus reference_solve_exactly(const LpData *data, double *values, double *duals) {
    if (!data->rows.count || !data->columns.count ||
        data->rows.count + data->columns.count > EXACT_UP_TO_VARIABLES)
        return REFERENCE_FAILED;
    glp_prob *problem = glpk_load(data);
    glp_smcp parameters = quiet_parameters(problem);
    return finish(problem, status_after(problem, glp_exact(problem, &parameters)), values, duals);
}
