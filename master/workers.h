// Which worker has which tasks. They stay here until their report is in, so the run's state is
// whole at every moment, whatever the ranks are doing.
#pragma once

#include "master/hierarchy.h"
#include "mpi/link.h"
#include "worker/messages.h"

#include <sys/queue.h>

// The master or sub-master that keeps this table is its first worker.
enum { SELF = 0 };

// Tasks that are out. They stay packed, since most are never looked at again.
typedef struct {
    Bytes packed;
    int count;
    double bound; // the least
    int64_t budget;
} HeldAssignment;

HeldAssignment held_assignment_of(const TaskList *tasks, int64_t budget);
void held_assignment_pack(const HeldAssignment *assignment, Bytes *bytes);
HeldAssignment held_assignment_unpack(ByteReader *reader);

// A worker runs its first assignment, and has the second at hand. A sub-master's first is what it
// kept at its latest report.
typedef struct WorkerState {
    HeldAssignment assignments[2];
    int count;
    bool asked_back, listed;
    bool starving;       // a team that is at work, but has said that many of its ranks are not
    Heartbeat heartbeat; // as last heard
    int edition;         // of the lessons that it has
    TAILQ_ENTRY(WorkerState) by_age;
} WorkerState;

typedef struct {
    Link *link;
    Hierarchy hierarchy;
    int size, busy;
    WorkerState *at;
    LIST(int) idle, single; // workers without an assignment, and those that may have just one
    int64_t budgeted, held; // nodes and tasks
    int asked_back, starving;
    TAILQ_HEAD(, WorkerState) askable; // busy and not asked back, the longest at its work first
    double incumbent;                  // travels with every assignment
    double shared_incumbent, next_sharing;
    Bytes lessons; // packed
    int edition;
} Workers;

// The table must stay where it is until workers_free.
void workers_init(Workers *workers, Link *link, Hierarchy hierarchy);
void workers_free(Workers *workers);
void workers_send(Workers *workers, int index, Tag tag, Bytes bytes);

// An idle worker, or else a starving one, or with `ahead` any that has a single assignment; -1 if
// there is none.
int workers_take_free(Workers *workers, bool ahead);
// Keeps a copy of the tasks, and sends them unless the worker is SELF.
void workers_assign(Workers *workers, int index, const TaskList *tasks, int64_t budget);
// Ends the worker's first `count` assignments. It goes on with `kept`, which is taken over.
void workers_release(Workers *workers, int index, int count, HeldAssignment kept);
void workers_note_starving(Workers *workers, int index, bool starving);

// Marks the worker that has been on its work the longest, which is likely the largest, among those
// not asked yet. Returns it; -1 if none.
int workers_pick_to_ask_back(Workers *workers);
void workers_tell_all(Workers *workers, Tag tag);
// Tells the busy workers of a new incumbent, unless that has taken too much of the time of late.
void workers_share_incumbent(Workers *workers, double now);
// Each worker gets these with its next assignment.
void workers_issue_lessons(Workers *workers, const Lessons *lessons);
// Returns once every worker has said farewell.
void workers_dismiss(Workers *workers);

// Lists the tasks that the workers hold. The payloads stay the table's.
TaskList workers_borrow_tasks(const Workers *workers);
// The least bound of those tasks.
double workers_bound(const Workers *workers);
// The sum over all workers.
Heartbeat workers_heartbeat(const Workers *workers);
