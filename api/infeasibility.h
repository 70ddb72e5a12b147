#pragma once

#include "api/solve.h"

// Why a problem that is proven infeasible is so.
Infeasibility explain_infeasibility(const Request *request);
