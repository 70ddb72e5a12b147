/* Stackel: a solver for bilevel programs. docs/library.md has an example.
 *
 * The library never prints or exits and has no global state. Separate objects may be used from
 * separate threads. Later releases keep these functions, and add only to the end of
 * stackel_progress.
 */
#ifndef STACKEL_H
#define STACKEL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STACKEL_API __attribute__((visibility("default")))

/* Whether a call worked. What a solve proved is a stackel_status. */
typedef enum { STACKEL_OK = 0, STACKEL_FAILURE = 1, STACKEL_BAD_INPUT = 2 } stackel_code;

/* Filled in when a call does not return STACKEL_OK. Every call also takes NULL for it. */
typedef struct {
    char text[2048];
} stackel_error;

typedef struct stackel_problem stackel_problem;
typedef struct stackel_options stackel_options;
typedef struct stackel_result stackel_result;

STACKEL_API const char *stackel_version(void);
/* What the library was built with: "Open MPI", "MPICH" or "MPI" for another; NULL for none. */
STACKEL_API const char *stackel_mpi(void);

/* ---- Options, by the names that `stackel solve --help` lists, without the dashes ---- */

/* NULL if memory is short. Wherever options are taken, NULL stands for the defaults. */
STACKEL_API stackel_options *stackel_options_new(void);
STACKEL_API void stackel_options_free(stackel_options *options);
/* A flag takes "true" or "false". */
STACKEL_API stackel_code stackel_options_set(stackel_options *options, const char *name,
                                             const char *value, stackel_error *error);

/* Objective values are in the leader's own sense, and infinite where there is none yet. */
typedef struct {
    double seconds, bound, incumbent;
    int64_t nodes, open_nodes;
    int busy_ranks, improved;
} stackel_progress;

/* Any may be NULL. `cancel` is asked on every rank; the others are called on rank 0 alone. */
typedef struct {
    void *user;
    void (*progress)(void *user, const stackel_progress *progress);
    int (*cancel)(void *user); /* asked often: nonzero ends the run with its best point and bound */
    void (*log)(void *user, const char *lines);
    void (*warning)(void *user, const char *line);
    /* Before the other ranks are waited for, which matters when the launcher is about to kill. */
    void (*finished)(void *user, const stackel_result *result);
} stackel_callbacks;

STACKEL_API void stackel_options_set_callbacks(stackel_options *options,
                                               const stackel_callbacks *callbacks);
/* A ready `cancel`, for a `user` that is the address of an int which another thread may set. */
STACKEL_API int stackel_cancel_if_set(void *user);

/* ---- Problems ---- */

/* The leader's variables come first, and so do its rows. All arrays are copied. An absent bound is
 * INFINITY or -INFINITY. A NULL array stands for the default given beside it. */
typedef struct {
    int leader_variables, follower_variables, leader_rows, follower_rows;
    int leader_maximizes, follower_maximizes;
    double leader_constant;
    const double *leader_cost, *follower_cost; /* by variable; 0 */
    const double *lower, *upper;               /* by variable; 0 and INFINITY */
    const char *is_integer;                    /* by variable; 0 */
    const char *const *names;                  /* by variable; x1, x2, ... y1, y2, ... */
    const double *row_lower, *row_upper;       /* by row; -INFINITY and INFINITY */
    /* Row i has the entries from row_start[i] up to row_start[i + 1]. */
    const int *row_start, *entry_variable;
    const double *entry_value;
} stackel_arrays;

/* Returns the value at `point` and, unless `gradient` is NULL, fills that; NaN outside its domain.
 */
typedef double stackel_objective(void *user, const double *point, double *gradient);

STACKEL_API stackel_code stackel_problem_new(const stackel_arrays *arrays,
                                             stackel_problem **problem, stackel_error *error);
/* Any format that the command line reads. Uses the options "aux" and "relax". */
STACKEL_API stackel_code stackel_problem_read(const char *path, const stackel_options *options,
                                              stackel_problem **problem, stackel_error *error);
/* A copy with the integer variables that the option "relax" names made continuous. */
STACKEL_API stackel_code stackel_problem_relax(const stackel_problem *problem,
                                               const stackel_options *options,
                                               stackel_problem **relaxed, stackel_error *error);
/* As `stackel convert` writes it, and with `kkt` as --kkt does. The options take the warnings. */
STACKEL_API stackel_code stackel_problem_write(const stackel_problem *problem, const char *path,
                                               int kkt, const stackel_options *options,
                                               stackel_error *error);
STACKEL_API void stackel_problem_free(stackel_problem *problem);

/* Becomes the nonlinear part of the leader's objective, added to its costs and constant. */
STACKEL_API stackel_code stackel_problem_set_objective(stackel_problem *problem,
                                                       stackel_objective *function, void *user,
                                                       stackel_error *error);
