// A set is read off y_j's row of the dual block: the multipliers whose sign lets them meet its
// cost.
#include "enum/eslp/m_sets.h"

#include <string.h>

static int by_number(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static bool read_set(const Kkt *kkt, int row, const int *pair_of, MSet *set) {
    const LpRow *stationarity = &lp_data(kkt->lp[DUAL])->rows.at[row];
    double level = isfinite(stationarity->lower) ? stationarity->lower : stationarity->upper;
    int own = pair_of[kkt->columns[DUAL] + row];
    set->certain = level != 0;
    if (own != NO_PAIR && level * kkt->pairs.at[own].slack[DUAL].side <= 0)
        PUSH(set->members, own);
    for (int t = 0; t < stationarity->terms.count; t++) {
        Term term = stationarity->terms.at[t];
        if (pair_of[term.variable] == NO_PAIR)
            return false;
        if (level * term.coefficient >= 0)
            PUSH(set->members, pair_of[term.variable]);
    }
    if (set->members.count)
        qsort(set->members.at, (size_t)set->members.count, sizeof(int), by_number);
    return set->members.count > 0;
}

MSets m_sets_find(const Kkt *kkt) {
    int *pair_of = NEW(int, lp_variables(kkt->lp[DUAL]));
    for (int k = 0; k < lp_variables(kkt->lp[DUAL]); k++)
        pair_of[k] = NO_PAIR;
    for (int p = 0; p < kkt->pairs.count; p++)
        pair_of[kkt->pairs.at[p].slack[DUAL].variable] = p;
    MSets sets = {0};
    for (int j = 0, row = 0; j < kkt->problem->variables.count; j++) {
        const Variable *variable = &kkt->problem->variables.at[j];
        MSet set = {.variable = j};
        if (variable->level == FOLLOWER && variable->lower < variable->upper &&
            read_set(kkt, row++, pair_of, &set))
            PUSH(sets, set);
        else
            free(set.members.at);
    }
    free(pair_of);
    return sets;
}

static int compare_members(const MSet *a, const MSet *b) {
    if (a->certain != b->certain)
        return b->certain - a->certain;
    int order = a->members.count - b->members.count;
    for (int m = 0; !order && m < a->members.count; m++)
        order = a->members.at[m] - b->members.at[m];
    return order;
}

static int by_size(const void *first, const void *second) {
    const MSet *a = first, *b = second;
    int order = compare_members(a, b);
    return order ? order : a->variable - b->variable;
}

void m_sets_arrange(MSets *sets) {
    if (sets->count)
        qsort(sets->at, (size_t)sets->count, sizeof(MSet), by_size);
    int kept = 0;
    for (int s = 0; s < sets->count; s++) {
        if (kept && compare_members(&sets->at[kept - 1], &sets->at[s]) == 0)
            free(sets->at[s].members.at);
        else
            sets->at[kept++] = sets->at[s];
    }
    sets->count = kept;
}

static int by_variable(const void *first, const void *second) {
    return ((const MSet *)first)->variable - ((const MSet *)second)->variable;
}

void m_sets_arrange_as_published(MSets *sets) {
    if (!sets->count)
        return;
    qsort(sets->at, (size_t)sets->count, sizeof(MSet), by_variable);
    int least = 0;
    for (int s = 1; s < sets->count; s++)
        least = sets->at[s].members.count < sets->at[least].members.count ? s : least;
    MSet first = sets->at[least];
    memmove(sets->at + 1, sets->at, (size_t)least * sizeof(MSet));
    sets->at[0] = first;
}

void m_sets_free(MSets *sets) {
    for (int s = 0; s < sets->count; s++)
        free(sets->at[s].members.at);
    free(sets->at);
}
