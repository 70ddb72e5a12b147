#include "follower/budget.h"

#include "base/numeric.h"
#include "base/tolerances.h"

#include <math.h>

typedef struct {
    const Structure *structure;
    int *place;  // by variable: among the given ones, or -1
    bool *taken; // by given variable: it has its resting value
} Finder;

typedef struct {
    int flips, members;
    double choices;
} Count;

static int rising(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double least_of(const Structure *structure, Term term, double sign) {
    double coefficient = sign * term.coefficient;
    return coefficient * (coefficient > 0 ? structure->lower : structure->upper)[term.variable];
}

// For the side's variables that have no resting value yet. A flip costs at least its weight.
static Count count_choices(const Finder *finder, const Row *row, double sign) {
    double room = sign > 0 ? row->upper : -row->lower, magnitude = fabs(room);
    double *weights = NEW(double, row->terms.count);
    Count count = {0, 0, 1};
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        room -= least_of(finder->structure, term, sign);
        magnitude += fabs(term.coefficient);
        if (finder->place[term.variable] >= 0 && !finder->taken[finder->place[term.variable]])
            weights[count.members++] = fabs(term.coefficient);
    }
    qsort(weights, (size_t)count.members, sizeof(double), rising);
    room += LP_FEASIBILITY * magnitude;
    for (double subsets = 1; count.flips < count.members && weights[count.flips] <= room;
         count.flips++) {
        room -= weights[count.flips];
        subsets *= (double)(count.members - count.flips) / (count.flips + 1);
        count.choices += subsets;
    }
    free(weights);
    return count;
}

// The side that rules out the largest share of its variables' values. False if none rules out any.
static bool take_best_side(Finder *finder, Budgets *budgets) {
    const Structure *structure = finder->structure;
    const Row *best = NULL;
    Count chosen = {0};
    double best_sign = 0, most = 0;
    for (int r = 0; r < structure->leader_rows.count; r++)
        for (int sign = -1; sign <= 1; sign += 2) {
            const Row *row = &structure->problem->rows.at[structure->leader_rows.at[r]];
            Count count = count_choices(finder, row, sign);
            if (count.flips < count.members && count.members - log2(count.choices) > most) {
                most = count.members - log2(count.choices);
                best = row, best_sign = sign, chosen = count;
            }
        }
    for (int t = 0; best && t < best->terms.count; t++) {
        int j = best->terms.at[t].variable, n = finder->place[j];
        if (n >= 0 && !finder->taken[n])
            budgets->rest[n] =
                (best_sign * best->terms.at[t].coefficient > 0 ? structure->lower
                                                               : structure->upper)[j];
        if (n >= 0)
            finder->taken[n] = true;
    }
    budgets->choices *= best ? chosen.choices : 1;
    budgets->most_flips += chosen.flips;
    return best;
}

static void add_budget(const Finder *finder, const Row *row, double sign, Budgets *budgets) {
    const Structure *structure = finder->structure;
    Budget budget = {NEW(double, structure->given.count), sign > 0 ? row->upper : -row->lower};
    double magnitude = fabs(budget.room);
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        int j = term.variable, n = finder->place[j];
        magnitude += fabs(term.coefficient);
        budget.room -=
            n < 0 ? least_of(structure, term, sign) : sign * term.coefficient * budgets->rest[n];
        if (n >= 0)
            budget.weight[n] = sign * term.coefficient *
                               (structure->lower[j] + structure->upper[j] - 2 * budgets->rest[n]);
    }
    budget.room += LP_ROW_ROUNDING * magnitude;
    if (isfinite(budget.room))
        PUSH(budgets->rows, budget);
    else
        free(budget.weight);
}

// With many rows each search for the best would be long, and the choices are then many anyway.
Budgets budgets_of(const Structure *structure) {
    enum { MOST_ROWS = 200 };
    const Problem *problem = structure->problem;
    int count = structure->given.count;
    Budgets budgets = {.rest = NEW(double, count), .choices = INFINITY};
    bool binary = true;
    for (int n = 0; n < count; n++)
        binary = binary && structure_is_binary(structure, structure->given.at[n]);
    if (!binary || structure->leader_rows.count > MOST_ROWS)
        return budgets;
    budgets.listed = true;
    Finder finder = {structure, NEW(int, problem->variables.count), NEW(bool, count)};
    for (int j = 0, n = 0; j < problem->variables.count; j++)
        finder.place[j] = problem->variables.at[j].integer ? n++ : -1;
    for (budgets.choices = 1; take_best_side(&finder, &budgets);)
        continue;
    for (int n = 0; n < count; n++) {
        int j = structure->given.at[n];
        if (finder.taken[n])
            continue;
        budgets.rest[n] = (leader_cost(problem, j) >= 0 ? structure->lower : structure->upper)[j];
        budgets.choices *= 2;
        budgets.most_flips++;
    }
    for (int r = 0; r < structure->leader_rows.count; r++)
        for (int sign = -1; sign <= 1; sign += 2)
            add_budget(&finder, &problem->rows.at[structure->leader_rows.at[r]], sign, &budgets);
    free(finder.place);
    free(finder.taken);
    return budgets;
}

void budgets_free(Budgets *budgets) {
    for (int r = 0; r < budgets->rows.count; r++)
        free(budgets->rows.at[r].weight);
    free(budgets->rows.at);
    free(budgets->rest);
}
