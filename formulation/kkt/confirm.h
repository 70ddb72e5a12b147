// Where the numbers lie far apart, a point within the tolerances may be far from any feasible one.
// So a strict LP's points are found again, on their face, in rational arithmetic.
#pragma once

#include "formulation/kkt/kkt.h"

// PointHooks.confirm for a Kkt. The blocks and the relaxation's point are left as they were.
bool kkt_offer_confirmed(void *self, bool *taken);
