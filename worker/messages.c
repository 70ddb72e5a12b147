#include "worker/messages.h"

#include <math.h>

Bytes assignment_pack(double incumbent, int64_t budget, const Bytes *packed_tasks) {
    Bytes bytes = {0};
    bytes_put_double(&bytes, incumbent);
    bytes_put_int(&bytes, budget);
    bytes_put_raw(&bytes, packed_tasks->data, packed_tasks->size);
    return bytes;
}

Assignment assignment_unpack(ByteReader *reader, Lessons *lessons) {
    Assignment assignment = {.incumbent = bytes_get_double(reader)};
    assignment.budget = bytes_get_int(reader);
    assignment.tasks = task_list_unpack(reader);
    assignment.with_lessons = reader->left > 0;
    if (assignment.with_lessons)
        lessons_adopt(lessons, reader);
    return assignment;
}

void heartbeat_pack(Heartbeat heartbeat, Bytes *bytes) {
    bytes_put_int(bytes, heartbeat.nodes);
    bytes_put_int(bytes, heartbeat.busy_ranks);
}

Heartbeat heartbeat_unpack(ByteReader *reader) {
    int64_t nodes = bytes_get_int(reader);
    return (Heartbeat){nodes, bytes_get_index(reader, INT32_MAX)};
}

void send_heartbeat(Link *link, int master, Heartbeat heartbeat) {
    Bytes bytes = {0};
    heartbeat_pack(heartbeat, &bytes);
    link_send(link, master, TAG_HEARTBEAT, bytes);
}

void send_report(Link *link, int master, Tag tag, Bytes head, TaskReport report, Lessons *lessons) {
    report_pack(&report, &head);
    if (lessons)
        lessons_pack_news(lessons, &head);
    link_send(link, master, tag, head);
    report_free(&report);
}

void send_solution(Link *link, int master, const Solution *solution, const Problem *problem) {
    Bytes bytes = {0};
    solution_pack(solution, problem, &bytes);
    link_send(link, master, TAG_SOLUTION, bytes);
}

void send_failure(Link *link, int master, const Error *error) {
    Bytes bytes = {0};
    bytes_put_int(&bytes, error->kind);
    bytes_put_string(&bytes, error->text);
    link_send(link, master, TAG_FAILED, bytes);
}

Error failure_unpack(ByteReader *reader) {
    ErrorKind kind = (ErrorKind)bytes_get_index(reader, ERROR_KIND_COUNT);
    char *text = bytes_get_string(reader);
    Error error;
    error_format(&error, kind, NULL, 0, "%s", text);
    free(text);
    return error;
}

void pass_on_signal(const Job *job, Link *link, int master, bool *passed) {
    if (*passed || !job->cancelled(job->user))
        return;
    *passed = true;
    link_send(link, master, TAG_SIGNALLED, (Bytes){0});
}

void await_dismissal(Link *link) {
    for (Message message; link_receive(link, &message, INFINITY) && message.tag != TAG_DISMISS;)
        continue;
}
