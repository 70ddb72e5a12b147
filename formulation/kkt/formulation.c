#include "formulation/kkt/formulation.h"

#include "formulation/kkt/solve.h"
#include "formulation/prices/formulation.h"
#include "relaxation/curves.h"

// From here on the root may outlast a time limit, so a point is looked for first.
enum { LARGE_ROWS = 1000 };

static void release(void *self) {
    KktFormulation *own = self;
    kkt_free(&own->kkt);
    free(own->penalties);
    free(own);
}

static void push(void *kkt) {
    lp_push(((Kkt *)kkt)->lp[DUAL]);
}

static void pop(void *kkt) {
    lp_pop(((Kkt *)kkt)->lp[DUAL]);
}

static int room(const void *kkt) {
    return lp_room(((const Kkt *)kkt)->lp[DUAL]);
}

static void apply(void *kkt, Decision decision) {
    kkt_apply_to_dual(kkt, decision);
}

static void prepare(void *self, Search *search) {
    KktFormulation *own = self;
    Kkt *kkt = &own->kkt;
    if (kkt->pairs.count && lp_data(kkt->lp[PRIMAL])->rows.count >= LARGE_ROWS &&
        kkt->host->incumbent == INFINITY)
        try_any_response(kkt);
    curves_bound(&kkt->primal);
    kkt_solve_root(kkt);
    if (own->cuts_root)
        cut_root(own, search);
}

// The dual block's objective says nothing of the leader's, so only infeasibility rules a child out.
static Move slack_move(void *self, int pair) {
    const Kkt *kkt = self;
    const Slack *slack = &kkt->pairs.at[pair].slack[DUAL];
    return (Move){kkt->lp[DUAL], slack->variable, slack->bound, INFINITY};
}

static void enter_face(void *kkt) {
    kkt_enter_face(kkt);
}

Formulation kkt_formulation(const Problem *problem, const Settings *settings, TaskHost *host,
                            bool cuts_root) {
    static const FormulationOperations exact = {
        release,         push,      pop, room, apply, prepare, NULL, inspect_pairs, slack_move,
        try_nearby_face, enter_face};
    static const FormulationOperations local = {
        release, push,       pop,  room, apply, prepare, examine_node_locally,
        NULL,    slack_move, NULL, NULL};
    if (!follower_is_plain(problem))
        return prices_formulation(problem, settings, host);
    KktFormulation *own = NEW(KktFormulation, 1);
    Relaxation *primal = &own->kkt.primal;
    kkt_build(&own->kkt, problem, settings, host,
              (RelaxationShape){.without_curves = problem_size(problem).nonlinear_rows > 0});
    bool bounds_hold = primal->kind != CLASS_GENERAL && !primal->nonlinear_rows;
    own->cuts_root = cuts_root && bounds_hold && primal->kind == CLASS_LINEAR;
    own->penalties = NEW(double, own->kkt.pairs.count);
    own->random = (Random){(uint64_t)settings->seed};
    own->last_cutoff = INFINITY;
    return (Formulation){"kkt", primal, own, bounds_hold ? &exact : &local};
}
