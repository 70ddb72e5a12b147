// A local search over the inducible region of a linear problem: from the best point of one face on
// to another face that holds that point.
#pragma once

#include "kkt/solve.h"

bool can_walk_faces(const Kkt *kkt);
// Starts on the face that the dual block's solution names, and leaves both blocks as they were.
// True, with the last point in kkt->point, if that face beats the cutoff; other walks cost more
// than they find.
bool walk_faces(Kkt *kkt);
