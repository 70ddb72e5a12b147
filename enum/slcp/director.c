#include "enum/slcp/director.h"

#include <math.h>

typedef struct {
    int64_t phases_begun, phases_needed;
    double relaxation_bound, fathomed_bound;
    // As published
    bool tree_for_each;
    double tree_cutoff, root_value;
    Bytes root; // the warm start (35), from the solution of that value
} Sequence;

static void *open_sequence(const Problem *problem, const Settings *settings) {
    (void)problem;
    Sequence *sequence = NEW(Sequence, 1);
    *sequence =
        (Sequence){0, 0, -INFINITY, INFINITY, settings->as_published, INFINITY, INFINITY, {0}};
    return sequence;
}

// The tree that ended without a solution has proven its bound.
static bool plan_lcp(Sequence *sequence, Plan *plan) {
    if (sequence->phases_begun && plan->cutoff >= sequence->tree_cutoff) {
        sequence->phases_begun = PHASE_FINAL + 1;
        report_close(&plan->report, fmax(sequence->relaxation_bound, sequence->fathomed_bound));
        return false;
    }
    Task root = {.bound = sequence->relaxation_bound};
    bytes_put_int(&root.payload, PHASE_PUBLISHED);
    bytes_put_double(&root.payload, plan->cutoff);
    bytes_put_raw(&root.payload, sequence->root.data, sequence->root.size);
    PUSH(plan->report.spawned, root);
    sequence->phases_begun = sequence->phases_needed = 1;
    sequence->tree_cutoff = plan->cutoff;
    sequence->fathomed_bound = root.bound < plan->cutoff ? INFINITY : root.bound;
    return true;
}

static bool plan_phase(void *state, Plan *plan) {
    Sequence *sequence = state;
    if (plan->outstanding || sequence->phases_begun > PHASE_FINAL)
        return false;
    if (sequence->tree_for_each)
        return plan_lcp(sequence, plan);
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
    if (!sequence->tree_for_each)
        return;
    double value = bytes_get_double(note);
    Bytes root = bytes_get_bytes(note), other = root;
    if (root.size && value <= sequence->root_value) {
        other = sequence->root;
        sequence->root = root;
        sequence->root_value = value;
    }
    free(other.data);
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
    if (!sequence->tree_for_each)
        return;
    bytes_put_double(bytes, sequence->root_value);
    bytes_put_bytes(bytes, &sequence->root);
    bytes_put_double(bytes, sequence->tree_cutoff);
}

static void unpack(void *state, ByteReader *reader) {
    Sequence *sequence = state;
    sequence->phases_begun = bytes_get_int(reader);
    sequence->phases_needed = bytes_get_int(reader);
    absorb(sequence, reader);
    if (sequence->tree_for_each)
        sequence->tree_cutoff = bytes_get_double(reader);
}

static void close_sequence(void *state) {
    free(((Sequence *)state)->root.data);
    free(state);
}

const Director SLCP_DIRECTOR = {open_sequence, plan_phase, absorb, bound,
                                figures,       pack,       unpack, close_sequence};
