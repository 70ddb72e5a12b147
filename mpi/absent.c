// In place of link.c and world.c in a build without MPI: every process is on its own.
#include "base/error.h"
#include "mpi/link.h"
#include "mpi/world.h"

#include <assert.h>
#include <stddef.h>

const char *link_library(void) {
    return NULL;
}

Link *link_open(const void *communicator, bool bind) {
    (void)bind;
    if (communicator)
        fatal_of_kind(ERROR_INPUT, "a communicator was given, but Stackel was built without MPI");
    return NULL;
}

void link_close(Link *link) {
    (void)link;
    assert(!link);
}

int link_rank(const Link *link) {
    (void)link;
    return MASTER_RANK;
}

int link_size(const Link *link) {
    (void)link;
    return 1;
}

const Placement *link_placement(const Link *link) {
    (void)link;
    return NULL;
}

const char *link_placement_text(const Link *link) {
    (void)link;
    return "";
}

void link_send(Link *link, int rank, Tag tag, Bytes bytes) {
    (void)link, (void)rank, (void)tag, (void)bytes;
    fatal("a process on its own has no rank to send to");
}

bool link_receive(Link *link, Message *message, double seconds) {
    (void)link, (void)message, (void)seconds;
    return false;
}

void link_broadcast(Link *link, Bytes *bytes) {
    (void)link, (void)bytes;
}

const void *world_start(void) {
    return NULL;
}

void world_end(const void *world) {
    (void)world;
}

void world_abort(const void *world, int exit_code) {
    (void)world, (void)exit_code;
}

int world_rank(const void *world) {
    (void)world;
    return MASTER_RANK;
}

int world_size(const void *world) {
    (void)world;
    return 1;
}

int world_first(const void *world, bool here) {
    (void)world;
    return here ? MASTER_RANK : -1;
}

void world_share(const void *world, int root, Bytes *bytes) {
    (void)world, (void)root, (void)bytes;
}
