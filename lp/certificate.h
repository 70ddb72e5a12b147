// Weak duality on the LP's own data: any multipliers give a valid bound, however they were found.
#pragma once

#include "lp/engine.h"

typedef struct {
    const LpData *data;
    const Kernel *kernel;
    int width;
    double *dense;     // the rows in full where that is faster, or NULL
    double *row_costs; // the caller's input: the reduced cost of each row's activity
    double *column_costs, *factors;
    const double **used_rows;
    double last_value, last_noise; // of the latest proof, whose column costs are still there
} Certifier;

void certifier_init(Certifier *certifier, const LpData *data, const Kernel *kernel);
void certifier_free(Certifier *certifier);
void certifier_row_changed(Certifier *certifier, int row);

// A lower bound on the objective, or minus infinity.
double certify_bound(Certifier *certifier, const LpState *state);
// True if the row costs, taken as a Farkas ray, show that no point meets the bounds.
bool certify_infeasible(Certifier *certifier, const LpState *state);
// True if the state's row activities are those of its column values.
bool certify_values(const Certifier *certifier, const LpState *state);
