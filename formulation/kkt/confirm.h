// Where the numbers lie far apart, a point within the tolerances may be far from any feasible one.
// So a strict LP's points are found again, on their face, in rational arithmetic.
#pragma once

#include "formulation/kkt/kkt.h"

// Offers the best point, or ray, of the face near kkt->point, and says in `taken` whether the host
// took it. False if that was too much work. The blocks and kkt->point are left as they were.
bool kkt_offer_confirmed(Kkt *kkt, bool *taken);
