#include "base/numeric.h"
#include "enum/benders/cuts.h"
#include "task/pool.h"

#include <math.h>
#include <string.h>

enum { BOXES_PER_CALL = 50, RECENT_EXCLUSIONS = 16, MOST_POSTPONED = 20 };

typedef struct {
    int size;
    CutSet cuts;
    Pool boxes; // the tree's open nodes
    LIST(double *) exclusions;
    // For subproblems side by side
    bool one_at_a_time;
    LIST(double *) running; // their points
    Pool postponed;         // boxes that their exclusion cuts may yet cover
    int64_t subproblems, master_nodes, cuts_of_kind[2];
    double *point;
} Master;

void benders_pack_cut(Bytes *note, CutKind kind, double value, const double *numbers, int count) {
    bytes_put_int(note, kind);
    bytes_put_double(note, value);
    bytes_put_doubles(note, numbers, count);
}

static void add_box(Master *master, const double *box, double bound) {
    Task node = {.bound = bound};
    bytes_put_doubles(&node.payload, box, 2 * master->size);
    pool_add(&master->boxes, node);
}

// Rows that hold integer variables alone belong to the master from the start.
static void add_own_rows(Master *master, const Problem *problem, const int *place) {
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        double largest = 0;
        for (int t = 0; t < row->terms.count; t++)
            largest = place[row->terms.at[t].variable] < 0
                          ? INFINITY
                          : greater(largest, fabs(row->terms.at[t].coefficient));
        for (int side = -1; side <= 1 && isnormal(largest); side += 2) {
            double bound = side > 0 ? row->upper : row->lower,
                   factor = ldexp(side, -ilogb(largest));
            if (isinf(bound))
                continue;
            Cut cut = {CUT_FEASIBILITY, -factor * bound, NEW(double, master->size)};
            for (int t = 0; t < row->terms.count; t++)
                cut.slopes[place[row->terms.at[t].variable]] =
                    factor * row->terms.at[t].coefficient;
            cut_set_add(&master->cuts, cut);
        }
    }
}

static void *open_master(const Problem *problem, const Settings *settings) {
    Master *master = NEW(Master, 1);
    int size = master->size = problem_size(problem).integers,
        *place = NEW(int, problem->variables.count);
    double *box = NEW(double, 2 * size);
    for (int j = 0, n = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        place[j] = variable->integer ? n++ : -1;
        if (variable->integer) {
            box[place[j]] = ceil(variable->lower - LP_FEASIBILITY);
            box[size + place[j]] = floor(variable->upper + LP_FEASIBILITY);
        }
    }
    master->point = NEW(double, size);
    master->one_at_a_time = settings->as_published;
    cut_set_init(&master->cuts, size, settings);
    add_own_rows(master, problem, place);
    add_box(master, box, -INFINITY);
    free(box);
    free(place);
    return master;
}

// Queues the part of the box below `at` in one variable, or above it, and leaves the rest.
static void split_off(Master *master, double *box, int j, double at, bool below, double bound) {
    double *near = below ? &box[j] : &box[master->size + j],
           *far = below ? &box[master->size + j] : &box[j];
    double kept = *far;
    *far = below ? at - 1 : at + 1;
    if (box[j] <= box[master->size + j])
        add_box(master, box, bound);
    *far = kept;
    *near = at;
}

// An exclusion cut is a disjunction: this queues what is left of the box without the other.
static void exclude(Master *master, double *box, const double *lower, const double *upper,
                    double bound) {
    for (int j = 0; j < master->size; j++) {
        split_off(master, box, j, greater(lower[j], box[j]), true, bound);
        split_off(master, box, j, lesser(upper[j], box[master->size + j]), false, bound);
    }
}

static const double *exclusion_around(const Master *master, const double *lower,
                                      const double *upper) {
    for (int e = master->exclusions.count - 1; e >= 0; e--) {
        const double *box = master->exclusions.at[e];
        int j = 0;
        while (j < master->size && box[j] <= lower[j] && upper[j] <= box[master->size + j])
            j++;
        if (j == master->size)
            return box;
    }
    return NULL;
}

