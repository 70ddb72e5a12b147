// The routes of a shortest-path follower that some prices make shortest, by label setting.
//
// A path to a node is dominated by one that uses only priced arcs that it uses too, and is shorter
// with all prices at their least: that stays so at any prices, and for any way on from the node.
// A tie dominates only if the leader does no worse. The priced arcs that make the difference then
// cost their least, so the leader's costs at the least prices decide that.
#include "formulation/prices/single.h"
#include "formulation/prices/tolerances.h"

#include <math.h>
#include <stdint.h>

enum { WORDS = 4, MOST_PRICED = 64 * WORDS, MOST_ROUTES = 3000, MOST_WORK = 200000000 };
enum { NOWHERE = -1 };

typedef struct {
    int variable, tail, head, priced;
    double length, leader_cost;
} Arc;

typedef struct {
    uint64_t priced[WORDS];
    double length, leader_cost;
    int node, arc, parent;
} Label;

typedef struct {
    LIST(Arc) arcs;
    int nodes, source, sink; // one node more than rows, for a row that was left out as redundant
    Members *leaving, *settled;
    LIST(Label) labels;
    Members heap;
    int64_t work;
} Network;

// Lengths must be positive, or a response could go round in circles.
static bool add_arc(const Single *single, Player *player, int j, Network *network) {
    const Variable *y = &single->source->variables.at[j];
    const Affine *slope = &single->slopes[j];
    Arc arc = {j, NOWHERE, NOWHERE, NOWHERE, slope->constant, single->leader_slopes[j].constant};
    if (slope->terms.count == 1) {
        Term term = slope->terms.at[0];
        double least = single->source->variables.at[term.variable].lower;
        if (term.coefficient < 0 || isinf(least) || player->priced.count == MOST_PRICED)
            return false;
        arc.length = decimal_sum(arc.length, decimal_product(term.coefficient, least));
        arc.leader_cost -= player->weight * term.coefficient * least;
        arc.priced = player->priced.count;
        PUSH(player->priced, j);
    }
    PUSH(network->arcs, arc);
    return slope->terms.count <= 1 && arc.length > 0 && y->lower == 0;
}

static bool add_node(const Row *row, int node, const int *arc_of, Network *network) {
    for (int t = 0; t < row->terms.count; t++) {
        Arc *arc = &network->arcs.at[arc_of[row->terms.at[t].variable]];
        int *end = row->terms.at[t].coefficient > 0 ? &arc->tail : &arc->head;
        if (fabs(row->terms.at[t].coefficient) != 1 || *end != NOWHERE)
            return false;
        *end = node;
    }
    int *terminal = row->lower > 0 ? &network->source : &network->sink;
    if (row->lower != row->upper || (row->lower != 0 && *terminal != network->nodes - 1))
        return false;
    *terminal = row->lower != 0 ? node : *terminal;
    return true;
}

static bool read_network(const Single *single, Player *player, Network *network) {
    const Problem *problem = single->source;
    int *arc_of = NEW(int, problem->variables.count);
    bool fits = player->variables.count > 0;
    for (int v = 0; fits && v < player->variables.count; v++) {
        arc_of[player->variables.at[v]] = v;
        fits = add_arc(single, player, player->variables.at[v], network);
    }
    for (int r = 0; fits && r < player->rows.count; r++) {
        const Row *row = &problem->rows.at[player->rows.at[r]];
        fits = add_node(row, r, arc_of, network) &&
               (row->lower == 0 || player->demand == 0 || fabs(row->lower) == player->demand);
        player->demand = fmax(player->demand, fabs(row->lower));
    }
    free(arc_of);
    for (int a = 0; fits && a < network->arcs.count; a++) {
        Arc *arc = &network->arcs.at[a];
        arc->tail = arc->tail == NOWHERE ? network->nodes - 1 : arc->tail;
        arc->head = arc->head == NOWHERE ? network->nodes - 1 : arc->head;
        PUSH(network->leaving[arc->tail], a);
        fits = problem->variables.at[arc->variable].upper >= player->demand;
    }
    return fits && player->demand > 0 && player->priced.count;
}

