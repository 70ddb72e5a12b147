// Takes out fixed and monotone variables, rows that the bounds imply, and rows of one variable.
#pragma once

#include "presolve/reduction.h"

Reduction *eliminate(const Problem *problem, const Settled *settled);
