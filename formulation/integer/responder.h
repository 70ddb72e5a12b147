// A follower's MILP, solved by a tree of its own for one leader's choice after another. Each solve
// starts from the root's basis and the pseudocosts so far, and its answer is kept.
#pragma once

#include "formulation/integer/high_point.h"
#include "task/task.h"

typedef enum {
    RESPONSE_OPTIMAL,
    RESPONSE_UNPROVEN, // it was good enough, or rounding kept the proof away; there may be none
    RESPONSE_INFEASIBLE,
    RESPONSE_UNBOUNDED,
    RESPONSE_INTERRUPTED,
} ResponseStatus;

typedef struct {
    ResponseStatus status;
    double cost;          // infinite without values
    const double *values; // by place in the model's variables; valid until the next call
} Response;

typedef struct Responder Responder;

// The model must outlive it. `outer` is asked whether to stop, and is charged the pivots.
Responder *integer_responder_new(const FollowerModel *model, const Problem *problem,
                                 const Settings *settings, TaskHost *outer);
void integer_responder_free(Responder *responder);

// The pressures go by linked side. `start` may be NULL, or need not be feasible. The search ends
// early at a response that costs at most `enough`, or after `most_nodes`.
Response integer_respond(Responder *responder, const double *pressures, const double *start,
                         double enough, int64_t most_nodes);
// The nodes of all solves so far.
int64_t integer_responder_work(const Responder *responder);
