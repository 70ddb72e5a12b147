#!/bin/bash
# Solves one model, and requeues itself until that is done. Further words go to `stackel solve`.
#
#     sbatch [--nodes 4 --ntasks 256 --time 4:00:00] solve.sbatch MODEL [OPTION]...
#
# STACKEL is the program, and LAUNCHER may be "mpirun". The result is stackel-JOBID.json; set
# CHECKPOINT to go on from an earlier job's.
#SBATCH --job-name=stackel
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

result=stackel-$SLURM_JOB_ID.json
checkpoint=${CHECKPOINT:-stackel-$SLURM_JOB_ID.checkpoint}
resume=()
[ ! -s "$checkpoint" ] || resume=(--resume "$checkpoint")

${LAUNCHER:-srun --mpi=pmix} "${STACKEL:-stackel}" solve "$@" \
    --json "$result" --checkpoint "$checkpoint" "${resume[@]}" &
launcher=$!

# The warning reaches this script alone. It also ends the first wait, hence the second.
warned=
trap 'warned=yes; kill -USR1 $launcher' USR1
wait $launcher
status=$?
[ -z "$warned" ] || { wait $launcher; status=$?; }

# --requeue covers failed nodes and preemption, but not the time limit.
if [ -n "$warned" ] && [ $status -eq 0 ] && grep -q '"stopped_by": "signal"' "$result"; then
    ${REQUEUE:-scontrol requeue} "$SLURM_JOB_ID"
fi
exit $status
