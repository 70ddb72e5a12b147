#include "follower/response.h"

#include "base/numeric.h"

#include <math.h>

static bool interrupted(void *host) {
    return host_interrupted(host);
}

static LpData copy_of(const LpData *source) {
    LpData data = {0};
    for (int j = 0; j < source->columns.count; j++)
        PUSH(data.columns, source->columns.at[j]);
    for (int i = 0; i < source->rows.count; i++) {
        const LpRow *row = &source->rows.at[i];
        lp_data_add_row(&data, row->terms.at, row->terms.count, row->lower, row->upper);
    }
    return data;
}

// The loosest that the sides can be tells scaling how large the values are.
static LpData widest_data(const ParametricLp *form, const Structure *structure) {
    ParametricLp widest = {.data = copy_of(&form->data)};
    for (int s = 0; s < form->sides.count; s++) {
        const Side *side = &form->sides.at[s];
        double *bound = parametric_bound(&widest, side->target, side->upper),
               other = *parametric_bound(&widest, side->target, !side->upper),
               value = side_value(side, structure->upper, structure->lower);
        if (!side->leaders)
            *bound = side->upper ? lesser(*bound, greater(value, other))
                                 : greater(*bound, lesser(value, other));
    }
    return widest.data;
}

static void add_once(Indices *list, int index) {
    if (!list->count || list->at[list->count - 1] != index)
        PUSH(*list, index);
}

static void index_sides(Response *response) {
    const ParametricLp *form = &response->form;
    int *place = NEW(int, form->problem->variables.count);
    for (int s = 0, first = 0; s < form->sides.count; s++) {
        const Side *side = &form->sides.at[s];
        first = side->target == form->sides.at[first].target ? first : s;
        if (side->leaders)
            add_once(&response->leader_sides, first);
        for (int t = 0; t < side->terms.count && !side->leaders; t++) {
            int j = side->terms.at[t].variable;
            if (!place[j])
                PUSH(response->parameters, (Parameter){j, NAN, NAN, {0}});
            place[j] = place[j] ? place[j] : response->parameters.count;
            add_once(&response->parameters.at[place[j] - 1].sides, first);
        }
    }
    free(place);
}

static void list_fixed_costs(Response *response) {
    const Problem *problem = response->form.problem;
    const Indices *columns = &response->form.columns;
    for (int j = 0, c = 0; j < problem->variables.count; j++)
        if (c < columns->count && columns->at[c] == j)
            c++;
        else if (leader_cost(problem, j) != 0)
            PUSH(response->fixed_costs, (Term){j, leader_cost(problem, j)});
}

static void start(Response *response, const Structure *structure, const Settings *settings,
                  TaskHost *host) {
    const ParametricLp *form = &response->form;
    response->context = lp_context(settings, &host->report.counters);
    response->context.interrupted = interrupted;
    response->context.owner = host;
    double *costs = response->leader_costs = NEW(double, parametric_variables(form));
    for (int c = 0; c < form->columns.count; c++)
        costs[c] = leader_cost(form->problem, form->columns.at[c]);
    LpData data = widest_data(form, structure);
    response->unit = lp_data_scale(&data, costs, &response->cost_unit);
    lp_data_keep_units(&data, response->unit, response->cost_unit);
    for (int c = 0; c < form->columns.count; c++)
        costs[c] *= response->unit[c];
    response->leader_unit = typical_magnitude(costs, form->columns.count);
    for (int c = 0; c < form->columns.count; c++)
        costs[c] /= response->leader_unit;
    response->lp = lp_new(&data, &response->context);
    index_sides(response);
}

void response_init_block(Response *response, const Structure *structure, const FollowerBlock *block,
                         const Settings *settings, TaskHost *host) {
    *response =
        (Response){.form = parametric_new(structure->problem, &block->variables, &block->rows)};
    start(response, structure, settings, host);
}

