// How much each decision has raised the bound, as a guide to branching. The totals are the host's
// lessons, and so hold what all ranks have seen.
#pragma once

#include "relaxation/decision.h"

void pseudocosts_record(const Relaxation *relaxation, Decision decision, double gain);
// Relative to all decisions of its kind: about 1 for an average or untried one, and never 0.
double pseudocosts_expect(const Relaxation *relaxation, Decision decision);
// How many gains have been recorded: nearly the nodes of the whole search.
double pseudocosts_count(const Relaxation *relaxation);

// The same for an integer column, in the LP's objective for each whole step that it is moved.
typedef struct {
    double mean; // that of all columns until it has its own
    double count;
} UnitCost;

void unit_cost_record(const Relaxation *relaxation, int column, bool up, double cost);
UnitCost unit_cost(const Relaxation *relaxation, int column, bool up);