// How many variables the latest exclusion cuts have left fixed, at the least. Those are the first.
static int least_fixed(const Master *master) {
    int least = master->exclusions.count ? master->size : 0;
    for (int e = master->exclusions.count - 1;
         e >= 0 && e >= master->exclusions.count - RECENT_EXCLUSIONS; e--) {
        const double *box = master->exclusions.at[e];
        int fixed = 0;
        while (fixed < master->size && box[fixed] == box[master->size + fixed])
            fixed++;
        least = fixed < least ? fixed : least;
    }
    return least;
}

// The best points are neighbours, and would all be solved for one and the same exclusion cut.
static bool is_near_running(const Master *master) {
    size_t shared = master->running.count ? (size_t)least_fixed(master) * sizeof(double) : 0;
    for (int r = 0; r < master->running.count; r++)
        if (memcmp(master->running.at[r], master->point, shared) == 0)
            return true;
    return false;
}

// NULL stands for all.
static void end_running(Master *master, const double *point) {
    for (int r = master->running.count - 1; r >= 0; r--)
        if (!point ||
            memcmp(master->running.at[r], point, (size_t)master->size * sizeof(double)) == 0) {
            free(master->running.at[r]);
            master->running.at[r] = master->running.at[--master->running.count];
        }
    while (master->postponed.heap.count)
        pool_add(&master->boxes, pool_take(&master->postponed));
}

static void hand_out(Master *master, double *box, double bound, Plan *plan) {
    for (int j = 0; j < master->size; j++)
        master->point[j] = round(master->point[j]) + 0.0;
    const double *known = exclusion_around(master, master->point, master->point);
    if (!known && is_near_running(master)) {
        Task node = {.bound = bound};
        bytes_put_doubles(&node.payload, box, 2 * master->size);
        pool_add(&master->postponed, node);
        return;
    }
    exclude(master, box, known ? known : master->point,
            known ? known + master->size : master->point, bound);
    if (known)
        return;
    Task subproblem = {.bound = bound, .tier = SUBPROBLEM_TIER};
    bytes_put_doubles(&subproblem.payload, master->point, master->size);
    PUSH(plan->report.spawned, subproblem);
    PUSH(master->running, COPY(double, master->point, master->size));
    master->subproblems++;
}

static int most_fractional(const Master *master) {
    int chosen = -1;
    double largest = LEAST_FRACTION;
    for (int j = 0; j < master->size; j++)
        if (fabs(master->point[j] - round(master->point[j])) > largest) {
            largest = fabs(master->point[j] - round(master->point[j]));
            chosen = j;
        }
    return chosen;
}

static void examine_best_box(Master *master, Plan *plan) {
    Task node = pool_take(&master->boxes);
    ByteReader reader = bytes_reader(&node.payload);
    double *box = bytes_get_doubles(&reader, 2 * master->size);
    // The subproblems behind an exclusion cut have reported its bound.
    double bound =
        exclusion_around(master, box, box + master->size)
            ? INFINITY
            : greater(node.bound, cut_set_bound(&master->cuts, box, plan->cutoff, master->point));
    int j = most_fractional(master);
    master->master_nodes++;
    if (bound >= plan->cutoff) {
        report_close(&plan->report, bound);
    } else if (j >= 0) {
        split_off(master, box, j, ceil(master->point[j]), true, bound);
        add_box(master, box, bound);
    } else if (master->boxes.heap.count && bound > master->boxes.heap.at[0].task.bound) {
        add_box(master, box, bound);
    } else {
        hand_out(master, box, bound, plan);
    }
    free(box);
    free(node.payload.data);
}

