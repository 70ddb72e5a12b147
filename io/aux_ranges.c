// Solvers write a ranged row as an equation with a slack column, or as two rows. An AUX file that
// was made for the model in memory leaves the new part to the leader, which is another problem.
#include "io/aux.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool is_joined(const char *name, const char *prefix, const char *rest) {
    return strncmp(name, prefix, strlen(prefix)) == 0 && strcmp(name + strlen(prefix), rest) == 0;
}

// Gurobi and CPLEX call it after its row, and GLPK numbers it.
static bool is_slack_name(const char *column, const char *row) {
    return is_joined(column, "Rg", row) || is_joined(column, "MPS_Rg", row) ||
           strncmp(column, "~r_", strlen("~r_")) == 0;
}

static void check_slack(Text *model, const Problem *problem, const Row *row) {
    for (int t = 0; row->lower == row->upper && t < row->terms.count; t++) {
        const Variable *variable = &problem->variables.at[row->terms.at[t].variable];
        if (variable->level == FOLLOWER || !is_slack_name(variable->name, row->name))
            continue;
        model->line = row->line;
        text_warn(
            model,
            "'%.100s' looks like the slack of the follower's ranged row '%.100s', but the AUX "
            "file leaves it to the leader; if it is, list it there with cost 0",
            variable->name, row->name);
    }
}

// Xpress gives the second half no name. The endings are those of HiGHS, SCIP and Stackel.
static bool are_names_of_halves(const char *first, const char *second, int second_index) {
    static const char *const endings[][2] = {{"lo", "up"}, {"_lhs", "_rhs"}, {"", "_upper"}};
    for (int e = 0; e < COUNT_OF(endings); e++) {
        size_t length = strlen(first), ending = strlen(endings[e][0]), stem = length - ending;
        if (length >= ending && strcmp(first + stem, endings[e][0]) == 0 &&
            strncmp(first, second, stem) == 0 && strcmp(second + stem, endings[e][1]) == 0)
            return true;
    }
    char unnamed[2][16];
    for (int half = 0; half < 2; half++)
        snprintf(unnamed[half], sizeof unnamed[half], "c%d", second_index + half);
    return strcmp(first, unnamed[0]) != 0 && strcmp(second, unnamed[1]) == 0;
}

static bool are_opposite_sides(const Row *a, const Row *b) {
    bool same = a->terms.count && a->terms.count == b->terms.count &&
                ((isinf(a->lower) && isinf(b->upper)) || (isinf(a->upper) && isinf(b->lower)));
    for (int t = 0; same && t < a->terms.count; t++)
        same = a->terms.at[t].variable == b->terms.at[t].variable &&
               a->terms.at[t].coefficient == b->terms.at[t].coefficient;
    return same;
}

static void check_halves(Text *model, const Problem *problem, int second_index) {
    const Row *second = &problem->rows.at[second_index], *first = second - 1;
    if (first->level == second->level || !are_opposite_sides(first, second) ||
        !are_names_of_halves(first->name, second->name, second_index))
        return;
    const Row *own = first->level == FOLLOWER ? first : second,
              *left = own == first ? second : first;
    model->line = left->line;
    text_warn(model,
              "'%.100s' looks like the other side of the follower's ranged row '%.100s', but the "
              "AUX file leaves it to the leader; if it is, list it there",
              left->name, own->name);
}

void aux_check_ranges(const Problem *problem, Warnings *warnings) {
    Text model = {.path = problem->path, .warnings = warnings};
    for (int i = 0; i < problem->rows.count; i++) {
        if (problem->rows.at[i].level == FOLLOWER)
            check_slack(&model, problem, &problem->rows.at[i]);
        if (i > 0)
            check_halves(&model, problem, i);
    }
}
