#include "master/workers.h"

#include "base/clock.h"
#include "base/numeric.h"

#include <assert.h>
#include <math.h>

// The most of a scheduler's time that goes to announcing incumbents.
static const double SHARING_SHARE = 0.15;

HeldAssignment held_assignment_of(const TaskList *tasks, int64_t budget) {
    HeldAssignment assignment = {.count = tasks->count, .bound = INFINITY, .budget = budget};
    for (int t = 0; t < tasks->count; t++)
        assignment.bound = lesser(assignment.bound, tasks->at[t].bound);
    task_list_pack(tasks, &assignment.packed);
    return assignment;
}

void held_assignment_pack(const HeldAssignment *assignment, Bytes *bytes) {
    bytes_put_int(bytes, assignment->count);
    bytes_put_double(bytes, assignment->bound);
    bytes_put_bytes(bytes, &assignment->packed);
}

HeldAssignment held_assignment_unpack(ByteReader *reader) {
    HeldAssignment assignment = {.count = bytes_get_index(reader, INT32_MAX)};
    assignment.bound = bytes_get_double(reader);
    assignment.packed = bytes_get_bytes(reader);
    return assignment;
}

void workers_init(Workers *workers, Link *link, Hierarchy hierarchy) {
    *workers = (Workers){.link = link,
                         .incumbent = INFINITY,
                         .shared_incumbent = INFINITY,
                         .hierarchy = hierarchy,
                         .size = hierarchy.workers,
                         .at = NEW(WorkerState, hierarchy.workers)};
    TAILQ_INIT(&workers->askable);
    for (int index = workers->size - 1; index > SELF; index--)
        PUSH(workers->idle, index);
}

void workers_free(Workers *workers) {
    for (int index = 0; index < workers->size; index++)
        for (int a = 0; a < workers->at[index].count; a++)
            free(workers->at[index].assignments[a].packed.data);
    free(workers->at);
    free(workers->idle.at);
    free(workers->single.at);
    free(workers->lessons.data);
}

void workers_send(Workers *workers, int index, Tag tag, Bytes bytes) {
    link_send(workers->link, hierarchy_rank(&workers->hierarchy, index), tag, bytes);
}

// A worker with a second assignment is about to be fed.
void workers_note_starving(Workers *workers, int index, bool starving) {
    WorkerState *worker = &workers->at[index];
    workers->starving -= worker->starving;
    worker->starving = starving && worker->count == 1;
    workers->starving += worker->starving;
}

int workers_take_free(Workers *workers, bool ahead) {
    if (workers->idle.count)
        return workers->idle.at[--workers->idle.count];
    for (int index = 0; workers->starving; index++)
        if (workers->at[index].starving) {
            workers_note_starving(workers, index, false);
            return index;
        }
    while (ahead && workers->single.count) {
        int index = workers->single.at[--workers->single.count];
        workers->at[index].listed = false;
        if (workers->at[index].count == 1)
            return index;
    }
    return -1;
}

static void list_worker(Workers *workers, int index) {
    WorkerState *worker = &workers->at[index];
    if (index != SELF && !worker->count)
        PUSH(workers->idle, index);
    if (index != SELF && worker->count == 1 && !worker->listed) {
        PUSH(workers->single, index);
        worker->listed = true;
    }
}

static void send_assignment(Workers *workers, int index, const HeldAssignment *assignment) {
    WorkerState *worker = &workers->at[index];
    Bytes bytes = assignment_pack(workers->incumbent, assignment->budget, &assignment->packed);
    if (worker->edition != workers->edition)
        bytes_put_raw(&bytes, workers->lessons.data, workers->lessons.size);
    worker->edition = workers->edition;
    workers_send(workers, index, TAG_ASSIGN, bytes);
}

void workers_assign(Workers *workers, int index, const TaskList *tasks, int64_t budget) {
    WorkerState *worker = &workers->at[index];
    assert(worker->count < 2);
    if (!worker->count)
        TAILQ_INSERT_TAIL(&workers->askable, worker, by_age);
    workers->busy += !worker->count;
    workers->budgeted += budget;
    workers->held += tasks->count;
    HeldAssignment *assignment = &worker->assignments[worker->count++];
    *assignment = held_assignment_of(tasks, budget);
    list_worker(workers, index);
    if (index != SELF)
        send_assignment(workers, index, assignment);
}

