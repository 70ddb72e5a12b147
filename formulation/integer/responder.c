#include "formulation/integer/responder.h"

#include "base/hash.h"
#include "base/numeric.h"
#include "enum/tree/node.h"
#include "formulation/integer/narrow.h"
#include "formulation/integer/tolerances.h"
#include "formulation/integer/whole.h"

#include <assert.h>
#include <string.h>

enum { CACHE_BYTES = 32 << 20, MOST_SLOTS = 1 << 14 };

// A slot of the cache, which the next answer with its hash takes over.
typedef struct {
    ResponseStatus status;
    double cost;
    double numbers[]; // the pressures, and then the values
} Answer;

struct Responder {
    TaskHost host; // first, so that its callbacks can find the rest
    TaskHost *outer;
    const FollowerModel *model;
    Settings settings;
    Problem *problem; // the model's variables, and then a column for each pressure that needs one
    int *column;      // by linked side
    Relaxation relaxation;
    Search *search;
    Path path;
    double *tightest; // by column, twice: its upper bound, and minus its lower one
    Answer **cache, *answer;
    int slots;
    double enough;
};

static double *values_of(const Responder *responder, Answer *answer) {
    return answer->numbers + responder->model->linked;
}

// A continuous variable would turn any tolerance into a cost below the true optimum, and a bound at
// that cost into the loss of every response. So its sides must hold but for rounding.
static bool meets_side(const Side *side, const FollowerModel *model, double pressure,
                       const double *values) {
    double activity = side->weight * pressure, magnitude = fabs(activity) + fabs(side->limit);
    double least = 1;
    bool continuous = false;
    for (int t = 0; t < side->own.count; t++) {
        Term term = side->own.at[t];
        activity += term.coefficient * values[term.variable];
        magnitude += fabs(term.coefficient * values[term.variable]);
        least = lesser(least, fabs(term.coefficient));
        continuous |= !model->variables.at[term.variable].integer;
    }
    return activity - side->limit <=
           (continuous ? RESPONSE_RESIDUAL * (least + magnitude)
                       : RESPONSE_FEASIBILITY * least + SUM_ROUNDING * magnitude);
}

static bool is_feasible(const Responder *responder, const double *values) {
    const FollowerModel *model = responder->model;
    for (int v = 0; v < model->variables.count; v++) {
        const OwnVariable *variable = &model->variables.at[v];
        if (values[v] < variable->lower || values[v] > variable->upper ||
            (variable->integer && values[v] != rint(values[v])))
            return false;
    }
    for (int s = 0; s < model->sides.count; s++)
        if (!meets_side(&model->sides.at[s], model,
                        s < model->linked ? responder->answer->numbers[s] : 0, values))
            return false;
    return true;
}

static void set_incumbent(Responder *responder, double cost) {
    double gap = responder->model->cost.whole ? 1 - STEP_MARGIN : 0;
    responder->host.incumbent = responder->answer->cost = cost;
    responder->host.cutoff =
        isinf(cost) ? cost
                    : cost - greater(gap, lesser(RESPONSE_GAP * greater(1, fabs(cost)), 0.5));
}

static bool is_improving_ray(const FollowerModel *model, const double *ray) {
    double gain = 0, size = 0;
    for (int v = 0; v < model->variables.count; v++) {
        const OwnVariable *variable = &model->variables.at[v];
        if (ray[v] != 0 && isfinite(ray[v] > 0 ? variable->upper : variable->lower))
            return false;
        gain -= variable->cost * ray[v];
        size += fabs(variable->cost * ray[v]);
    }
    for (int s = 0; s < model->sides.count; s++) {
        const TermList *own = &model->sides.at[s].own;
        double magnitude = 0;
        for (int t = 0; t < own->count; t++)
            magnitude += fabs(own->at[t].coefficient * ray[own->at[t].variable]);
        if (terms_value(own, ray) > RESPONSE_RESIDUAL * magnitude)
            return false;
    }
    return gain > LEAST_DRIFT * size;
}

