#include "enum/slcp/director.h"

#include <math.h>

typedef struct {
    int64_t phases_begun, phases_needed;
    double relaxation_bound, fathomed_bound;
} Sequence;

static void *open_sequence(const Problem *problem, const Settings *settings) {
    (void)problem, (void)settings;
    Sequence *sequence = NEW(Sequence, 1);
    *sequence = (Sequence){0, 0, -INFINITY, INFINITY};
    return sequence;
}

static bool plan_phase(void *state, Plan *plan) {
    Sequence *sequence = state;
    if (plan->outstanding || sequence->phases_begun > PHASE_FINAL)
        return false;
    Task root = {.bound = sequence->phases_begun
                              ? fmax(sequence->relaxation_bound, sequence->fathomed_bound)
                              : -INFINITY};
    bytes_put_int(&root.payload, sequence->phases_begun++);
    sequence->phases_needed += root.bound < plan->cutoff;
    PUSH(plan->report.spawned, root);
    return true;
}

static void absorb(void *state, ByteReader *note) {
    Sequence *sequence = state;
    sequence->relaxation_bound = fmax(sequence->relaxation_bound, bytes_get_double(note));
    sequence->fathomed_bound = fmin(sequence->fathomed_bound, bytes_get_double(note));
}

static double bound(const void *state) {
    const Sequence *sequence = state;
    return sequence->phases_begun > PHASE_FINAL ? INFINITY : sequence->relaxation_bound;
}

// Each phase ends with one LCP that has no solution.
static Figures figures(const void *state, const Counters *counters) {
    const Sequence *sequence = state;
    return (Figures){
        {{"NLCP", (double)(counters->of[COUNT_LCP_SOLUTIONS] + sequence->phases_needed)},
         {"pivots", (double)counters->of[COUNT_PIVOTS]}}};
}

static void pack(const void *state, Bytes *bytes) {
    const Sequence *sequence = state;
    bytes_put_int(bytes, sequence->phases_begun);
    bytes_put_int(bytes, sequence->phases_needed);
    bytes_put_double(bytes, sequence->relaxation_bound);
    bytes_put_double(bytes, sequence->fathomed_bound);
}

static void unpack(void *state, ByteReader *reader) {
    Sequence *sequence = state;
    sequence->phases_begun = bytes_get_int(reader);
    sequence->phases_needed = bytes_get_int(reader);
    absorb(sequence, reader);
}

const Director SLCP_DIRECTOR = {open_sequence, plan_phase, absorb, bound,
                                figures,       pack,       unpack, free};
