#include "heur/coea.h"

#include "base/numeric.h"

#include <string.h>

// A member is its point and then its fitness for each face.
typedef struct {
    Kkt *kkt;
    const EadpSettings *settings;
    Random *random;
    const uint8_t *faces;
    int face_count, variables, stride, count;
    double *members;
    double *prices; // as published: by face and pair, its multiplier for each scaled unit of slack
} Coea;

static double *member_at(const Coea *coea, int index) {
    return coea->members + (size_t)index * (size_t)coea->stride;
}

// Irwin and Hall's sum is close enough to normal, and needs no library function.
static double gaussian(Random *random) {
    double sum = -6;
    for (int i = 0; i < 12; i++)
        sum += random_unit(random);
    return sum;
}

// The paper's duality gap, or else the largest slack that the face wants tight.
static double distance_from_face(const Coea *coea, int face, const double *point) {
    const Kkt *kkt = coea->kkt;
    double gap = 0, largest = 0;
    for (int p = 0; p < kkt->pairs.count; p++) {
        size_t at = (size_t)face * (size_t)kkt->pairs.count + (size_t)p;
        const Slack *own = &kkt->pairs.at[p].slack[PRIMAL];
        double slack = coea->faces[at] ? relaxation_slack_at(&kkt->primal, own, point) : 0;
        gap += coea->prices ? coea->prices[at] * slack : 0;
        largest = greater(largest, slack * kkt->unit[PRIMAL][own->variable]);
    }
    return coea->prices ? fabs(gap) : largest;
}

// A basis's positive multipliers have independent columns, so its face decides their values.
static double *prices_of(Kkt *kkt, const uint8_t *faces, int count) {
    double *prices = NEW(double, count * kkt->pairs.count);
    for (int first = 0; first < count * kkt->pairs.count; first += kkt->pairs.count) {
        lp_push(kkt->lp[DUAL]);
        for (int p = 0; p < kkt->pairs.count; p++)
            if (!faces[first + p])
                kkt_close(kkt, p, DUAL);
        lp_solve(kkt->lp[DUAL], INFINITY);
        for (int p = 0; p < kkt->pairs.count; p++) {
            const Slack *slack = kkt->pairs.at[p].slack;
            prices[first + p] = kkt_multiplier(kkt, p) * kkt->unit[DUAL][slack[DUAL].variable] *
                                kkt->unit[PRIMAL][slack[PRIMAL].variable];
        }
        lp_pop(kkt->lp[DUAL]);
    }
    return prices;
}

static void evaluate(Coea *coea, double *member) {
    Kkt *kkt = coea->kkt;
    const Problem *problem = kkt->problem;
    for (int j = 0; j < coea->variables; j++)
        member[j] =
            clamp(member[j], problem->variables.at[j].lower, problem->variables.at[j].upper);
    double value = problem->objective.sense * problem_objective(problem, LEADER, member),
           violation = 0;
    for (int i = 0; i < problem->rows.count; i++) {
        double activity = row_activity(&problem->rows.at[i], member);
        violation = greater(violation, greater(problem->rows.at[i].lower - activity,
                                               activity - problem->rows.at[i].upper));
        value = isnan(activity) ? NAN : value;
    }
    for (int f = 0; f < coea->face_count; f++) {
        double worst = greater(violation, distance_from_face(coea, f, member));
        member[coea->variables + f] =
            isnan(value) ? INFINITY : value + coea->settings->coea_penalty * worst;
    }
}

// share * first + (1 - share) * second + Gaussian noise
static void add_member(Coea *coea, const double *first, const double *second, double share,
                       double sigma) {
    double *member = member_at(coea, coea->count++);
    for (int j = 0; j < coea->variables; j++)
        member[j] = second[j] + share * (first[j] - second[j]) +
                    (sigma > 0 ? sigma * gaussian(coea->random) : 0);
    evaluate(coea, member);
}

static void add_offspring(Coea *coea) {
    for (int m = 0, parents = coea->count; m < parents; m++) {
        const double *parent = member_at(coea, m);
        if (random_unit(coea->random) < coea->settings->crossover) {
            const double *other = member_at(coea, random_between(coea->random, 0, parents - 1));
            add_member(coea, parent, other, random_unit(coea->random), 0);
        }
        if (random_unit(coea->random) < coea->settings->mutation)
            add_member(coea, parent, parent, 1, coea->settings->coea_sigma);
    }
}

// The best r for each face, best first, become the next population.
static void select_members(Coea *coea, double *next) {
    int each = (int)coea->settings->coea_points;
    size_t bytes = (size_t)coea->stride * sizeof(double);
    bool *taken = NEW(bool, coea->count);
    for (int slot = 0; slot < coea->face_count * each; slot++) {
        int at = coea->variables + slot / each, best = -1;
        if (slot % each == 0)
            memset(taken, 0, (size_t)coea->count);
        for (int m = 0; m < coea->count; m++)
            if (!taken[m] && (best < 0 || member_at(coea, m)[at] < member_at(coea, best)[at]))
                best = m;
        taken[best] = true;
        memcpy(next + (size_t)slot * (size_t)coea->stride, member_at(coea, best), bytes);
    }
    coea->count = coea->face_count * each;
    memcpy(coea->members, next, (size_t)coea->count * bytes);
    free(taken);
}

void coevolve(Kkt *kkt, const Settings *all_settings, Random *random, const uint8_t *faces,
              double *points, int count) {
    const EadpSettings *settings = &all_settings->eadp;
    int variables = kkt->problem->variables.count, each = (int)settings->coea_points;
    size_t numbers = (size_t)(count * each) * (size_t)(variables + count);
    Coea coea = {kkt,
                 settings,
                 random,
                 faces,
                 count,
                 variables,
                 variables + count,
                 0,
                 NEW(double, 3 * numbers),
                 all_settings->as_published ? prices_of(kkt, faces, count) : NULL};
    double *next = NEW(double, numbers);
    for (int slot = 0; slot < count * each; slot++) {
        const double *point = points + (size_t)(slot / each) * (size_t)variables;
        add_member(&coea, point, point, 1, slot % each ? settings->coea_sigma : 0);
    }
    for (int64_t generation = 0;
         generation < settings->coea_generations && !host_interrupted(kkt->host); generation++) {
        add_offspring(&coea);
        select_members(&coea, next);
    }
    for (int f = 0; f < count; f++)
        memcpy(points + (size_t)f * (size_t)variables, member_at(&coea, f * each),
               (size_t)variables * sizeof(double));
    free(next);
    free(coea.members);
    free(coea.prices);
}
