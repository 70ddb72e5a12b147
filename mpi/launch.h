// What a launcher tells the processes that it starts, through their environment.
#pragma once

#include <stdbool.h>

typedef struct {
    int copies, index; // 1 and 0 without a launcher
    bool by_srun;
    bool offers_mpi; // there may be others, and a way to reach them
} Launch;

Launch launch_describe(void);
