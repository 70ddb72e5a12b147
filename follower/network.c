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
} Network;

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
static bool follow(Network *network, int row, Term term) {
    const Arc *arc = &network->arcs[term.variable];
    if (!network->seen[term.variable])
        PUSH(network->columns, term.variable);
    network->seen[term.variable] = true;
    if (arc->count == 1)
        return true;
    Term other = arc->end[arc->end[0].variable == row];
    double wanted = -network->scale[row] * term.coefficient / other.coefficient,
           *scale = &network->scale[other.variable];
    if (*scale == 0) {
        *scale = wanted;
        PUSH(network->rows, other.variable);
    }
    return fabs(*scale - wanted) <= STRUCTURE_TOLERANCE * fabs(wanted);
}

static bool explore(Network *network, int first) {
    network->rows.count = network->columns.count = 0;
    network->scale[first] = 1;
    PUSH(network->rows, first);
    for (int r = 0; r < network->rows.count; r++) {
        int row = network->rows.at[r];
        const TermList *terms = &network->data->rows.at[row].terms;
        for (int t = 0; t < terms->count; t++)
            if (!follow(network, row, terms->at[t]))
                return false;
    }
    return true;
}

static double flow_per_unit(const Network *network, int column) {
    Term end = network->arcs[column].end[0];
    return fabs(network->scale[end.variable] * end.coefficient);
}

static int falling(const void *a, const void *b) {
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

// A basis has as many arcs as there are rows, and a cycle one more.
static void bound_component(const Network *network, double *most) {
    const Indices *columns = &network->columns;
    double *costs = NEW(double, columns->count), longest = 0;
    for (int c = 0; c < columns->count; c++)
        costs[c] = fabs(network->data->columns.at[columns->at[c]].cost) /
                   flow_per_unit(network, columns->at[c]);
    qsort(costs, (size_t)columns->count, sizeof(double), falling);
    for (int c = 0; c < columns->count && c <= network->rows.count; c++)
        longest += costs[c];
    for (int c = 0; c < columns->count; c++)
        most[columns->at[c]] = longest * flow_per_unit(network, columns->at[c]);
    for (int r = 0; r < network->rows.count; r++)
        most[network->data->columns.count + network->rows.at[r]] =
            longest * fabs(network->scale[network->rows.at[r]]);
    free(costs);
}

bool network_bounds(const LpData *data, double *most) {
    Network network = {data,
                       NEW(Arc, data->columns.count),
                       NEW(double, data->rows.count),
                       NEW(bool, data->columns.count),
                       {0},
                       {0}};
    bool found = gather_arcs(data, network.arcs);
    for (int j = 0; j < data->columns.count && found; j++)
        most[j] = fabs(data->columns.at[j].cost);
    for (int i = 0; i < data->rows.count && found; i++)
        if (network.scale[i] == 0 && (found = explore(&network, i)))
            bound_component(&network, most);
    free(network.arcs);
    free(network.scale);
    free(network.seen);
    free(network.rows.at);
    free(network.columns.at);
    return found;
}
