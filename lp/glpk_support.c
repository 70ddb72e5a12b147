#include "lp/glpk_support.h"

#include "base/error.h"
#include "lp/lp.h"
#include "lp/reference.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// An error prints its cause and then its place; the cause is kept for the message.
static _Thread_local char last_words[200];

static int keep_quiet(void *unused, const char *text) {
    (void)unused;
    if (strncmp(text, "Error detected", strlen("Error detected")) != 0)
        snprintf(last_words, sizeof last_words, "GLPK failed: %.*s", (int)strcspn(text, "\n"),
                 text);
    return 1;
}

// GLPK has no codes for its errors, so this is where its words become a kind.
static ErrorKind kind_of_last_words(void) {
    return strstr(last_words, "no memory available") ? ERROR_MEMORY : ERROR_SYSTEM;
}

// GLPK's state is undefined after an error, so all of it has to go.
static void give_up(void *unused) {
    (void)unused;
    glp_free_env();
    fatal_of_kind(kind_of_last_words(), last_words);
}

int glpk_index(glp_prob *problem, int variable) {
    int columns = glp_get_num_cols(problem);
    return variable < columns ? glp_get_num_rows(problem) + variable + 1 : variable - columns + 1;
}

int glpk_variable(glp_prob *problem, int index) {
    int rows = glp_get_num_rows(problem);
    return index <= rows ? glp_get_num_cols(problem) + index - 1 : index - rows - 1;
}

static int bound_type(double lower, double upper) {
    if (isinf(lower))
        return isinf(upper) ? GLP_FR : GLP_UP;
    if (isinf(upper))
        return GLP_LO;
    return lower < upper ? GLP_DB : GLP_FX;
}

void glpk_set_bounds(glp_prob *problem, int variable, double lower, double upper) {
    int columns = glp_get_num_cols(problem);
    if (variable < columns)
        glp_set_col_bnds(problem, variable + 1, bound_type(lower, upper), lower, upper);
    else
        glp_set_row_bnds(problem, variable - columns + 1, bound_type(lower, upper), lower, upper);
}

int glpk_status(glp_prob *problem, int variable) {
    int columns = glp_get_num_cols(problem);
    return variable < columns ? glp_get_col_stat(problem, variable + 1)
                              : glp_get_row_stat(problem, variable - columns + 1);
}

void glpk_set_status(glp_prob *problem, int variable, int status) {
    int columns = glp_get_num_cols(problem);
    if (variable < columns)
        glp_set_col_stat(problem, variable + 1, status);
    else
        glp_set_row_stat(problem, variable - columns + 1, status);
}

void glpk_load_row(glp_prob *problem, int row, const TermList *terms, int *indices,
                   double *values) {
    for (int t = 0; t < terms->count; t++) {
        indices[t + 1] = terms->at[t].variable + 1;
        values[t + 1] = terms->at[t].coefficient;
    }
    glp_set_mat_row(problem, row + 1, terms->count, indices, values);
}

static void load_matrix(glp_prob *problem, const LpData *data) {
    int *indices = NEW(int, data->columns.count + 1);
    double *values = NEW(double, data->columns.count + 1);
    for (int i = 0; i < data->rows.count; i++) {
        const LpRow *row = &data->rows.at[i];
        glpk_load_row(problem, i, &row->terms, indices, values);
        glpk_set_bounds(problem, data->columns.count + i, row->lower, row->upper);
    }
    free(indices);
    free(values);
}

glp_prob *glpk_load(const LpData *data) {
    glp_term_hook(keep_quiet, NULL);
    glp_error_hook(give_up, NULL);
    glp_prob *problem = glp_create_prob();
    if (data->rows.count)
        glp_add_rows(problem, data->rows.count);
    if (data->columns.count)
        glp_add_cols(problem, data->columns.count);
    for (int j = 0; j < data->columns.count; j++) {
        glpk_set_bounds(problem, j, data->columns.at[j].lower, data->columns.at[j].upper);
        glp_set_obj_coef(problem, j + 1, data->columns.at[j].cost);
    }
    load_matrix(problem, data);
    return problem;
}

bool lp_claim_glpk(void) {
    return glp_init_env() == 0;
}

void lp_release_glpk(bool claimed) {
    reference_watch(NULL, NULL);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    int blocks = 0;
    glp_mem_usage(&blocks, NULL, NULL, NULL);
    if (claimed && !blocks)
        glp_free_env();
}
