// The master's side of EADP. All random choices are made here, in an order that no message's timing
// can change, and a fitness depends on its face alone. So the rank count has no effect on the
// result.
#include "heur/eadp_director.h"

#include "base/numeric.h"
#include "heur/population.h"

enum { TINY_FOLLOWER = 10, FOUNDER_TRIES = 4, LARGEST_BATCH = 8 };

typedef enum { STAGE_FOUNDING, STAGE_BREEDING, STAGE_WAITING, STAGE_COEVOLVING, STAGE_DONE } Stage;

typedef struct {
    Breeder breeder;
    const Settings *all_settings;
    EadpSettings settings;
    bool coevolves;
    double bound;
    Individuals population, offspring;
    Archive archive;
    // int64_t throughout, so that a checkpoint can list them
    int64_t stage, generation, turn, awaited, evaluations, archive_hits, coea_runs, leading_place,
        stagnant, restarts;
    double best, leading; // offered so far, and the best since then
    Bytes leading_offer;
} Evolution;

// The paper's values for its Group I, or else for its Group II.
static EadpSettings complete_settings(EadpSettings settings, const Problem *problem) {
    ProblemSize size = problem_size(problem);
    bool tiny = size.variables[FOLLOWER] + size.rows[FOLLOWER] <= TINY_FOLLOWER;
    settings.population = settings.population >= 0 ? settings.population : tiny ? 5 : 50;
    settings.elite = settings.elite >= 0
                         ? settings.elite
                         : (int64_t)lesser(tiny ? 2 : 10, (double)settings.population);
    settings.archive = settings.archive >= 0 ? settings.archive : tiny ? 20 : 200;
    settings.generations = settings.generations >= 0 ? settings.generations : tiny ? 20 : 5000;
    return settings;
}

static void *open_evolution(const Problem *problem, const Settings *settings) {
    Evolution *evolution = NEW(Evolution, 1);
    ObjectiveClass kind = objective_class(problem);
    *evolution = (Evolution){.all_settings = settings,
                             .settings = complete_settings(settings->eadp, problem),
                             .coevolves = (kind != CLASS_LINEAR && kind != CLASS_CONVEX) ||
                                          problem_size(problem).nonlinear_rows,
                             .best = INFINITY,
                             .leading = INFINITY};
    breeder_init(&evolution->breeder, problem, settings);
    evolution->bound = kkt_solve_root(&evolution->breeder.kkt);
    return evolution;
}

static Individuals *under_evaluation(Evolution *evolution) {
    return evolution->stage == STAGE_COEVOLVING ? &evolution->population : &evolution->offspring;
}

static void request(Evolution *evolution, Task *task, EadpTask kind, int place) {
    if (!task->payload.size) {
        *task = (Task){.bound = evolution->bound};
        bytes_put_int(&task->payload, kind);
        bytes_put_double(&task->payload, evolution->best);
    }
    bytes_put_int(&task->payload, place);
    bytes_put_quarters(&task->payload, under_evaluation(evolution)->at[place].face,
                       evolution->breeder.pairs);
    evolution->awaited++;
}

static const Individual *first_with_key(const Individuals *individuals, uint64_t key) {
    const Individual *found = individuals->at;
    while (found->key != key)
        found++;
    return found;
}

// True if the offspring needs an evaluation, which is then part of the batch.
static bool look_up(Evolution *evolution, int place, Task *batch) {
    Individual *child = &evolution->offspring.at[place];
    const Record *record = archive_find(&evolution->archive, child->key);
    if (record)
        child->fitness = record->fitness;
    bool known = record || first_with_key(&evolution->offspring, child->key) != child;
    *(known ? &evolution->archive_hits : &evolution->evaluations) += 1;
    if (!known)
        request(evolution, batch, EADP_EVALUATE, place);
    return !known;
}

// Each turn of founding tries one x. False once the population is full.
static bool found_more(Evolution *evolution) {
    int64_t turn = evolution->turn++, size = evolution->settings.population;
    Individuals *founders = &evolution->offspring;
    int distinct = 0;
    for (int i = 0; i < founders->count; i++)
        distinct += first_with_key(founders, founders->at[i].key) == &founders->at[i];
    return distinct < size && turn < FOUNDER_TRIES * size &&
           breed_founders(&evolution->breeder, turn == 0, founders);
}

