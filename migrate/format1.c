#include "migrate/format1.h"

#include "migrate/numbering.h"
#include "migrate/reading.h"
#include "presolve/reduction.h"
#include "task/path_format.h"
#include "task/task.h"
#include "verify/leak.h"

#include <string.h>

enum { OLD_KINDS = 4, OLD_COUNTERS_OF_METHOD = 4 };

// A bound on a square of the objective is left out, since the squares are no longer the same.
static Bytes migrate_path(ByteReader reader, const Numbering *numbering) {
    Bytes path = {0};
    while (reader.left) {
        int code = bytes_get_index(&reader, INT32_MAX), kind = code % OLD_KINDS,
            index = code / OLD_KINDS;
        if (kind < PATH_VARIABLE_AT_MOST) {
            if (index >= numbering->pairs.count)
                fatal("a task does not fit this problem");
            path_put_head(&path, (PathKind)kind, numbering->pairs.at[index]);
            continue;
        }
        double value = bytes_get_double(&reader);
        if (index < numbering->variables.count) {
            path_put_head(&path, (PathKind)kind, numbering->variables.at[index]);
            path_put_number(&path, value);
        }
    }
    return path;
}

// The phase, and below the root a path and the bases.
static Bytes migrate_slcp_node(ByteReader reader, const Numbering *numbering) {
    Bytes payload = {0};
    bytes_put_int(&payload, bytes_get_int(&reader));
    if (!reader.left)
        return payload;
    size_t size = (size_t)bytes_get_int(&reader);
    Bytes path = migrate_path((ByteReader){bytes_get_raw(&reader, size), size}, numbering);
    bytes_put_bytes(&payload, &path);
    bytes_put_raw(&payload, reader.next, reader.left);
    free(path.data);
    return payload;
}

static bool is_path(const Task *task, MethodChoice method) {
    return method == METHOD_BNB || (method == METHOD_BENDERS && task->tier == 0);
}

// The other methods' tasks never depended on presolve.
static Task migrate_task(Task task, MethodChoice method, const Numbering *numbering) {
    Bytes old = task.payload;
    if (is_path(&task, method))
        task.payload = migrate_path(bytes_reader(&old), numbering);
    else if (method == METHOD_SLCP)
        task.payload = migrate_slcp_node(bytes_reader(&old), numbering);
    else
        return task;
    free(old.data);
    return task;
}

static int compare_payloads(const Task *a, const Task *b) {
    if (a->payload.size != b->payload.size)
        return a->payload.size < b->payload.size ? -1 : 1;
    return a->payload.size ? memcmp(a->payload.data, b->payload.data, a->payload.size) : 0;
}

static int by_payload_and_bound(const void *first, const void *second) {
    const Task *a = first, *b = second;
    int order = compare_payloads(a, b);
    return order ? order : (a->bound > b->bound) - (a->bound < b->bound);
}

// Nodes that differed only in their squares are now one, with the least of their bounds.
static void merge_twins(TaskList *tasks, MethodChoice method) {
    int kept = 0;
    if (tasks->count)
        qsort(tasks->at, (size_t)tasks->count, sizeof(Task), by_payload_and_bound);
    for (int t = 0; t < tasks->count; t++) {
        Task *task = &tasks->at[t];
        if (kept && is_path(task, method) && is_path(&tasks->at[kept - 1], method) &&
            compare_payloads(task, &tasks->at[kept - 1]) == 0)
            free(task->payload.data);
        else
            tasks->at[kept++] = *task;
    }
    tasks->count = kept;
}

// False if it fails today's verification.
static bool migrate_incumbent(ByteReader *state, const Problem *problem, Bytes *bytes) {
    bool has_one = bytes_get_int(state);
    bytes_put_int(bytes, has_one);
    if (!has_one)
        return true;
    Solution best = solution_unpack(state, problem);
    bool holds = solution_admitted(problem, &best);
    solution_pack(&best, problem, bytes);
    solution_free(&best);
    return holds;
}

static void copy_bound_and_counters(ByteReader *state, Bytes *bytes) {
    bytes_put_double(bytes, bytes_get_double(state));
    int named = bytes_get_index(state, COUNTER_COUNT);
    bytes_put_int(bytes, named);
    for (int left = named + OLD_COUNTERS_OF_METHOD; left > 0; left--)
        bytes_put_int(bytes, bytes_get_int(state));
}

static Numbering migrate_presolve(ByteReader *state, const Problem *problem, uint64_t hash,
                                  MethodChoice method, Bytes *bytes) {
    bool no_presolve = bytes_get_int(state);
    Settled settled = settled_unpack(state, problem);
    bytes_put_int(bytes, no_presolve);
    settled_pack(&settled, problem, bytes);
    bool presolved = !no_presolve && method == METHOD_BNB && !problem->objective.nonlinear.count &&
                     !problem_size(problem).nonlinear_rows;
    Problem *as_then = hash == problem_hash(problem) ? NULL : format1_reading(problem, hash);
    Numbering numbering = numbering_of(as_then ? as_then : problem, presolved, settled.values);
    problem_free(as_then);
    free(settled.values);
    return numbering;
}

bool format1_identifies(uint64_t hash, const Problem *problem) {
    Problem *as_then = format1_reading(problem, hash);
    bool found = as_then != NULL;
    problem_free(as_then);
    return found;
}

Bytes migrate_format1(ByteReader *state, const Problem *problem, uint64_t hash,
                      MethodChoice method) {
    Bytes bytes = {0};
    bytes_put_string(&bytes, formulation_choice_name(FORMULATION_KKT));
    Numbering numbering = migrate_presolve(state, problem, hash, method, &bytes);
    bool holds = migrate_incumbent(state, problem, &bytes);
    copy_bound_and_counters(state, &bytes);
    TaskList tasks = {0};
    for (int list = 0; list < 2; list++)
        for (int64_t left = bytes_get_int(state); left > 0; left--)
            PUSH(tasks, migrate_task(task_unpack(state), method, &numbering));
    if (problem->objective.nonlinear.count && method != METHOD_EADP)
        merge_twins(&tasks, method);
    task_list_pack(&(TaskList){0}, &bytes);
    task_list_pack(&tasks, &bytes);
    bytes_put_raw(&bytes, state->next, state->left);
    task_list_free(&tasks);
    numbering_free(&numbering);
    bytes.size = holds ? bytes.size : 0;
    return bytes;
}
