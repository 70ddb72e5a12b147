// How much each decision has raised the bound, as a guide to branching. The totals are the host's
// lessons, and so hold what all ranks have seen.
#pragma once

#include "relaxation/decision.h"

void pseudocosts_record(const Relaxation *relaxation, Decision decision, double gain);
// Relative to all decisions of its kind: about 1 for an average or untried one, and never 0.
double pseudocosts_expect(const Relaxation *relaxation, Decision decision);
// How many gains have been recorded: nearly the nodes of the whole search.
double pseudocosts_count(const Relaxation *relaxation);
