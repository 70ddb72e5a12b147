// Disjoint sets, for the connected components of a matrix.
#pragma once

#include "base/memory.h"

// Each on its own. The caller frees it.
static inline int *components_new(int count) {
    int *parent = NEW(int, count);
    for (int k = 0; k < count; k++)
        parent[k] = k;
    return parent;
}

static inline int components_root(int *parent, int k) {
    while (parent[k] != k)
        k = parent[k] = parent[parent[k]];
    return k;
}

static inline void components_join(int *parent, int a, int b) {
    int root = components_root(parent, b);
    parent[components_root(parent, a)] = root;
}
