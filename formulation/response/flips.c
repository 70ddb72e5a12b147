#include "formulation/response/flips.h"

#include "base/numeric.h"

#include <string.h>

static const Structure *structure_in(const Flips *flips) {
    return flips->oracle->structure;
}

static bool rests_low(const Flips *flips, int place) {
    return flips->budgets.rest[place] ==
           structure_in(flips)->lower[structure_in(flips)->given.at[place]];
}

static void classify_flips(Flips *flips) {
    const Structure *structure = structure_in(flips);
    const ParametricLp *form = &flips->oracle->response.form;
    for (int s = 0; s < form->sides.count; s++) {
        const Side *side = &form->sides.at[s];
        flips->limits[s] =
            response_limit(&flips->oracle->response, side, structure->lower, structure->upper);
        for (int t = 0; t < side->terms.count; t++) {
            int place = flips->place[side->terms.at[t].variable];
            if (side_tightens_with(side, side->terms.at[t]) == rests_low(flips, place))
                continue;
            flips->any_loosening = true;
            set_add(flips->loosening, place);
            if (!side->leaders)
                set_add(flips->helping, place);
        }
    }
    for (int place = 0; place < flips->count; place++) {
        double cost = leader_cost(structure->problem, structure->given.at[place]);
        if (rests_low(flips, place) ? cost < 0 : cost > 0) {
            flips->any_gaining = true;
            set_add(flips->gaining, place);
        }
    }
}

void flips_init(Flips *flips, Oracle *oracle) {
    const Structure *structure = oracle->structure;
    int count = structure->given.count, words = count / WORD_BITS + 1;
    Word *sets = NEW(Word, 6 * words);
    *flips = (Flips){.oracle = oracle,
                     .budgets = budgets_of(structure),
                     .count = count,
                     .words = words,
                     .place = NEW(int, structure->problem->variables.count),
                     .min_max = structure_is_min_max(structure),
                     .limits = NEW(double, oracle->response.form.sides.count),
                     .samples = samples_new(words),
                     .gaining = sets,
                     .helping = sets + words,
                     .loosening = sets + 2 * words,
                     .flipped = sets + 3 * words,
                     .open = sets + 4 * words,
                     .last = sets + 5 * words,
                     .x = NEW(double, structure->problem->variables.count)};
    for (int place = 0; place < count; place++) {
        flips->place[structure->given.at[place]] = place;
        flips->x[structure->given.at[place]] = flips->budgets.rest[place];
    }
    classify_flips(flips);
}

void flips_free(Flips *flips) {
    budgets_free(&flips->budgets);
    samples_free(&flips->samples);
    free(flips->place);
    free(flips->limits);
    free(flips->gaining);
    free(flips->x);
}

void flips_toggle(Flips *flips, int place) {
    const Structure *structure = structure_in(flips);
    int j = structure->given.at[place];
    flips->flip_count += set_has(flips->flipped, place) ? -1 : 1;
    flips->flipped[place / WORD_BITS] ^= (Word)1 << place % WORD_BITS;
    flips->x[j] = structure->lower[j] + structure->upper[j] - flips->x[j];
}

void flips_read(Flips *flips, const Relaxation *relaxation) {
    memset(flips->open, 0, (size_t)flips->words * sizeof(Word));
    const double *lower = lp_lower(relaxation->lp), *upper = lp_upper(relaxation->lp);
    const int *given = structure_in(flips)->given.at;
    for (int place = 0; place < flips->count; place++) {
        int j = given[place];
        bool fixed = lower[j] == upper[j];
        if (!fixed)
            set_add(flips->open, place);
        if ((fixed && lower[j] * relaxation->unit[j] != flips->budgets.rest[place]) !=
            set_has(flips->flipped, place))
            flips_toggle(flips, place);
    }
}

Decision flips_decision(const Flips *flips, int place, bool flipped) {
    int j = structure_in(flips)->given.at[place];
    return rests_low(flips, place) == flipped
               ? (Decision){DECIDE_AT_LEAST, j, structure_in(flips)->upper[j]}
               : (Decision){DECIDE_AT_MOST, j, structure_in(flips)->lower[j]};
}

// What is left if every open flip that makes room is taken.
static double room_in(const Flips *flips, const Budget *budget) {
    double room = budget->room;
    for (int place = 0; place < flips->count; place++)
        if (set_has(flips->flipped, place) ||
            (budget->weight[place] < 0 && set_has(flips->open, place)))
            room -= budget->weight[place];
    return room;
}

