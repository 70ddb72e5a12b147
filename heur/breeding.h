// EADP's chromosomes, the feasible bases of the follower's dual, and the pivots that breed them.
#pragma once

#include "base/random.h"
#include "formulation/kkt/solve.h"

typedef struct {
    uint8_t *basis; // a Place for each variable of the dual block
    uint8_t *face; // by pair: 1 where the multiplier is positive. The fitness depends on this alone
    uint64_t key;  // the hash of the face, or as published of the basis
    double fitness; // NaN until known; infinite if the face is empty
} Individual;

typedef LIST(Individual) Individuals;

typedef struct {
    TaskHost host;
    Kkt kkt;
    Random random;
    int genes, pairs;
    int *candidates;
    uint8_t *first_basis; // as published: where each simplex path starts; otherwise NULL
} Breeder;

// The breeder must stay where it is until breeder_free.
void breeder_init(Breeder *breeder, const Problem *problem, const Settings *settings);
void breeder_free(Breeder *breeder);

// Appends the last two bases of the follower's simplex path at some x; the first x is the
// relaxation's. As published it appends them all, and every x is random.
// False if there is no such x.
bool breed_founders(Breeder *breeder, bool first, Individuals *founders);
void breed_founders_at(Breeder *breeder, const double *point, Individuals *founders);
// Only the optimal basis.
void breed_founder_at(Breeder *breeder, const double *point, Individuals *founders);
// Some of the other parent's basic variables enter, by the minimum ratio rule.
Individual breed_crossover(Breeder *breeder, const Individual *parent, const Individual *other);
// One variable, drawn at random, enters.
Individual breed_mutation(Breeder *breeder, const Individual *parent);
// Recomputes the basis from the data, so that no rounding outlives a generation.
void breeder_refresh(Breeder *breeder, const Individual *at);

void individual_pack(const Breeder *breeder, const Individual *individual, Bytes *bytes);
Individual individual_unpack(const Breeder *breeder, ByteReader *reader);
void individuals_clear(Individuals *individuals);
