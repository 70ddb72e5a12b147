#include "mpi/launch.h"

#include <stdlib.h>

static int number_in(const char *variable) {
    const char *text = getenv(variable);
    return text ? (int)strtol(text, NULL, 10) : 0;
}

// Inside a Slurm job mpirun starts its daemons with srun, so its own variables come first.
Launch launch_describe(void) {
#ifdef STACKEL_SIMULATED
    return (Launch){.copies = 1, .offers_mpi = true};
#endif
    int copies = number_in("OMPI_COMM_WORLD_SIZE");
    if (copies)
        return (Launch){copies, number_in("OMPI_COMM_WORLD_RANK"), false, copies > 1};
    copies = number_in("PMI_SIZE");
    if (copies)
        return (Launch){copies, number_in("PMI_RANK"), false, copies > 1};
    bool pmix = getenv("PMIX_RANK");
    copies = number_in("SLURM_STEP_NUM_TASKS");
    if (copies)
        return (Launch){copies, number_in("SLURM_PROCID"), true, pmix};
    return (Launch){.copies = 1, .offers_mpi = pmix};
}
