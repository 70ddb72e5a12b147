// The workers' side of EADP. A fitness is the leader's best value on the individual's face, problem
// (2.7). Each starts from the relaxation's basis, so it does not depend on what a rank did before.
#include "base/hash.h"
#include "formulation/kkt/face_walk.h"
#include "heur/coea.h"
#include "heur/eadp_director.h"
#include "relaxation/descent.h"
#include "task/scope.h"

#include <string.h>

enum { NONCONVEX_STARTS = 3 };

typedef struct {
    Kkt kkt;
    const Settings *settings;
    bool prepared, convex;
    double bound, to_beat; // of the present task
} Evaluator;

static void enter_face(Kkt *kkt, const uint8_t *face) {
    lp_push(kkt->lp[PRIMAL]);
    for (int p = 0; p < kkt->pairs.count; p++)
        if (face[p])
            kkt_close(kkt, p, PRIMAL);
}

static Random random_for(const Evaluator *evaluator, const void *data, size_t size) {
    return (Random){hash_bytes(data, size) ^ (uint64_t)evaluator->settings->seed};
}

static double fitness_of(Merit merit) {
    return merit.violation == 0 ? merit.value : INFINITY;
}

// A linear leader's is infinite as soon as it is proven not to beat `to_beat`.
// Leaves the point in `point`, and for minus infinity the ray in kkt.primal.ray.
static double evaluate(Evaluator *evaluator, const uint8_t *face, double *point) {
    Kkt *kkt = &evaluator->kkt;
    double fitness = INFINITY;
    enter_face(kkt, face);
    if (kkt->primal.kind != CLASS_LINEAR || kkt->primal.nonlinear_rows) {
        Random random = random_for(evaluator, face, (size_t)kkt->pairs.count);
        fitness = fitness_of(descent_multistart(
            &kkt->primal, &random,
            evaluator->convex || evaluator->settings->as_published ? 1 : NONCONVEX_STARTS, point));
    } else if (has_point(relaxation_solve(&kkt->primal,
                                          relaxation_lp_value(&kkt->primal, evaluator->to_beat)))) {
        relaxation_read_point(&kkt->primal);
        memcpy(point, kkt->primal.point, (size_t)kkt->problem->variables.count * sizeof(double));
        fitness = kkt->primal.on_ray ? -INFINITY : merit_at(kkt->problem, point).value;
    }
    lp_pop(kkt->lp[PRIMAL]);
    return fitness;
}

static void note_fitness(Evaluator *evaluator, int64_t place, double fitness, const double *point) {
    TaskHost *host = evaluator->kkt.host;
    bool unbounded = fitness == -INFINITY && host->offer(host, point, evaluator->kkt.primal.ray);
    if (!unbounded && fitness < host->incumbent)
        host->offer(host, point, NULL);
    bytes_put_int(&host->report.note, EADP_EVALUATE);
    bytes_put_int(&host->report.note, place);
    bytes_put_double(&host->report.note, fitness);
}

static void hand_back_rest(Evaluator *evaluator, ByteReader rest) {
    Task task = {.bound = evaluator->bound};
    bytes_put_int(&task.payload, EADP_EVALUATE);
    bytes_put_double(&task.payload, evaluator->to_beat);
    bytes_put_raw(&task.payload, rest.next, rest.left);
    PUSH(evaluator->kkt.host->report.spawned, task);
}

static void evaluate_batch(Evaluator *evaluator, ByteReader *reader) {
    Kkt *kkt = &evaluator->kkt;
    uint8_t *face = NEW(uint8_t, kkt->pairs.count);
    double *point = NEW(double, kkt->problem->variables.count);
    for (Order order = ORDER_CONTINUE; reader->left && order == ORDER_CONTINUE;) {
        ByteReader before = *reader;
        int64_t place = bytes_get_int(reader);
        bytes_get_quarters(reader, face, kkt->pairs.count);
        double fitness = evaluate(evaluator, face, point);
        host_count(kkt->host, COUNT_NODES);
        order = kkt->host->poll(kkt->host);
        if (order == ORDER_STOP)
            *reader = before; // the evaluation may have been cut short
        else
            note_fitness(evaluator, place, fitness, point);
    }
    if (reader->left)
        hand_back_rest(evaluator, *reader);
    free(face);
    free(point);
}

