#pragma once

#include "api/request.h"

// Why a problem that is proven infeasible is so.
Infeasibility explain_infeasibility(const Request *request, Solver *solve);
