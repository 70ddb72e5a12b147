#include "lp/glpk_engine.h"

#include "base/numeric.h"
#include "lp/glpk_support.h"

#include <math.h>
#include <string.h>

enum {
    SLICE_MILLISECONDS = 400, // between two looks at the clock and the messages
    STEPS_PER_VARIABLE = 100,
    IDLE_SLICES = 50,
    EXACT_UP_TO_VARIABLES = 400, // rational arithmetic takes minutes on much more
};

struct Glpk {
    const LpData *data;
    const LpContext *context;
    glp_prob *problem;
    int rows, columns;
    GlpkStrategy strategy;
    LpState loaded;              // the bounds and costs that GLPK has
    bool costs_changed, resized; // since the last solve
    int64_t last_pivot;
    LIST(char) bases;     // saved statuses, one run for each push
    LIST(int64_t) stamps; // the number of solves at each push; a step or a new basis counts as one
    int64_t solves;
    int *indices; // a row or column of the tableau, from 1
    double *entries;
};

// Sizes the arrays for the data, and forgets which bounds and costs GLPK has.
static void fit_arrays(Glpk *glpk) {
    glpk->rows = glpk->data->rows.count;
    size_t variables = (size_t)glpk->rows + (size_t)glpk->columns;
    LpState *loaded = &glpk->loaded;
    loaded->lower = mem_resize(loaded->lower, variables, sizeof(double));
    loaded->upper = mem_resize(loaded->upper, variables, sizeof(double));
    loaded->cost = mem_resize(loaded->cost, variables, sizeof(double));
    glpk->indices = mem_resize(glpk->indices, variables + 1, sizeof(int));
    glpk->entries = mem_resize(glpk->entries, variables + 1, sizeof(double));
    for (size_t k = 0; k < variables; k++)
        loaded->lower[k] = loaded->upper[k] = loaded->cost[k] = NAN;
    glpk->resized = true;
}

static void *create(const LpData *data, const LpContext *context) {
    Glpk *glpk = NEW(Glpk, 1);
    *glpk = (Glpk){.data = data,
                   .context = context,
                   .problem = glpk_load(data),
                   .columns = data->columns.count};
    fit_arrays(glpk);
    return glpk;
}

static void release(void *engine) {
    Glpk *glpk = engine;
    glp_delete_prob(glpk->problem);
    free(glpk->loaded.lower);
    free(glpk->loaded.upper);
    free(glpk->loaded.cost);
    free(glpk->bases.at);
    free(glpk->stamps.at);
    free(glpk->indices);
    free(glpk->entries);
    free(glpk);
}

void glpk_set_strategy(Glpk *glpk, GlpkStrategy strategy) {
    glpk->strategy = strategy;
}

static void load_bounds(Glpk *glpk, const LpState *state) {
    for (int k = 0; k < glpk->rows + glpk->columns; k++)
        if (glpk->loaded.lower[k] != state->lower[k] || glpk->loaded.upper[k] != state->upper[k]) {
            glpk->loaded.lower[k] = state->lower[k];
            glpk->loaded.upper[k] = state->upper[k];
            glpk_set_bounds(glpk->problem, k, state->lower[k], state->upper[k]);
        }
}

// GLPK has no costs on rows, so they are spread over the columns.
static void write_costs(Glpk *glpk, double weight) {
    const double *cost = glpk->loaded.cost;
    memcpy(glpk->entries, cost, (size_t)glpk->columns * sizeof(double));
    for (int i = 0; i < glpk->rows; i++) {
        const TermList *terms = &glpk->data->rows.at[i].terms;
        for (int t = 0; cost[glpk->columns + i] != 0 && t < terms->count; t++)
            glpk->entries[terms->at[t].variable] +=
                cost[glpk->columns + i] * terms->at[t].coefficient;
    }
    for (int j = 0; j < glpk->columns; j++)
        glp_set_obj_coef(glpk->problem, j + 1, weight * glpk->entries[j]);
}

static void load_costs(Glpk *glpk, const LpState *state) {
    size_t bytes = (size_t)(glpk->rows + glpk->columns) * sizeof(double);
    glpk->costs_changed = memcmp(glpk->loaded.cost, state->cost, bytes) != 0;
    if (!glpk->costs_changed)
        return;
    memcpy(glpk->loaded.cost, state->cost, bytes);
    write_costs(glpk, 1);
}

static void load_row(void *engine, int row) {
    Glpk *glpk = engine;
    glpk_load_row(glpk->problem, row, &glpk->data->rows.at[row].terms, glpk->indices,
                  glpk->entries);
}

static void rows_added(void *engine) {
    Glpk *glpk = engine;
    int first = glpk->rows;
    fit_arrays(glpk);
    glp_add_rows(glpk->problem, glpk->rows - first);
    for (int i = first; i < glpk->rows; i++)
        load_row(glpk, i);
    glpk->solves++;
}

