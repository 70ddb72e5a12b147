#include "lp/reference_milp.h"

#include "lp/glpk_support.h"

#include <math.h>

enum {
    MOST_NODES = 5000000, // integer variables without bounds can be branched on for ever
    PLAIN_NODES = 300,    // cuts cost a small tree more than they save
};
// GLPK's own are 1e-5 and 1e-7: a large coefficient would turn the first into a false gain, and the
// second would hide a gain of 1 in 1e7.
static const double WHOLE_WITHIN = 1e-9, RELATIVE_GAIN = 1e-11;

// The verifier stands between the search and this file, and knows of no limits.
static _Thread_local struct {
    bool (*interrupted)(void *owner);
    void *owner;
} watch;

typedef struct {
    double *start; // numbered from 1
    bool started;
    int most_nodes;
} Attempt;

void reference_milp_watch(bool (*interrupted)(void *owner), void *owner) {
    watch.interrupted = interrupted;
    watch.owner = owner;
}

static bool is_interrupted(void) {
    return watch.interrupted && watch.interrupted(watch.owner);
}

static void attend(glp_tree *tree, void *self) {
    Attempt *attempt = self;
    int nodes;
    glp_ios_tree_size(tree, NULL, NULL, &nodes);
    if (nodes > attempt->most_nodes || is_interrupted()) {
        glp_ios_terminate(tree);
    } else if (!attempt->started && glp_ios_reason(tree) == GLP_IHEUR) {
        glp_ios_heur_sol(tree, attempt->start);
        attempt->started = true;
    }
}

// With a feasible point and rational data, the MILP is unbounded just if its LP is.
static ReferenceStatus solve_root(glp_prob *problem) {
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    int status = glp_simplex(problem, &parameters) ? GLP_UNDEF : glp_get_status(problem);
    return status == GLP_OPT     ? REFERENCE_OPTIMAL
           : status == GLP_UNBND ? REFERENCE_UNBOUNDED
                                 : REFERENCE_FAILED;
}

// `best` is numbered from 1, and holds a feasible point before and after.
static ReferenceStatus branch_and_cut(glp_prob *problem, bool with_cuts, double *best) {
    ReferenceStatus root = solve_root(problem);
    if (root != REFERENCE_OPTIMAL)
        return root;
    Attempt attempt = {best, false, with_cuts ? MOST_NODES : PLAIN_NODES};
    glp_iocp parameters;
    glp_init_iocp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    parameters.tol_int = WHOLE_WITHIN;
    parameters.tol_obj = RELATIVE_GAIN;
    parameters.cb_func = attend;
    parameters.cb_info = &attempt;
    if (with_cuts) {
        parameters.mir_cuts = parameters.cov_cuts = GLP_ON;
        parameters.br_tech = GLP_BR_PCH;
    }
    int code = glp_intopt(problem, &parameters), status = glp_mip_status(problem);
    for (int j = 1; (status == GLP_OPT || status == GLP_FEAS) && j <= glp_get_num_cols(problem);
         j++)
        best[j] = glp_mip_col_val(problem, j);
    return !code && status == GLP_OPT ? REFERENCE_OPTIMAL : REFERENCE_FAILED;
}

ReferenceStatus reference_solve_milp(const LpData *data, double *values) {
    int columns = data->columns.count;
    glp_prob *problem = glpk_load(data);
    for (int j = 0; j < columns; j++)
        if (data->columns.at[j].integer)
            glp_set_col_kind(problem, j + 1, GLP_IV);
    if (data->rows.count && columns)
        glp_scale_prob(problem, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N | GLP_SF_SKIP);
    double *best = NEW(double, columns + 1);
    ReferenceStatus status = branch_and_cut(problem, false, best);
    if (status == REFERENCE_FAILED && !is_interrupted())
        status = branch_and_cut(problem, true, best);
    for (int j = 0; j < columns; j++)
        values[j] = best[j + 1];
    free(best);
    glp_delete_prob(problem);
    return status;
}
