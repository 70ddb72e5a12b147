#include "follower/network.h"

#include "base/numeric.h"
#include "base/tolerances.h"

#include <math.h>

// A column: its entries by row.
typedef struct {
    int count;
    Term end[2];
} Arc;

typedef struct {
    const LpData *data;
    Arc *arcs;
    double *scale;         // by row; 0 until it is reached
    bool *seen;            // by column
    Indices rows, columns; // of the present component
} Explorer;

static bool gather_arcs(const LpData *data, Arc *arcs) {
    for (int i = 0; i < data->rows.count; i++)
        for (int t = 0; t < data->rows.at[i].terms.count; t++) {
            Term term = data->rows.at[i].terms.at[t];
            Arc *arc = &arcs[term.variable];
            if (arc->count == 2)
                return false;
            arc->end[arc->count++] = (Term){i, term.coefficient};
        }
    return true;
}

// Scales the arc's other row so that its two entries cancel. False if that has another scale.
static bool follow(Explorer *explorer, int row, Term term) {
    const Arc *arc = &explorer->arcs[term.variable];
    if (!explorer->seen[term.variable])
        PUSH(explorer->columns, term.variable);
    explorer->seen[term.variable] = true;
    if (arc->count == 1)
        return true;
    Term other = arc->end[arc->end[0].variable == row];
    double wanted = -explorer->scale[row] * term.coefficient / other.coefficient,
           *scale = &explorer->scale[other.variable];
    if (*scale == 0) {
        *scale = wanted;
        PUSH(explorer->rows, other.variable);
    }
    return fabs(*scale - wanted) <= STRUCTURE_TOLERANCE * fabs(wanted);
}

static bool explore(Explorer *explorer, int first) {
    explorer->rows.count = explorer->columns.count = 0;
    explorer->scale[first] = 1;
    PUSH(explorer->rows, first);
    for (int r = 0; r < explorer->rows.count; r++) {
        int row = explorer->rows.at[r];
        const TermList *terms = &explorer->data->rows.at[row].terms;
        for (int t = 0; t < terms->count; t++)
            if (!follow(explorer, row, terms->at[t]))
                return false;
    }
    return true;
}

static void label(const Explorer *explorer, Network *network) {
    for (int c = 0; c < explorer->columns.count; c++) {
        int j = explorer->columns.at[c];
        Term end = explorer->arcs[j].end[0];
        network->flow[j] = fabs(explorer->scale[end.variable] * end.coefficient);
        network->component[j] = network->components;
    }
    for (int r = 0; r < explorer->rows.count; r++) {
        int k = explorer->data->columns.count + explorer->rows.at[r];
        network->flow[k] = fabs(explorer->scale[explorer->rows.at[r]]);
        network->component[k] = network->components;
    }
    network->components++;
}

bool network_find(const LpData *data, Network *network) {
    int columns = data->columns.count, variables = columns + data->rows.count;
    Explorer explorer = {
        data, NEW(Arc, columns), NEW(double, data->rows.count), NEW(bool, columns), {0}, {0}};
    *network = (Network){NEW(double, variables), NEW(int, variables), 0};
    bool found = gather_arcs(data, explorer.arcs);
    for (int i = 0; i < data->rows.count && found; i++)
        if (explorer.scale[i] == 0 && (found = explore(&explorer, i)))
            label(&explorer, network);
    for (int j = 0; j < columns; j++)
        if (!explorer.seen[j]) {
            network->flow[j] = 1;
            network->component[j] = network->components++;
        }
    free(explorer.arcs);
    free(explorer.scale);
    free(explorer.seen);
    free(explorer.rows.at);
    free(explorer.columns.at);
    if (!found)
        network_free(network);
    return found;
}

void network_free(Network *network) {
    free(network->flow);
    free(network->component);
    *network = (Network){0};
}

static int by_falling_cost(const void *first, const void *second) {
    const Term *a = first, *b = second;
    return (a->coefficient < b->coefficient) - (a->coefficient > b->coefficient);
}

// A basis has as many arcs as there are rows.
double network_bounds(const Network *network, const LpData *data, double *most) {
    int columns = data->columns.count, variables = columns + data->rows.count;
    int *rows_left = NEW(int, network->components);
    double *longest = NEW(double, network->components), *dearest = NEW(double, network->components),
           excess = 1;
    Term *arcs = NEW(Term, columns);
    for (int k = columns; k < variables; k++)
        rows_left[network->component[k]]++;
    for (int j = 0; j < columns; j++)
        arcs[j] = (Term){network->component[j], fabs(data->columns.at[j].cost) / network->flow[j]};
    qsort(arcs, (size_t)columns, sizeof(Term), by_falling_cost);
    for (const Term *arc = arcs; arc < arcs + columns && arc->coefficient > 0; arc++) {
        longest[arc->variable] += rows_left[arc->variable]-- > 0 ? arc->coefficient : 0;
        dearest[arc->variable] = greater(dearest[arc->variable], arc->coefficient);
        excess = greater(excess, longest[arc->variable] / dearest[arc->variable]);
    }
    for (int k = 0; k < variables; k++)
        most[k] = longest[network->component[k]] * network->flow[k];
    free(rows_left);
    free(longest);
    free(dearest);
    free(arcs);
    return excess;
}