static bool is_dominated(Network *network, const Label *label, int node) {
    const Members *settled = &network->settled[node];
    network->work += settled->count;
    for (int s = 0; s < settled->count; s++) {
        const Label *other = &network->labels.at[settled->at[s]];
        uint64_t beyond = 0;
        for (int w = 0; w < WORDS; w++)
            beyond |= other->priced[w] & ~label->priced[w];
        if (!beyond && (other->length < (1 - ROUTE_ROUNDING) * label->length ||
                        other->leader_cost <= label->leader_cost))
            return true;
    }
    return false;
}

static bool comes_before(const Network *network, int first, int second) {
    const Label *a = &network->labels.at[first], *b = &network->labels.at[second];
    return a->length != b->length ? a->length < b->length : a->leader_cost < b->leader_cost;
}

static void push_label(Network *network, Label label) {
    int own = network->labels.count, at = network->heap.count;
    PUSH(network->labels, label);
    PUSH(network->heap, own);
    int *heap = network->heap.at;
    for (; at && comes_before(network, own, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = own;
}

static int pop_label(Network *network) {
    int *heap = network->heap.at, first = heap[0], count = --network->heap.count, at = 0;
    for (int child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && comes_before(network, heap[child + 1], heap[child]);
        if (!comes_before(network, heap[child], heap[count]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    return first;
}

static void extend(Network *network, int from, int a) {
    const Arc *arc = &network->arcs.at[a];
    Label label = network->labels.at[from];
    label.length += arc->length;
    label.leader_cost += arc->leader_cost;
    label.node = arc->head;
    label.arc = a;
    label.parent = from;
    if (arc->priced != NOWHERE)
        label.priced[arc->priced / 64] |= UINT64_C(1) << arc->priced % 64;
    if (!is_dominated(network, &label, label.node))
        push_label(network, label);
}

// A label that a whole route dominates is hopeless too, since it can only get longer.
static bool settle_labels(Network *network) {
    push_label(network, (Label){.node = network->source, .parent = NOWHERE});
    while (network->heap.count) {
        int own = pop_label(network);
        Label label = network->labels.at[own];
        if (is_dominated(network, &label, label.node))
            continue;
        if (label.node != network->sink) {
            label.leader_cost = -INFINITY;
            if (is_dominated(network, &label, network->sink))
                continue;
        }
        PUSH(network->settled[label.node], own);
        if (network->work > MOST_WORK || network->settled[network->sink].count > MOST_ROUTES)
            return false;
        for (int a = 0; label.node != network->sink && a < network->leaving[label.node].count; a++)
            extend(network, own, network->leaving[label.node].at[a]);
    }
    return network->settled[network->sink].count > 0;
}

// With its sums as decimals, so that the rows made from them meet where the model's do.
static Route route_of(const Network *network, int last) {
    Route route = {0};
    DecimalSum length = {0}, leader_cost = {0};
    const Label *labels = network->labels.at;
    for (int at = last; labels[at].parent != NOWHERE; at = labels[at].parent) {
        const Arc *arc = &network->arcs.at[labels[at].arc];
        PUSH(route.arcs, arc->variable);
        sum_add_term(&length, arc->length);
        sum_add_term(&leader_cost, arc->leader_cost);
    }
    for (int p = 0; p < MOST_PRICED; p++)
        if (labels[last].priced[p / 64] >> p % 64 & 1)
            PUSH(route.priced, p);
    route.length = sum_value(length);
    route.leader_cost = sum_value(leader_cost);
    return route;
}

bool find_routes(const Single *single, Player *player) {
    int nodes = player->rows.count + 1;
    Network network = {.nodes = nodes,
                       .source = nodes - 1,
                       .sink = nodes - 1,
                       .leaving = NEW(Members, nodes),
                       .settled = NEW(Members, nodes)};
    bool found = read_network(single, player, &network) && settle_labels(&network);
    for (int s = 0; found && s < network.settled[network.sink].count; s++)
        PUSH(player->routes, route_of(&network, network.settled[network.sink].at[s]));
    for (int n = 0; n < nodes; n++) {
        free(network.leaving[n].at);
        free(network.settled[n].at);
    }
    free(network.leaving);
    free(network.settled);
    free(network.arcs.at);
    free(network.labels.at);
    free(network.heap.at);
    return found;
}

void routes_free(Player *player) {
    for (int r = 0; r < player->routes.count; r++) {
        free(player->routes.at[r].arcs.at);
        free(player->routes.at[r].priced.at);
    }
    free(player->routes.at);
    free(player->priced.at);
}