// Without flags, the rows beyond the data's go.
static void rows_removed(void *engine, const bool *doomed) {
    Glpk *glpk = engine;
    int count = 0;
    for (int i = 0; i < glpk->rows; i++)
        if (doomed ? doomed[i] : i >= glpk->data->rows.count)
            glpk->indices[++count] = i + 1;
    glp_del_rows(glpk->problem, count, glpk->indices);
    fit_arrays(glpk);
}

// Bounds and costs are compared with GLPK's before each use.
static void bounds_changed(void *engine, LpState *state, int variable) {
    (void)engine, (void)state, (void)variable;
}

static void costs_changed(void *engine) {
    (void)engine;
}

static bool is_basic(const void *engine, int variable) {
    return glpk_status(((const Glpk *)engine)->problem, variable) == GLP_BS;
}

static void set_basis(void *engine, const LpState *state, const bool *basic, bool afresh) {
    (void)afresh;
    Glpk *glpk = engine;
    glpk->solves++;
    load_bounds(glpk, state);
    bool *at_upper = NEW(bool, glpk->rows + glpk->columns);
    for (int k = 0; k < glpk->rows + glpk->columns; k++)
        at_upper[k] = state->value[k] >= state->upper[k];
    glpk_guess_basis(glpk->problem, glpk->data, basic, at_upper);
    free(at_upper);
}

static glp_smcp parameters_for(const Glpk *glpk, int method, double cutoff) {
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    parameters.meth = method;
    parameters.shift = GLP_OFF; // measuring from a far bound would round the values away
    parameters.tm_lim = SLICE_MILLISECONDS;
    parameters.it_lim = 1000 + STEPS_PER_VARIABLE * (glpk->rows + glpk->columns);
    if (glpk->strategy < STRATEGY_LOOSE) {
        parameters.tol_bnd = LP_FEASIBILITY;
        parameters.tol_dj = LP_OPTIMALITY;
    }
    if (isfinite(cutoff))
        parameters.obj_ul = cutoff;
    return parameters;
}

// Returns GLPK's code; GLP_ESTOP stands for an interruption.
static int run_simplex(Glpk *glpk, int method, double cutoff) {
    const LpContext *context = glpk->context;
    glp_smcp parameters = parameters_for(glpk, method, cutoff);
    for (int idle = 0; idle < IDLE_SLICES;) {
        int64_t left = glpk->last_pivot - context->counters->of[COUNT_PIVOTS];
        bool limited = left <= parameters.it_lim;
        if (limited)
            parameters.it_lim = left > 0 ? (int)left : 0;
        glp_set_it_cnt(glpk->problem, 0);
        int code = glp_simplex(glpk->problem, &parameters);
        int steps = glp_get_it_cnt(glpk->problem);
        context->counters->of[COUNT_PIVOTS] += steps;
        if (code != GLP_ETMLIM)
            return code == GLP_EITLIM && limited ? GLP_ESTOP : code;
        if (context->interrupted && context->interrupted(context->owner))
            return GLP_ESTOP;
        parameters.it_lim -= steps < parameters.it_lim ? steps : parameters.it_lim;
        idle += !steps;
        parameters.tm_lim += steps ? 0 : SLICE_MILLISECONDS;
    }
    return GLP_EFAIL;
}

static bool factorised(const Glpk *glpk) {
    return !glpk->rows || glp_bf_exists(glpk->problem) || glp_factorize(glpk->problem) == 0;
}

static void read_values(const Glpk *glpk, LpState *state) {
    for (int j = 0; j < glpk->columns; j++)
        state->value[j] = glp_get_col_prim(glpk->problem, j + 1);
    for (int i = 0; i < glpk->rows; i++)
        state->value[glpk->columns + i] = glp_get_row_prim(glpk->problem, i + 1);
    state->objective = glp_get_obj_val(glpk->problem);
}

static double reduced_cost(const Glpk *glpk, int variable) {
    return variable < glpk->columns ? glp_get_col_dual(glpk->problem, variable + 1)
                                    : glp_get_row_dual(glpk->problem, variable - glpk->columns + 1);
}

// The variable that GLPK blames for infeasibility or unboundedness, if it is basic as expected.
static int culprit(const Glpk *glpk, bool basic) {
    int index = glp_get_unbnd_ray(glpk->problem);
    int variable = index ? glpk_variable(glpk->problem, index) : NO_VARIABLE;
    bool fits = index && (glpk_status(glpk->problem, variable) == GLP_BS) == basic;
    return fits && factorised(glpk) ? variable : NO_VARIABLE;
}

