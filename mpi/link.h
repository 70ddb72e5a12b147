// Messages between ranks. A NULL link is a process on its own, which never starts MPI.
#pragma once

#include "base/bytes.h"

#include <stdbool.h>

enum { MASTER_RANK = 0 };

// Messages from one rank to another arrive in the order sent.
typedef enum {
    // To a worker
    TAG_ASSIGN,    // node budget, task
    TAG_INCUMBENT, // value
    TAG_HAND_BACK,
    TAG_STOP,
    TAG_DISMISS,
    // To the master
    TAG_SOLUTION,
    TAG_HEARTBEAT, // nodes so far in the task
    TAG_REPORT,
    TAG_SIGNALLED,
    TAG_FAREWELL,
} Tag;

typedef struct {
    int source;
    Tag tag;
    Bytes bytes; // the link's, until the next receive
} Message;

typedef struct Link Link;

// Starts MPI if a launcher started this process as one of several.
Link *link_open(void);
void link_close(Link *link);
// Ends every rank, for a failure after which they cannot agree to stop.
void link_abort(Link *link, int exit_code);

int link_rank(const Link *link);
int link_size(const Link *link);
// True if this machine has more ranks than cores.
bool link_crowded(const Link *link);

// Never blocks. Takes over the bytes.
void link_send(Link *link, int rank, Tag tag, Bytes bytes);
// Waits up to `seconds`, mostly asleep.
bool link_receive(Link *link, Message *message, double seconds);
// All ranks call this, and get the master's bytes.
void link_broadcast(Link *link, Bytes *bytes);
