#include "master/crew.h"

#include <assert.h>
#include <math.h>

Crew crew_new(Link *link) {
    Crew crew = {.link = link,
                 .incumbent = INFINITY,
                 .size = link_size(link),
                 .posts = NEW(Post, link_size(link))};
    for (int rank = crew.size - 1; rank > MASTER_RANK; rank--)
        PUSH(crew.idle, rank);
    return crew;
}

void crew_free(Crew *crew) {
    for (int rank = 0; rank < crew->size; rank++)
        for (int a = 0; a < crew->posts[rank].count; a++)
            task_list_free(&crew->posts[rank].tasks[a]);
    free(crew->posts);
    free(crew->idle.at);
    free(crew->single.at);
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

void crew_assign(Crew *crew, int rank, TaskList tasks, int64_t budget) {
    Post *post = &crew->posts[rank];
    assert(post->count < 2);
    post->since = post->count ? post->since : crew->events++;
    crew->busy += !post->count;
    crew->budgeted += budget;
    crew->held += tasks.count;
    post->tasks[post->count] = tasks;
    post->budgets[post->count++] = budget;
    list_worker(crew, rank);
    if (rank == MASTER_RANK)
        return;
    Bytes bytes = {0};
    bytes_put_double(&bytes, crew->incumbent);
    bytes_put_int(&bytes, budget);
    task_list_pack(&tasks, &bytes);
    link_send(crew->link, rank, TAG_ASSIGN, bytes);
}

TaskList crew_release(Crew *crew, int rank) {
    Post old = crew->posts[rank];
    assert(old.count > 0);
    crew->posts[rank] = (Post){.tasks[0] = old.tasks[1],
                               .budgets[0] = old.budgets[1],
                               .count = old.count - 1,
                               .listed = old.listed,
                               .since = crew->events++};
    crew->busy -= old.count == 1;
    crew->budgeted -= old.budgets[0];
    crew->held -= old.tasks[0].count;
    crew->asked_back -= old.asked_back;
    list_worker(crew, rank);
    return old.tasks[0];
}

int crew_pick_to_ask_back(Crew *crew) {
    int oldest = -1;
    for (int rank = 0; rank < crew->size && crew->asked_back < crew->busy; rank++) {
        const Post *post = &crew->posts[rank];
        if (post->count && !post->asked_back &&
            (oldest < 0 || post->since < crew->posts[oldest].since))
            oldest = rank;
    }
    if (oldest >= 0) {
        crew->posts[oldest].asked_back = true;
        crew->asked_back++;
    }
    return oldest;
}

void crew_tell_workers(Crew *crew, Tag tag) {
    for (int rank = MASTER_RANK + 1; rank < crew->size; rank++)
        link_send(crew->link, rank, tag, (Bytes){0});
}

void crew_share_incumbent(Crew *crew, double value) {
    if (value >= crew->incumbent)
        return;
    crew->incumbent = value;
    for (int rank = MASTER_RANK + 1; rank < crew->size; rank++)
        if (crew->posts[rank].count) {
            Bytes bytes = {0};
            bytes_put_double(&bytes, value);
            link_send(crew->link, rank, TAG_INCUMBENT, bytes);
        }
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
