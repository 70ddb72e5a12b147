#!/bin/bash
# Runs one sweep on all tasks, and requeues itself if time runs out or it is preempted. Finished rows
# are skipped then.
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

# Slurm runs a copy of this file, so each script has its own copy of these two functions.
# The warning of the time limit reaches the script alone. Any signal also ends a wait.
launch() {
    ${LAUNCHER:-srun --mpi=pmix} "${STACKEL:-stackel}" "$@" &
    local launcher=$! signalled=yes
    warned=
    trap 'signalled=yes warned=yes; kill -USR1 $launcher' USR1
    trap 'signalled=yes; kill -USR1 $launcher 2>/dev/null' TERM
    while [ -n "$signalled" ]; do
        signalled=
        wait $launcher
        status=$?
    done
}

# --requeue does not cover the time limit, nor a preempted job that ends within its grace time. The
# TERM of a preemption looks like that of scancel, so Slurm is asked which it was.
requeue_if_cut_short() {
    local job=$SLURM_JOB_ID state preempted killed_by_warning=$((128 + $(kill -l USR1)))
    [ -z "${SLURM_ARRAY_TASK_ID:-}" ] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    for _ in {1..20}; do # Slurm may give no answer, or a passing state that hides RUNNING
        read -r state preempted < <(squeue --noheader --states=all --jobs="$job" --Format=State,PreemptTime)
        [[ $state =~ ^(SIGNALING|RESIZING)?$ ]] || break
        state=RUNNING
        sleep 0.25
    done
    [ "$state" = RUNNING ] || return 0
    if [[ $preempted == *[0-9]* ]] || [[ -n $warned && ($status -eq 0 || $status -eq $killed_by_warning) ]]; then
        ${REQUEUE:-scontrol requeue} "$job"
        status=$?
    fi
}

launch sweep "$@"
requeue_if_cut_short
exit $status
