#include "task/task.h"

#include <math.h>

void task_pack(const Task *task, Bytes *bytes) {
    bytes_put_double(bytes, task->bound);
    bytes_put_double(bytes, task->tier);
    bytes_put_bytes(bytes, &task->payload);
}

// The payload points into the reader's bytes.
static Task task_borrow(ByteReader *reader) {
    double bound = bytes_get_double(reader), tier = bytes_get_double(reader);
    size_t size = (size_t)bytes_get_int(reader);
    return (Task){bound, {(uint8_t *)bytes_get_raw(reader, size), size, size}, tier};
}

Task task_unpack(ByteReader *reader) {
    Task task = task_borrow(reader);
    task.payload.data = mem_copy(task.payload.data, task.payload.size, 1);
    return task;
}

void report_pack(const TaskReport *report, Bytes *bytes) {
    bytes_put_double(bytes, report->closed_bound);
    for (int c = 0; c < COUNTER_COUNT; c++)
        bytes_put_int(bytes, report->counters.of[c]);
    bytes_put_bytes(bytes, &report->note);
    task_list_pack(&report->spawned, bytes);
}

TaskReport report_unpack(ByteReader *reader) {
    TaskReport report = {.closed_bound = bytes_get_double(reader)};
    for (int c = 0; c < COUNTER_COUNT; c++)
        report.counters.of[c] = bytes_get_int(reader);
    report.note = bytes_get_bytes(reader);
    report.spawned = task_list_unpack(reader);
    return report;
}

void task_list_pack(const TaskList *tasks, Bytes *bytes) {
    bytes_put_int(bytes, tasks->count);
    for (int t = 0; t < tasks->count; t++)
        task_pack(&tasks->at[t], bytes);
}

TaskList task_list_unpack(ByteReader *reader) {
    TaskList tasks = {0};
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(tasks, task_unpack(reader));
    return tasks;
}

void task_list_borrow(const Bytes *packed, TaskList *tasks) {
    ByteReader reader = bytes_reader(packed);
    for (int64_t left = bytes_get_int(&reader); left > 0; left--)
        PUSH(*tasks, task_borrow(&reader));
}

void task_list_free(TaskList *tasks) {
    for (int t = 0; t < tasks->count; t++)
        free(tasks->at[t].payload.data);
    free(tasks->at);
    *tasks = (TaskList){0};
}

void report_free(TaskReport *report) {
    task_list_free(&report->spawned);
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
