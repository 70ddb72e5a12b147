#include "mpi/world.h"

#include "mpi/launch.h"
#include "mpi/link.h"
#include "mpi/transport.h"

#include <assert.h>
#include <limits.h>
#include <mpi.h>
#include <stdlib.h>

static MPI_Comm communicator_of(const void *world) {
    return *(const MPI_Comm *)world;
}

const void *world_start(void) {
    MPI_Comm *world = launch_describe().offers_mpi ? malloc(sizeof(MPI_Comm)) : NULL;
    if (!world)
        return NULL;
    transport_prefer_shared_memory();
    MPI_Init(NULL, NULL);
    *world = MPI_COMM_WORLD;
    return world;
}

void world_end(const void *world) {
    if (world)
        MPI_Finalize();
    free((void *)world);
}

void world_abort(const void *world, int exit_code) {
    if (world)
        MPI_Abort(communicator_of(world), exit_code);
}

int world_rank(const void *world) {
    int rank = MASTER_RANK;
    if (world)
        MPI_Comm_rank(communicator_of(world), &rank);
    return rank;
}

int world_size(const void *world) {
    int size = 1;
    if (world)
        MPI_Comm_size(communicator_of(world), &size);
    return size;
}

int world_first(const void *world, bool here) {
    int own = here ? world_rank(world) : INT_MAX, first = own;
    if (world)
        MPI_Allreduce(&own, &first, 1, MPI_INT, MPI_MIN, communicator_of(world));
    return first == INT_MAX ? -1 : first;
}

void world_share(const void *world, int root, Bytes *bytes) {
    assert(bytes->size <= INT_MAX);
    if (!world)
        return;
    int size = (int)bytes->size;
    MPI_Bcast(&size, 1, MPI_INT, root, communicator_of(world));
    if (world_rank(world) != root) {
        bytes->size = 0;
        bytes_extend(bytes, (size_t)size);
    }
    MPI_Bcast(bytes->data, size, MPI_BYTE, root, communicator_of(world));
}