/* Each dual(row) that the model uses counts as one. */
STACKEL_API int stackel_problem_variables(const stackel_problem *problem);
STACKEL_API int stackel_problem_rows(const stackel_problem *problem);
/* NULL for an index out of range. */
STACKEL_API const char *stackel_problem_variable_name(const stackel_problem *problem, int variable);
STACKEL_API const char *stackel_problem_row_name(const stackel_problem *problem, int row);

/* ---- Models, built piece by piece: names, products, several followers and duals ---- */

typedef struct stackel_model stackel_model;

/* A player is this, or a follower's number. */
enum { STACKEL_LEADER = -1 };

typedef enum {
    STACKEL_NUMBER,
    STACKEL_VARIABLE,
    /* Of the two latest values */
    STACKEL_ADD,
    STACKEL_SUBTRACT,
    STACKEL_MULTIPLY,
    STACKEL_DIVIDE,
    STACKEL_POWER,
    /* Of the latest value */
    STACKEL_NEGATE,
    STACKEL_EXP,
    STACKEL_LOG,
    STACKEL_SQRT,
    STACKEL_SIN,
    STACKEL_COS,
    STACKEL_ABS
} stackel_operation;

/* A formula is a list of these in postfix order: x, 1, STACKEL_ADD, STACKEL_LOG is log(x + 1). */
typedef struct {
    stackel_operation operation;
    int variable;
    double number;
} stackel_step;

/* constant + the sum of coefficient[t] * variable[t] + the sum of weight[p] * first[p] * second[p]
 * + the values that the steps leave. Repeats add up. */
typedef struct {
    double constant;
    int terms;
    const int *variable;
    const double *coefficient;
    int products;
    const int *first, *second;
    const double *weight;
    int steps;
    const stackel_step *step;
} stackel_sum;

/* NULL if memory is short. */
STACKEL_API stackel_model *stackel_model_new(void);
STACKEL_API void stackel_model_free(stackel_model *model);
/* For the result and for messages. Without it the name is "model". */
STACKEL_API stackel_code stackel_model_set_name(stackel_model *model, const char *name,
                                                stackel_error *error);

/* Followers, variables and rows are each numbered from 0 as they are added, and the problem keeps
 * those numbers. Each call writes the new number, unless that address is NULL. Everything is
 * copied, a NULL name gets a numbered one, and a call that is refused changes nothing. */
STACKEL_API stackel_code stackel_model_add_follower(stackel_model *model, const char *name,
                                                    int *follower, stackel_error *error);
STACKEL_API stackel_code stackel_model_add_variable(stackel_model *model, int player,
                                                    const char *name, double lower, double upper,
                                                    int is_integer, int *variable,
                                                    stackel_error *error);
/* lower <= sum <= upper */
STACKEL_API stackel_code stackel_model_add_row(stackel_model *model, int player, const char *name,
                                               double lower, const stackel_sum *sum, double upper,
                                               int *row, stackel_error *error);
/* The variable that stands for dual(row) in the leader's sums: the same one on every call. */
STACKEL_API stackel_code stackel_model_dual(stackel_model *model, int row, int *variable,
                                            stackel_error *error);
/* Once for each player. Without it the player minimises 0. */
STACKEL_API stackel_code stackel_model_set_objective(stackel_model *model, int player,
                                                     int maximizes, const stackel_sum *sum,
                                                     stackel_error *error);
/* Refuses what a file with the same model is refused for. Uses the option "relax". The model stays,
 * and may grow further. */
STACKEL_API stackel_code stackel_model_build(const stackel_model *model,
                                             const stackel_options *options,
                                             stackel_problem **problem, stackel_error *error);

/* ---- Solving ---- */

/* `communicator` is NULL, or the address of an MPI_Comm all of whose ranks make this call. Rank 0's
 * problem and options count, and it alone gets a result; the others may pass a NULL problem unless
 * the objective has a callback. If a run fails on the way, the code says so and there is still a
 * result, with the best point. */
STACKEL_API stackel_code stackel_solve(const stackel_problem *problem,
                                       const stackel_options *options, const void *communicator,
                                       stackel_result **result, stackel_error *error);

/* The last three are proven. */
typedef enum {
    STACKEL_OPEN,
    STACKEL_FEASIBLE,
    STACKEL_OPTIMAL,
    STACKEL_INFEASIBLE,
    STACKEL_UNBOUNDED
} stackel_status;

STACKEL_API void stackel_result_free(stackel_result *result);
STACKEL_API stackel_status stackel_result_status(const stackel_result *result);
/* Both are infinite where there is none. */
STACKEL_API double stackel_result_objective(const stackel_result *result);
STACKEL_API double stackel_result_bound(const stackel_result *result);
/* By variable, and by row. NULL unless the status is feasible or optimal. */
STACKEL_API const double *stackel_result_point(const stackel_result *result);
STACKEL_API const double *stackel_result_follower_duals(const stackel_result *result);
/* Everything, as `--json` writes it. */
STACKEL_API const char *stackel_result_json(const stackel_result *result);

#ifdef __cplusplus
}
#endif
#endif
