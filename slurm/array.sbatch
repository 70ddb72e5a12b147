#!/bin/bash
# Runs one shard of a sweep in each array task, into STEM-SHARD.jsonl. `cat STEM-*.jsonl` joins them.
# A preempted task requeues itself. Submit it again to finish what the time limit has left.
#
#     sbatch --array=0-15 array.sbatch STEM --family etoa --size 60,60,30 --seeds 1-100000
#     SHARDS=16 sbatch --array=3,7 array.sbatch STEM ...      only these shards of the 16
#
# STACKEL is the program, and LAUNCHER may be "mpirun".
#SBATCH --job-name=stackel-array
#SBATCH --array=0-3
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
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

refuse() {
    echo "array.sbatch: $*" >&2
    exit 2
}

# Slurm does not tell a task its place in a list, and a list is mostly a part of an earlier array.
choose_shard() {
    local first=$SLURM_ARRAY_TASK_MIN step=${SLURM_ARRAY_TASK_STEP:-1}
    local span=$((SLURM_ARRAY_TASK_MAX - first)) offset=$((SLURM_ARRAY_TASK_ID - first))
    shard=$SLURM_ARRAY_TASK_ID shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
    if [ -n "${SHARDS:-}" ]; then
        [[ $SHARDS =~ ^[1-9][0-9]*$ ]] && ((SLURM_ARRAY_TASK_MAX <= SHARDS && span < SHARDS)) ||
            refuse "with SHARDS=$SHARDS the tasks are shards, and lie within 0 to SHARDS - 1, or 1 to SHARDS"
    elif ((span != (shards - 1) * step || offset % step != 0 || (step == 1 && first > 1))); then
        refuse "use a range such as 0-15, 1-16 or 0-30:2; or, to run only some shards, set SHARDS to the number of all"
    elif ((step > 1)); then
        shard=$((offset / step))
    fi
}

choose_shard
launch sweep "${@:2}" --shard "$shard/$shards" --output "$1-$shard.jsonl"
requeue_if_cut_short
exit $status
