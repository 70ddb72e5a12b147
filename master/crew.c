#include "master/crew.h"

#include "base/clock.h"

#include <assert.h>
#include <math.h>

// The most of the master's time that goes to announcing incumbents.
static const double SHARING_SHARE = 0.15;

void crew_init(Crew *crew, Link *link) {
    *crew = (Crew){.link = link,
                   .incumbent = INFINITY,
                   .shared_incumbent = INFINITY,
                   .size = link_size(link),
                   .posts = NEW(Post, link_size(link))};
    TAILQ_INIT(&crew->askable);
    for (int rank = crew->size - 1; rank > MASTER_RANK; rank--)
        PUSH(crew->idle, rank);
}

void crew_free(Crew *crew) {
    for (int rank = 0; rank < crew->size; rank++)
        for (int a = 0; a < crew->posts[rank].count; a++)
            task_list_free(&crew->posts[rank].tasks[a]);
    free(crew->posts);
    free(crew->idle.at);
    free(crew->single.at);
    free(crew->lessons.data);
}

int crew_take_worker(Crew *crew, bool ahead) {
    if (crew->idle.count)
        return crew->idle.at[--crew->idle.count];
    while (ahead && crew->single.count) {
        int rank = crew->single.at[--crew->single.count];
        crew->posts[rank].listed = false;
        if (crew->posts[rank].count == 1)
            return rank;
    }
    return -1;
}

static void list_worker(Crew *crew, int rank) {
    Post *post = &crew->posts[rank];
    if (rank != MASTER_RANK && !post->count)
        PUSH(crew->idle, rank);
    if (rank != MASTER_RANK && post->count == 1 && !post->listed) {
        PUSH(crew->single, rank);
        post->listed = true;
    }
}

static void send_assignment(Crew *crew, int rank, const TaskList *tasks, int64_t budget) {
    Bytes bytes = {0};
    bytes_put_double(&bytes, crew->incumbent);
    bytes_put_int(&bytes, budget);
    task_list_pack(tasks, &bytes);
    if (crew->posts[rank].edition != crew->edition)
        bytes_put_raw(&bytes, crew->lessons.data, crew->lessons.size);
    crew->posts[rank].edition = crew->edition;
    link_send(crew->link, rank, TAG_ASSIGN, bytes);
}

void crew_assign(Crew *crew, int rank, TaskList tasks, int64_t budget) {
    Post *post = &crew->posts[rank];
    assert(post->count < 2);
    if (!post->count)
        TAILQ_INSERT_TAIL(&crew->askable, post, by_age);
    crew->busy += !post->count;
    crew->budgeted += budget;
    crew->held += tasks.count;
    post->tasks[post->count] = tasks;
    post->budgets[post->count++] = budget;
    list_worker(crew, rank);
    if (rank != MASTER_RANK)
        send_assignment(crew, rank, &tasks, budget);
}

TaskList crew_release(Crew *crew, int rank) {
    Post *post = &crew->posts[rank], old = *post;
    assert(old.count > 0);
    if (!old.asked_back)
        TAILQ_REMOVE(&crew->askable, post, by_age);
    *post = (Post){.tasks[0] = old.tasks[1],
                   .budgets[0] = old.budgets[1],
                   .count = old.count - 1,
                   .listed = old.listed,
                   .edition = old.edition};
    if (post->count)
        TAILQ_INSERT_TAIL(&crew->askable, post, by_age);
    crew->busy -= old.count == 1;
    crew->budgeted -= old.budgets[0];
    crew->held -= old.tasks[0].count;
    crew->asked_back -= old.asked_back;
    list_worker(crew, rank);
    return old.tasks[0];
}

int crew_pick_to_ask_back(Crew *crew) {
    Post *oldest = TAILQ_FIRST(&crew->askable);
    if (!oldest)
        return -1;
    TAILQ_REMOVE(&crew->askable, oldest, by_age);
    oldest->asked_back = true;
    crew->asked_back++;
    return (int)(oldest - crew->posts);
}

void crew_tell_workers(Crew *crew, Tag tag) {
    for (int rank = MASTER_RANK + 1; rank < crew->size; rank++)
        link_send(crew->link, rank, tag, (Bytes){0});
}

void crew_share_incumbent(Crew *crew, double now) {
    if (crew->incumbent == crew->shared_incumbent || now < crew->next_sharing)
        return;
    crew->shared_incumbent = crew->incumbent;
    for (int rank = MASTER_RANK + 1; rank < crew->size; rank++)
        if (crew->posts[rank].count) {
            Bytes bytes = {0};
            bytes_put_double(&bytes, crew->incumbent);
            link_send(crew->link, rank, TAG_INCUMBENT, bytes);
        }
    crew->next_sharing = now + (clock_now() - now) / SHARING_SHARE;
}

void crew_issue_lessons(Crew *crew, const Lessons *lessons) {
    crew->lessons.size = 0;
    lessons_pack(lessons, &crew->lessons);
    crew->edition++;
}

void crew_dismiss(Crew *crew) {
    crew_tell_workers(crew, TAG_DISMISS);
    for (int remaining = crew->size - 1; remaining > 0;) {
        Message message;
        remaining -= link_receive(crew->link, &message, INFINITY) && message.tag == TAG_FAREWELL;
    }
}

TaskList crew_borrow_tasks(const Crew *crew) {
    TaskList all = {0};
    for (int rank = 0; rank < crew->size; rank++)
        for (int a = 0; a < crew->posts[rank].count; a++)
            for (int t = 0; t < crew->posts[rank].tasks[a].count; t++)
                PUSH(all, crew->posts[rank].tasks[a].at[t]);
    return all;
}

int64_t crew_unreported_nodes(const Crew *crew) {
    int64_t nodes = 0;
    for (int rank = 0; rank < crew->size; rank++)
        nodes += crew->posts[rank].nodes;
    return nodes;
}
