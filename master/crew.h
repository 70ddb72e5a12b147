// Which rank has which tasks. They stay here until their report is in, so the run's state is whole
// at every moment, whatever the ranks are doing.
#pragma once

#include "model/task.h"
#include "mpi/link.h"

#include <sys/queue.h>

// A rank runs its first assignment, and has the second at hand.
typedef struct Post {
    TaskList tasks[2];
    int64_t budgets[2];
    int count;
    bool asked_back, listed;
    int64_t nodes; // of the first, as last heard
    int edition;   // of the lessons that it has
    TAILQ_ENTRY(Post) by_age;
} Post;

typedef struct {
    Link *link;
    int size, busy;
    Post *posts;            // by rank
    LIST(int) idle, single; // workers without an assignment, and those that may have just one
    int64_t budgeted, held; // nodes and tasks
    int asked_back;
    TAILQ_HEAD(, Post) askable; // busy and not asked back, the longest at its work first
    double incumbent;           // travels with every assignment
    double shared_incumbent, next_sharing;
    Bytes lessons; // packed
    int edition;
} Crew;

// The crew must stay where it is until crew_free.
void crew_init(Crew *crew, Link *link);
void crew_free(Crew *crew);

// An idle worker, or with `ahead` one that has a single assignment; -1 if there is none.
int crew_take_worker(Crew *crew, bool ahead);
// Takes over the tasks, and sends them unless the rank is the master.
void crew_assign(Crew *crew, int rank, TaskList tasks, int64_t budget);
// Ends the rank's first assignment, and returns its tasks to the caller.
TaskList crew_release(Crew *crew, int rank);

// Marks the rank that has been on its work the longest, which is likely the largest, among those
// not asked yet. Returns it; -1 if none.
int crew_pick_to_ask_back(Crew *crew);
void crew_tell_workers(Crew *crew, Tag tag);
// Tells the busy workers of a new incumbent, unless that has taken too much of the time of late.
void crew_share_incumbent(Crew *crew, double now);
// Each worker gets these with its next assignment.
void crew_issue_lessons(Crew *crew, const Lessons *lessons);
// Returns once every worker has said farewell.
void crew_dismiss(Crew *crew);

// Lists the tasks that the ranks hold. The payloads stay the crew's.
TaskList crew_borrow_tasks(const Crew *crew);
int64_t crew_unreported_nodes(const Crew *crew);
