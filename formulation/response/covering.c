#include "formulation/response/covering.h"

#include "base/numeric.h"
#include "enum/tree/node.h"
#include "formulation/response/flips.h"
#include "relaxation/witness.h"

#include <string.h>

// A flip that must be branched on, and what the x with it is worth.
typedef struct {
    int place;
    double value;
} Child;

// What is known of one x. It serves the nodes below that only rule flips out.
typedef struct {
    int flips;      // -1 before any plan
    int first, end; // its children
    double bound;   // for every x that takes none of them
} Agenda;

struct Covering {
    Flips flips;
    LIST(Agenda) plans; // one for each push
    LIST(Child) children;
    Word *threats, *pinned;
    double closed_bound; // of the children that the latest plan has settled
    Indices settled;
};

bool covering_fits(const Structure *structure, const Budgets *budgets) {
    return budgets->listed && !structure->problem->objective.nonlinear.count;
}

Covering *covering_new(Oracle *oracle) {
    Covering *covering = NEW(Covering, 1);
    flips_init(&covering->flips, oracle);
    covering->threats = NEW(Word, covering->flips.words);
    covering->pinned = NEW(Word, covering->flips.words);
    PUSH(covering->plans, (Agenda){.flips = -1});
    return covering;
}

void covering_free(Covering *covering) {
    if (!covering)
        return;
    flips_free(&covering->flips);
    free(covering->plans.at);
    free(covering->children.at);
    free(covering->settled.at);
    free(covering->threats);
    free(covering->pinned);
    free(covering);
}

static Agenda *top(const Covering *covering) {
    return &covering->plans.at[covering->plans.count - 1];
}

void covering_push(Covering *covering) {
    Agenda plan = *top(covering);
    PUSH(covering->plans, plan);
    response_push(&covering->flips.oracle->response);
}

void covering_pop(Covering *covering) {
    covering->plans.count--;
    covering->children.count = top(covering)->end;
    response_pop(&covering->flips.oracle->response);
}

void covering_prepare(Covering *covering) {
    Flips *flips = &covering->flips;
    response_solve(&flips->oracle->response, flips->x, flips->x);
}

static void settle(Covering *covering, int place, double bound) {
    set_remove(covering->threats, place);
    set_remove(covering->flips.open, place);
    covering->closed_bound = lesser(covering->closed_bound, bound);
    PUSH(covering->settled, place);
}

// After a last flip nothing else is affordable, so it alone must spoil every good response.
static void settle_last_flips(Covering *covering, const Word *pinned, double bound) {
    const Flips *flips = &covering->flips;
    for (int w = 0; w < flips->words; w++)
        for (Word left = covering->threats[w] & flips->last[w] & ~pinned[w] & ~flips->gaining[w];
             left; left &= left - 1)
            settle(covering, w * WORD_BITS + __builtin_ctzll(left), bound);
}

static bool is_empty(const Flips *flips, const Word *set) {
    Word any = 0;
    for (int w = 0; w < flips->words; w++)
        any |= set[w];
    return !any;
}

static int count_open(const Flips *flips, const Word *set) {
    int count = 0;
    for (int w = 0; w < flips->words; w++)
        count += set[w] ? __builtin_popcountll(set[w] & flips->open[w]) : 0;
    return count;
}

// A cutoff of minus infinity keeps any point from being offered.
double covering_estimate(const Structure *structure, const Settings *settings) {
    TaskHost host = idle_host();
    host.cutoff = host.incumbent = -INFINITY;
    Oracle oracle;
    oracle_init(&oracle, structure, settings, &host);
    Covering *covering = covering_new(&oracle);
    Flips *flips = &covering->flips;
    memset(flips->open, 0xff, (size_t)flips->words * sizeof(Word));
    Answered answer = flips_evaluate(flips, -INFINITY, covering->pinned);
    flips_threats(flips, answer, covering->pinned, covering->threats);
    double count = 1, threats = count_open(flips, covering->threats);
    for (int flip = 1; flip <= flips->budgets.most_flips; flip++)
        count *= greater(threats / flip, 1);
    count = answer.status == LP_OPTIMAL ? lesser(count, flips->budgets.choices)
                                        : flips->budgets.choices;
    covering_free(covering);
    oracle_free(&oracle);
    return count;
}

