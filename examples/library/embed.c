// The leader minimises x - 4 y + (x - 3)^2; the follower minimises y over three rows.
#include <math.h>
#include <stackel.h>
#include <stdio.h>

static double curvature(void *user, const double *point, double *gradient) {
    (void)user;
    if (gradient) {
        gradient[0] = 2 * (point[0] - 3);
        gradient[1] = 0;
    }
    return (point[0] - 3) * (point[0] - 3);
}

int main(void) {
    // x + y >= 3, 2 x + y <= 12, 3 x - 2 y <= 4
    stackel_arrays arrays = {
        .leader_variables = 1,
        .follower_variables = 1,
        .follower_rows = 3,
        .leader_cost = (double[]){1, -4},
        .follower_cost = (double[]){0, 1},
        .row_lower = (double[]){3, -INFINITY, -INFINITY},
        .row_upper = (double[]){INFINITY, 12, 4},
        .row_start = (int[]){0, 2, 4, 6},
        .entry_variable = (int[]){0, 1, 0, 1, 0, 1},
        .entry_value = (double[]){1, 1, 2, 1, 3, -2},
    };
    stackel_problem *problem = NULL;
    stackel_result *result = NULL;
    stackel_options *options = stackel_options_new();
    stackel_error error;
    int failed = stackel_problem_new(&arrays, &problem, &error) ||
                 stackel_problem_set_objective(problem, curvature, NULL, &error) ||
                 stackel_options_set(options, "time-limit", "10", &error) ||
                 stackel_solve(problem, options, NULL, &result, &error);
    const double *point = failed ? NULL : stackel_result_point(result);
    if (point)
        printf("%g at x = %g, y = %g\n", stackel_result_objective(result), point[0], point[1]);
    if (failed)
        fprintf(stderr, "%s\n", error.text);
    stackel_result_free(result);
    stackel_options_free(options);
    stackel_problem_free(problem);
    return failed;
}