// Returns the number of entries.
static int read_tableau_column(Glpk *glpk, int variable) {
    if (!glpk->rows || !factorised(glpk))
        return 0;
    return glp_eval_tab_col(glpk->problem, glpk_index(glpk->problem, variable), glpk->indices,
                            glpk->entries);
}

static LpStatus read_ray(Glpk *glpk, double *ray) {
    int variable = culprit(glpk, false);
    if (variable == NO_VARIABLE)
        return LP_FAILED;
    memset(ray, 0, (size_t)(glpk->rows + glpk->columns) * sizeof(double));
    ray[variable] = reduced_cost(glpk, variable) < 0 ? 1 : -1;
    int count = read_tableau_column(glpk, variable);
    for (int t = 1; t <= count; t++)
        if (fabs(glpk->entries[t]) > LP_LEAST_ENTRY)
            ray[glpk_variable(glpk->problem, glpk->indices[t])] = ray[variable] * glpk->entries[t];
    return LP_UNBOUNDED;
}

// Only the dual simplex method names an infeasible row, and without costs it needs no phase 1.
static Answer find_infeasible_row(Glpk *glpk, LpState *state) {
    if (culprit(glpk, true) == NO_VARIABLE) {
        write_costs(glpk, 0);
        int code = run_simplex(glpk, GLP_DUAL, INFINITY);
        write_costs(glpk, 1);
        if (code)
            return (Answer){code == GLP_ESTOP ? LP_INTERRUPTED : LP_FAILED, NO_DUAL_STEP};
        read_values(glpk, state);
    }
    int variable = culprit(glpk, true);
    if (variable == NO_VARIABLE)
        return (Answer){LP_FAILED, NO_DUAL_STEP};
    return (Answer){LP_INFEASIBLE,
                    {0, state->value[variable] < state->lower[variable] ? 1 : -1, variable}};
}

static int optimise(Glpk *glpk, double cutoff) {
    if (glpk->strategy != STRATEGY_WARM)
        glp_std_basis(glpk->problem);
    if (glpk->strategy == STRATEGY_EXACT) {
        if (glpk->rows + glpk->columns > EXACT_UP_TO_VARIABLES)
            return GLP_EFAIL;
        glp_smcp parameters = parameters_for(glpk, GLP_PRIMAL, INFINITY);
        glp_exact(glpk->problem, &parameters); // on rounded data, so only its basis is used
    }
    bool dual = glpk->strategy == STRATEGY_WARM ? !glpk->costs_changed || glpk->resized
                                                : glpk->strategy == STRATEGY_LOOSE;
    glpk->resized = false;
    int code = run_simplex(glpk, dual ? GLP_DUALP : GLP_PRIMAL, cutoff);
    // The dual method stops short of telling an unbounded LP from an infeasible one.
    int status = glp_get_status(glpk->problem);
    if (!code && status != GLP_OPT && status != GLP_NOFEAS && (dual || status != GLP_UNBND))
        code = run_simplex(glpk, GLP_PRIMAL, INFINITY);
    return code;
}

static Answer solve(void *engine, LpState *state, SolveLimits limits, double *ray) {
    Glpk *glpk = engine;
    glpk->last_pivot = limits.last_pivot;
    glpk->solves++;
    load_bounds(glpk, state);
    load_costs(glpk, state);
    int code = optimise(glpk, limits.cutoff);
    if (code == GLP_ESTOP)
        read_values(glpk, state);
    if (code && code != GLP_EOBJUL)
        return (Answer){code == GLP_ESTOP ? LP_INTERRUPTED : LP_FAILED, NO_DUAL_STEP};
    read_values(glpk, state);
    int status = glp_get_status(glpk->problem);
    if (code || status == GLP_OPT)
        return (Answer){code ? LP_CUTOFF : LP_OPTIMAL, NO_DUAL_STEP};
    if (status == GLP_NOFEAS)
        return find_infeasible_row(glpk, state);
    return (Answer){status == GLP_UNBND ? read_ray(glpk, ray) : LP_FAILED, NO_DUAL_STEP};
}

// The number of entries, or -1 if the variable has no row.
static int read_tableau_row(Glpk *glpk, int variable) {
    if (variable == NO_VARIABLE || glpk_status(glpk->problem, variable) != GLP_BS ||
        !factorised(glpk))
        return -1;
    return glp_eval_tab_row(glpk->problem, glpk_index(glpk->problem, variable), glpk->indices,
                            glpk->entries);
}

static void multipliers(void *engine, DualStep dual, double *row_costs) {
    Glpk *glpk = engine;
    for (int i = 0; i < glpk->rows; i++)
        row_costs[i] = dual.weight * glp_get_row_dual(glpk->problem, i + 1);
    int count = read_tableau_row(glpk, dual.variable);
    for (int t = 1; t <= count; t++)
        if (glpk->indices[t] <= glpk->rows)
            row_costs[glpk->indices[t] - 1] -= dual.step * glpk->entries[t];
    if (count >= 0 && dual.variable >= glpk->columns)
        row_costs[dual.variable - glpk->columns] = dual.step;
}

