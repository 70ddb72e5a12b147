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
        if (explorer->arcs[j].count == 1)
            network->slope[j] = explorer->scale[end.variable] * end.coefficient;
        network->component[j] = network->components;
    }
    for (int r = 0; r < explorer->rows.count; r++) {
        int k = explorer->data->columns.count + explorer->rows.at[r];
        network->flow[k] = fabs(explorer->scale[explorer->rows.at[r]]);
        network->slope[k] = -explorer->scale[explorer->rows.at[r]];
        network->component[k] = network->components;
    }
    network->components++;
}

bool network_find(const LpData *data, Network *network) {
    int columns = data->columns.count, variables = columns + data->rows.count;
    Explorer explorer = {
        data, NEW(Arc, columns), NEW(double, data->rows.count), NEW(bool, columns), {0}, {0}};
    *network = (Network){NEW(double, variables), NEW(double, variables), NEW(int, variables), 0};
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
    free(network->slope);
    free(network->component);
    *network = (Network){0};
}

static int by_falling_cost(const void *first, const void *second) {
    const Term *a = first, *b = second;
    return (a->coefficient < b->coefficient) - (a->coefficient > b->coefficient);
}

// What a vertex of a component's dual can hold. Its tight arcs are a tree, which hangs from the
// outside by arcs with one end and by rows. Such an arc sets the potential at its end.
typedef struct {
    int arcs_left[2];
    double path[2];     // the longest of arcs with two ends, and of any
    double least, most; // potentials that are set
    double dearest;
} Reach;

static Reach *measure_reach(const Network *network, const LpData *data) {
    int columns = data->columns.count;
    Reach *reaches = NEW(Reach, network->components);
    Term *arcs = NEW(Term, columns);
    for (int k = columns; k < columns + data->rows.count; k++)
        for (int any = 0; any < 2; any++)
            reaches[network->component[k]].arcs_left[any]++;
    for (int j = 0; j < columns; j++)
        arcs[j] = (Term){j, fabs(data->columns.at[j].cost) / network->flow[j]};
    qsort(arcs, (size_t)columns, sizeof(Term), by_falling_cost);
    for (const Term *arc = arcs; arc < arcs + columns && arc->coefficient > 0; arc++) {
        Reach *reach = &reaches[network->component[arc->variable]];
        double slope = network->slope[arc->variable];
        for (int any = slope != 0; any < 2; any++)
            reach->path[any] += reach->arcs_left[any]-- > 0 ? arc->coefficient : 0;
        double potential = slope != 0 ? data->columns.at[arc->variable].cost / slope : 0;
        reach->least = lesser(reach->least, potential);
        reach->most = greater(reach->most, potential);
        reach->dearest = greater(reach->dearest, arc->coefficient);
    }
    free(arcs);
    return reaches;
}

static double longest_path(const Reach *reach) {
    return lesser(reach->path[1], reach->path[0] + reach->most - reach->least);
}

double network_bounds(const Network *network, const LpData *data, double *most) {
    Reach *reaches = measure_reach(network, data);
    double excess = 1;
    for (int c = 0; c < network->components; c++)
        if (reaches[c].dearest > 0)
            excess = greater(excess, longest_path(&reaches[c]) / reaches[c].dearest);
    for (int place = 0; place < 2 * (data->columns.count + data->rows.count); place++) {
        const Reach *reach = &reaches[network->component[place / 2]];
        double length = longest_path(reach), slope = network->slope[place / 2];
        if (slope != 0) {
            double set = (slope > 0) == (place % 2 == 1) ? reach->most : -reach->least;
            length = lesser(length, set + reach->path[0]);
        }
        most[place] = length * network->flow[place / 2];
    }
    free(reaches);
    return excess;
}
