#include "master/crew.h"

#include <assert.h>
#include <math.h>

Crew crew_new(Link *link) {
    Crew crew = {.link = link, .size = link_size(link), .posts = NEW(Post, link_size(link))};
    for (int rank = crew.size - 1; rank > MASTER_RANK; rank--)
        PUSH(crew.idle, rank);
    return crew;
}

void crew_free(Crew *crew) {
    assert(!crew->busy);
    free(crew->posts);
    free(crew->idle.at);
}

void crew_hold(Crew *crew, int rank, Task task, int64_t budget) {
    assert(!crew->posts[rank].busy);
    crew->posts[rank] = (Post){.busy = true, .task = task, .budget = budget};
    crew->busy++;
    crew->budgeted += budget;
}

void crew_assign_idle_worker(Crew *crew, Task task, int64_t budget) {
    int rank = crew->idle.at[--crew->idle.count];
    Bytes bytes = {0};
    bytes_put_int(&bytes, budget);
    task_pack(&task, &bytes);
    link_send(crew->link, rank, TAG_ASSIGN, bytes);
    crew_hold(crew, rank, task, budget);
}

Task crew_release(Crew *crew, int rank) {
    Post post = crew->posts[rank];
    assert(post.busy);
    crew->posts[rank] = (Post){0};
    crew->busy--;
    crew->budgeted -= post.budget;
    crew->asked_back -= post.asked_back;
    if (rank != MASTER_RANK)
        PUSH(crew->idle, rank);
    return post.task;
}

int crew_pick_to_ask_back(Crew *crew) {
    int picked = -1;
    for (int rank = 0; rank < crew->size && crew->asked_back < crew->busy; rank++) {
        const Post *post = &crew->posts[rank];
        if (post->busy && !post->asked_back &&
            (picked < 0 || post->task.bound < crew->posts[picked].task.bound))
            picked = rank;
    }
    if (picked >= 0) {
        crew->posts[picked].asked_back = true;
        crew->asked_back++;
    }
    return picked;
}

void crew_tell_workers(Crew *crew, Tag tag, double value) {
    for (int rank = MASTER_RANK + 1; rank < crew->size; rank++) {
        Bytes bytes = {0};
        if (tag == TAG_INCUMBENT)
            bytes_put_double(&bytes, value);
        link_send(crew->link, rank, tag, bytes);
    }
}

void crew_dismiss(Crew *crew) {
    crew_tell_workers(crew, TAG_DISMISS, 0);
    for (int remaining = crew->size - 1; remaining > 0;) {
        Message message;
        remaining -= link_receive(crew->link, &message, INFINITY) && message.tag == TAG_FAREWELL;
    }
}

double crew_bound(const Crew *crew) {
    double bound = INFINITY;
    for (int rank = 0; rank < crew->size; rank++)
        if (crew->posts[rank].busy)
            bound = fmin(bound, crew->posts[rank].task.bound);
    return bound;
}

int64_t crew_unreported_nodes(const Crew *crew) {
    int64_t nodes = 0;
    for (int rank = 0; rank < crew->size; rank++)
        nodes += crew->posts[rank].nodes;
    return nodes;
}
