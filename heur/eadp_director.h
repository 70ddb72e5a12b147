#pragma once

#include "task/task.h"

// A task starts with its kind. The first two go on with the fitness to beat, and then a place
// and a face for each individual; the third with a point and perhaps a ray; the last with a seed.
typedef enum { EADP_EVALUATE, EADP_COEVOLVE, EADP_OFFER, EADP_SEARCH } EadpTask;

// A note is EADP_EVALUATE, a place and a fitness; or EADP_SEARCH and a point, which may be an empty
// string.
extern const Director EADP_DIRECTOR;
