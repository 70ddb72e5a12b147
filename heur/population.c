#include "heur/population.h"

Record *archive_find(const Archive *archive, uint64_t key) {
    for (int r = 0; r < archive->count; r++)
        if (archive->at[r].key == key)
            return &archive->at[r];
    return NULL;
}

void archive_merge(Archive *archive, const Individuals *individuals, int64_t size, Random *random) {
    for (int i = 0; i < individuals->count; i++) {
        const Individual *individual = &individuals->at[i];
        Record *record = archive_find(archive, individual->key);
        if (record)
            record->fitness = fmin(record->fitness, individual->fitness);
        else
            PUSH(*archive, (Record){individual->key, individual->fitness});
    }
    for (; archive->count > size; archive->count--)
        archive->at[random_between(random, 0, archive->count - 1)] =
            archive->at[archive->count - 1];
}

// The order is total up to the choice among bases of one face, which the stable sort settles.
static bool precedes(const Individual *a, const Individual *b) {
    return a->fitness != b->fitness ? a->fitness < b->fitness : a->key < b->key;
}

static void sort_by_fitness(Individuals *all) {
    for (int i = 1; i < all->count; i++) {
        Individual moving = all->at[i];
        int at = i;
        for (; at > 0 && precedes(&moving, &all->at[at - 1]); at--)
            all->at[at] = all->at[at - 1];
        all->at[at] = moving;
    }
}

static void swap(Individual *a, Individual *b) {
    Individual kept = *a;
    *a = *b;
    *b = kept;
}

void select_survivors(Individuals *population, Individuals *offspring, int64_t size, int64_t elite,
                      Random *random) {
    for (int i = 0; i < offspring->count; i++)
        PUSH(*population, offspring->at[i]);
    offspring->count = 0;
    sort_by_fitness(population);
    int distinct = 0;
    for (int i = 0; i < population->count; i++)
        if (!distinct || population->at[i].key != population->at[distinct - 1].key)
            swap(&population->at[distinct++], &population->at[i]);
    for (int64_t i = elite; i < size && i < distinct; i++)
        swap(&population->at[i], &population->at[random_between(random, (int)i, distinct - 1)]);
    while (population->count > size)
        free(population->at[--population->count].basis);
}
