// The master's side of EADP. All random choices are made here, in an order that no message's timing
// can change, and a fitness depends on its face alone. So the rank count has no effect on the
// result.
#include "heur/eadp_director.h"

#include "base/numeric.h"
#include "formulation/kkt/face_walk.h"
#include "heur/evolution.h"

enum { TINY_FOLLOWER = 10, FOUNDER_TRIES = 4, LARGEST_BATCH = 4 };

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
    evolution->settings.restart *= !settings->as_published;
    breeder_init(&evolution->breeder, problem, settings);
    evolution->bound = kkt_solve_root(&evolution->breeder.kkt);
    evolution->searches = evolution->settings.restart && can_walk_faces(&evolution->breeder.kkt);
    return evolution;
}

static Individuals *under_evaluation(Evolution *evolution) {
    return evolution->stage == STAGE_COEVOLVING ? &evolution->population : &evolution->offspring;
}

// Past the elite, selection is random. So an offspring that is worse than its last needs no value,
// now or later: the elite only improves until a restart.
static double elite_threshold(const Evolution *evolution) {
    const Individuals *population = &evolution->population;
    int64_t elite = evolution->settings.elite;
    if (!elite || population->count < elite)
        return INFINITY;
    double worst = -INFINITY;
    for (int i = 0; i < elite; i++)
        worst = greater(worst, population->at[i].fitness);
    return worst + VERTEX_TOLERANCE * (1 + fabs(worst));
}

static void request(Evolution *evolution, Task *task, EadpTask kind, int place) {
    if (!task->payload.size) {
        *task = (Task){.bound = evolution->bound};
        bytes_put_int(&task->payload, kind);
        bytes_put_double(&task->payload, elite_threshold(evolution));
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
static bool found_more(Evolution *evolution, const double *start) {
    Individuals *founders = &evolution->offspring;
    if (start && !evolution->generation && !founders->count) { // the paper's reseeded rerun
        breed_founder_at(&evolution->breeder, start, founders);
        return true;
    }
    if (evolution->reserve.count) {
        PUSH(*founders, evolution->reserve.at[--evolution->reserve.count]);
        return true;
    }
    int64_t turn = evolution->turn++, size = evolution->settings.population;
    int distinct = 0;
    for (int i = 0; i < founders->count; i++)
        distinct += first_with_key(founders, founders->at[i].key) == &founders->at[i];
    return distinct < size && turn < FOUNDER_TRIES * size &&
           breed_founders(&evolution->breeder, turn == 0, founders);
}

// The paper's crossover has two offspring, so there only every other individual has a turn at it.
static void cross(Evolution *evolution, const Individual *parent) {
    Breeder *breeder = &evolution->breeder;
    const Individuals *population = &evolution->population;
    bool in_pairs = evolution->all_settings->as_published;
    if ((in_pairs && evolution->turn % 2 == 0) ||
        random_unit(&breeder->random) >= evolution->settings.crossover)
        return;
    const Individual *other =
        &population->at[random_between(&breeder->random, 0, population->count - 1)];
    PUSH(evolution->offspring, breed_crossover(breeder, parent, other));
    if (in_pairs)
        PUSH(evolution->offspring, breed_crossover(breeder, other, parent));
}

// Each individual has a turn at mutation, and at crossover with a random partner.
static bool breed_more(Evolution *evolution) {
    if (evolution->turn >= evolution->population.count)
        return false;
    const Individual *parent = &evolution->population.at[evolution->turn++];
    if (random_unit(&evolution->breeder.random) < evolution->settings.mutation)
        PUSH(evolution->offspring, breed_mutation(&evolution->breeder, parent));
    cross(evolution, parent);
    return true;
}

// From random x alone, large populations all settle on one local optimum. So each generation has
// one local search run beside it, whose point gives founders for the next restart.
static void request_search(Evolution *evolution, Plan *plan) {
    if (!evolution->searches || evolution->reserve.count >= 2 * evolution->settings.population)
        return;
    Task task = {.bound = evolution->bound, .tier = -1};
    bytes_put_int(&task.payload, EADP_SEARCH);
    bytes_put_int(&task.payload, random_between(&evolution->breeder.random, 0, 1 << 30));
    PUSH(plan->report.spawned, task);
    evolution->awaited++;
}

static void add_to_reserve(Evolution *evolution) {
    if (!evolution->searched.size)
        return;
    ByteReader reader = bytes_reader(&evolution->searched);
    double *point = bytes_get_doubles(&reader, evolution->breeder.kkt.problem->variables.count);
    breed_founders_at(&evolution->breeder, point, &evolution->reserve);
    evolution->searched.size = 0;
    free(point);
}

// One batch at a time, so that workers evaluate while the master breeds on.
static void breed_batch(Evolution *evolution, Plan *plan) {
    double share = (double)(evolution->settings.population - evolution->turn) / (3.0 * plan->ranks);
    Task batch = {0};
    if (evolution->stage == STAGE_BREEDING && !evolution->turn)
        request_search(evolution, plan);
    for (int wanted = (int)clamp(share, 1, LARGEST_BATCH);
         wanted > 0 && evolution->stage != STAGE_WAITING;) {
        int place = evolution->offspring.count;
        if (!(evolution->stage == STAGE_FOUNDING ? found_more(evolution, plan->best_point)
                                                 : breed_more(evolution)))
            evolution->stage = STAGE_WAITING;
        for (; place < evolution->offspring.count; place++)
            wanted -= look_up(evolution, place, &batch);
    }
    if (batch.payload.size)
        PUSH(plan->report.spawned, batch);
}

// Workers offer their points at once. Only a checkpoint may hold one that waits.
static void offer_leader(Evolution *evolution, Plan *plan) {
    evolution->best = lesser(evolution->best, evolution->leading);
    if (!evolution->leading_offer.size)
        return;
    Task offer = {.bound = evolution->bound, .tier = -1};
    bytes_put_int(&offer.payload, EADP_OFFER);
    bytes_put_raw(&offer.payload, evolution->leading_offer.data, evolution->leading_offer.size);
    PUSH(plan->report.spawned, offer);
    evolution->leading_offer.size = 0;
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
    evolution->archive.count = 0; // its values were good enough only for the old elite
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
    add_to_reserve(evolution);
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

static void absorb_fitness(Evolution *evolution, ByteReader *note) {
    Individuals *individuals = under_evaluation(evolution);
    int place = bytes_get_index(note, individuals->count);
    double fitness = bytes_get_double(note);
    individuals->at[place].fitness = fmin(individuals->at[place].fitness, fitness);
    evolution->leading = fmin(evolution->leading, fitness);
}

static void absorb(void *state, ByteReader *note) {
    Evolution *evolution = state;
    evolution->awaited--;
    if (bytes_get_int(note) == EADP_EVALUATE) {
        absorb_fitness(evolution, note);
        return;
    }
    free(evolution->searched.data);
    evolution->searched = bytes_get_bytes(note);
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

static void pack(const void *state, Bytes *bytes) {
    evolution_pack(state, bytes);
}

static void unpack(void *state, ByteReader *reader) {
    Evolution *evolution = state;
    evolution_unpack(evolution, reader);
    // A finished run goes on if more generations are asked for now.
    if (evolution->stage == STAGE_DONE && evolution->population.count &&
        evolution->generation < evolution->settings.generations)
        begin_generation(evolution);
}

static void close_evolution(void *state) {
    evolution_free(state);
}

const Director EADP_DIRECTOR = {open_evolution, plan_generation, absorb,         bound, figures,
                                pack,           unpack,          close_evolution};
