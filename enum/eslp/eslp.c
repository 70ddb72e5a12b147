// The walk on an M-network: depth first, making one member of each level's set tight.
#include "enum/eslp/director.h"
#include "enum/eslp/m_sets.h"
#include "enum/eslp/node.h"
#include "task/scope.h"

typedef struct {
    int level, member;
} Step;

typedef struct {
    EslpNodes nodes;
    MSets sets; // without those of one certain member, which is tight throughout
    bool prepared;
    double bound;
    // Of the present task
    int network, ro;
    LIST(Step) path;
    int *passed_over; // by pair: how many steps of the path have it as an earlier sibling
    int least_backtrack;
} Eslp;

// Network t moves t sets, one by one, from behind level Ro to the front.
static const MSet *set_at(const Eslp *eslp, int level) {
    int moved = eslp->network, ro = eslp->ro;
    return &eslp->sets.at[level < moved        ? ro + moved - 1 - level
                          : level < ro + moved ? level - moved
                                               : level];
}

static void prepare(Eslp *eslp) {
    Kkt *kkt = &eslp->nodes.kkt;
    eslp->prepared = true;
    eslp->bound = kkt_solve_root(kkt);
    if (eslp->bound < INFINITY && !host_interrupted(kkt->host))
        eslp_follow_response(&eslp->nodes);
    int kept = 0;
    for (int s = 0; s < eslp->sets.count; s++) {
        MSet set = eslp->sets.at[s];
        if (set.certain && set.members.count == 1) {
            kkt_close(kkt, set.members.at[0], PRIMAL);
            free(set.members.at);
        } else {
            eslp->sets.at[kept++] = set;
        }
    }
    eslp->sets.count = kept;
}

// The first level from here whose set has no member on the path yet.
static int open_level(const Eslp *eslp, int level) {
    for (; level < eslp->sets.count; level++) {
        const MSet *set = set_at(eslp, level);
        bool met = false;
        for (int m = 0; m < set->members.count && !met; m++)
            met = kkt_is_closed(&eslp->nodes.kkt, set->members.at[m], PRIMAL);
        if (!met)
            break;
    }
    return level;
}

// Whatever has an earlier sibling tight lies in that sibling's subtree, and is not walked twice.
static void mark_siblings(Eslp *eslp, Step step, int change) {
    for (int m = 0; m < step.member; m++)
        eslp->passed_over[set_at(eslp, step.level)->members.at[m]] += change;
}

static void enter(Eslp *eslp, Step step) {
    PUSH(eslp->path, step);
    mark_siblings(eslp, step, 1);
    lp_push(eslp->nodes.kkt.lp[PRIMAL]);
    kkt_close(&eslp->nodes.kkt, set_at(eslp, step.level)->members.at[step.member], PRIMAL);
}

// Returns the next sibling.
static Step leave(Eslp *eslp) {
    Step step = eslp->path.at[--eslp->path.count];
    mark_siblings(eslp, step, -1);
    lp_pop(eslp->nodes.kkt.lp[PRIMAL]);
    return (Step){step.level, step.member + 1};
}

static bool exists(const Eslp *eslp, Step *step) {
    if (step->level == eslp->sets.count)
        return false;
    const MSet *set = set_at(eslp, step->level);
    while (step->member < set->members.count && eslp->passed_over[set->members.at[step->member]])
        step->member++;
    return step->member < set->members.count;
}

static void hand_back(Eslp *eslp, Step next) {
    if (!exists(eslp, &next))
        return;
    Task task = {.bound = eslp->bound, .tier = -eslp->path.count};
    bytes_put_int(&task.payload, eslp->network);
    bytes_put_int(&task.payload, eslp->ro);
    for (int s = 0; s < eslp->path.count; s++)
        bytes_put_int(&task.payload, eslp->path.at[s].member);
    bytes_put_int(&task.payload, next.member);
    PUSH(eslp->nodes.kkt.host->report.spawned, task);
}

static void walk(Eslp *eslp, Step next) {
    Kkt *kkt = &eslp->nodes.kkt;
    bool handing_back = false;
    for (int floor = eslp->path.count;;) {
        handing_back = handing_back || kkt->host->poll(kkt->host) != ORDER_CONTINUE;
        if (handing_back)
            hand_back(eslp, next);
        if (handing_back || !exists(eslp, &next)) {
            if (eslp->path.count == floor)
                return;
            next = leave(eslp);
            continue;
        }
        enter(eslp, next);
        host_count(kkt->host, COUNT_NODES);
        if (!eslp_backtracks(&eslp->nodes)) {
            next = (Step){open_level(eslp, next.level + 1), 0};
            if (next.level == eslp->sets.count) // the M-principles are necessary, not sufficient
                eslp_follow_response(&eslp->nodes);
        } else if (host_interrupted(kkt->host)) {
            leave(eslp); // its LP may have been cut short, so the node is handed back
        } else {
            if (!eslp->network && next.level < eslp->least_backtrack)
                eslp->least_backtrack = next.level + 1;
            next = leave(eslp);
        }
    }
}

static Step read_step(const Eslp *eslp, int level, ByteReader *reader) {
    level = open_level(eslp, level);
    return (Step){
        level,
        bytes_get_index(reader, level < eslp->sets.count ? set_at(eslp, level)->members.count : 0)};
}

static void run(void *state, const Task *task) {
    Eslp *eslp = state;
    Kkt *kkt = &eslp->nodes.kkt;
    if (!eslp->prepared)
        prepare(eslp);
    ByteReader reader = bytes_reader(&task->payload);
    eslp->network = bytes_get_index(&reader, eslp->sets.count + 1);
    eslp->ro = bytes_get_index(&reader, eslp->sets.count + 1 - eslp->network);
    eslp->least_backtrack = eslp->sets.count;
    // The root is a node too: with the single members tight it may be rational already.
    bool ended =
        eslp->bound == INFINITY || (!reader.left && !eslp->network &&
                                    eslp_backtracks(&eslp->nodes) && !host_interrupted(kkt->host));
    Step next = reader.left ? read_step(eslp, 0, &reader) : (Step){open_level(eslp, 0), 0};
    while (reader.left) {
        enter(eslp, next);
        next = read_step(eslp, next.level + 1, &reader);
    }
    if (!ended)
        walk(eslp, next);
    while (eslp->path.count)
        leave(eslp);
    bytes_put_double(&kkt->host->report.note, eslp->bound);
    bytes_put_int(&kkt->host->report.note, eslp->sets.count);
    bytes_put_int(&kkt->host->report.note, eslp->least_backtrack);
}

static void *open_eslp(const Problem *problem, const Settings *settings, TaskHost *host) {
    Eslp *eslp = NEW(Eslp, 1);
    eslp_nodes_init(&eslp->nodes, problem, settings, host);
    eslp->sets = m_sets_find(&eslp->nodes.kkt);
    m_sets_arrange(&eslp->sets);
    eslp->passed_over = NEW(int, eslp->nodes.kkt.pairs.count);
    return eslp;
}

static void close_eslp(void *state) {
    Eslp *eslp = state;
    eslp_nodes_free(&eslp->nodes);
    m_sets_free(&eslp->sets);
    free(eslp->path.at);
    free(eslp->passed_over);
    free(eslp);
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){METHOD_ESLP, TAKES_SMOOTH, NO_INTEGERS}, problem, error);
}

const Method ESLP_METHOD = {.choice = METHOD_ESLP,
                            .accepts = accepts,
                            .director = &ESLP_DIRECTOR,
                            .is_heuristic = true,
                            .open = open_eslp,
                            .run = run,
                            .close = close_eslp};
