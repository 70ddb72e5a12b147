// Co-EA: one population of points searches several faces at once, with a penalised fitness for
// each.
#pragma once

#include "base/random.h"
#include "formulation/kkt/solve.h"

// `faces` and `points` hold `count` rows, by pair and by variable. Each point is replaced by the
// best that was found for its face, which may break that face's rows slightly.
void coevolve(Kkt *kkt, const Settings *all_settings, Random *random, const uint8_t *faces,
              double *points, int count);
