// Binary variables that do not fit a knapsack together cannot all be 1. Another one that weighs as
// much as the h heaviest of them counts h times.
#include "base/tolerances_milp.h"
#include "enum/tree/cuts/rounding.h"

typedef struct {
    Distance *distance;
    double weight;
} Item;

static int by_value(const void *a, const void *b) {
    const Item *first = a, *second = b;
    double own = (1 - first->distance->value) / first->weight,
           other = (1 - second->distance->value) / second->weight;
    return own != other ? (own > other) - (own < other)
                        : (first->weight < second->weight) - (first->weight > second->weight);
}

static int by_weight(const void *a, const void *b) {
    double first = ((const Item *)a)->weight, second = ((const Item *)b)->weight;
    return (first < second) - (first > second);
}

// Turns each weight positive. What is not binary then weighs nothing at best, and is left out.
static int list_items(BaseRow *base, double sign, Item *items) {
    int count = 0;
    for (int d = 0; d < base->distances.count; d++)
        if (sign * base->distances.at[d].coefficient < 0 && base->distances.at[d].range > LP_FAR)
            return 0;
    for (int d = 0; d < base->distances.count; d++) {
        Distance *distance = &base->distances.at[d];
        distance->in_cut = 0;
        if (sign * distance->coefficient < 0)
            base_row_flip(base, distance);
        if (distance->step > 0 && distance->range == 1 && distance->coefficient != 0)
            items[count++] = (Item){distance, sign * distance->coefficient};
    }
    return count;
}

// Moves a minimal cover to the front, the heaviest first, and returns its size.
static int find_cover(Item *items, int count, double capacity) {
    qsort(items, (size_t)count, sizeof(Item), by_value);
    int size = 0;
    double weight = 0;
    while (size < count && weight <= capacity)
        weight += items[size++].weight;
    if (weight <= capacity)
        return 0;
    for (int i = size - 1; i >= 0; i--)
        if (weight - items[i].weight > capacity) {
            Item spare = items[i];
            weight -= spare.weight;
            items[i] = items[--size];
            items[size] = spare;
        }
    qsort(items, (size_t)size, sizeof(Item), by_weight);
    return size;
}

// The margin on the capacity also covers the rounding of the sums that lifting compares with.
bool lift_cover(BaseRow *base, double sign, CutPool *pool) {
    Item *items = NEW(Item, base->distances.count);
    int count = list_items(base, sign, items);
    double capacity = sign * base->side + PROPAGATION_SLACK + CUT_SAFETY * base->magnitude;
    int size = count > 1 ? find_cover(items, count, capacity) : 0;
    double excess = 1 - size;
    for (int i = 0; i < count && size > 0; i++) {
        int times = 0;
        for (double left = items[i].weight; times < size && left >= items[times].weight; times++)
            left -= items[times].weight;
        items[i].distance->in_cut = i < size ? 1 : times;
        excess += items[i].distance->in_cut * items[i].distance->value;
    }
    free(items);
    base->work += 4 * count;
    return size > 0 && excess > CUT_LEAST_EFFICACY && base_row_pool_cut(base, size - 1, 0, pool);
}
