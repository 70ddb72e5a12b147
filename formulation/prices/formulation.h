// The formulation for continuous followers that are not plain: one LP, with the pairs inside it.
#pragma once

#include "enum/tree/search.h"
#include "formulation/prices/response.h"

typedef struct {
    Single single;
    Relaxation relaxation;
    Slack *multipliers;    // by pair, beside Relaxation.inequalities
    Responder *responders; // by follower
    int64_t searches;      // for points, so far
} Prices;

Formulation prices_formulation(const Problem *problem, const Settings *settings, TaskHost *host);

// The source's vector, with zeros for the followers that are left out. The caller's to free.
double *prices_expand(const Prices *prices, const double *by_column);

// faces.c: FormulationOperations.enter_face and .find_points
void enter_own_face(void *self);
void try_responses(void *self, Search *search);

// spatial.c: narrows the envelopes of the objective's products, or splits a factor's range.
Outcome inspect_products(Prices *prices, Search *search);
