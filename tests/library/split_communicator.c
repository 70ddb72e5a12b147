// Even and odd ranks each solve a problem of their own, with a callback, on their own communicator.
#include <math.h>
#include <mpi.h>
#include <stackel.h>
#include <stdio.h>

static double distance_to_target(void *target, const double *point, double *gradient) {
    double away = point[1] - *(const double *)target;
    if (gradient) {
        gradient[0] = 0;
        gradient[1] = 2 * away;
    }
    return away * away;
}

// The follower sets y = min(x, 5).
static int solve_on(MPI_Comm *communicator, double target) {
    stackel_arrays arrays = {.leader_variables = 1,
                             .follower_variables = 1,
                             .follower_rows = 1,
                             .follower_maximizes = 1,
                             .follower_cost = (double[]){0, 1},
                             .upper = (double[]){9, 5},
                             .row_upper = (double[]){0},
                             .row_start = (int[]){0, 2},
                             .entry_variable = (int[]){0, 1},
                             .entry_value = (double[]){-1, 1}};
    stackel_problem *problem = NULL;
    stackel_result *result = NULL;
    int failed = stackel_problem_new(&arrays, &problem, NULL) ||
                 stackel_problem_set_objective(problem, distance_to_target, &target, NULL) ||
                 stackel_solve(problem, NULL, communicator, &result, NULL);
    if (result)
        printf("target %g: y = %.4f\n", target, stackel_result_point(result)[1]);
    stackel_result_free(result);
    stackel_problem_free(problem);
    return failed;
}

int main(void) {
    int rank;
    MPI_Comm half;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    int failed = stackel_solve(NULL, NULL, &half, NULL, NULL) != STACKEL_BAD_INPUT;
    failed |= solve_on(&half, rank % 2 ? 7 : 2.5);
    MPI_Comm_free(&half);
    MPI_Finalize();
    return failed;
}
