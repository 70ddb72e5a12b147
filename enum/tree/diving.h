// Primal heuristics that round the relaxation's solution.
#pragma once

#include "relaxation/relaxation.h"

// Under a push: fixes variables until the solution is whole. False if it finds none under the
// cutoff.
bool dive_to_integers(Relaxation *relaxation);
