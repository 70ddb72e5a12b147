#include "master/crew.h"

#include "base/clock.h"
#include "base/numeric.h"

#include <assert.h>
#include <math.h>

// The most of a leader's time that goes to announcing incumbents.
static const double SHARING_SHARE = 0.15;

Loan loan_of(const TaskList *tasks, int64_t budget) {
    Loan loan = {.count = tasks->count, .bound = INFINITY, .budget = budget};
    for (int t = 0; t < tasks->count; t++)
        loan.bound = lesser(loan.bound, tasks->at[t].bound);
    task_list_pack(tasks, &loan.packed);
    return loan;
}

void loan_pack(const Loan *loan, Bytes *bytes) {
    bytes_put_int(bytes, loan->count);
    bytes_put_double(bytes, loan->bound);
    bytes_put_bytes(bytes, &loan->packed);
}

Loan loan_unpack(ByteReader *reader) {
    Loan loan = {.count = bytes_get_index(reader, INT32_MAX)};
    loan.bound = bytes_get_double(reader);
    loan.packed = bytes_get_bytes(reader);
    return loan;
}

void crew_init(Crew *crew, Link *link, Roster roster) {
    *crew = (Crew){.link = link,
                   .incumbent = INFINITY,
                   .shared_incumbent = INFINITY,
                   .roster = roster,
                   .size = roster.posts,
                   .posts = NEW(Post, roster.posts)};
    TAILQ_INIT(&crew->askable);
    for (int index = crew->size - 1; index > OWN_POST; index--)
        PUSH(crew->idle, index);
}

void crew_free(Crew *crew) {
    for (int index = 0; index < crew->size; index++)
        for (int a = 0; a < crew->posts[index].count; a++)
            free(crew->posts[index].loans[a].packed.data);
    free(crew->posts);
    free(crew->idle.at);
    free(crew->single.at);
    free(crew->lessons.data);
}

void crew_send(Crew *crew, int index, Tag tag, Bytes bytes) {
    link_send(crew->link, roster_rank(&crew->roster, index), tag, bytes);
}

// A post with a second assignment is about to be fed.
void crew_note_starving(Crew *crew, int index, bool starving) {
    Post *post = &crew->posts[index];
    crew->starving -= post->starving;
    post->starving = starving && post->count == 1;
    crew->starving += post->starving;
}

int crew_take_worker(Crew *crew, bool ahead) {
    if (crew->idle.count)
        return crew->idle.at[--crew->idle.count];
    for (int index = 0; crew->starving; index++)
        if (crew->posts[index].starving) {
            crew_note_starving(crew, index, false);
            return index;
        }
    while (ahead && crew->single.count) {
        int index = crew->single.at[--crew->single.count];
        crew->posts[index].listed = false;
        if (crew->posts[index].count == 1)
            return index;
    }
    return -1;
}

static void list_worker(Crew *crew, int index) {
    Post *post = &crew->posts[index];
    if (index != OWN_POST && !post->count)
        PUSH(crew->idle, index);
    if (index != OWN_POST && post->count == 1 && !post->listed) {
        PUSH(crew->single, index);
        post->listed = true;
    }
}

static void send_assignment(Crew *crew, int index, const Loan *loan) {
    Post *post = &crew->posts[index];
    Bytes bytes = assignment_pack(crew->incumbent, loan->budget, &loan->packed);
    if (post->edition != crew->edition)
        bytes_put_raw(&bytes, crew->lessons.data, crew->lessons.size);
    post->edition = crew->edition;
    crew_send(crew, index, TAG_ASSIGN, bytes);
}

void crew_assign(Crew *crew, int index, const TaskList *tasks, int64_t budget) {
    Post *post = &crew->posts[index];
    assert(post->count < 2);
    if (!post->count)
        TAILQ_INSERT_TAIL(&crew->askable, post, by_age);
    crew->busy += !post->count;
    crew->budgeted += budget;
    crew->held += tasks->count;
    Loan *loan = &post->loans[post->count++];
    *loan = loan_of(tasks, budget);
    list_worker(crew, index);
    if (index != OWN_POST)
        send_assignment(crew, index, loan);
}

static void end_first_loan(Crew *crew, Post *post) {
    crew->budgeted -= post->loans[0].budget;
    crew->held -= post->loans[0].count;
    free(post->loans[0].packed.data);
    post->loans[0] = post->loans[1];
    post->count--;
}

static void put_loan_first(Crew *crew, Post *post, Loan loan) {
    crew->held += loan.count;
    post->loans[1] = post->loans[0];
    post->loans[0] = loan;
    post->count++;
}

void crew_release(Crew *crew, int index, int count, Loan kept) {
    Post *post = &crew->posts[index];
    assert(count > 0 && count <= post->count);
    if (!post->asked_back)
        TAILQ_REMOVE(&crew->askable, post, by_age);
    crew->asked_back -= post->asked_back;
    post->asked_back = false;
    post->pulse.nodes = 0;
    for (int ended = 0; ended < count; ended++)
        end_first_loan(crew, post);
    if (kept.count)
        put_loan_first(crew, post, kept);
    else
        free(kept.packed.data);
    if (post->count)
        TAILQ_INSERT_TAIL(&crew->askable, post, by_age);
    crew->busy -= !post->count;
    list_worker(crew, index);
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
    for (int index = OWN_POST + 1; index < crew->size; index++)
        crew_send(crew, index, tag, (Bytes){0});
}

void crew_share_incumbent(Crew *crew, double now) {
    if (crew->incumbent == crew->shared_incumbent || now < crew->next_sharing)
        return;
    crew->shared_incumbent = crew->incumbent;
    for (int index = OWN_POST + 1; index < crew->size; index++)
        if (crew->posts[index].count) {
            Bytes bytes = {0};
            bytes_put_double(&bytes, crew->incumbent);
            crew_send(crew, index, TAG_INCUMBENT, bytes);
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
    for (int index = 0; index < crew->size; index++)
        for (int a = 0; a < crew->posts[index].count; a++)
            task_list_borrow(&crew->posts[index].loans[a].packed, &all);
    return all;
}

double crew_bound(const Crew *crew) {
    double bound = INFINITY;
    for (const Post *post = crew->posts; post < crew->posts + crew->size; post++)
        for (int a = 0; a < post->count; a++)
            bound = lesser(bound, post->loans[a].bound);
    return bound;
}

Pulse crew_pulse(const Crew *crew) {
    Pulse sum = {0};
    for (const Post *post = crew->posts; post < crew->posts + crew->size; post++)
        if (post->count) {
            sum.nodes += post->pulse.nodes;
            sum.busy_ranks += post->pulse.busy_ranks ? post->pulse.busy_ranks : 1;
        }
    return sum;
}
