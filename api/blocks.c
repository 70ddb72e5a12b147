#include "api/blocks.h"

#include "base/components.h"
#include "base/numeric.h"
#include "verify/verify.h"

#include <float.h>
#include <math.h>

enum { FIRST_PASS_NODES = 1000 };

typedef struct {
    LIST(int) variables, rows;
    double value, bound; // minimised
    bool proven;
} Component;

typedef struct {
    const Request *request;
    Solver *solve;
    LIST(Component) blocks;
    double *point;
    int *place;
    Counters counters;
} Split;

static void find_blocks(Split *split, const Problem *problem) {
    int *parent = components_new(problem->variables.count),
        *block_of = NEW(int, problem->variables.count);
    for (int i = 0; i < problem->rows.count; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        for (int t = 1; t < terms->count; t++)
            components_join(parent, terms->at[t].variable, terms->at[0].variable);
    }
    for (int j = 0; j < problem->variables.count; j++)
        if (parent[j] == j) {
            block_of[j] = split->blocks.count;
            PUSH(split->blocks, (Component){.value = INFINITY, .bound = -INFINITY});
        }
    for (int j = 0; j < problem->variables.count; j++)
        PUSH(split->blocks.at[block_of[components_root(parent, j)]].variables, j);
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].terms.count)
            PUSH(
                split->blocks
                    .at[block_of[components_root(parent, problem->rows.at[i].terms.at[0].variable)]]
                    .rows,
                i);
    free(parent);
    free(block_of);
}

// The blocks' gaps add up, so each is closed as far as it can be. False if the run should end.
static bool solve_block(Split *split, Component *block, int64_t most_nodes) {
    const Request *whole = split->request;
    Problem *part = problem_part(whole->problem, block->variables.at, block->variables.count,
                                 block->rows.at, block->rows.count, split->place);
    Request request = {.problem = part,
                       .settings = whole->settings,
                       .is_part = true,
                       .started = whole->started,
                       .cancelled = whole->cancelled,
                       .user = whole->user};
    int64_t left = whole->settings.node_limit - split->counters.of[COUNT_NODES];
    request.settings.gap = 0;
    request.settings.node_limit = most_nodes < left ? most_nodes : left;
    Result result;
    Error unused;
    split->solve(&request, &result, &unused);
    for (int c = 0; c < COUNTER_COUNT; c++)
        split->counters.of[c] += result.counters.of[c];
    Sense sense = part->objective.sense;
    block->bound = fmax(block->bound, sense * result.bound);
    if (isfinite(result.objective) && sense * result.objective < block->value) {
        block->value = sense * result.objective;
        for (int v = 0; v < block->variables.count; v++)
            split->point[block->variables.at[v]] = result.solution.point[v];
    }
    block->proven = result.status == STATUS_OPTIMAL;
    solution_free(&result.solution);
    problem_free(part);
    return result.status != STATUS_INFEASIBLE &&
           (!result.stopped_by || (result.stopped_by == STOP_NODES && most_nodes < left));
}

// A short first pass gives every block a point before any takes long.
static void solve_all(Split *split) {
    Component *hardest = NULL;
    for (int b = 0; b < split->blocks.count; b++) {
        Component *block = &split->blocks.at[b];
        if (!solve_block(split, block, FIRST_PASS_NODES))
            return;
        if (!block->proven && (!hardest || block->variables.count > hardest->variables.count))
            hardest = block;
    }
    for (int b = 0; b < split->blocks.count; b++) {
        Component *block = &split->blocks.at[b];
        if (!block->proven && block != hardest && block->bound > -INFINITY &&
            !solve_block(split, block, INT64_MAX))
            return;
    }
}

static double slack_of(const Component *block) {
    return fmax(block->value - block->bound - 4 * SUM_ROUNDING * fabs(block->value), 0);
}

static Blocks sum_up(const Split *split, const Problem *problem) {
    int variables = problem->variables.count;
    Blocks all = {.settled.values = COPY(double, split->point, variables),
                  .counters = split->counters,
                  .bound = problem->objective.sense * problem->objective.constant};
    bool complete = true, infeasible = false;
    double value = all.bound;
    for (int b = 0; b < split->blocks.count; b++) {
        const Component *block = &split->blocks.at[b];
        complete = complete && isfinite(block->value);
        infeasible = infeasible || block->bound == INFINITY;
        all.bound += block->bound - SUM_ROUNDING * fabs(lesser(block->bound, DBL_MAX));
        all.settled.slack += block->proven ? slack_of(block) : 0;
        value += isfinite(block->value) ? block->value : 0;
        for (int v = 0; !block->proven && v < block->variables.count; v++)
            all.settled.values[block->variables.at[v]] = NAN;
    }
    all.bound = infeasible ? INFINITY : all.bound;
    // Where the blocks' values cancel, their gaps may be too wide for the whole.
    if (2 * all.settled.slack > value - settings_cutoff(&split->request->settings, value)) {
        free(all.settled.values);
        all.settled = (Settled){0};
    }
    if (complete)
        all.start = (Solution){COPY(double, split->point, variables),
                               NEW(double, problem->rows.count), NULL};
    if (complete && !solution_passes(problem, &all.start))
        solution_free(&all.start);
    return all;
}

// Variables that stand alone are no reason to split.
static bool is_worth_splitting(const Split *split) {
    int with_rows = 0;
    for (int b = 0; b < split->blocks.count; b++)
        with_rows += split->blocks.at[b].variables.count > 1;
    return with_rows > 1;
}

Blocks solve_blocks(const Request *request, Solver *solve) {
    const Problem *problem = request->problem;
    Split split = {.request = request,
                   .solve = solve,
                   .point = NEW(double, problem->variables.count),
                   .place = NEW(int, problem->variables.count)};
    for (int j = 0; j < problem->variables.count; j++)
        split.place[j] = -1;
    find_blocks(&split, problem);
    Blocks all = {.bound = -INFINITY};
    if (is_worth_splitting(&split)) {
        solve_all(&split);
        all = sum_up(&split, problem);
    }
    for (int b = 0; b < split.blocks.count; b++) {
        free(split.blocks.at[b].variables.at);
        free(split.blocks.at[b].rows.at);
    }
    free(split.blocks.at);
    free(split.point);
    free(split.place);
    return all;
}
