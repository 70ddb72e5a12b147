#include "mpi/link.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>

static bool launched_with_others(void) {
#ifdef STACKEL_SIMULATED
    return true;
#else
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    if (!size)
        size = getenv("PMI_SIZE");
    return size ? strtol(size, NULL, 10) > 1 : getenv("PMIX_RANK") != NULL;
#endif
}

// Open MPI spends a fifth of a second looking for network cards, which ranks on one machine do not
// use. Whoever has chosen a transport keeps it.
static void skip_network_search(void) {
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (!all || !here || strcmp(all, here) != 0 || getenv("OMPI_MCA_pml") ||
        getenv("OMPI_MCA_mtl") || getenv("OMPI_MCA_btl"))
        return;
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self,vader", 0);
}

const void *world_start(void) {
    MPI_Comm *world = launched_with_others() ? malloc(sizeof(MPI_Comm)) : NULL;
    if (!world)
        return NULL;
    skip_network_search();
    MPI_Init(NULL, NULL);
    *world = MPI_COMM_WORLD;
    return world;
}

void world_end(const void *world) {
    if (world)
        MPI_Finalize();
    free((void *)world);
}

int world_rank(const void *world) {
    int rank = MASTER_RANK;
    if (world)
        MPI_Comm_rank(*(const MPI_Comm *)world, &rank);
    return rank;
}

void world_abort(const void *world, int exit_code) {
    if (world)
        MPI_Abort(*(const MPI_Comm *)world, exit_code);
}

bool world_all(const void *world, bool here) {
    int own = here, all = here;
    if (world)
        MPI_Allreduce(&own, &all, 1, MPI_INT, MPI_MIN, *(const MPI_Comm *)world);
    return all;
}