static void find_last_flips(Flips *flips, const Budget *budget) {
    double room = room_in(flips, budget), least = INFINITY;
    for (int place = 0; place < flips->count; place++)
        if (set_has(flips->open, place))
            least = lesser(least, budget->weight[place]);
    if (!(least > 0))
        return;
    flips->most_more = (int)lesser(flips->most_more, room / least);
    for (int place = 0; place < flips->count; place++)
        if (set_has(flips->open, place) && budget->weight[place] + least > room)
            set_add(flips->last, place);
}

bool flips_survey(Flips *flips) {
    for (int r = 0; r < flips->budgets.rows.count; r++) {
        const Budget *budget = &flips->budgets.rows.at[r];
        double room = room_in(flips, budget);
        if (room < 0)
            return false;
        for (int place = 0; place < flips->count; place++)
            if (budget->weight[place] > room)
                set_remove(flips->open, place);
    }
    memset(flips->last, 0, (size_t)flips->words * sizeof(Word));
    flips->most_more = flips->count;
    for (int r = 0; r < flips->budgets.rows.count; r++)
        find_last_flips(flips, &flips->budgets.rows.at[r]);
    return true;
}

static void pin(const Flips *flips, Word *pinned) {
    const Structure *structure = structure_in(flips);
    const Response *response = &flips->oracle->response;
    const double *values = lp_values(response->lp);
    memset(pinned, 0, (size_t)flips->words * sizeof(Word));
    for (int s = 0; s < response->form.sides.count; s++) {
        const Side *side = &response->form.sides.at[s];
        if (side->leaders || side_is_met(side, values, flips->limits[s]))
            continue;
        for (int t = 0; t < side->terms.count; t++) {
            Term term = side->terms.at[t];
            const double *worst =
                side_tightens_with(side, term) ? structure->upper : structure->lower;
            if (flips->x[term.variable] != worst[term.variable])
                set_add(pinned, flips->place[term.variable]);
        }
    }
}

static double fixed_cost(const Flips *flips) {
    return response_fixed_cost(&flips->oracle->response, flips->x);
}

double flips_most_cost(const Flips *flips) {
    return (fixed_cost(flips) - flips->oracle->host->cutoff) / structure_in(flips)->opposition;
}

// An unbounded follower has no response, but may have one after a flip.
Answered flips_evaluate(Flips *flips, double cutoff, Word *pinned) {
    Oracle *oracle = flips->oracle;
    Answered answer = {response_solve(&oracle->response, flips->x, flips->x), NAN, -INFINITY,
                       false};
    if (answer.status != LP_OPTIMAL) {
        answer.bound = answer.status == LP_INFEASIBLE ? INFINITY : -INFINITY;
        return answer;
    }
    pin(flips, pinned);
    if (!flips->min_max) {
        answer.bound = oracle_choose(oracle, flips->x, cutoff).bound;
        return answer;
    }
    answer.cost = response_value(&oracle->response);
    answer.bound = fixed_cost(flips) - structure_in(flips)->opposition * answer.cost;
    answer.sampled = true;
    samples_add(&flips->samples, answer.cost, pinned, flips->flipped);
    if (answer.bound < oracle->host->cutoff)
        oracle_choose(oracle, flips->x, oracle->host->incumbent);
    return answer;
}

// While the response stays feasible the follower's cost cannot rise. If nothing is loosened either,
// the cost stays as it is, and the leader picks from fewer optima.
void flips_threats(const Flips *flips, Answered answer, const Word *pinned, Word *threats) {
    for (int w = 0; w < flips->words; w++) {
        Word found = answer.status == LP_INFEASIBLE               ? flips->helping[w]
                     : answer.bound < flips->oracle->host->cutoff ? ~(Word)0
                     : flips->min_max                             ? pinned[w] | flips->gaining[w]
                                      : pinned[w] | flips->gaining[w] | flips->loosening[w];
        threats[w] = found & flips->open[w];
    }
}

// If flips only tighten, nothing below is better than the leader's best among all feasible y.
double flips_bound_of_supersets(Flips *flips, Answered answer) {
    Oracle *oracle = flips->oracle;
    if (flips->any_loosening || answer.status != LP_OPTIMAL)
        return !flips->any_loosening && answer.status == LP_INFEASIBLE ? INFINITY : -INFINITY;
    if (flips->any_gaining || flips->min_max || answer.bound < oracle->host->cutoff)
        return -INFINITY;
    return response_choose(&oracle->response, false, oracle->host->cutoff, oracle->point,
                           oracle->ray)
        .bound;
}