// A feasible point and a ray of the LP make the MILP unbounded, since its data are rational.
static bool offer(TaskHost *host, const double *point, const double *ray) {
    Responder *responder = (Responder *)host;
    const FollowerModel *model = responder->model;
    double cost = 0;
    for (int v = 0; v < model->variables.count; v++)
        cost += model->variables.at[v].cost * point[v];
    cost = ray ? -INFINITY : cost;
    if (cost >= host->incumbent || (ray && !is_improving_ray(model, ray)) ||
        !is_feasible(responder, point))
        return false;
    memmove(values_of(responder, responder->answer), point,
            (size_t)model->variables.count * sizeof(double));
    set_incumbent(responder, cost);
    return true;
}

static Order poll_outer(TaskHost *host) {
    Responder *responder = (Responder *)host;
    return host->incumbent <= responder->enough || host_interrupted(responder->outer)
               ? ORDER_STOP
               : ORDER_CONTINUE;
}

static int add_variable(Problem *problem, double lower, double upper, double cost, bool integer) {
    PUSH(problem->variables, (Variable){.name = mem_string("y"),
                                        .integer = integer,
                                        .lower = lower,
                                        .upper = upper,
                                        .cost[LEADER] = cost});
    return problem->variables.count - 1;
}

// A linked side of one variable is a bound on it, and needs no row.
static void build_problem(Responder *responder, const Problem *high) {
    const FollowerModel *model = responder->model;
    Problem *problem = responder->problem = problem_new("");
    for (int v = 0; v < model->variables.count; v++) {
        const OwnVariable *own = &model->variables.at[v];
        add_variable(problem, own->lower, own->upper, own->cost, own->integer);
    }
    for (int s = 0; s < model->sides.count; s++) {
        const Side *side = &model->sides.at[s];
        if (s < model->linked && side->own.count == 1)
            continue;
        TermList terms = {COPY(Term, side->own.at, side->own.count), side->own.count,
                          side->own.count};
        if (s < model->linked) {
            responder->column[s] =
                add_variable(problem, quantity_least(high, side->pressure), INFINITY, 0, false);
            PUSH(terms, (Term){responder->column[s], side->weight});
        }
        PUSH(problem->rows, (Row){.name = mem_string("side"),
                                  .lower = -INFINITY,
                                  .upper = side->limit,
                                  .terms = terms});
    }
}

static void release_nothing(void *self) {
    (void)self;
}

static void solve_root(void *self, Search *search) {
    (void)self;
    branch_on_variables_if_narrow(search);
    relaxation_solve(search->relaxation, INFINITY);
}

// The tree then keeps nothing that rests on one solve's cutoff for the next.
static Outcome examine(void *self, Search *search) {
    (void)self;
    return examine_node(search);
}

Responder *integer_responder_new(const FollowerModel *model, const Problem *problem,
                                 const Settings *settings, TaskHost *outer) {
    static const FormulationOperations operations = {
        .release = release_nothing, .prepare = solve_root, .examine = examine};
    Responder *responder = NEW(Responder, 1);
    size_t answer_bytes =
        sizeof(Answer) + sizeof(double) * (size_t)(model->linked + model->variables.count);
    *responder = (Responder){.host = idle_host(),
                             .outer = outer,
                             .model = model,
                             .settings = *settings,
                             .column = NEW(int, model->linked),
                             .slots = (int)clamp(CACHE_BYTES / (double)answer_bytes, 1, MOST_SLOTS),
                             .enough = -INFINITY};
    responder->cache = NEW(Answer *, responder->slots);
    responder->host.poll = poll_outer;
    responder->host.offer = offer;
    responder->settings.gap = RESPONSE_GAP;
    build_problem(responder, problem);
    responder->tightest = NEW(double, 2 * responder->problem->variables.count);
    relaxation_init(&responder->relaxation, responder->problem, &responder->settings,
                    &responder->host, (RelaxationShape){0}, NULL);
    responder->search =
        search_new((Formulation){"response", &responder->relaxation, responder, &operations},
                   &responder->settings);
    search_prepare(responder->search);
    return responder;
}

void integer_responder_free(Responder *responder) {
    if (!responder)
        return;
    search_free(responder->search);
    relaxation_free(&responder->relaxation);
    problem_free(responder->problem);
    lessons_free(&responder->host.lessons);
    report_free(&responder->host.report);
    for (int s = 0; s < responder->slots; s++)
        free(responder->cache[s]);
    free(responder->cache);
    free(responder->column);
    free(responder->tightest);
    free(responder->path.at);
    free(responder);
}

int64_t integer_responder_work(const Responder *responder) {
    return responder->search->nodes;
}

