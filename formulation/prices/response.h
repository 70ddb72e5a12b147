// The responses of the followers that the single problem leaves out.
#pragma once

#include "formulation/prices/single.h"
#include "lp/lp.h"

// An isolated follower's own LP, kept from one price to the next.
typedef struct {
    Lp *lp;
    double *unit;
} Responder;

bool has_a_point(const Single *single, const Player *player);
// Writes the follower's response into the source's point. False if it has none.
bool respond(const Single *single, const Player *player, Responder *responder,
             const LpContext *context, double *point);
void responder_free(Responder *responder);
