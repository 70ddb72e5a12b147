// As published: the first M-network, and then, with Ro known, all its rotations at once. Otherwise
// the first network's root starts the rotations itself.
#include "enum/eslp/director.h"

#include <math.h>

typedef struct {
    int64_t stages_begun, levels, ro;
    double bound;
    bool as_published;
} Networks;

static void *open_networks(const Problem *problem, const Settings *settings) {
    (void)problem;
    Networks *networks = NEW(Networks, 1);
    *networks =
        (Networks){.ro = INT32_MAX, .bound = -INFINITY, .as_published = settings->as_published};
    return networks;
}

static void add_network(const Networks *networks, int64_t number, Plan *plan) {
    Task root = {.bound = networks->bound, .tier = networks->as_published ? 0 : -INFINITY};
    bytes_put_int(&root.payload, number);
    bytes_put_int(&root.payload, number ? networks->ro : !networks->as_published);
    PUSH(plan->report.spawned, root);
}

static bool plan_stage(void *state, Plan *plan) {
    Networks *networks = state;
    if (plan->outstanding || networks->stages_begun == 2)
        return false;
    if (!networks->stages_begun) {
        networks->stages_begun = networks->as_published ? 1 : 2;
        add_network(networks, 0, plan);
        return true;
    }
    networks->stages_begun = 2;
    for (int64_t number = 1; number <= networks->levels - networks->ro; number++)
        add_network(networks, number, plan);
    return true;
}

static void absorb(void *state, ByteReader *note) {
    Networks *networks = state;
    networks->bound = fmax(networks->bound, bytes_get_double(note));
    networks->levels = bytes_get_int(note);
    int64_t level = bytes_get_int(note);
    networks->ro = level < networks->ro ? level : networks->ro;
}

static double bound(const void *state) {
    return ((const Networks *)state)->bound;
}

static Figures figures(const void *state, const Counters *counters) {
    const Networks *networks = state;
    return (Figures){{{"Ro", networks->ro > networks->levels ? NAN : (double)networks->ro},
                      {"Node", (double)counters->of[COUNT_CHECKS]},
                      {"Nodea", (double)counters->of[COUNT_IMPROVEMENTS]},
                      {"Noded", (double)counters->of[COUNT_RELAXED_LPS]}}};
}

static void pack(const void *state, Bytes *bytes) {
    const Networks *networks = state;
    bytes_put_int(bytes, networks->stages_begun);
    bytes_put_double(bytes, networks->bound);
    bytes_put_int(bytes, networks->levels);
    bytes_put_int(bytes, networks->ro);
}

static void unpack(void *state, ByteReader *reader) {
    Networks *networks = state;
    networks->stages_begun = bytes_get_int(reader);
    absorb(networks, reader);
}

const Director ESLP_DIRECTOR = {open_networks, plan_stage, absorb, bound,
                                figures,       pack,       unpack, free};
