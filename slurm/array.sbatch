#!/bin/bash
# Runs one shard of a sweep in each array task, into STEM-I.jsonl. Submit it again to finish what is
# left, with SHARDS set if that is only some of the tasks. `cat STEM-*.jsonl` joins the shards.
#
#     sbatch --array=0-15 array.sbatch STEM --family etoa --size 60,60,30 --seeds 1-100000
#
# STACKEL is the program, and LAUNCHER may be "mpirun".
#SBATCH --job-name=stackel-array
#SBATCH --array=0-3
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
set -u

exec ${LAUNCHER:-srun --mpi=pmix} "${STACKEL:-stackel}" sweep "${@:2}" \
    --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --output "$1-$SLURM_ARRAY_TASK_ID.jsonl"
