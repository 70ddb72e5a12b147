// stackel_solve: reads the files that the options name, and ties the callbacks to the run.
#include "api/handles.h"
#include "api/log.h"
#include "api/solve.h"
#include "base/clock.h"
#include "io/result_json.h"
#include "lp/lp.h"
#include "master/checkpoint.h"
#include "verify/verify.h"

typedef struct {
    const stackel_problem *problem;
    stackel_options options;
    const void *communicator;
    Link *link;
    Log log;
    PathLock checkpoint_lock;
    Bytes resume;
    Solution start, known;
    stackel_result *result;
    bool workers_told; // what to do
    Error save_error;
} Session;

static bool cancelled(void *self) {
    const stackel_callbacks *callbacks = &((Session *)self)->options.callbacks;
    return callbacks->cancel && callbacks->cancel(callbacks->user);
}

static void begun(void *self, const Job *job) {
    Session *session = self;
    log_start(&session->log, job, session->link);
}

static void progress(void *self, const Progress *state, bool improved) {
    Session *session = self;
    const stackel_callbacks *callbacks = &session->options.callbacks;
    log_progress(&session->log, state, improved);
    if (callbacks->progress)
        callbacks->progress(callbacks->user,
                            &(stackel_progress){state->seconds, state->bound, state->incumbent,
                                                state->nodes, state->open, state->busy_ranks,
                                                improved});
}

// A checkpoint that fails is no reason to give up the run: the next one may work.
static void save(void *self, const Bytes *checkpoint) {
    Session *session = self;
    const stackel_callbacks *callbacks = &session->options.callbacks;
    bool warned = session->save_error.kind;
    if (checkpoint_write(session->options.files.checkpoint, checkpoint, &session->save_error)) {
        session->save_error.kind = ERROR_NONE;
    } else if (!warned && callbacks->warning) {
        char *line =
            mem_format("warning: %s; any earlier checkpoint is kept", session->save_error.text);
        callbacks->warning(callbacks->user, line);
        free(line);
    }
}

static void finished(void *self, const Result *result) {
    Session *session = self;
    const stackel_callbacks *callbacks = &session->options.callbacks;
    char *json = result_to_json(result, session->problem->model, NULL);
    session->result = NEW(stackel_result, 1);
    *session->result = (stackel_result){*result, json};
    if (callbacks->finished)
        callbacks->finished(callbacks->user, session->result);
    log_summary(&session->log, result, session->problem->model);
}

static bool read_point(const char *path, const Problem *problem, Solution *solution, Error *error) {
    Claim claim;
    if (!path || !claim_read(path, problem, &claim, error))
        return !path;
    *solution = claim.solution;
    if (!solution->point)
        return FAIL_INPUT(error, path, 0, "this result holds no point");
    return solution_passes(problem, solution) ||
           FAIL_INPUT(error, path, 0,
                      "this point is not bilevel feasible; stackel verify shows why");
}

static bool read_files(Session *session, Error *error) {
    if (!session->problem)
        return FAIL_INPUT(error, NULL, 0, "rank 0 has no problem to solve");
    const RunFiles *files = &session->options.files;
    const Problem *problem = session->problem->model;
    if (files->debug_optimum && session->options.settings.method > METHOD_BNB)
        return FAIL_INPUT(error, NULL, 0, "--debug-optimum follows --method bnb only");
    // First, since the run that holds it may be about to write the checkpoint that this one
    // resumes.
    if (files->checkpoint && !checkpoint_lock(&session->checkpoint_lock, files->checkpoint, error))
        return false;
    return read_point(files->start, problem, &session->start, error) &&
           read_point(files->debug_optimum, problem, &session->known, error) &&
           (!files->resume || checkpoint_read(files->resume, &session->resume, error)) &&
           (!files->checkpoint || checkpoint_check_target(files->checkpoint, problem, error));
}

static bool run_master(Session *session, Error *error) {
    double started = clock_now();
    if (!read_files(session, error))
        return false;
    const RunFiles *files = &session->options.files;
    Request request = {.problem = session->problem->model,
                       .settings = session->options.settings,
                       .link = session->link,
                       .started = started - session->options.seconds_before,
                       .cancelled = cancelled,
                       .user = session,
                       .resume = files->resume ? &session->resume : NULL,
                       .resume_path = files->resume,
                       .start = session->start.point ? &session->start : NULL,
                       .known_optimum = session->known.point,
                       .begun = begun,
                       .progress = progress,
                       .finished = finished,
                       .save = files->checkpoint ? save : NULL,
                       .save_interval = files->checkpoint ? files->checkpoint_every : 0,
                       .workers_told = &session->workers_told};
    settings_fit_machine(&request.settings, session->link);
    Result result;
    if (!solve_as_master(&request, &result, error))
        return false;
    if (result.stopped_by && session->save_error.kind)
        *error = session->save_error;
    return (!*result.failure || FAIL_SYSTEM(error, NULL, "%s", result.failure)) && !error->kind;
}

static bool take_part(void *self, Error *error) {
    Session *session = self;
    session->link = link_open(session->communicator, session->options.binding == BIND_AUTO);
    if (link_rank(session->link) == MASTER_RANK)
        return run_master(session, error);
    session->workers_told = true;
    return solve_as_worker(session->link, session->problem ? session->problem->model : NULL,
                           cancelled, session) ||
           FAIL_INPUT(error, NULL, 0, "rank 0 could not start the solve");
}

stackel_code stackel_solve(const stackel_problem *problem, const stackel_options *options,
                           const void *communicator, stackel_result **result,
                           stackel_error *error) {
    Session session = {.problem = problem,
                       .options = options ? *options : options_default(),
                       .communicator = communicator};
    session.log =
        (Log){.write = session.options.callbacks.log, .user = session.options.callbacks.user};
    bool claimed = lp_claim_glpk();
    stackel_code code = guarded_call(take_part, &session, error);
    path_lock_release(&session.checkpoint_lock);
    if (!session.workers_told)
        solve_nothing(session.link);
    link_close(session.link);
    lp_release_glpk(claimed);
    free(session.resume.data);
    solution_free(&session.start);
    solution_free(&session.known);
    if (result)
        *result = session.result;
    else
        stackel_result_free(session.result);
    return code;
}
