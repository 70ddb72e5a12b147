#pragma once

#include "task/task.h"

// One run of DCABLP.
typedef struct {
    double k, lambda;
    int64_t start; // 0 is the paper's starting point; the others are random
} DcaRun;

void dca_run_pack(DcaRun run, Bytes *bytes);
DcaRun dca_run_unpack(ByteReader *reader);

// What a run tells the director.
typedef struct {
    DcaRun run;
    double relaxation_bound, value, final_k; // the value is infinite without a point
    int64_t iterations;
} DcaOutcome;

void dca_outcome_pack(const DcaOutcome *outcome, Bytes *bytes);

enum { COUNT_DCA_ITERATIONS = NAMED_COUNTERS, COUNT_DCA_RUNS, COUNT_DCA_FAILURES };

// One pair (k, lambda), and not the portfolio.
bool dca_is_single(const Settings *settings);

extern const Director DCA_DIRECTOR;
