// The state of an EADP run on the master.
#pragma once

#include "heur/population.h"

typedef enum { STAGE_FOUNDING, STAGE_BREEDING, STAGE_WAITING, STAGE_COEVOLVING, STAGE_DONE } Stage;

typedef struct {
    Breeder breeder;
    const Settings *all_settings;
    EadpSettings settings;
    bool coevolves, searches;
    double bound;
    Individuals population, offspring;
    Individuals reserve; // founders for the next restart
    Bytes searched;      // the point that this generation's local search found
    Archive archive;
    // int64_t throughout, so that a checkpoint can list them
    int64_t stage, generation, turn, awaited, evaluations, archive_hits, coea_runs, unused,
        stagnant, restarts;
    double best, leading; // the fitness before this generation, and with it
    Bytes leading_offer;
} Evolution;

void evolution_pack(const Evolution *evolution, Bytes *bytes);
void evolution_unpack(Evolution *evolution, ByteReader *reader);
void evolution_free(Evolution *evolution);
