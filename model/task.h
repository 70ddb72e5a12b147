// The contract between the scheduler and a method. All objective values here are minimised.
#pragma once

#include "model/result.h"
#include "model/settings.h"

// A piece of work that only its method can read.
typedef struct {
    double bound; // proven: no point in this piece is better
    Bytes payload;
} Task;

typedef LIST(Task) TaskList;

// Together, `closed_bound` and `spawned` account for every point that the task covered.
typedef struct {
    double closed_bound; // proven for all that the task did not hand back
    TaskList spawned;
    Counters counters;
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
    // To be called before each node, and now and then inside a long one.
    Order (*poll)(struct TaskHost *host);
    // Takes a point, with a ray if it is to prove unboundedness. True if it is the best so far and
    // passes verification; it is then shared with all ranks.
    bool (*offer)(struct TaskHost *host, const double *point, const double *ray);
    TaskReport report;
} TaskHost;

typedef struct {
    const char *name;
    // False, with the reason, for a problem that the method cannot take.
    bool (*accepts)(const Problem *problem, Error *error);
    // The first tasks, which cover the whole problem.
    void (*seed)(const Problem *problem, const Settings *settings, TaskList *tasks);
    // One rank's state, kept from task to task.
    void *(*open)(const Problem *problem, const Settings *settings, TaskHost *host);
    void (*run)(void *state, const Task *task);
    void (*close)(void *state);
} Method;

void task_pack(const Task *task, Bytes *bytes);
Task task_unpack(ByteReader *reader);
void report_pack(const TaskReport *report, Bytes *bytes);
TaskReport report_unpack(ByteReader *reader);
void task_list_free(TaskList *tasks);
