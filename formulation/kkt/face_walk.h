// A local search over the inducible region of a linear problem: from the best point of one face on
// to another face that holds that point.
#pragma once

#include "base/random.h"
#include "formulation/kkt/solve.h"

bool can_walk_faces(const Kkt *kkt);
// Starts on the face that the dual block's solution names, and leaves both blocks as they were.
// True, with the last point in kkt->primal.point, if that face beats the cutoff; other walks cost
// more than they find.
bool walk_faces(Kkt *kkt, double cutoff);
// The same without a cutoff, from the best vertex for the leader's costs, each changed at random.
bool walk_from_random_vertex(Kkt *kkt, Random *random);
