#include "api/solve.h"

#include "api/blocks.h"
#include "api/infeasibility.h"
#include "formulation/choice.h"
#include "master/checkpoint.h"
#include "master/master.h"
#include "migrate/format1.h"
#include "model/integer_follower.h"
#include "presolve/plain_form.h"

#include <math.h>
#include <string.h>

#define AS_ADDRESS(IDENTIFIER, name) &IDENTIFIER##_METHOD,
static const Method *const METHODS[] = {&BNB_METHOD, METHOD_LIST(AS_ADDRESS)};
#undef AS_ADDRESS

// Of the job's memory. A checkpoint holds the pool once more, and the ranks need theirs.
static const double POOL_SHARE = 0.25;

typedef struct {
    const Request *request;
    Settings settings;
    Job job;
    Settled settled;
    Ledger ledger;
    Reduction *reduction;
    char *findings;
    uint64_t hash;
    Bytes migrated; // the state of a checkpoint in an older format
    int64_t earlier_nodes;
    bool loaded;
    Error *error;
} Run;

void settings_fit_machine(Settings *settings, const Link *link) {
    if (settings->memory_limit == 0)
        settings->memory_limit = POOL_SHARE * machine_memory_bytes();
    settings->cache_bytes = link ? link_placement(link)->cache_bytes : machine_cache_bytes();
}

static bool never(void *unused) {
    (void)unused;
    return false;
}

static bool is_presolved(const Problem *problem, const Settings *settings) {
    bool linear = follower_is_plain(problem) && !problem->objective.nonlinear.count &&
                  !problem_size(problem).nonlinear_rows;
    return METHODS[settings->method] == &BNB_METHOD && !settings->no_presolve &&
           (linear || has_plain_form(problem));
}

static bool open_ledger(Run *run) {
    const Method *method = run->job.method = METHODS[run->settings.method];
    if (method->accepts && !method->accepts(run->job.problem, &run->settings, run->error))
        return false;
    run->ledger = ledger_new(run->job.problem, &run->settings, method);
    return true;
}

static bool start_afresh(Run *run) {
    const Request *request = run->request;
    if (!open_ledger(run))
        return false;
    Blocks blocks = {.bound = -INFINITY};
    if (is_presolved(request->problem, &run->settings) && follower_is_plain(request->problem) &&
        !request->known_optimum)
        blocks = solve_blocks(request, solve_as_master);
    run->settled = blocks.settled;
    run->ledger.counters = blocks.counters;
    ledger_add_solution(&run->ledger, blocks.start);
    if (!run->job.method->director)
        ledger_add_task(&run->ledger, (Task){.bound = blocks.bound});
    return true;
}

// `auto` goes on with the checkpoint's method.
static bool adopt_method(Run *run, const char *name) {
    for (MethodChoice choice = METHOD_BNB; (int)choice < COUNT_OF(METHODS); choice++)
        if (strcmp(method_choice_name(choice), name) == 0 &&
            (run->settings.method == METHOD_AUTO || run->settings.method == choice)) {
            run->settings.method = choice;
            return true;
        }
    return FAIL_INPUT(run->error, run->request->resume_path, 0,
                      "this checkpoint was written by --method %.20s, and only that can resume it",
                      name);
}

// Another formulation would pass over the tasks' decisions, and search the whole tree for each.
static bool adopt_formulation(Run *run, ByteReader *state) {
    char *name = bytes_get_string(state);
    FormulationChoice choice = FORMULATION_KKT;
    while (choice < FORMULATION_COUNT && strcmp(formulation_choice_name(choice), name) != 0)
        choice++;
    bool fits =
        (choice < FORMULATION_COUNT &&
         (run->settings.formulation == FORMULATION_AUTO || run->settings.formulation == choice)) ||
        FAIL_INPUT(
            run->error, run->request->resume_path, 0,
            "this checkpoint was written by --formulation %.20s, and only that can resume it",
            name);
    run->settings.formulation = choice;
    free(name);
    return fits;
}

enum { FLAG_NO_PRESOLVE = 1, FLAG_AS_PUBLISHED = 2 };