// Each individual has a turn at mutation, and at crossover with a random partner.
static bool breed_more(Evolution *evolution) {
    Breeder *breeder = &evolution->breeder;
    const Individuals *population = &evolution->population;
    if (evolution->turn >= population->count)
        return false;
    const Individual *parent = &population->at[evolution->turn++];
    if (random_unit(&breeder->random) < evolution->settings.mutation)
        PUSH(evolution->offspring, breed_mutation(breeder, parent));
    if (random_unit(&breeder->random) < evolution->settings.crossover) {
        const Individual *other =
            &population->at[random_between(&breeder->random, 0, population->count - 1)];
        PUSH(evolution->offspring, breed_crossover(breeder, parent, other));
    }
    return true;
}

// One batch at a time, so that workers evaluate while the master breeds on.
static void breed_batch(Evolution *evolution, Plan *plan) {
    double share = (double)(evolution->settings.population - evolution->turn) / (3.0 * plan->ranks);
    Task batch = {0};
    for (int wanted = (int)clamp(share, 1, LARGEST_BATCH);
         wanted > 0 && evolution->stage != STAGE_WAITING;) {
        int place = evolution->offspring.count;
        if (!(evolution->stage == STAGE_FOUNDING ? found_more(evolution) : breed_more(evolution)))
            evolution->stage = STAGE_WAITING;
        for (; place < evolution->offspring.count; place++)
            wanted -= look_up(evolution, place, &batch);
    }
    if (batch.payload.size)
        PUSH(plan->report.spawned, batch);
}

static void offer_leader(Evolution *evolution, Plan *plan) {
    if (evolution->leading >= evolution->best)
        return;
    evolution->best = evolution->leading;
    Task offer = {.bound = evolution->bound, .tier = -1};
    bytes_put_int(&offer.payload, EADP_OFFER);
    bytes_put_raw(&offer.payload, evolution->leading_offer.data, evolution->leading_offer.size);
    PUSH(plan->report.spawned, offer);
}

// The best individual and others drawn from the population, whose order is random past the elite.
static void start_coevolution(Evolution *evolution, Plan *plan) {
    int count = evolution->population.count;
    int first = random_between(&evolution->breeder.random, 0, count - 1);
    Task task = {0};
    evolution->stage = STAGE_COEVOLVING;
    evolution->coea_runs++;
    for (int n = 0; n < evolution->settings.coea_faces && n < count; n++)
        request(evolution, &task, EADP_COEVOLVE, n ? 1 + (first + n) % (count - 1) : 0);
    PUSH(plan->report.spawned, task);
}

static void select_and_watch(Evolution *evolution) {
    const EadpSettings *settings = &evolution->settings;
    Individuals *population = &evolution->population;
    double before = population->count ? population->at[0].fitness : INFINITY;
    select_survivors(population, &evolution->offspring, settings->population, settings->elite,
                     &evolution->breeder.random);
    bool improved = population->count &&
                    population->at[0].fitness < settings_cutoff(evolution->all_settings, before);
    evolution->stagnant = improved ? 0 : evolution->stagnant + 1;
}

static void begin_generation(Evolution *evolution) {
    evolution->stage = STAGE_BREEDING;
    evolution->generation++;
    evolution->turn = 0;
    breeder_refresh(&evolution->breeder, &evolution->population.at[0]);
    if (!evolution->settings.restart || evolution->stagnant < evolution->settings.restart)
        return;
    individuals_clear(&evolution->population);
    evolution->stage = STAGE_FOUNDING;
    evolution->turn = 1;
    evolution->restarts++;
}

static void end_generation(Evolution *evolution, Plan *plan) {
    const EadpSettings *settings = &evolution->settings;
    Individuals *offspring = &evolution->offspring;
    for (int i = 0; i < offspring->count; i++)
        offspring->at[i].fitness = first_with_key(offspring, offspring->at[i].key)->fitness;
    archive_merge(&evolution->archive, under_evaluation(evolution), settings->archive,
                  &evolution->breeder.random);
    offer_leader(evolution, plan);
    if (evolution->stage == STAGE_WAITING) {
        select_and_watch(evolution);
        if (evolution->coevolves && evolution->generation && evolution->population.count &&
            evolution->generation % settings->coea_interval == 0) {
            start_coevolution(evolution, plan);
            return;
        }
    }
    bool proven = settings_cutoff(evolution->all_settings, evolution->best) <= evolution->bound;
    if (proven || evolution->generation >= settings->generations || !evolution->population.count)
        evolution->stage = STAGE_DONE;
    else
        begin_generation(evolution);
}

