// A host with a pinned thread and a memory policy of its own finds both as it left them.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for affinity masks
#include <linux/mempolicy.h>
#include <mpi.h>
#include <pthread.h>
#include <sched.h>
#include <stackel.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef struct {
    cpu_set_t own, helpers;
    int policy;
} State;

static pthread_t helper;
static int faults;

static void *sleep_on(void *unused) {
    pause();
    return unused;
}

static State state_now(void) {
    State state = {.policy = -1};
    sched_getaffinity(0, sizeof state.own, &state.own);
    pthread_getaffinity_np(helper, sizeof state.helpers, &state.helpers);
    syscall(SYS_get_mempolicy, &state.policy, NULL, 0UL, NULL, 0UL);
    return state;
}

static void expect(int holds, const char *what) {
    if (!holds)
        printf("changed: %s\n", what);
    faults += !holds;
}

static void check_helper(void *before, const stackel_result *result) {
    (void)result;
    State now = state_now();
    expect(CPU_EQUAL(&now.helpers, &((State *)before)->helpers), "another thread, in the solve");
}

static void solve_and_compare(const stackel_problem *problem) {
    State before = state_now();
    MPI_Comm world = MPI_COMM_WORLD;
    stackel_options *options = stackel_options_new();
    stackel_options_set_callbacks(options,
                                  &(stackel_callbacks){.user = &before, .finished = check_helper});
    faults += stackel_solve(problem, options, &world, NULL, NULL) != STACKEL_OK;
    stackel_options_free(options);
    State after = state_now();
    expect(CPU_EQUAL(&after.own, &before.own), "the calling thread");
    expect(CPU_EQUAL(&after.helpers, &before.helpers), "another thread");
    expect(after.policy == before.policy, "the memory policy");
}

static void pin_to_last_cpu(pthread_t thread) {
    cpu_set_t all = state_now().own, one;
    CPU_ZERO(&one);
    int cpu = CPU_SETSIZE - 1;
    while (!CPU_ISSET(cpu, &all))
        cpu--;
    CPU_SET(cpu, &one);
    pthread_setaffinity_np(thread, sizeof one, &one);
}

int main(int count, char **words) {
    int provided;
    stackel_problem *problem = NULL;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    faults += count != 2 || stackel_problem_read(words[1], NULL, &problem, NULL);
    pthread_create(&helper, NULL, sleep_on, NULL);
    pin_to_last_cpu(helper);
    solve_and_compare(problem);
    syscall(SYS_set_mempolicy, MPOL_LOCAL, NULL, 0UL);
    solve_and_compare(problem);
    pin_to_last_cpu(pthread_self());
    solve_and_compare(problem);
    stackel_problem_free(problem);
    MPI_Finalize();
    return faults > 0;
}
