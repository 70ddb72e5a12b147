#include "model/task.h"

#include <math.h>

void task_pack(const Task *task, Bytes *bytes) {
    bytes_put_double(bytes, task->bound);
    bytes_put_double(bytes, task->tier);
    bytes_put_bytes(bytes, &task->payload);
}

Task task_unpack(ByteReader *reader) {
    double bound = bytes_get_double(reader), tier = bytes_get_double(reader);
    return (Task){bound, bytes_get_bytes(reader), tier};
}

void report_pack(const TaskReport *report, Bytes *bytes) {
    bytes_put_double(bytes, report->closed_bound);
    for (int c = 0; c < COUNTER_COUNT; c++)
        bytes_put_int(bytes, report->counters.of[c]);
    bytes_put_bytes(bytes, &report->note);
    bytes_put_int(bytes, report->spawned.count);
    for (int t = 0; t < report->spawned.count; t++)
        task_pack(&report->spawned.at[t], bytes);
}

TaskReport report_unpack(ByteReader *reader) {
    TaskReport report = {.closed_bound = bytes_get_double(reader)};
    for (int c = 0; c < COUNTER_COUNT; c++)
        report.counters.of[c] = bytes_get_int(reader);
    report.note = bytes_get_bytes(reader);
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(report.spawned, task_unpack(reader));
    return report;
}

void report_free(TaskReport *report) {
    for (int t = 0; t < report->spawned.count; t++)
        free(report->spawned.at[t].payload.data);
    free(report->spawned.at);
    free(report->note.data);
}

static Order always_continue(TaskHost *host) {
    (void)host;
    return ORDER_CONTINUE;
}

TaskHost idle_host(void) {
    return (TaskHost){.cutoff = INFINITY, .incumbent = INFINITY, .poll = always_continue};
}

void report_close(TaskReport *report, double bound) {
    report->closed_bound = bound < report->closed_bound ? bound : report->closed_bound;
}

Task task_copy(const Task *task) {
    Task copy = {.bound = task->bound, .tier = task->tier};
    bytes_put_raw(&copy.payload, task->payload.data, task->payload.size);
    return copy;
}
