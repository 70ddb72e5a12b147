#include "mpi/link.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/numeric.h"
#include "mpi/placement.h"

#include <limits.h>
#include <mpi.h>

// An answer usually comes within this time, so a rank with a core of its own stays awake for it.
static const double SPIN_SECONDS = 1e-3;
static const double SHORTEST_NAP = 2e-5, LONGEST_NAP = 2e-3;

typedef struct {
    MPI_Request request;
    void *data;
} Sending;

struct Link {
    MPI_Comm comm;
    int rank, size;
    bool crowded;
    LIST(Sending) sending;
    Bytes inbox;
};

static bool launched_with_others(void) {
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    if (!size)
        size = getenv("PMI_SIZE");
    return size ? strtol(size, NULL, 10) > 1 : getenv("PMIX_RANK") != NULL;
}

static int ranks_on_this_machine(const Link *link) {
    MPI_Comm machine;
    int count;
    MPI_Comm_split_type(link->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count);
    MPI_Comm_free(&machine);
    return count;
}

Link *link_open(void) {
    if (!launched_with_others())
        return NULL;
    MPI_Init(NULL, NULL);
    Link *link = NEW(Link, 1);
    MPI_Comm_dup(MPI_COMM_WORLD, &link->comm);
    MPI_Comm_rank(link->comm, &link->rank);
    MPI_Comm_size(link->comm, &link->size);
    link->crowded = ranks_on_this_machine(link) > placement_processors();
    return link;
}

static void release_sent(Link *link) {
    int kept = 0;
    for (int s = 0; s < link->sending.count; s++) {
        int done;
        MPI_Test(&link->sending.at[s].request, &done, MPI_STATUS_IGNORE);
        if (done)
            free(link->sending.at[s].data);
        else
            link->sending.at[kept++] = link->sending.at[s];
    }
    link->sending.count = kept;
}

void link_close(Link *link) {
    if (!link)
        return;
    while (link->sending.count)
        release_sent(link);
    MPI_Comm_free(&link->comm);
    MPI_Finalize();
    free(link->sending.at);
    free(link->inbox.data);
    free(link);
}

void link_abort(Link *link, int exit_code) {
    if (link)
        MPI_Abort(link->comm, exit_code);
}

int link_rank(const Link *link) {
    return link ? link->rank : MASTER_RANK;
}

int link_size(const Link *link) {
    return link ? link->size : 1;
}

bool link_crowded(const Link *link) {
    return link && link->crowded;
}

static int as_count(uint64_t size) {
    if (size > INT_MAX)
        fatal("a message between ranks would be over 2 GiB");
    return (int)size;
}

void link_send(Link *link, int rank, Tag tag, Bytes bytes) {
    PUSH(link->sending, (Sending){MPI_REQUEST_NULL, bytes.data});
    MPI_Isend(bytes.data, as_count(bytes.size), MPI_BYTE, rank, (int)tag, link->comm,
              &link->sending.at[link->sending.count - 1].request);
}

// Open MPI's probe looks first and fetches afterwards, so a miss is followed by a second look.
static bool try_receive(Link *link, Message *message) {
    release_sent(link);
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
        if (link->crowded || waited > SPIN_SECONDS)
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
