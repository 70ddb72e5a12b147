// Messages between ranks. A NULL link is a process on its own, which never starts MPI.
#pragma once

#include "base/bytes.h"
#include "mpi/placement.h"

#include <stdbool.h>

enum { MASTER_RANK = 0 };

// Messages from one rank to another arrive in the order sent.
typedef enum {
    // To a worker or a sub-master
    TAG_ASSIGN,    // incumbent, node budget, tasks, and at times lessons
    TAG_INCUMBENT, // value
    TAG_HAND_BACK,
    TAG_RECALL, // end every assignment after the present node
    TAG_STOP,
    TAG_DISMISS,
    // To the master or a sub-master
    TAG_SOLUTION,
    TAG_HEARTBEAT,
    TAG_REPORT,      // with news, if the assignment had lessons
    TAG_TEAM_REPORT, // heartbeat, assignments answered and tasks kept; then as TAG_REPORT
    TAG_SIGNALLED,
    TAG_FAILED, // the error's kind and text
    TAG_FAREWELL,
} Tag;

typedef struct {
    int source;
    Tag tag;
    Bytes bytes; // the link's, until the next receive
} Message;

typedef struct Link Link;

// "Open MPI", "MPICH" or "MPI"; NULL in a build without one.
const char *link_library(void);

// Collective. Takes the address of an MPI_Comm, or NULL.
Link *link_open(const void *communicator, bool bind);
void link_close(Link *link);

int link_rank(const Link *link);
int link_size(const Link *link);
// NULL for a process on its own.
const Placement *link_placement(const Link *link);
// On the master: a line for each of the first ranks, saying where it runs.
const char *link_placement_text(const Link *link);

// Never blocks. Takes over the bytes.
void link_send(Link *link, int rank, Tag tag, Bytes bytes);
// Waits up to `seconds`, mostly asleep.
bool link_receive(Link *link, Message *message, double seconds);
// All ranks call this, and get the master's bytes.
void link_broadcast(Link *link, Bytes *bytes);