static Decision decision_for(const Responder *responder, int s, double pressure) {
    const Side *side = &responder->model->sides.at[s];
    if (side->own.count > 1)
        return (Decision){DECIDE_AT_LEAST, responder->column[s], pressure};
    Term term = side->own.at[0];
    double bound = (side->limit - side->weight * pressure) / term.coefficient;
    const OwnVariable *variable = &responder->model->variables.at[term.variable];
    // Rounding must not let the bounds of a continuous variable cross.
    double give = variable->integer ? 0
                                    : WHOLE_WITHIN_RELATIVE *
                                          (fabs(side->limit) + fabs(side->weight * pressure)) /
                                          fabs(term.coefficient);
    if (term.coefficient > 0)
        return (Decision){DECIDE_AT_MOST, term.variable,
                          variable->integer ? whole_at_most(bound, fabs(term.coefficient))
                                            : bound + give};
    return (Decision){DECIDE_AT_LEAST, term.variable,
                      variable->integer ? whole_at_least(bound, fabs(term.coefficient))
                                        : bound - give};
}

// A packed path keeps only the last bound of each kind, so each must be tighter than those before.
static Task task_for(Responder *responder, const double *pressures) {
    const Problem *problem = responder->problem;
    double *tightest = responder->tightest;
    for (int j = 0; j < problem->variables.count; j++) {
        tightest[2 * j] = problem->variables.at[j].upper;
        tightest[2 * j + 1] = -problem->variables.at[j].lower;
    }
    responder->path.count = 0;
    for (int s = 0; s < responder->model->linked; s++) {
        Decision decision = decision_for(responder, s, pressures[s]);
        bool lower = decision.kind == DECIDE_AT_LEAST;
        double bound = lower ? -decision.value : decision.value;
        if (bound < tightest[2 * decision.index + lower]) {
            tightest[2 * decision.index + lower] = bound;
            PUSH(responder->path, decision);
        }
    }
    return (Task){-INFINITY, path_pack(&responder->path, &responder->relaxation), 0};
}

static ResponseStatus search_response(Responder *responder, const double *pressures,
                                      int64_t most_nodes) {
    TaskHost *host = &responder->host;
    host->report.closed_bound = INFINITY;
    Task task = task_for(responder, pressures);
    bool finished = search_try(responder->search, &task, most_nodes);
    free(task.payload.data);
    responder->outer->report.counters.of[COUNT_PIVOTS] += host->report.counters.of[COUNT_PIVOTS];
    host->report.counters = (Counters){0};
    if (host->incumbent == -INFINITY)
        return RESPONSE_UNBOUNDED;
    if (finished && host->report.closed_bound >= host->cutoff)
        return host->incumbent < INFINITY ? RESPONSE_OPTIMAL : RESPONSE_INFEASIBLE;
    return host_interrupted(responder->outer) ? RESPONSE_INTERRUPTED : RESPONSE_UNPROVEN;
}

static Answer *answer_for(Responder *responder, const double *pressures) {
    const FollowerModel *model = responder->model;
    size_t bytes = (size_t)model->linked * sizeof(double);
    Answer **slot =
        &responder->cache[(hash_bytes(pressures, bytes) >> 20) % (uint64_t)responder->slots];
    if (*slot && memcmp((*slot)->numbers, pressures, bytes) == 0)
        return *slot;
    if (!*slot)
        *slot =
            mem_zeroed(1, sizeof(Answer) + bytes + (size_t)model->variables.count * sizeof(double));
    (*slot)->status = RESPONSE_UNPROVEN;
    (*slot)->cost = INFINITY;
    memcpy((*slot)->numbers, pressures, bytes);
    return *slot;
}

Response integer_respond(Responder *responder, const double *pressures, const double *start,
                         double enough, int64_t most_nodes) {
    Answer *answer = responder->answer = answer_for(responder, pressures);
    if (answer->status == RESPONSE_UNPROVEN || answer->status == RESPONSE_INTERRUPTED) {
        responder->enough = enough;
        set_incumbent(responder, answer->cost);
        if (start)
            offer(&responder->host, start, NULL);
        answer->status = search_response(responder, pressures, most_nodes);
    }
    assert(answer->status != RESPONSE_OPTIMAL || isfinite(answer->cost));
    return (Response){answer->status, answer->cost,
                      isfinite(answer->cost) ? values_of(responder, answer) : NULL};
}
