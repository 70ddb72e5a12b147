#include "model/task.h"

void task_pack(const Task *task, Bytes *bytes) {
    bytes_put_double(bytes, task->bound);
    bytes_put_bytes(bytes, &task->payload);
}

Task task_unpack(ByteReader *reader) {
    double bound = bytes_get_double(reader);
    return (Task){bound, bytes_get_bytes(reader)};
}

void report_pack(const TaskReport *report, Bytes *bytes) {
    bytes_put_double(bytes, report->closed_bound);
    for (int c = 0; c < COUNTER_COUNT; c++)
        bytes_put_int(bytes, report->counters.of[c]);
    bytes_put_int(bytes, report->spawned.count);
    for (int t = 0; t < report->spawned.count; t++)
        task_pack(&report->spawned.at[t], bytes);
}

TaskReport report_unpack(ByteReader *reader) {
    TaskReport report = {.closed_bound = bytes_get_double(reader)};
    for (int c = 0; c < COUNTER_COUNT; c++)
        report.counters.of[c] = bytes_get_int(reader);
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        PUSH(report.spawned, task_unpack(reader));
    return report;
}

void task_list_free(TaskList *tasks) {
    for (int t = 0; t < tasks->count; t++)
        free(tasks->at[t].payload.data);
    free(tasks->at);
    *tasks = (TaskList){0};
}