static double rate(void *engine, const LpState *state, int variable, double direction) {
    (void)state;
    Glpk *glpk = engine;
    int count = read_tableau_row(glpk, variable);
    if (count < 0)
        return fabs(reduced_cost(glpk, variable));
    double least = INFINITY;
    for (int t = 1; t <= count; t++) {
        int other = glpk_variable(glpk->problem, glpk->indices[t]);
        int status = glpk_status(glpk->problem, other);
        double entry = direction * glpk->entries[t];
        if (fabs(entry) > LP_LEAST_ENTRY &&
            (status == GLP_NF || status == (entry > 0 ? GLP_NL : GLP_NU)))
            least = lesser(least, fabs(reduced_cost(glpk, other) / entry));
    }
    return least;
}

static size_t push_bytes(int rows, int columns) {
    return (size_t)rows + (size_t)columns;
}

static void push(void *engine) {
    Glpk *glpk = engine;
    for (int k = 0; k < glpk->rows + glpk->columns; k++)
        PUSH(glpk->bases, (char)glpk_status(glpk->problem, k));
    PUSH(glpk->stamps, glpk->solves);
}

// The bounds go back first, since GLPK fits a status to the bounds that it has.
static bool pop(void *engine, const LpState *state) {
    Glpk *glpk = engine;
    if (glpk->rows > glpk->data->rows.count)
        rows_removed(glpk, NULL);
    glpk->bases.count -= glpk->rows + glpk->columns;
    if (glpk->stamps.at[--glpk->stamps.count] == glpk->solves)
        return true;
    load_bounds(glpk, state);
    for (int k = 0; k < glpk->rows + glpk->columns; k++)
        glpk_set_status(glpk->problem, k, glpk->bases.at[glpk->bases.count + k]);
    load_costs(glpk, state);
    return false;
}

static void write_row(void *engine, int variable, double *entries) {
    Glpk *glpk = engine;
    for (int t = read_tableau_row(glpk, variable); t >= 1; t--)
        entries[glpk_variable(glpk->problem, glpk->indices[t])] = glpk->entries[t];
}

static void update(void *engine, LpState *state) {
    Glpk *glpk = engine;
    glpk->solves++;
    load_bounds(glpk, state);
    load_costs(glpk, state);
    if (glp_warm_up(glpk->problem)) {
        glp_std_basis(glpk->problem);
        glp_warm_up(glpk->problem);
    }
    read_values(glpk, state);
}

static double gain(const void *engine, int variable) {
    const Glpk *glpk = engine;
    int status = glpk_status(glpk->problem, variable);
    double cost = reduced_cost(glpk, variable);
    return status == GLP_NF ? fabs(cost) : status == GLP_NL ? -cost : status == GLP_NU ? cost : 0;
}

// Ties go to the largest pivot.
static double step(void *engine, LpState *state, int variable) {
    Glpk *glpk = engine;
    int status = glpk_status(glpk->problem, variable), leaving = variable;
    double direction =
        status == GLP_NU || (status == GLP_NF && reduced_cost(glpk, variable) > 0) ? -1 : 1;
    double length = room_to_move(state, variable, direction), pivot = direction;
    for (int t = read_tableau_column(glpk, variable); t >= 1; t--) {
        int other = glpk_variable(glpk->problem, glpk->indices[t]);
        double speed = direction * glpk->entries[t];
        double own = greater(room_to_move(state, other, speed), 0) / fabs(speed);
        if (fabs(speed) > LP_LEAST_PIVOT &&
            (own < length || (own == length && fabs(speed) > fabs(pivot)))) {
            length = own;
            leaving = other;
            pivot = speed;
        }
    }
    if (isinf(length))
        return length;
    glpk_set_status(glpk->problem, variable, GLP_BS);
    glpk_set_status(glpk->problem, leaving, pivot > 0 ? GLP_NU : GLP_NL);
    glpk->context->counters->of[COUNT_PIVOTS] += leaving != variable;
    update(glpk, state);
    return length;
}

const EngineOperations GLPK_OPERATIONS = {
    .create = create,
    .release = release,
    .push_bytes = push_bytes,
    .push = push,
    .pop = pop,
    .bounds_changed = bounds_changed,
    .costs_changed = costs_changed,
    .row_replaced = load_row,
    .row_restored = load_row,
    .rows_added = rows_added,
    .rows_removed = rows_removed,
    .solve = solve,
    .multipliers = multipliers,
    .rate = rate,
    .row = write_row,
    .is_basic = is_basic,
    .set_basis = set_basis,
    .update = update,
    .gain = gain,
    .step = step,
};