// The good sample with the fewest threats takes the place of the node's own response. True if some
// that share no threat need more flips than are left.
static bool use_samples(Covering *covering, double *bound) {
    Flips *flips = &covering->flips;
    double most = flips_most_cost(flips), cutoff = flips->oracle->host->cutoff;
    int fewest = count_open(flips, covering->threats), disjoint = 0;
    Word *used = covering->pinned;
    memset(used, 0, (size_t)flips->words * sizeof(Word));
    for (int s = 0; s < flips->samples.count; s++) {
        const Word *pinned = samples_pinned(&flips->samples, s, most, flips->flipped);
        if (!pinned)
            continue;
        settle_last_flips(covering, pinned, cutoff);
        if (flips->most_more == 1 && is_empty(flips, covering->threats))
            return false;
        bool apart = !flips->any_gaining;
        for (int w = 0; w < flips->words && apart; w++)
            apart = !(used[w] & pinned[w] & flips->open[w]);
        for (int w = 0; w < flips->words && apart; w++)
            used[w] |= pinned[w];
        if ((disjoint += apart) > flips->most_more)
            return true;
        if (flips->most_more > 1 && count_open(flips, pinned) < fewest) {
            fewest = count_open(flips, pinned);
            *bound = cutoff;
            for (int w = 0; w < flips->words; w++)
                covering->threats[w] = (pinned[w] | flips->gaining[w]) & flips->open[w];
        }
    }
    return false;
}

// False if the solve was interrupted.
static bool probe(Covering *covering, int place) {
    Flips *flips = &covering->flips;
    TaskHost *host = flips->oracle->host;
    bool last = set_has(flips->last, place);
    response_push(&flips->oracle->response);
    flips_toggle(flips, place);
    Answered answer = flips_evaluate(flips, last ? host->cutoff : INFINITY, covering->pinned);
    double bound = last ? answer.bound : flips_bound_of_supersets(flips, answer);
    flips_toggle(flips, place);
    response_pop(&flips->oracle->response);
    if (answer.status == LP_INTERRUPTED)
        return false;
    if (bound >= host->cutoff)
        settle(covering, place, bound);
    else
        PUSH(covering->children, (Child){place, answer.bound});
    if (answer.sampled && !set_has(covering->pinned, place) &&
        answer.cost <= flips_most_cost(flips)) {
        set_add(covering->pinned, place);
        settle_last_flips(covering, covering->pinned, host->cutoff);
    }
    return !host_interrupted(host);
}

static int by_value(const void *first, const void *second) {
    const Child *a = first, *b = second;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                                : a->place - b->place;
}

static bool plan_children(Covering *covering, Agenda *plan) {
    Flips *flips = &covering->flips;
    plan->first = plan->end = covering->children.count;
    covering->closed_bound = INFINITY;
    covering->settled.count = 0;
    Answered answer = flips_evaluate(flips, flips->oracle->host->cutoff, covering->pinned);
    if (answer.status == LP_INTERRUPTED)
        return false;
    plan->bound = answer.bound;
    flips_threats(flips, answer, covering->pinned, covering->threats);
    if (flips->min_max && use_samples(covering, &plan->bound)) {
        plan->bound = flips->oracle->host->cutoff;
        return true;
    }
    for (int place = 0; place < flips->count; place++)
        if (set_has(covering->threats, place) && !probe(covering, place))
            return false;
    plan->end = covering->children.count;
    if (plan->end > plan->first)
        qsort(covering->children.at + plan->first, (size_t)(plan->end - plan->first), sizeof(Child),
              by_value);
    return true;
}

static bool is_decided(const Search *search, const Flips *flips, int place) {
    int j = flips->oracle->structure->given.at[place];
    return relaxation_lower(search->relaxation, j) == relaxation_upper(search->relaxation, j);
}

// A node that ends here needs no record of the flips that it has ruled out.
static Outcome make_plan(Covering *covering, Search *search) {
    Flips *flips = &covering->flips;
    Agenda *plan = top(covering);
    if (!flips_survey(flips)) {
        witness_check_prune(search->relaxation, &search->tree.path, "the budget");
        return NODE_CLOSED;
    }
    bool finished = plan_children(covering, plan);
    plan->flips = finished ? flips->flip_count : -1;
    report_close(&search->tree.host->report, covering->closed_bound);
    if (!finished || plan->end > plan->first || plan->bound < search->tree.host->cutoff)
        for (int s = 0; s < covering->settled.count; s++)
            tree_force(&search->tree, flips_decision(flips, covering->settled.at[s], false));
    return finished ? NODE_OPEN : NODE_INTERRUPTED;
}

Outcome covering_examine(Covering *covering, Search *search) {
    Flips *flips = &covering->flips;
    Agenda *plan = top(covering);
    flips_read(flips, search->relaxation);
    Outcome outcome = plan->flips == flips->flip_count ? NODE_OPEN : make_plan(covering, search);
    if (outcome != NODE_OPEN)
        return outcome;
    while (plan->first < plan->end &&
           is_decided(search, flips, covering->children.at[plan->first].place))
        plan->first++;
    if (plan->first < plan->end) {
        int place = covering->children.at[plan->first].place;
        return split_on(search, (Branch){flips_decision(flips, place, true),
                                         flips_decision(flips, place, false)});
    }
    if (plan->bound < search->tree.host->cutoff)
        return NODE_OPEN;
    witness_check_prune(search->relaxation, &search->tree.path, "a response");
    report_close(&search->tree.host->report, plan->bound);
    return NODE_CLOSED;
}
