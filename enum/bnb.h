#pragma once

#include "model/task.h"

// Branch-and-bound on the complementarity pairs and the leader's integer variables.
extern const Method BNB_METHOD;
