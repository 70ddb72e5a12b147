// The walk on an M-network: depth first, making one member of each level's set tight.
#include "base/hash.h"
#include "enum/eslp/director.h"
#include "enum/eslp/node.h"
#include "enum/eslp/path.h"
#include "model/squares.h"
#include "task/scope.h"

// After so many nodes a walk hands back what is left, so that another network gets a turn.
enum { NODES_PER_TURN = 60 };

typedef struct {
    EslpNodes nodes;
    MPath path; // its sets lack those of one member, which is tight throughout
    bool prepared, as_published;
    double bound;
    int least_rational; // the level, in the present task
} Eslp;

static void prepare(Eslp *eslp) {
    Kkt *kkt = &eslp->nodes.kkt;
    MSets *sets = &eslp->path.sets;
    eslp->prepared = true;
    eslp->bound = kkt_solve_root(kkt);
    if (eslp->bound < INFINITY && !host_interrupted(kkt->host))
        eslp_follow_response(&eslp->nodes);
    int kept = 0;
    for (int s = 0; s < sets->count; s++) {
        MSet set = sets->at[s];
        if ((set.certain || eslp->as_published) && set.members.count == 1) {
            kkt_close(kkt, set.members.at[0], PRIMAL);
            free(set.members.at);
        } else {
            sets->at[kept++] = set;
        }
    }
    sets->count = kept;
    if (eslp->as_published)
        m_sets_arrange_as_published(sets);
}

// Below a node that no rule has ended. False at the end of an M-path.
static bool go_down(Eslp *eslp) {
    EslpNodes *nodes = &eslp->nodes;
    if (mpath_extend(&eslp->path, eslp->as_published ? NULL : nodes->kkt.slacks))
        return true;
    if (!eslp->as_published) // the M-principles are necessary, not sufficient
        eslp_follow_response(nodes);
    return false;
}

// The paper walks depth first. A random order spreads the turns over all networks and depths, and
// finds better points than that or the best bound first does.
static void hand_back(const Eslp *eslp) {
    Task rest = {eslp->bound, mpath_pack(&eslp->path), -eslp->path.steps.count};
    if (!eslp->as_published) {
        Random random = {hash_bytes(rest.payload.data, rest.payload.size) ^
                         (uint64_t)eslp->nodes.settings->seed};
        rest.tier = random_unit(&random);
    }
    PUSH(eslp->nodes.kkt.host->report.spawned, rest);
}

// Tries the last step's member, and leaves the path at the step to try next.
static void visit(Eslp *eslp) {
    MPath *path = &eslp->path;
    TaskHost *host = eslp->nodes.kkt.host;
    mpath_enter(path);
    host_count(host, COUNT_NODES);
    WalkRule rule = eslp_examine(&eslp->nodes);
    if (rule == WALK_ON && go_down(eslp))
        return;
    mpath_leave(path);
    Step *step = mpath_last(path);
    if (rule == WALK_RATIONAL && !path->network && step->level < eslp->least_rational)
        eslp->least_rational = step->level + 1;
    step->member += !host_interrupted(host); // or else its LP may have been cut short
}

static void walk(Eslp *eslp) {
    MPath *path = &eslp->path;
    TaskHost *host = eslp->nodes.kkt.host;
    bool handing_back = false;
    for (int64_t floor = path->steps.count, visits = 0;;) {
        handing_back = handing_back || host->poll(host) != ORDER_CONTINUE ||
                       (!eslp->as_published && visits >= NODES_PER_TURN);
        bool has_member = mpath_has_member(path);
        if (has_member && !handing_back) {
            visit(eslp);
            visits++;
            continue;
        }
        if (has_member)
            hand_back(eslp);
        if (path->steps.count == floor)
            return;
        mpath_drop(path);
        mpath_leave(path);
        mpath_last(path)->member++;
    }
}

// Ro is not known yet, so they are the rotations for Ro = 1.
static void start_rotations(Eslp *eslp) {
    MPath *path = &eslp->path;
    for (path->network = 1; path->network < path->sets.count; path->network++)
        hand_back(eslp);
    path->network = 0;
}

// With the single members tight the root may be rational already. The paper's walk starts below it.
static bool leave_root(Eslp *eslp) {
    MPath *path = &eslp->path;
    if (eslp->as_published && go_down(eslp))
        return true;
    WalkRule rule = eslp_examine(&eslp->nodes);
    if (host_interrupted(eslp->nodes.kkt.host)) {
        hand_back(eslp);
        return false;
    }
    if (rule == WALK_ON && !path->network && path->ro)
        start_rotations(eslp);
    return rule == WALK_ON && go_down(eslp);
}

static void run(void *state, const Task *task) {
    Eslp *eslp = state;
    MPath *path = &eslp->path;
    Bytes *note = &eslp->nodes.kkt.host->report.note;
    if (!eslp->prepared)
        prepare(eslp);
    ByteReader reader = bytes_reader(&task->payload);
    mpath_unpack(path, &reader);
    eslp->least_rational = path->sets.count;
    if (eslp->bound < INFINITY && (path->steps.count || leave_root(eslp)))
        walk(eslp);
    while (path->steps.count) {
        mpath_drop(path);
        if (path->steps.count)
            mpath_leave(path);
    }
    bytes_put_double(note, eslp->bound);
    bytes_put_int(note, path->sets.count);
    bytes_put_int(note, eslp->least_rational);
}

static void *open_eslp(const Problem *problem, const Settings *settings, TaskHost *host) {
    Eslp *eslp = NEW(Eslp, 1);
    Kkt *kkt = &eslp->nodes.kkt;
    eslp_nodes_init(&eslp->nodes, problem, settings, host);
    eslp->as_published = settings->as_published;
    eslp->path = (MPath){kkt, m_sets_find(kkt), !settings->as_published,
                         .passed_over = NEW(int, kkt->pairs.count)};
    m_sets_arrange(&eslp->path.sets);
    return eslp;
}

static void close_eslp(void *state) {
    Eslp *eslp = state;
    eslp_nodes_free(&eslp->nodes);
    m_sets_free(&eslp->path.sets);
    free(eslp->path.steps.at);
    free(eslp->path.order.at);
    free(eslp->path.passed_over);
    free(eslp);
}

static Departures departures(const Problem *problem, const Settings *settings) {
    (void)settings;
    ObjectiveClass kind = objective_class(problem);
    Departures list = {{"networks-side-by-side", "sets-by-size", "members-by-slack",
                        "skips-covered-paths", "response-at-path-ends"},
                       5};
    departures_add(&list, "finish-on-face", kind != CLASS_LINEAR);
    departures_add(&list, "several-starts", kind != CLASS_LINEAR && kind != CLASS_CONVEX);
    departures_add(&list, "no-rule-iii", kind != CLASS_LINEAR && kind != CLASS_CONVEX);
    return list;
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){METHOD_ESLP, TAKES_SMOOTH, NO_INTEGERS}, problem, error);
}

const Method ESLP_METHOD = {.choice = METHOD_ESLP,
                            .accepts = accepts,
                            .departures = departures,
                            .director = &ESLP_DIRECTOR,
                            .is_heuristic = true,
                            .open = open_eslp,
                            .run = run,
                            .close = close_eslp};
