#include "tests/fuzz/targets.h"

#include "api/solve.h"
#include "base/clock.h"
#include "io/aux.h"
#include "io/blp.h"
#include "io/lp_format.h"
#include "io/mps.h"
#include "io/read.h"
#include "io/result_json.h"
#include "io/writer.h"
#include "master/checkpoint.h"
#include "model/classes.h"
#include "verify/verify.h"

#include <string.h>

enum { MOST_SOLVED = 30, MOST_NODES = 20 };

static void require(bool condition) {
    if (!condition)
        abort();
}

static bool open_bytes(Text *text, const uint8_t *data, size_t size, Warnings *warnings,
                       Error *error) {
    Bytes bytes = {0};
    bytes_put_raw(&bytes, data, size);
    *text = (Text){.path = "fuzz", .error = error, .warnings = warnings};
    return text_adopt(text, bytes);
}

// What one reader accepts, the .blp reader must accept from the writer.
static void write_and_read_again(const Problem *problem) {
    Writer writer;
    Error error;
    Text text = {.path = "again", .error = &error};
    size_t size;
    writer_init(&writer, problem, BLP_NAMES);
    writer.out = open_memstream(&text.data, &size);
    write_blp(&writer);
    fclose(writer.out);
    writer_free(&writer);
    Draft draft = draft_new("again");
    if (!blp_read(&text, &draft) && !strstr(error.text, "limit") && !strstr(error.text, "finite")) {
        fprintf(stderr, "%s\n%s", error.text, text.data);
        abort();
    }
    draft_finish(&draft, false);
    text_close(&text);
}

static void solve_briefly(Request request) {
    request.settings = settings_default();
    request.settings.node_limit = MOST_NODES;
    request.settings.time_limit = 2;
    request.started = clock_now();
    Result result;
    Error error;
    if (!solve_as_master(&request, &result, &error))
        return;
    require(!result.solution.point || solution_passes(request.problem, &result.solution));
    free(result_to_json(&result, request.problem, NULL));
    solution_free(&result.solution);
}

static void use_draft(Draft *draft, bool read, const Error *error) {
    require(read || (error->kind == ERROR_INPUT && error->line > 0));
    Problem *problem = draft_finish(draft, read);
    if (!problem)
        return;
    problem->name = mem_string("fuzz");
    problem_relax(problem, RELAX_FOLLOWER);
    write_and_read_again(problem);
    if (problem->variables.count <= MOST_SOLVED && problem->rows.count <= MOST_SOLVED &&
        admits_followers(problem, &(Error){0}))
        solve_briefly((Request){.problem = problem});
    problem_free(problem);
}

static void fuzz_model(bool (*read)(Text *text, Draft *draft), const uint8_t *data, size_t size) {
    Warnings warnings = {0};
    Error error = {0};
    Text text;
    Draft draft = draft_new("fuzz");
    use_draft(&draft, open_bytes(&text, data, size, &warnings, &error) && read(&text, &draft),
              &error);
    text_close(&text);
    warnings_free(&warnings);
}

void fuzz_blp(const uint8_t *data, size_t size) {
    fuzz_model(blp_read, data, size);
}

void fuzz_mps(const uint8_t *data, size_t size) {
    fuzz_model(mps_read_free, data, size);
    fuzz_model(mps_read_fixed, data, size);
}

void fuzz_lp(const uint8_t *data, size_t size) {
    fuzz_model(lp_format_read, data, size);
}

static bool read_aux(Text *text, Draft *draft) {
    Text model;
    require(
        text_open(&model, SOURCE_FOLDER "/tests/data/sections.mps", text->warnings, text->error) &&
        mps_read_free(&model, draft));
    text_close(&model);
    for (int j = 0; j < draft->problem->variables.count; j++)
        draft->problem->variables.at[j].upper = 9; // so that it can be interdicted
    Aux aux;
    bool read = aux_parse(text, &aux) && aux_apply(text, &aux, draft);
    aux_free(&aux);
    return read;
}

void fuzz_aux(const uint8_t *data, size_t size) {
    fuzz_model(read_aux, data, size);
}

static Problem *resumable_problem(void) {
    Error error;
    Problem *problem =
        read_problem(&(ProblemSource){.path = SOURCE_FOLDER "/tests/data/resumable.blp"},
                     &(Warnings){0}, &error);
    require(problem != NULL);
    return problem;
}

void fuzz_result(const uint8_t *data, size_t size) {
    Problem *problem = resumable_problem();
    Error error;
    Text text;
    Claim claim = {0};
    if (open_bytes(&text, data, size, NULL, &error) && claim_parse(&text, problem, &claim) &&
        claim.solution.point)
        solution_passes(problem, &claim.solution);
    solution_free(&claim.solution);
    text_close(&text);
    problem_free(problem);
}

void fuzz_checkpoint(const uint8_t *data, size_t size) {
    Problem *problem = resumable_problem();
    Bytes bytes = {0};
    bytes_put_raw(&bytes, data, size > 4 ? size - 4 : size);
    checkpoint_end(&bytes);
    solve_briefly((Request){.problem = problem, .resume = &bytes, .resume_path = "fuzz"});
    free(bytes.data);
    problem_free(problem);
}