void response_init(Response *response, const Structure *structure, const Settings *settings,
                   TaskHost *host) {
    const Problem *problem = structure->problem;
    FollowerBlock all = {0};
    for (int j = 0; j < problem->variables.count; j++)
        if (!problem->variables.at[j].integer && !structure->links[j])
            PUSH(all.variables, j);
    for (int i = 0; i < problem->rows.count; i++)
        PUSH(all.rows, i);
    *response = (Response){.form = parametric_new(problem, &all.variables, &all.rows)};
    start(response, structure, settings, host);
    list_fixed_costs(response);
    free(all.variables.at);
    free(all.rows.at);
}

void response_free(Response *response) {
    lp_free(response->lp);
    parametric_free(&response->form);
    free(response->unit);
    free(response->leader_costs);
    for (int p = 0; p < response->parameters.count; p++)
        free(response->parameters.at[p].sides.at);
    free(response->parameters.at);
    free(response->trail.at);
    free(response->leader_sides.at);
    free(response->fixed_costs.at);
}

void response_push(Response *response) {
    lp_push(response->lp);
    PUSH(response->trail, (OldParameter){-1, 0, 0});
}

void response_pop(Response *response) {
    lp_pop(response->lp);
    for (OldParameter old; (old = response->trail.at[--response->trail.count]).parameter >= 0;) {
        response->parameters.at[old.parameter].lower = old.lower;
        response->parameters.at[old.parameter].upper = old.upper;
    }
}

// False if the bounds cross by more than the LP's tolerance.
static bool close_up(double *bounds) {
    if (bounds[0] == INFINITY || bounds[1] == -INFINITY ||
        bounds[0] - bounds[1] > LP_FEASIBILITY + SUM_ROUNDING * fabs(bounds[0]))
        return false;
    bounds[0] = lesser(bounds[0], bounds[1]);
    return true;
}

// The leader's sides narrow the present bounds, and the follower's replace them.
static bool load_target(Response *response, int first, bool leaders, const double *lower,
                        const double *upper) {
    const ParametricLp *form = &response->form;
    int k = form->sides.at[first].target;
    double unit = response->unit[k];
    double bounds[2] = {
        leaders ? lp_lower(response->lp)[k] : *parametric_bound(form, k, false) / unit,
        leaders ? lp_upper(response->lp)[k] : *parametric_bound(form, k, true) / unit};
    for (const Side *side = form->sides.at + first;
         side < form->sides.at + form->sides.count && side->target == k; side++)
        if (side->leaders == leaders) {
            double value = side_value(side, lower, upper) / unit, *bound = &bounds[side->upper];
            *bound = side->upper ? lesser(*bound, value) : greater(*bound, value);
        }
    bool fits = close_up(bounds);
    if (fits)
        lp_set_bounds(response->lp, k, bounds[0], bounds[1]);
    return fits;
}

static bool load_targets(Response *response, const Indices *firsts, bool leaders,
                         const double *lower, const double *upper) {
    bool fits = true;
    for (int f = 0; f < firsts->count; f++)
        fits &= load_target(response, firsts->at[f], leaders, lower, upper);
    return fits;
}

// One whose bounds cross is not in the LP, so it is loaded again next time.
static bool load_parameters(Response *response, const double *lower, const double *upper) {
    bool all_fit = true;
    for (int p = 0; p < response->parameters.count; p++) {
        Parameter *parameter = &response->parameters.at[p];
        if (parameter->lower == lower[parameter->variable] &&
            parameter->upper == upper[parameter->variable])
            continue;
        if (response->trail.count)
            PUSH(response->trail, (OldParameter){p, parameter->lower, parameter->upper});
        bool fits = load_targets(response, &parameter->sides, false, lower, upper);
        parameter->lower = fits ? lower[parameter->variable] : NAN;
        parameter->upper = upper[parameter->variable];
        all_fit &= fits;
    }
    return all_fit;
}

// Bounds rest on these values, so they are compared with the data every time.
LpStatus response_solve(Response *response, const double *lower, const double *upper) {
    if (!load_parameters(response, lower, upper))
        return LP_INFEASIBLE;
    LpStatus status = lp_solve(response->lp, INFINITY);
    if (status == LP_OPTIMAL && !lp_values_hold(response->lp))
        status = lp_solve_carefully(response->lp, INFINITY);
    return status;
}

