#include "heur/evolution.h"

#define WHOLE_FIELDS(e)                                                                       \
    {                                                                                         \
        &(e)->stage, &(e)->generation, &(e)->turn, &(e)->awaited, &(e)->evaluations,          \
            &(e)->archive_hits, &(e)->coea_runs, &(e)->unused, &(e)->stagnant, &(e)->restarts \
    }

void evolution_pack(const Evolution *evolution, Bytes *bytes) {
    const int64_t *fields[] = WHOLE_FIELDS(evolution);
    const Individuals *groups[] = {&evolution->population, &evolution->offspring,
                                   &evolution->reserve};
    for (int f = 0; f < COUNT_OF(fields); f++)
        bytes_put_int(bytes, *fields[f]);
    bytes_put_int(bytes, (int64_t)evolution->breeder.random.state);
    bytes_put_double(bytes, evolution->best);
    bytes_put_double(bytes, evolution->leading);
    bytes_put_bytes(bytes, &evolution->leading_offer);
    bytes_put_bytes(bytes, &evolution->searched);
    for (int g = 0; g < COUNT_OF(groups); g++) {
        bytes_put_int(bytes, groups[g]->count);
        for (int i = 0; i < groups[g]->count; i++)
            individual_pack(&evolution->breeder, &groups[g]->at[i], bytes);
    }
    bytes_put_int(bytes, evolution->archive.count);
    for (int r = 0; r < evolution->archive.count; r++) {
        bytes_put_int(bytes, (int64_t)evolution->archive.at[r].key);
        bytes_put_double(bytes, evolution->archive.at[r].fitness);
    }
}

void evolution_unpack(Evolution *evolution, ByteReader *reader) {
    int64_t *fields[] = WHOLE_FIELDS(evolution);
    Individuals *groups[] = {&evolution->population, &evolution->offspring, &evolution->reserve};
    for (int f = 0; f < COUNT_OF(fields); f++)
        *fields[f] = bytes_get_int(reader);
    evolution->breeder.random.state = (uint64_t)bytes_get_int(reader);
    evolution->best = bytes_get_double(reader);
    evolution->leading = bytes_get_double(reader);
    evolution->leading_offer = bytes_get_bytes(reader);
    evolution->searched = bytes_get_bytes(reader);
    for (int g = 0; g < COUNT_OF(groups); g++)
        for (int64_t left = bytes_get_int(reader); left > 0; left--)
            PUSH(*groups[g], individual_unpack(&evolution->breeder, reader));
    for (int64_t left = bytes_get_int(reader); left > 0; left--) {
        uint64_t key = (uint64_t)bytes_get_int(reader);
        PUSH(evolution->archive, (Record){key, bytes_get_double(reader)});
    }
}

void evolution_free(Evolution *evolution) {
    individuals_clear(&evolution->population);
    individuals_clear(&evolution->offspring);
    free(evolution->population.at);
    individuals_clear(&evolution->reserve);
    free(evolution->reserve.at);
    free(evolution->searched.data);
    free(evolution->offspring.at);
    free(evolution->archive.at);
    free(evolution->leading_offer.data);
    breeder_free(&evolution->breeder);
    free(evolution);
}