static void end_first_assignment(Workers *workers, WorkerState *worker) {
    workers->budgeted -= worker->assignments[0].budget;
    workers->held -= worker->assignments[0].count;
    free(worker->assignments[0].packed.data);
    worker->assignments[0] = worker->assignments[1];
    worker->count--;
}

static void put_assignment_first(Workers *workers, WorkerState *worker, HeldAssignment assignment) {
    workers->held += assignment.count;
    worker->assignments[1] = worker->assignments[0];
    worker->assignments[0] = assignment;
    worker->count++;
}

void workers_release(Workers *workers, int index, int count, HeldAssignment kept) {
    WorkerState *worker = &workers->at[index];
    assert(count > 0 && count <= worker->count);
    if (!worker->asked_back)
        TAILQ_REMOVE(&workers->askable, worker, by_age);
    workers->asked_back -= worker->asked_back;
    worker->asked_back = false;
    worker->heartbeat.nodes = 0;
    for (int ended = 0; ended < count; ended++)
        end_first_assignment(workers, worker);
    if (kept.count)
        put_assignment_first(workers, worker, kept);
    else
        free(kept.packed.data);
    if (worker->count)
        TAILQ_INSERT_TAIL(&workers->askable, worker, by_age);
    workers->busy -= !worker->count;
    list_worker(workers, index);
}

int workers_pick_to_ask_back(Workers *workers) {
    WorkerState *oldest = TAILQ_FIRST(&workers->askable);
    if (!oldest)
        return -1;
    TAILQ_REMOVE(&workers->askable, oldest, by_age);
    oldest->asked_back = true;
    workers->asked_back++;
    return (int)(oldest - workers->at);
}

void workers_tell_all(Workers *workers, Tag tag) {
    for (int index = SELF + 1; index < workers->size; index++)
        workers_send(workers, index, tag, (Bytes){0});
}

void workers_share_incumbent(Workers *workers, double now) {
    if (workers->incumbent == workers->shared_incumbent || now < workers->next_sharing)
        return;
    workers->shared_incumbent = workers->incumbent;
    for (int index = SELF + 1; index < workers->size; index++)
        if (workers->at[index].count) {
            Bytes bytes = {0};
            bytes_put_double(&bytes, workers->incumbent);
            workers_send(workers, index, TAG_INCUMBENT, bytes);
        }
    workers->next_sharing = now + (clock_now() - now) / SHARING_SHARE;
}

void workers_issue_lessons(Workers *workers, const Lessons *lessons) {
    workers->lessons.size = 0;
    lessons_pack(lessons, &workers->lessons);
    workers->edition++;
}

void workers_dismiss(Workers *workers) {
    workers_tell_all(workers, TAG_DISMISS);
    for (int remaining = workers->size - 1; remaining > 0;) {
        Message message;
        remaining -= link_receive(workers->link, &message, INFINITY) && message.tag == TAG_FAREWELL;
    }
}

TaskList workers_borrow_tasks(const Workers *workers) {
    TaskList all = {0};
    for (int index = 0; index < workers->size; index++)
        for (int a = 0; a < workers->at[index].count; a++)
            task_list_borrow(&workers->at[index].assignments[a].packed, &all);
    return all;
}

double workers_bound(const Workers *workers) {
    double bound = INFINITY;
    for (const WorkerState *worker = workers->at; worker < workers->at + workers->size; worker++)
        for (int a = 0; a < worker->count; a++)
            bound = lesser(bound, worker->assignments[a].bound);
    return bound;
}

Heartbeat workers_heartbeat(const Workers *workers) {
    Heartbeat sum = {0};
    for (const WorkerState *worker = workers->at; worker < workers->at + workers->size; worker++)
        if (worker->count) {
            sum.nodes += worker->heartbeat.nodes;
            sum.busy_ranks += worker->heartbeat.busy_ranks ? worker->heartbeat.busy_ranks : 1;
        }
    return sum;
}
