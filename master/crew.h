// Which post has which tasks. They stay here until their report is in, so the run's state is whole
// at every moment, whatever the ranks are doing.
#pragma once

#include "master/roster.h"
#include "mpi/link.h"
#include "worker/messages.h"

#include <sys/queue.h>

enum { OWN_POST = 0 };

// Tasks that are out. They stay packed, since most are never looked at again.
typedef struct {
    Bytes packed;
    int count;
    double bound; // the least
    int64_t budget;
} Loan;

Loan loan_of(const TaskList *tasks, int64_t budget);
void loan_pack(const Loan *loan, Bytes *bytes);
Loan loan_unpack(ByteReader *reader);

// A worker runs its first assignment, and has the second at hand. A foreman's first is what it
// kept at its latest report.
typedef struct Post {
    Loan loans[2];
    int count;
    bool asked_back, listed;
    bool starving; // a team that is at work, but has said that many of its ranks are not
    Pulse pulse;   // as last heard
    int edition;   // of the lessons that it has
    TAILQ_ENTRY(Post) by_age;
} Post;

typedef struct {
    Link *link;
    Roster roster;
    int size, busy;
    Post *posts;
    LIST(int) idle, single; // posts without an assignment, and those that may have just one
    int64_t budgeted, held; // nodes and tasks
    int asked_back, starving;
    TAILQ_HEAD(, Post) askable; // busy and not asked back, the longest at its work first
    double incumbent;           // travels with every assignment
    double shared_incumbent, next_sharing;
    Bytes lessons; // packed
    int edition;
} Crew;

// The crew must stay where it is until crew_free.
void crew_init(Crew *crew, Link *link, Roster roster);
void crew_free(Crew *crew);
void crew_send(Crew *crew, int index, Tag tag, Bytes bytes);

// An idle post, or else a starving one, or with `ahead` any that has a single assignment; -1 if
// there is none.
int crew_take_worker(Crew *crew, bool ahead);
// Keeps a copy of the tasks, and sends them unless the post is the leader's own.
void crew_assign(Crew *crew, int index, const TaskList *tasks, int64_t budget);
// Ends the post's first `count` assignments. It goes on with `kept`, which is taken over.
void crew_release(Crew *crew, int index, int count, Loan kept);
void crew_note_starving(Crew *crew, int index, bool starving);

// Marks the post that has been on its work the longest, which is likely the largest, among those
// not asked yet. Returns it; -1 if none.
int crew_pick_to_ask_back(Crew *crew);
void crew_tell_workers(Crew *crew, Tag tag);
// Tells the busy workers of a new incumbent, unless that has taken too much of the time of late.
void crew_share_incumbent(Crew *crew, double now);
// Each worker gets these with its next assignment.
void crew_issue_lessons(Crew *crew, const Lessons *lessons);
// Returns once every worker has said farewell.
void crew_dismiss(Crew *crew);

// Lists the tasks that the posts hold. The payloads stay the crew's.
TaskList crew_borrow_tasks(const Crew *crew);
// The least bound of those tasks.
double crew_bound(const Crew *crew);
// The sum over all posts.
Pulse crew_pulse(const Crew *crew);
