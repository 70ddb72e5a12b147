// How much each decision has raised the bound lately, as a guide to branching.
#pragma once

#include "kkt/decision.h"

typedef struct {
    double sum, count;
} Average;

typedef struct {
    Average *gains; // by index and kind
    Average of_kind[DECISION_KINDS];
} Pseudocosts;

Pseudocosts pseudocosts_new(const Kkt *kkt);
void pseudocosts_free(Pseudocosts *costs);
void pseudocosts_record(Pseudocosts *costs, Decision decision, double gain);
// Relative to all decisions of its kind: about 1 for an average or untried one, and never 0.
double pseudocosts_expect(const Pseudocosts *costs, Decision decision);