// Co-EA's points are only nearly feasible, so a local solve from each finishes the work.
static void coevolve_faces(Evaluator *evaluator, ByteReader *reader) {
    Kkt *kkt = &evaluator->kkt;
    size_t variables = (size_t)kkt->problem->variables.count, pairs = (size_t)kkt->pairs.count,
           count = 0;
    size_t most = reader->left / (1 + (pairs + 3) / 4);
    Random random = random_for(evaluator, reader->next, reader->left);
    int64_t *places = NEW(int64_t, most);
    uint8_t *faces = NEW(uint8_t, most * pairs);
    double *fitness = NEW(double, most), *points = NEW(double, most *variables);
    for (; reader->left; count++) {
        places[count] = bytes_get_int(reader);
        bytes_get_quarters(reader, faces + count * pairs, (int)pairs);
        fitness[count] = evaluate(evaluator, faces + count * pairs, points + count * variables);
    }
    double *hints = COPY(double, points, count *variables);
    coevolve(kkt, evaluator->settings, &random, faces, hints, (int)count);
    for (size_t n = 0; n < count; n++) {
        enter_face(kkt, faces + n * pairs);
        if (has_point(relaxation_solve(&kkt->primal, INFINITY)))
            fitness[n] = fitness_of(
                descent_near(&kkt->primal, hints + n * variables, points + n * variables));
        lp_pop(kkt->lp[PRIMAL]);
        note_fitness(evaluator, places[n], fitness[n], points + n * variables);
    }
    free(hints);
    free(points);
    free(fitness);
    free(faces);
    free(places);
}

static void search_for_founder(Kkt *kkt, const Task *task, ByteReader *reader) {
    Bytes point = {0};
    if (walk_from_random_vertex(kkt, &(Random){(uint64_t)bytes_get_int(reader)}))
        bytes_put_doubles(&point, kkt->primal.point, kkt->problem->variables.count);
    if (host_interrupted(kkt->host)) {
        PUSH(kkt->host->report.spawned, task_copy(task));
    } else {
        bytes_put_int(&kkt->host->report.note, EADP_SEARCH);
        bytes_put_bytes(&kkt->host->report.note, &point);
    }
    free(point.data);
}

static void offer(Kkt *kkt, ByteReader *reader) {
    double *point = bytes_get_doubles(reader, kkt->problem->variables.count);
    double *ray = reader->left ? bytes_get_doubles(reader, kkt->problem->variables.count) : NULL;
    if (!kkt->host->offer(kkt->host, point, ray) && ray)
        kkt->host->offer(kkt->host, point, NULL);
    free(point);
    free(ray);
}

static void run(void *state, const Task *task) {
    Evaluator *evaluator = state;
    ByteReader reader = bytes_reader(&task->payload);
    int64_t kind = bytes_get_int(&reader);
    if (kind == EADP_OFFER) {
        offer(&evaluator->kkt, &reader);
        return;
    }
    if (!evaluator->prepared)
        kkt_solve_root(&evaluator->kkt);
    evaluator->prepared = true;
    if (kind == EADP_SEARCH) {
        search_for_founder(&evaluator->kkt, task, &reader);
        return;
    }
    evaluator->bound = task->bound;
    evaluator->to_beat = bytes_get_double(&reader);
    if (kind == EADP_EVALUATE)
        evaluate_batch(evaluator, &reader);
    else
        coevolve_faces(evaluator, &reader);
}

static void *open_evaluator(const Problem *problem, const Settings *settings, TaskHost *host) {
    Evaluator *evaluator = NEW(Evaluator, 1);
    evaluator->settings = settings;
    kkt_build(&evaluator->kkt, problem, settings, host, (RelaxationShape){.without_curves = true});
    evaluator->convex =
        objective_class(problem) == CLASS_CONVEX && !evaluator->kkt.primal.nonlinear_rows;
    return evaluator;
}

static void close_evaluator(void *state) {
    kkt_free(&((Evaluator *)state)->kkt);
    free(state);
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){METHOD_EADP, TAKES_ANY, NO_INTEGERS}, problem, error);
}

static Departures departures(const Problem *problem, const Settings *settings) {
    ObjectiveClass kind = objective_class(problem);
    bool curved_rows = problem_size(problem).nonlinear_rows;
    bool coevolves = curved_rows || (kind != CLASS_LINEAR && kind != CLASS_CONVEX);
    Departures list = {{"last-two-bases", "one-individual-a-face", "one-offspring"}, 3};
    departures_add(&list, "restarts", settings->eadp.restart);
    departures_add(&list, "local-search",
                   settings->eadp.restart && kind == CLASS_LINEAR && !curved_rows);
    departures_add(&list, "several-starts", coevolves);
    departures_add(&list, "largest-slack-penalty", coevolves);
    return list;
}

const Method EADP_METHOD = {.choice = METHOD_EADP,
                            .accepts = accepts,
                            .departures = departures,
                            .director = &EADP_DIRECTOR,
                            .is_heuristic = true,
                            .open = open_evaluator,
                            .run = run,
                            .close = close_evaluator};
