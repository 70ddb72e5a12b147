// The dual simplex method for feasibility, then the primal one for optimality. A basis that is
// feasible in neither has its costs shifted for the first of these.
#include "base/numeric.h"
#include "base/random.h"
#include "lp/tableau.h"

#include <assert.h>
#include <math.h>

enum {
    STALL_LIMIT = 40,        // steps without progress before ties are broken at random
    WORK_PER_POLL = 1 << 22, // tableau entries between two looks at the clock
    STEPS_PER_VARIABLE = 30,
    FRESH_STARTS = 2, // with the values computed anew, after a very long step
};

typedef struct {
    Tableau *tableau;
    LpState *state;
    int steps, stalled;
    int64_t work, last_pivot;
    bool shifted; // the reduced costs are not the true ones
    LpStatus ending;
    Random random; // starts afresh, so that no solve depends on earlier ones
} Run;

static bool may_go_on(Run *run) {
    const Tableau *tableau = run->tableau;
    const LpContext *context = tableau->context;
    run->work += (int64_t)tableau->rows * tableau->width;
    if (++run->steps > 200 + STEPS_PER_VARIABLE * (tableau->rows + tableau->columns)) {
        run->ending = LP_FAILED;
        return false;
    }
    run->ending = LP_INTERRUPTED;
    if (context->counters->of[COUNT_PIVOTS] >= run->last_pivot)
        return false;
    if (run->work < WORK_PER_POLL)
        return true;
    run->work = 0;
    return !context->interrupted || !context->interrupted(context->owner);
}

// Steepest edge, with exact norms, which a dense row gives cheaply.
static int leaving_row(const Run *run) {
    Tableau *tableau = run->tableau;
    const Frame *frame = tableau->top;
    int count = 0, best_row = -1;
    const LpState state = *run->state;
    const int *basic = frame->basic, rows = tableau->rows;
    int *restrict infeasible = tableau->touched;
    for (int i = 0; i < rows; i++) {
        double value = state.value[basic[i]];
        infeasible[count] = i;
        count +=
            greater(state.lower[basic[i]] - value, value - state.upper[basic[i]]) > LP_FEASIBILITY;
    }
    if (count == 1)
        return tableau->touched[0];
    double best = -1;
    for (int t = 0; t < count; t++) {
        double gap = shortfall(&state, basic[tableau->touched[t]]);
        double norm = tableau->kernel->useful_norm(frame->rows[tableau->touched[t]],
                                                   copysign(1, gap), &frame->nonbasics);
        double score = gap * gap / (norm + 1e-20);
        if (score > best) {
            best = score;
            best_row = tableau->touched[t];
        }
    }
    return best_row;
}

// Makes every reduced cost point the right way; with `spread`, also moves them off zero.
static void shift_costs(Run *run, double spread) {
    Tableau *tableau = run->tableau;
    const Nonbasics *nonbasics = &tableau->top->nonbasics;
    for (int j = 0; j < tableau->columns; j++) {
        double side = nonbasics->may_rise[j] - nonbasics->may_fall[j];
        double cost = side * nonbasics->reduced[j];
        if (cost < spread)
            cost = greater(-1e-3 * cost, spread) * (1 + random_unit(&run->random));
        nonbasics->reduced[j] = side * cost;
    }
    run->shifted = tableau->top->costs_stale = true;
    run->stalled = 0;
}

// With large values, a row can miss its bound by rounding alone.
static bool within_rounding(const Run *run, int row, double gap) {
    const Frame *frame = run->tableau->top;
    double magnitude = 0;
    for (int j = 0; j < run->tableau->columns; j++)
        magnitude += fabs(frame->rows[row][j] * run->state->value[frame->nonbasic[j]]);
    return fabs(gap) <= LP_ROW_ROUNDING * magnitude;
}

static void exchange(Run *run, int row, int column, double step, double leaving_value) {
    double before = run->state->objective;
    tableau_move(run->tableau, run->state, column, step);
    tableau_pivot(run->tableau, row, column);
    tableau_seat(run->tableau, run->state, column, leaving_value);
    run->stalled = fabs(run->state->objective - before) > LP_LEAST_PROGRESS ? 0 : run->stalled + 1;
}

static Answer run_dual(Run *run, int row, double cutoff) {
    Tableau *tableau = run->tableau;
    LpState *state = run->state;
    Frame *frame = tableau->top;
    for (; row >= 0; row = leaving_row(run)) {
        if (!may_go_on(run))
            return (Answer){run->ending, NO_DUAL_STEP};
        if (run->stalled > STALL_LIMIT)
            shift_costs(run, LP_PERTURBATION);
        int variable = frame->basic[row];
        double gap = shortfall(state, variable), sign = copysign(1, gap);
        double bound = gap > 0 ? state->lower[variable] : state->upper[variable];
        int column = tableau->kernel->dual_entering(frame->rows[row], sign, &frame->nonbasics);
        if (column < 0 && !within_rounding(run, row, gap))
            return (Answer){LP_INFEASIBLE, {0, sign, variable}};
        if (column < 0) {
            state->value[variable] = bound;
            continue;
        }
        double entry = frame->rows[row][column], *cost = &frame->nonbasics.reduced[column];
        if (*cost * entry * sign < 0)
            *cost = 0;
        // The multipliers after this pivot are known without making it.
        if (!run->shifted && state->objective + gap * *cost / entry >= cutoff)
            return (Answer){LP_CUTOFF, {1, *cost / entry, variable}};
        tableau_gather(tableau, column);
        exchange(run, row, column, gap / entry, bound);
    }
    return (Answer){LP_OPTIMAL, NO_DUAL_STEP};
}