// Tasks mean something else as published, and a result must not hide what its first part did.
static bool adopt_flags(Run *run, int64_t flags) {
    if (run->settings.as_published && !(flags & FLAG_AS_PUBLISHED))
        return FAIL_INPUT(
            run->error, run->request->resume_path, 0,
            "this checkpoint was written without --as-published, and resumes only so");
    run->settings.no_presolve = flags & FLAG_NO_PRESOLVE;
    run->settings.as_published = flags & FLAG_AS_PUBLISHED;
    return true;
}

static void load_checkpoint(void *self) {
    Run *run = self;
    const Request *request = run->request;
    Checkpoint checkpoint;
    run->loaded = checkpoint_open(request->resume, request->resume_path, request->problem,
                                  &checkpoint, run->error) &&
                  adopt_method(run, checkpoint.method);
    free(checkpoint.method);
    if (!run->loaded)
        return;
    ByteReader state = checkpoint.state;
    if (checkpoint.version == 1) {
        run->migrated =
            migrate_format1(&state, request->problem, checkpoint.hash, run->settings.method);
        state = bytes_reader(&run->migrated);
    }
    if (checkpoint.version == 1 && !state.left) {
        run->loaded = start_afresh(run);
        return;
    }
    if (!(run->loaded = adopt_formulation(run, &state) && adopt_flags(run, bytes_get_int(&state)) &&
                        open_ledger(run)))
        return;
    run->settled = settled_unpack(&state, request->problem);
    run->loaded = ledger_unpack(&run->ledger, &state) ||
                  FAIL_INPUT(run->error, request->resume_path, 0,
                             "this checkpoint is damaged: its contents do not fit the problem");
    run->earlier_nodes = run->ledger.counters.of[COUNT_NODES];
}

static bool resume(Run *run) {
    Error cause;
    if (!run_guarded(load_checkpoint, run, &cause)) {
        run->ledger.director = NULL;
        return FAIL_INPUT(run->error, run->request->resume_path, 0,
                          "this checkpoint cannot be read: %.200s", cause.text);
    }
    return run->loaded;
}

static void save(void *self, const Ledger *ledger, const TaskList *held) {
    const Run *run = self;
    if (run->request->saves_only_if_stopped && !held->count &&
        ledger_bound(ledger) >= ledger->cutoff)
        return;
    Bytes bytes = checkpoint_begin(run->hash ? run->hash : problem_hash(run->job.problem),
                                   method_name(run->job.method));
    bytes_put_string(&bytes, formulation_choice_name(run->settings.formulation));
    bytes_put_int(&bytes, FLAG_NO_PRESOLVE * run->settings.no_presolve +
                              FLAG_AS_PUBLISHED * run->settings.as_published);
    settled_pack(&run->settled, run->job.problem, &bytes);
    ledger_pack(ledger, held, &bytes);
    checkpoint_end(&bytes);
    run->request->save(run->request->user, &bytes);
    free(bytes.data);
}

static void progress(void *self, const Progress *state, bool improved) {
    const Request *request = ((const Run *)self)->request;
    if (request->progress)
        request->progress(request->user, state, improved);
}

// Only a run that someone is waiting for has its infeasibility explained, not a part of one.
static void finished(void *self, Result *result) {
    const Request *request = ((const Run *)self)->request;
    if (!request->finished)
        return;
    if (result->status == STATUS_INFEASIBLE && !has_integer_follower(request->problem))
        result->infeasibility = explain_infeasibility(request, solve_as_master);
    request->finished(request->user, result);
}

// Ranks of one job run one build, so the settings travel as they are.
static void broadcast_job(const Run *run, Link *link) {
    Bytes bytes = {0};
    const Problem *problem = run->job.problem;
    bytes_put_raw(&bytes, &run->settings, sizeof run->settings);
    problem_pack(problem, &bytes);
    settled_pack(&run->settled, problem, &bytes);
    if (run->job.known_optimum)
        bytes_put_doubles(&bytes, run->job.known_optimum, problem->variables.count);
    link_broadcast(link, &bytes);
    free(bytes.data);
}