static bool plan_subproblems(void *state, Plan *plan) {
    Master *master = state;
    if (!plan->outstanding)
        end_running(master, NULL);
    int wanted = master->one_at_a_time ? 1 : plan->ranks;
    for (int examined = 0; plan->outstanding + plan->report.spawned.count < wanted; examined++) {
        if (master->boxes.heap.count && master->boxes.heap.at[0].task.bound >= plan->cutoff)
            report_close(&plan->report, pool_prune(&master->boxes, plan->cutoff));
        // Further boxes are worse than so many that wait, and would mostly be pruned in the end.
        bool waits = master->postponed.heap.count >= MOST_POSTPONED * plan->ranks;
        // While this returns true no idle rank asks for work, which would end a widening.
        if (!master->boxes.heap.count || waits || examined == BOXES_PER_CALL)
            return master->boxes.heap.count + master->postponed.heap.count > 0;
        examine_best_box(master, plan);
    }
    return false;
}

static void absorb_cut(void *state, ByteReader *note) {
    Master *master = state;
    Cut cut = {.kind = (CutKind)bytes_get_int(note)};
    cut.value = bytes_get_double(note);
    if (cut.kind == SUBPROBLEM_ENDED) {
        double *point = bytes_get_doubles(note, master->size);
        end_running(master, point);
        free(point);
        return;
    }
    if (cut.kind > CUT_FEASIBILITY) {
        PUSH(master->exclusions, bytes_get_doubles(note, 2 * master->size));
        return;
    }
    cut.slopes = bytes_get_doubles(note, master->size);
    cut_set_add(&master->cuts, cut);
    master->cuts_of_kind[cut.kind]++;
}

static double lower_bound(const void *state) {
    const Master *master = state;
    return lesser(pool_bound(&master->boxes), pool_bound(&master->postponed));
}

static Figures figures(const void *state, const Counters *counters) {
    const Master *master = state;
    return (Figures){
        {{"subproblems", (double)(master->subproblems + counters->of[COUNT_WIDENINGS])},
         {"optimality_cuts", (double)master->cuts_of_kind[CUT_OPTIMALITY]},
         {"feasibility_cuts", (double)master->cuts_of_kind[CUT_FEASIBILITY]},
         {"exclusion_cuts",
          (double)(master->exclusions.count + counters->of[COUNT_POINT_EXCLUSIONS])},
         {"master_nodes", (double)master->master_nodes}}};
}

static void pack(const void *state, Bytes *bytes) {
    const Master *master = state;
    int learnt = (int)(master->cuts_of_kind[0] + master->cuts_of_kind[1]);
    bytes_put_int(bytes, master->subproblems);
    bytes_put_int(bytes, master->master_nodes);
    bytes_put_int(bytes, learnt + master->exclusions.count);
    for (int e = 0; e < master->exclusions.count; e++)
        benders_pack_cut(bytes, CUT_EXCLUSION, 0, master->exclusions.at[e], 2 * master->size);
    for (int c = master->cuts.cuts.count - learnt; c < master->cuts.cuts.count; c++) {
        const Cut *cut = &master->cuts.cuts.at[c];
        benders_pack_cut(bytes, cut->kind, cut->value, cut->slopes, master->size);
    }
    const Pool *pools[] = {&master->boxes, &master->postponed};
    bytes_put_int(bytes, pools[0]->heap.count + pools[1]->heap.count);
    for (int p = 0; p < COUNT_OF(pools); p++)
        for (int e = 0; e < pools[p]->heap.count; e++)
            task_pack(&pools[p]->heap.at[e].task, bytes);
}

static void unpack(void *state, ByteReader *reader) {
    Master *master = state;
    master->subproblems = bytes_get_int(reader);
    master->master_nodes = bytes_get_int(reader);
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        absorb_cut(master, reader);
    pool_free(&master->boxes);
    pool_unpack(&master->boxes, reader);
}

static void close_master(void *state) {
    Master *master = state;
    cut_set_free(&master->cuts);
    end_running(master, NULL);
    free(master->running.at);
    pool_free(&master->postponed);
    pool_free(&master->boxes);
    for (int e = 0; e < master->exclusions.count; e++)
        free(master->exclusions.at[e]);
    free(master->exclusions.at);
    free(master->point);
    free(master);
}

const Director BENDERS_DIRECTOR = {open_master, plan_subproblems, absorb_cut,  lower_bound, figures,
                                   pack,        unpack,           close_master};
