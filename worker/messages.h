// The messages that workers and sub-masters both exchange with whoever gives them work.
#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

// How often a busy rank sends its heartbeat.
static const double HEARTBEAT_INTERVAL = 0.25;

typedef struct {
    double incumbent;
    int64_t budget;
    TaskList tasks;
    bool with_lessons; // which asks for news in return
} Assignment;

// What has been done since the latest report.
typedef struct {
    int64_t nodes;
    int busy_ranks;
} Heartbeat;

// Packed lessons may be appended, which unpacking adopts.
Bytes assignment_pack(double incumbent, int64_t budget, const Bytes *packed_tasks);
Assignment assignment_unpack(ByteReader *reader, Lessons *lessons);

void heartbeat_pack(Heartbeat heartbeat, Bytes *bytes);
Heartbeat heartbeat_unpack(ByteReader *reader);

void send_heartbeat(Link *link, int master, Heartbeat heartbeat);
// Sends and takes over `head` and the report. The news of `lessons` follows, unless that is NULL.
void send_report(Link *link, int master, Tag tag, Bytes head, TaskReport report, Lessons *lessons);
void send_solution(Link *link, int master, const Solution *solution, const Problem *problem);
void send_failure(Link *link, int master, const Error *error);
Error failure_unpack(ByteReader *reader);
// Once: a signal may reach one rank only, and the master decides when a run ends.
void pass_on_signal(const Job *job, Link *link, int master, bool *passed);
// Ignores all else.
void await_dismissal(Link *link);
