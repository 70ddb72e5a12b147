#pragma once

#include "model/task.h"

// A task starts with its kind. The first two go on with the fitness to beat, and then a place and a
// face for each individual; the third with a point and perhaps a ray.
typedef enum { EADP_EVALUATE, EADP_COEVOLVE, EADP_OFFER } EadpTask;

// A note is a place and a fitness, and what an EADP_OFFER would need, or an empty string.
extern const Director EADP_DIRECTOR;
