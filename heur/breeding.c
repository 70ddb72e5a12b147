#include "heur/breeding.h"

#include "base/hash.h"
#include "lp/walk.h"
#include "relaxation/descent.h"

#include <string.h>

enum { MUTATION_TRIES = 10, STEPS_PER_GENE = 20 };

void breeder_init(Breeder *breeder, const Problem *problem, const Settings *settings) {
    *breeder = (Breeder){.host = idle_host(), .random = {(uint64_t)settings->seed}};
    kkt_build(&breeder->kkt, problem, settings, &breeder->host,
              (RelaxationShape){.without_curves = true});
    breeder->genes = lp_variables(breeder->kkt.lp[DUAL]);
    breeder->pairs = breeder->kkt.pairs.count;
    breeder->candidates = NEW(int, breeder->genes);
    if (!settings->as_published)
        return;
    breeder->first_basis = NEW(uint8_t, breeder->genes);
    lp_solve(breeder->kkt.lp[DUAL], INFINITY);
    lp_get_basis(breeder->kkt.lp[DUAL], breeder->first_basis);
}

void breeder_free(Breeder *breeder) {
    kkt_free(&breeder->kkt);
    free(breeder->candidates);
    free(breeder->first_basis);
}

static Individual blank(const Breeder *breeder) {
    uint8_t *block = NEW(uint8_t, breeder->genes + breeder->pairs);
    return (Individual){block, block + breeder->genes, 0, NAN};
}

static uint64_t key_of(const Breeder *breeder, const Individual *individual) {
    return breeder->first_basis ? hash_bytes(individual->basis, (size_t)breeder->genes)
                                : hash_bytes(individual->face, (size_t)breeder->pairs);
}

static Individual present_individual(Breeder *breeder) {
    Individual individual = blank(breeder);
    lp_get_basis(breeder->kkt.lp[DUAL], individual.basis);
    for (int p = 0; p < breeder->pairs; p++)
        individual.face[p] = kkt_multiplier(&breeder->kkt, p) > LP_FEASIBILITY;
    individual.key = key_of(breeder, &individual);
    return individual;
}

static int steepest_gene(const Breeder *breeder) {
    int steepest = -1;
    double best = 0;
    for (int k = 0; k < breeder->genes; k++) {
        double gain = lp_gain(breeder->kkt.lp[DUAL], k);
        steepest = gain > best ? k : steepest;
        best = gain > best ? gain : best;
    }
    return steepest;
}

static void found_at_measured_slacks(Breeder *breeder, Individuals *founders) {
    Kkt *kkt = &breeder->kkt;
    kkt_price_dual(kkt);
    if (breeder->first_basis)
        lp_set_basis(kkt->lp[DUAL], breeder->first_basis, true);
    lp_begin_walk(kkt->lp[DUAL]);
    Individual before = {0};
    for (int steps = 0, gene;
         steps < STEPS_PER_GENE * breeder->genes && (gene = steepest_gene(breeder)) >= 0; steps++) {
        if (breeder->first_basis && before.basis)
            PUSH(*founders, before);
        else
            free(before.basis);
        before = present_individual(breeder);
        if (isinf(lp_step(kkt->lp[DUAL], gene)))
            break;
    }
    PUSH(*founders, present_individual(breeder));
    if (before.basis)
        PUSH(*founders, before);
}

void breed_founders_at(Breeder *breeder, const double *point, Individuals *founders) {
    kkt_measure_point(&breeder->kkt, point);
    found_at_measured_slacks(breeder, founders);
}

void breed_founder_at(Breeder *breeder, const double *point, Individuals *founders) {
    kkt_measure_point(&breeder->kkt, point);
    kkt_solve_dual(&breeder->kkt);
    PUSH(*founders, present_individual(breeder));
}

bool breed_founders(Breeder *breeder, bool first, Individuals *founders) {
    double *point = NEW(double, breeder->kkt.problem->variables.count);
    first = first && !breeder->first_basis;
    bool found = first || descent_start(&breeder->kkt.primal, &breeder->random, point);
    if (first)
        found_at_measured_slacks(breeder, founders);
    else if (found)
        breed_founders_at(breeder, point, founders);
    free(point);
    return found;
}

static bool can_enter(const Breeder *breeder, int gene) {
    const Lp *lp = breeder->kkt.lp[DUAL];
    return !lp_is_basic(lp, gene) && lp_lower(lp)[gene] < lp_upper(lp)[gene];
}

// The basic genes of `other` that could enter; with `mirrored`, those of its mirror image.
static int list_candidates(Breeder *breeder, const Individual *other, bool mirrored) {
    int count = 0;
    for (int k = 0; k < breeder->genes; k++)
        if (can_enter(breeder, k) &&
            (!other || other->basis[mirrored ? breeder->genes - 1 - k : k] == PLACE_BASIC))
            breeder->candidates[count++] = k;
    return count;
}

static int draw_candidate(Breeder *breeder, int count) {
    int at = random_between(&breeder->random, 0, count - 1), gene = breeder->candidates[at];
    breeder->candidates[at] = breeder->candidates[count - 1];
    return gene;
}

Individual breed_crossover(Breeder *breeder, const Individual *parent, const Individual *other) {
    Lp *lp = breeder->kkt.lp[DUAL];
    lp_set_basis(lp, parent->basis, false);
    int count = list_candidates(breeder, other, false);
    if (!count)
        count = list_candidates(breeder, other, true);
    for (int left = count ? random_between(&breeder->random, 1, count) : 0; left > 0; left--)
        lp_step(lp, draw_candidate(breeder, count--));
    return present_individual(breeder);
}

// An edge without an end gives no basis, so another variable is drawn.
Individual breed_mutation(Breeder *breeder, const Individual *parent) {
    Lp *lp = breeder->kkt.lp[DUAL];
    lp_set_basis(lp, parent->basis, false);
    int count = list_candidates(breeder, NULL, false);
    for (int tries = 0; count && tries < MUTATION_TRIES; tries++)
        if (isfinite(lp_step(lp, draw_candidate(breeder, count--))))
            break;
    return present_individual(breeder);
}

void breeder_refresh(Breeder *breeder, const Individual *at) {
    Kkt *kkt = &breeder->kkt;
    memset(kkt_costs(kkt, DUAL), 0, (size_t)breeder->genes * sizeof(double));
    lp_set_costs(kkt->lp[DUAL], kkt_costs(kkt, DUAL));
    lp_set_basis(kkt->lp[DUAL], at->basis, true);
}

void individual_pack(const Breeder *breeder, const Individual *individual, Bytes *bytes) {
    bytes_put_quarters(bytes, individual->basis, breeder->genes + breeder->pairs);
    bytes_put_double(bytes, individual->fitness);
}

Individual individual_unpack(const Breeder *breeder, ByteReader *reader) {
    Individual individual = blank(breeder);
    bytes_get_quarters(reader, individual.basis, breeder->genes + breeder->pairs);
    individual.key = key_of(breeder, &individual);
    individual.fitness = bytes_get_double(reader);
    return individual;
}

void individuals_clear(Individuals *individuals) {
    while (individuals->count)
        free(individuals->at[--individuals->count].basis);
}