typedef struct {
    int row; // -1: the entering variable meets its own bound, or nothing
    double length, bound;
} RatioTest;

// Harris's test: the largest pivot among the rows that block within the tolerance.
static RatioTest blocking_row(Run *run, int column, double direction) {
    Tableau *tableau = run->tableau;
    const LpState *state = run->state;
    const int *basic = tableau->top->basic;
    int entering = tableau->top->nonbasic[column];
    RatioTest test = {-1, room_to_move(state, entering, direction),
                      direction > 0 ? state->upper[entering] : state->lower[entering]};
    double reach = INFINITY, best = 0;
    for (int t = 0; t < tableau->touched_count; t++) {
        double speed = direction * tableau->factors[t];
        double room = greater(room_to_move(state, basic[tableau->touched[t]], speed), 0);
        if (fabs(speed) > LP_LEAST_PIVOT)
            reach = lesser(reach, (room + LP_FEASIBILITY / 8) / fabs(speed));
    }
    if (test.length <= reach)
        return test;
    for (int t = 0; t < tableau->touched_count; t++) {
        int variable = basic[tableau->touched[t]];
        double speed = direction * tableau->factors[t], size = fabs(speed);
        double room = room_to_move(state, variable, speed);
        if (size <= LP_LEAST_PIVOT || room > reach * size)
            continue;
        double merit = size * (run->stalled > STALL_LIMIT ? 1e-3 + random_unit(&run->random) : 1);
        if (merit > best) {
            best = merit;
            test = (RatioTest){tableau->touched[t], room / size,
                               speed > 0 ? state->upper[variable] : state->lower[variable]};
        }
    }
    return test;
}

static void write_ray(const Tableau *tableau, int column, double direction, double *ray) {
    for (int k = 0; k < tableau->rows + tableau->columns; k++)
        ray[k] = 0;
    ray[tableau->top->nonbasic[column]] = direction;
    for (int t = 0; t < tableau->touched_count; t++)
        if (fabs(tableau->factors[t]) > LP_LEAST_ENTRY)
            ray[tableau->top->basic[tableau->touched[t]]] = direction * tableau->factors[t];
}

static double primal_step(Run *run, int column, double direction) {
    Tableau *tableau = run->tableau;
    tableau_gather(tableau, column);
    RatioTest test = blocking_row(run, column, direction);
    if (test.row >= 0) {
        exchange(run, test.row, column, direction * test.length, test.bound);
    } else if (isfinite(test.length)) {
        tableau_move(tableau, run->state, column, direction * test.length);
        tableau_seat(tableau, run->state, column, test.bound);
    }
    return test.length;
}

double tableau_step(void *engine, LpState *state, int variable) {
    Tableau *tableau = engine;
    const Nonbasics *nonbasics = &tableau->top->nonbasics;
    int column = tableau->top->place[variable];
    bool rises = nonbasics->may_fall[column] == 0 ||
                 (nonbasics->may_rise[column] > 0 && nonbasics->reduced[column] <= 0);
    return primal_step(&(Run){.tableau = tableau, .state = state}, column, rises ? 1 : -1);
}

static LpStatus run_primal(Run *run, double *ray) {
    Tableau *tableau = run->tableau;
    const Nonbasics *nonbasics = &tableau->top->nonbasics;
    for (int column; (column = tableau->kernel->primal_entering(nonbasics)) >= 0;) {
        if (!may_go_on(run))
            return run->ending;
        double direction = nonbasics->reduced[column] < 0 ? 1 : -1;
        if (isinf(primal_step(run, column, direction))) {
            write_ray(tableau, column, direction, ray);
            return LP_UNBOUNDED;
        }
    }
    return LP_OPTIMAL;
}

static Answer solve_once(Tableau *tableau, LpState *state, SolveLimits limits, double *ray) {
    Frame *frame = tableau->top;
    Run run = {.tableau = tableau, .state = state, .last_pivot = limits.last_pivot};
    tableau_update(tableau, state);
    for (int row = leaving_row(&run);;) {
        if (row >= 0 && tableau->kernel->primal_entering(&frame->nonbasics) >= 0)
            shift_costs(&run, LP_PERTURBATION);
        Answer answer = run_dual(&run, row, limits.cutoff);
        if (run.shifted && (answer.status == LP_OPTIMAL || answer.status == LP_INTERRUPTED))
            tableau_price(tableau, state);
        if (answer.status != LP_OPTIMAL)
            return answer;
        run.shifted = false;
        int steps = run.steps;
        answer.status = run_primal(&run, ray);
        // Primal steps may leave rows a little outside their bounds.
        if (answer.status != LP_OPTIMAL || steps == run.steps || (row = leaving_row(&run)) < 0)
            return answer;
    }
}

Answer tableau_solve(void *engine, LpState *state, SolveLimits limits, double *ray) {
    Tableau *tableau = engine;
    Answer answer = solve_once(tableau, state, limits, ray);
    for (int left = FRESH_STARTS;
         left > 0 && tableau->top->went_far && answer.status < LP_INTERRUPTED; left--) {
        tableau->top->values_stale = true;
        answer = solve_once(tableau, state, limits, ray);
    }
    assert(tableau_is_consistent(tableau, state));
    return answer;
}