// A part of a problem may lack the structure for which a formulation was forced on the whole.
static bool formulate(Run *run) {
    Settings *settings = &run->settings;
    if (run->job.method != &BNB_METHOD)
        return formulation_choose_for_method(run->job.problem, settings, &run->findings,
                                             run->error);
    if (is_presolved(run->job.problem, settings))
        run->job.reduction = run->reduction = reduction_new(run->job.problem, &run->settled);
    const Problem *searched = job_searched_problem(&run->job);
    bool chosen = formulation_choose(searched, settings, &run->findings, run->error);
    if (!chosen && run->request->is_part) {
        settings->formulation = FORMULATION_AUTO;
        chosen = formulation_choose(searched, settings, &run->findings, run->error);
    }
    return chosen;
}

static Result run_master(Run *run) {
    const Request *request = run->request;
    run->job.findings = run->findings;
    if (request->start)
        ledger_add_solution(&run->ledger, solution_copy(request->start, request->problem));
    if (request->begun)
        request->begun(request->user, &run->job);
    if (request->link)
        broadcast_job(run, request->link);
    if (request->workers_told)
        *request->workers_told = true;
    Observer observer = {run, progress, request->save ? save : NULL,
                         request->save_interval > 0 ? request->save_interval : INFINITY, finished};
    return master_run(&run->job, &run->ledger, request->link, &observer, request->started,
                      run->earlier_nodes);
}

bool solve_as_master(const Request *request, Result *result, Error *error) {
    Run run = {.request = request, .settings = request->settings, .error = error};
    run.job = (Job){.problem = request->problem,
                    .known_optimum = request->known_optimum,
                    .settings = &run.settings,
                    .cancelled = request->cancelled ? request->cancelled : never,
                    .user = request->user};
    if (request->save_interval > 0)
        run.hash = problem_hash(request->problem);
    bool ready = (request->resume ? resume(&run) : start_afresh(&run)) && formulate(&run);
    if (ready)
        *result = run_master(&run);
    else
        ledger_free(&run.ledger);
    free(run.settled.values);
    free(run.migrated.data);
    free(run.findings);
    reduction_free(run.reduction);
    return ready;
}

void solve_nothing(Link *link) {
    link_broadcast(link, &(Bytes){0});
}

static double missing_callback(void *user, const double *point, double *gradient) {
    (void)user, (void)point, (void)gradient;
    fatal("the objective has a callback, so every rank must pass a problem that has it");
}

static void attach_callback(Problem *problem, const Problem *own) {
    static const External missing = {missing_callback, NULL, 0};
    Expression *objective = &problem->objective.nonlinear;
    const Expression *local = own ? &own->objective.nonlinear : &(Expression){0};
    for (int n = 0; n < objective->count; n++)
        if (objective->at[n].operation == OP_EXTERNAL)
            objective->at[n].external =
                n < local->count && local->at[n].external ? local->at[n].external : &missing;
}

bool solve_as_worker(Link *link, const Problem *own, bool (*cancelled)(void *user), void *user) {
    Bytes bytes = {0};
    link_broadcast(link, &bytes);
    if (!bytes.size) {
        free(bytes.data);
        return false;
    }
    Settings settings;
    memcpy(&settings, bytes.data, sizeof settings);
    settings_fit_machine(&settings, link);
    ByteReader reader = {bytes.data + sizeof settings, bytes.size - sizeof settings};
    Problem *problem = problem_unpack(&reader);
    Settled settled = settled_unpack(&reader, problem);
    double *known_optimum =
        reader.left ? bytes_get_doubles(&reader, problem->variables.count) : NULL;
    free(bytes.data);
    attach_callback(problem, own);
    Reduction *reduction =
        is_presolved(problem, &settings) ? reduction_new(problem, &settled) : NULL;
    master_assist(&(Job){problem, reduction, known_optimum, &settings, METHODS[settings.method],
                         cancelled ? cancelled : never, user, NULL},
                  link);
    reduction_free(reduction);
    free(known_optimum);
    free(settled.values);
    problem_free(problem);
    return true;
}
