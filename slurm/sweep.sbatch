#!/bin/bash
# Runs one sweep on all tasks, and requeues itself if time runs out; finished rows are skipped then.
#
#     sbatch sweep.sbatch --family etoa --size 60,60,30 --seeds 1-1000 --time-limit 600 --output rows.jsonl
#
# STACKEL is the program, and LAUNCHER may be "mpirun". Keep --time-limit well under the job's, since
# an instance that is cut off starts again.
#SBATCH --job-name=stackel-sweep
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

${LAUNCHER:-srun --mpi=pmix} "${STACKEL:-stackel}" sweep "$@" &
launcher=$!

# The warning reaches this script alone. It also ends the first wait, hence the second.
trap 'kill -USR1 $launcher; wait $launcher && ${REQUEUE:-scontrol requeue} "$SLURM_JOB_ID"; exit' USR1
wait $launcher