static bool plan_generation(void *state, Plan *plan) {
    Evolution *evolution = state;
    bool waits = evolution->stage == STAGE_WAITING || evolution->stage == STAGE_COEVOLVING;
    if (evolution->stage == STAGE_DONE || evolution->bound == INFINITY ||
        (waits && evolution->awaited))
        return false;
    if (waits)
        end_generation(evolution, plan);
    if (evolution->stage <= STAGE_BREEDING)
        breed_batch(evolution, plan);
    return true;
}

static void absorb(void *state, ByteReader *note) {
    Evolution *evolution = state;
    Individuals *individuals = under_evaluation(evolution);
    int place = bytes_get_index(note, individuals->count);
    double fitness = bytes_get_double(note);
    Bytes offer = bytes_get_bytes(note);
    individuals->at[place].fitness = fmin(individuals->at[place].fitness, fitness);
    evolution->awaited--;
    if (offer.size && (fitness < evolution->leading ||
                       (fitness == evolution->leading && place < evolution->leading_place))) {
        Bytes old = evolution->leading_offer;
        evolution->leading_offer = offer;
        evolution->leading = fitness;
        evolution->leading_place = place;
        offer = old;
    }
    free(offer.data);
}

static double bound(const void *state) {
    return ((const Evolution *)state)->bound;
}

static Figures figures(const void *state, const Counters *counters) {
    (void)counters;
    const Evolution *evolution = state;
    return (Figures){{{"generations", (double)evolution->generation},
                      {"evaluations", (double)evolution->evaluations},
                      {"archive_hits", (double)evolution->archive_hits},
                      {"coea_runs", (double)evolution->coea_runs},
                      {"restarts", (double)evolution->restarts}}};
}

#define WHOLE_FIELDS(e)                                                               \
    {                                                                                 \
        &(e)->stage, &(e)->generation, &(e)->turn, &(e)->awaited, &(e)->evaluations,  \
            &(e)->archive_hits, &(e)->coea_runs, &(e)->leading_place, &(e)->stagnant, \
            &(e)->restarts                                                            \
    }

static void pack(const void *state, Bytes *bytes) {
    const Evolution *evolution = state;
    const int64_t *fields[] = WHOLE_FIELDS(evolution);
    const Individuals *groups[] = {&evolution->population, &evolution->offspring};
    for (int f = 0; f < COUNT_OF(fields); f++)
        bytes_put_int(bytes, *fields[f]);
    bytes_put_int(bytes, (int64_t)evolution->breeder.random.state);
    bytes_put_double(bytes, evolution->best);
    bytes_put_double(bytes, evolution->leading);
    bytes_put_bytes(bytes, &evolution->leading_offer);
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

static void unpack(void *state, ByteReader *reader) {
    Evolution *evolution = state;
    int64_t *fields[] = WHOLE_FIELDS(evolution);
    Individuals *groups[] = {&evolution->population, &evolution->offspring};
    for (int f = 0; f < COUNT_OF(fields); f++)
        *fields[f] = bytes_get_int(reader);
    evolution->breeder.random.state = (uint64_t)bytes_get_int(reader);
    evolution->best = bytes_get_double(reader);
    evolution->leading = bytes_get_double(reader);
    evolution->leading_offer = bytes_get_bytes(reader);
    for (int g = 0; g < COUNT_OF(groups); g++)
        for (int64_t left = bytes_get_int(reader); left > 0; left--)
            PUSH(*groups[g], individual_unpack(&evolution->breeder, reader));
    for (int64_t left = bytes_get_int(reader); left > 0; left--) {
        uint64_t key = (uint64_t)bytes_get_int(reader);
        PUSH(evolution->archive, (Record){key, bytes_get_double(reader)});
    }
    // A finished run goes on if more generations are asked for now.
    if (evolution->stage == STAGE_DONE && evolution->population.count &&
        evolution->generation < evolution->settings.generations)
        begin_generation(evolution);
}

static void close_evolution(void *state) {
    Evolution *evolution = state;
    individuals_clear(&evolution->population);
    individuals_clear(&evolution->offspring);
    free(evolution->population.at);
    free(evolution->offspring.at);
    free(evolution->archive.at);
    free(evolution->leading_offer.data);
    breeder_free(&evolution->breeder);
    free(evolution);
}

const Director EADP_DIRECTOR = {open_evolution, plan_generation, absorb,         bound, figures,
                                pack,           unpack,          close_evolution};
