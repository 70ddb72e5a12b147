// The messages that workers and foremen both exchange with whoever gives them work.
#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

// How often a busy rank sends its pulse.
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
} Pulse;

// Packed lessons may be appended, which unpacking adopts.
Bytes assignment_pack(double incumbent, int64_t budget, const Bytes *packed_tasks);
Assignment assignment_unpack(ByteReader *reader, Lessons *lessons);

void pulse_pack(Pulse pulse, Bytes *bytes);
Pulse pulse_unpack(ByteReader *reader);

void send_pulse(Link *link, int leader, Pulse pulse);
// Sends and takes over `head` and the report. The news of `lessons` follows, unless that is NULL.
void send_report(Link *link, int leader, Tag tag, Bytes head, TaskReport report, Lessons *lessons);
void send_solution(Link *link, int leader, const Solution *solution, const Problem *problem);
void send_failure(Link *link, int leader, const Error *error);
Error failure_unpack(ByteReader *reader);
// Once: a signal may reach one rank only, and the master decides when a run ends.
void pass_on_signal(const Job *job, Link *link, int leader, bool *passed);
// Ignores all else.
void await_dismissal(Link *link);