double response_value(const Response *response) {
    const LpData *data = lp_data(response->lp);
    const double *values = lp_values(response->lp);
    double value = 0, magnitude = 0;
    for (int c = 0; c < data->columns.count; c++) {
        value += data->columns.at[c].cost * values[c];
        magnitude += fabs(data->columns.at[c].cost * values[c]);
    }
    return (value + RESPONSE_SAFETY * (1 + magnitude)) * response->cost_unit;
}

double response_limit(const Response *response, const Side *side, const double *lower,
                      const double *upper) {
    return side_value(side, lower, upper) / response->unit[side->target] +
           (side->upper ? RESPONSE_SAFETY : -RESPONSE_SAFETY);
}

// Without a proof from the LP, as when bounds cross, every side takes the blame.
void response_blame(Response *response, const double *x, const Structure *structure, bool *blamed) {
    int columns = response->form.columns.count;
    LpProof proof = {.value = -INFINITY};
    if (load_parameters(response, x, x) && !lp_bounds_cross(response->lp))
        proof = lp_proof(response->lp);
    bool proven = proof.value > 0 && proof.slopes && proof.row_slopes;
    for (int s = 0; s < response->form.sides.count; s++) {
        const Side *side = &response->form.sides.at[s];
        int k = side->target;
        double slope = !proven       ? NAN
                       : k < columns ? proof.slopes[k]
                                     : proof.row_slopes[k - columns];
        if (side->leaders || (side->upper ? slope >= 0 : slope <= 0))
            continue;
        for (int t = 0; t < side->terms.count; t++) {
            Term term = side->terms.at[t];
            blamed[term.variable] |= x[term.variable] != (side_tightens_with(side, term)
                                                              ? structure->lower
                                                              : structure->upper)[term.variable];
        }
    }
}

// Every optimum has a variable on its bound if its reduced cost is not 0. False without a proof.
static bool enter_optimal_face(Response *response) {
    Lp *lp = response->lp;
    int columns = response->form.columns.count;
    LpProof proof = lp_proof(lp);
    for (int k = 0; k < lp_variables(lp) && isfinite(proof.value); k++) {
        double slope = k < columns ? proof.slopes[k] : proof.row_slopes[k - columns];
        double bound = slope > 0 ? lp_lower(lp)[k] : lp_upper(lp)[k];
        if (fabs(slope) > greater(LP_FEASIBILITY, proof.noise) && lp_values(lp)[k] == bound)
            lp_tighten(lp, k, bound, bound);
    }
    return isfinite(proof.value);
}

double response_fixed_cost(const Response *response, const double *point) {
    const Problem *problem = response->form.problem;
    return problem->objective.sense * problem->objective.constant +
           terms_value(&response->fixed_costs, point);
}

static void read_point(const Response *response, bool on_ray, double *point, double *ray) {
    const Lp *lp = response->lp;
    for (int c = 0; c < response->form.columns.count; c++) {
        int j = response->form.columns.at[c];
        point[j] = response->unit[c] * clamp(lp_values(lp)[c], lp_lower(lp)[c], lp_upper(lp)[c]);
        ray[j] = on_ray ? response->unit[c] * lp_ray(lp)[c] : 0;
    }
}

Choice response_choose(Response *response, bool among_optima, double cutoff, double *point,
                       double *ray) {
    Lp *lp = response->lp;
    double fixed = response_fixed_cost(response, point);
    Choice choice = {LP_FAILED, -INFINITY};
    lp_push(lp);
    if (!among_optima || enter_optimal_face(response)) {
        bool fits = load_targets(response, &response->leader_sides, true, point, point);
        lp_set_costs(lp, response->leader_costs);
        choice.status =
            fits ? lp_solve(lp, (cutoff - fixed) / response->leader_unit) : LP_INFEASIBLE;
        choice.bound = fits ? fixed + response->leader_unit * lp_proven_bound(lp) : INFINITY;
        choice.bound = choice.status == LP_CUTOFF ? greater(choice.bound, cutoff) : choice.bound;
    }
    if (choice.status == LP_OPTIMAL || choice.status == LP_UNBOUNDED)
        read_point(response, choice.status == LP_UNBOUNDED, point, ray);
    lp_pop(lp);
    return choice;
}
