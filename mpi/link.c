#include "mpi/link.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/numeric.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>

enum { RANKS_DESCRIBED = 8, DESCRIPTION_BYTES = 256 };

// An answer usually comes within this time, so a rank with a core of its own stays awake for it.
static const double SPIN_SECONDS = 1e-3;
static const double SHORTEST_NAP = 2e-5, LONGEST_NAP = 2e-3;

struct Link {
    MPI_Comm comm;
    int rank, size;
    Placement placement;
    Bytes placement_text;
    LIST(MPI_Request) sending;
    LIST(void *) sent_data; // beside each request
    int release_at;         // the length of `sending` at which finished sends are next looked for
    Bytes inbox;
};

static void place_rank(Link *link, bool bind) {
    MPI_Comm machine;
    int index, count;
    MPI_Comm_split_type(link->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &index);
    MPI_Comm_size(machine, &count);
    MPI_Comm_free(&machine);
#ifdef STACKEL_SIMULATED
    (void)bind;
    link->placement = (Placement){
        .neighbours = count, .crowded = true, .lock = -1}; // simulated time passes only in sleep
#else
    link->placement = placement_settle(index, count, bind);
#endif
}

static void gather_descriptions(Link *link) {
    char line[DESCRIPTION_BYTES + MPI_MAX_PROCESSOR_NAME + 32], host[MPI_MAX_PROCESSOR_NAME];
    int length;
    MPI_Get_processor_name(host, &length);
    snprintf(line, sizeof line, "  rank %d on %s: %s\n", link->rank, host,
             link->placement.description);
    if (link->rank != MASTER_RANK && link->rank < RANKS_DESCRIBED)
        MPI_Send(line, (int)sizeof line, MPI_CHAR, MASTER_RANK, 0, link->comm);
    for (int rank = 0; link->rank == MASTER_RANK && rank < link->size && rank < RANKS_DESCRIBED;
         rank++) {
        if (rank != MASTER_RANK)
            MPI_Recv(line, (int)sizeof line, MPI_CHAR, rank, 0, link->comm, MPI_STATUS_IGNORE);
        bytes_put_raw(&link->placement_text, line, strlen(line));
    }
    *bytes_extend(&link->placement_text, 1) = 0;
}

const char *link_library(void) {
#if defined OPEN_MPI
    return "Open MPI";
#elif defined MPICH_VERSION
    return "MPICH";
#else
    return "MPI";
#endif
}

Link *link_open(const void *communicator, bool bind) {
    int size = 1, started = 1;
    if (communicator)
        MPI_Initialized(&started);
    if (!started)
        fatal_of_kind(ERROR_INPUT, "a communicator was given, but the MPI that Stackel was built "
                                   "with has not been started");
    if (communicator)
        MPI_Comm_size(*(const MPI_Comm *)communicator, &size);
    if (size == 1)
        return NULL;
    Link *link = NEW(Link, 1);
    MPI_Comm_dup(*(const MPI_Comm *)communicator, &link->comm);
    MPI_Comm_rank(link->comm, &link->rank);
    link->size = size;
    place_rank(link, bind);
    gather_descriptions(link);
    return link;
}

static void release_sent(Link *link) {
    int kept = 0, done, *which = NEW(int, link->sending.count);
    MPI_Testsome(link->sending.count, link->sending.at, &done, which, MPI_STATUSES_IGNORE);
    free(which);
    for (int s = 0; s < link->sending.count; s++) {
        if (link->sending.at[s] == MPI_REQUEST_NULL) {
            free(link->sent_data.at[s]);
            continue;
        }
        link->sending.at[kept] = link->sending.at[s];
        link->sent_data.at[kept++] = link->sent_data.at[s];
    }
    link->sending.count = link->sent_data.count = kept;
    link->release_at = 2 * kept + 16;
}

void link_close(Link *link) {
    if (!link)
        return;
    while (link->sending.count)
        release_sent(link);
    MPI_Comm_free(&link->comm);
    placement_release(&link->placement);
    free(link->placement_text.data);
    free(link->sending.at);
    free(link->sent_data.at);
    free(link->inbox.data);
    free(link);
}

int link_rank(const Link *link) {
    return link ? link->rank : MASTER_RANK;
}

int link_size(const Link *link) {
    return link ? link->size : 1;
}

const Placement *link_placement(const Link *link) {
    return link ? &link->placement : NULL;
}

const char *link_placement_text(const Link *link) {
    return link ? (const char *)link->placement_text.data : "";
}

static int as_count(uint64_t size) {
    if (size > INT_MAX)
        fatal("a message between ranks would be over 2 GiB");
    return (int)size;
}

void link_send(Link *link, int rank, Tag tag, Bytes bytes) {
    if (link->sending.count >= link->release_at)
        release_sent(link);
    PUSH(link->sending, MPI_REQUEST_NULL);
    PUSH(link->sent_data, bytes.data);
    MPI_Isend(bytes.data, as_count(bytes.size), MPI_BYTE, rank, (int)tag, link->comm,
              &link->sending.at[link->sending.count - 1]);
}

// Open MPI's probe looks first and fetches afterwards, so a miss is followed by a second look.
static bool try_receive(Link *link, Message *message) {
    MPI_Status status;
    int found = 0, size;
    for (int look = 0; look < 2 && !found; look++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, link->comm, &found, &status);
    if (!found)
        return false;
    MPI_Get_count(&status, MPI_BYTE, &size);
    link->inbox.size = 0;
    MPI_Recv(bytes_extend(&link->inbox, (size_t)size), size, MPI_BYTE, status.MPI_SOURCE,
             status.MPI_TAG, link->comm, MPI_STATUS_IGNORE);
    *message = (Message){status.MPI_SOURCE, (Tag)status.MPI_TAG, link->inbox};
    return true;
}

bool link_receive(Link *link, Message *message, double seconds) {
    if (!link)
        return false;
    for (double start = seconds > 0 ? clock_now() : 0; !try_receive(link, message);) {
        double waited = seconds > 0 ? clock_now() - start : 0;
        if (waited >= seconds)
            return false;
        if (link->placement.crowded || waited > SPIN_SECONDS)
            clock_sleep(clamp(waited / 8, SHORTEST_NAP, LONGEST_NAP));
    }
    return true;
}

void link_broadcast(Link *link, Bytes *bytes) {
    if (!link)
        return;
    uint64_t size = bytes->size;
    MPI_Bcast(&size, 1, MPI_UINT64_T, MASTER_RANK, link->comm);
    if (link->rank != MASTER_RANK)
        bytes_extend(bytes, size);
    MPI_Bcast(bytes->data, as_count(size), MPI_BYTE, MASTER_RANK, link->comm);
}
