// The contract between the scheduler and a method. All objective values here are minimised.
#pragma once

#include "task/lessons.h"
#include "task/result.h"
#include "task/settings.h"

// A piece of work that only its method can read.
typedef struct {
    double bound; // proven: no point in this piece is better
    Bytes payload;
    double tier; // the pool hands out the least tier first, and among those the least bound
} Task;

typedef LIST(Task) TaskList;

// Together, `closed_bound` and `spawned` account for every point that the task covered.
typedef struct {
    double closed_bound; // proven for all that the task did not hand back
    TaskList spawned;
    Counters counters;
    Bytes note; // for the director
} TaskReport;

typedef enum {
    ORDER_CONTINUE,
    ORDER_HAND_BACK, // return the unfinished work as new tasks
    ORDER_STOP,      // the same, and at once: the run is ending
} Order;

// What a running task may ask of the rank that it runs on.
typedef struct TaskHost {
    // Points worth this or more are of no use. It may fall during either call below.
    double cutoff;
    double incumbent;
    // For debugging: an optimal point that the search must not lose, or NULL.
    const double *known_optimum;
    // To be called before each node, and now and then inside a long one.
    Order (*poll)(struct TaskHost *host);
    // Takes a point, with a ray if it is to prove unboundedness. True if it is the best so far and
    // passes verification; it is then shared with all ranks.
    bool (*offer)(struct TaskHost *host, const double *point, const double *ray);
    TaskReport report;
    Lessons lessons; // these too may change during either call
} TaskHost;

static inline void host_count(TaskHost *host, Counter counter) {
    host->report.counters.of[counter]++;
}

static inline bool host_interrupted(TaskHost *host) {
    return host->poll(host) == ORDER_STOP;
}

// For LPs outside any task: it never interrupts, and takes no points.
TaskHost idle_host(void);

// The master's side of one call to a director.
typedef struct {
    double cutoff;
    const double *best_point; // or NULL
    int ranks;
    int64_t outstanding; // tasks in the pool or with a rank
    TaskReport report;   // the director's answer: new tasks, and what it closed itself
} Plan;

// The part of a method that lives on the master and decides what to run next. A method without one
// starts from a single empty task.
typedef struct {
    void *(*open)(const Problem *problem, const Settings *settings);
    // Called whenever a rank could use more work. The run ends when nothing is outstanding and this
    // adds nothing and returns false; true asks to be called again.
    bool (*plan)(void *state, Plan *plan);
    // Takes the note from a task's report.
    void (*absorb)(void *state, ByteReader *note);
    // Proven for all that it has yet to hand out.
    double (*bound)(const void *state);
    Figures (*figures)(const void *state, const Counters *counters);
    // For checkpoints; `unpack` follows `open`.
    void (*pack)(const void *state, Bytes *bytes);
    void (*unpack)(void *state, ByteReader *reader);
    void (*close)(void *state);
} Director;

typedef struct {
    MethodChoice choice;
    // False, with the reason, for a problem that the method cannot take. NULL takes all.
    bool (*accepts)(const Problem *problem, const Settings *settings, Error *error);
    // Without --as-published; may be NULL.
    Departures (*departures)(const Problem *problem, const Settings *settings);
    // If not NULL: why it ends without a proof under --as-published.
    const char *published_ending;
    const Director *director;
    bool is_heuristic;
    bool learns;          // it keeps lessons, which the ranks should share
    int64_t least_budget; // in nodes, for a task that should not be cut short; or 0
    // One rank's state, kept from task to task.
    void *(*open)(const Problem *problem, const Settings *settings, TaskHost *host);
    // If not NULL: what must be done once before any task, so that ranks do it while they wait.
    void (*prepare)(void *state);
    void (*run)(void *state, const Task *task);
    void (*close)(void *state);
} Method;

#define AS_DECLARATION(IDENTIFIER, name) extern const Method IDENTIFIER##_METHOD;
METHOD_LIST(AS_DECLARATION)
#undef AS_DECLARATION

static inline const char *method_name(const Method *method) {
    return method_choice_name(method->choice);
}

void report_close(TaskReport *report, double bound);
Task task_copy(const Task *task);
void task_pack(const Task *task, Bytes *bytes);
Task task_unpack(ByteReader *reader);
void report_pack(const TaskReport *report, Bytes *bytes);
TaskReport report_unpack(ByteReader *reader);
void task_list_pack(const TaskList *tasks, Bytes *bytes);
TaskList task_list_unpack(ByteReader *reader);
// Appends the tasks of a packed list, whose bytes they go on pointing into.
void task_list_borrow(const Bytes *packed, TaskList *tasks);
void task_list_free(TaskList *tasks);
void report_free(TaskReport *report);
