#include "io/write.h"

#include "io/output.h"
#include "io/paths.h"
#include "io/writer.h"

#include <string.h>
#include <unistd.h>
#include <zlib.h>

static bool is_quadratic(const Expression *expression) {
    Products products;
    bool quadratic = products_of(expression, &products);
    products_free(&products);
    return quadratic;
}

// What an AUX file has no words for, or NULL.
static const char *beyond_aux(const Problem *problem) {
    if (problem->followers.count > 1)
        return "several followers";
    if (problem->followers.at[0].objective.nonlinear.count)
        return "a follower's objective that is not linear";
    if (problem_size(problem).duals)
        return "dual()";
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == FOLLOWER && problem->rows.at[i].nonlinear.count)
            return "a product in a follower's row";
    return NULL;
}

static bool check_fit(const Problem *problem, Format format, Error *error) {
    const Objective *objective = &problem->objective;
    if (format != FORMAT_BLP && !is_quadratic(&objective->nonlinear))
        return FAIL_INPUT(error, problem->path, objective->line,
                          "this objective is not quadratic, so only .blp can hold it");
    for (int i = 0; format != FORMAT_BLP && i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        bool quadratic = is_quadratic(&row->nonlinear);
        if (row->nonlinear.count && (format == FORMAT_MPS || !quadratic))
            return FAIL_INPUT(error, problem->path, row->line,
                              "this row is nonlinear, so it can be written only to %s",
                              quadratic ? ".blp or .lp" : ".blp");
    }
    return true;
}

static bool compress_into(FILE *file, const char *text, size_t size) {
    gzFile stream = gzdopen(dup(fileno(file)), "wb");
    bool written = stream && gzfwrite(text, 1, size, stream) == size;
    return stream && gzclose(stream) == Z_OK && written;
}

static bool put_model(Writer *writer, Format format, const SosPairs *sets, Output *output,
                      Error *error) {
    char *text = NULL;
    size_t size = 0;
    bool compressed = path_is_compressed(output->path);
    writer->out = compressed ? open_memstream(&text, &size) : output->stream;
    if (!writer->out)
        fatal_out_of_memory();
    if (format == FORMAT_BLP)
        write_blp(writer);
    else if (format == FORMAT_MPS)
        write_mps(writer);
    else
        write_lp(writer, sets);
    bool written =
        !compressed || (fclose(writer->out) == 0 && compress_into(output->stream, text, size));
    free(text);
    return written || FAIL_SYSTEM(error, output->path, "cannot be written");
}

// Both files are complete before either replaces an old one.
static bool put_files(Writer *writer, const char *path, const char *aux_path, const SosPairs *sets,
                      Error *error) {
    Format format = path_format(path);
    Output model = {0}, aux = {0};
    bool written =
        output_open(&model, path, error) && put_model(writer, format, sets, &model, error);
    if (written && aux_path && (written = output_open(&aux, aux_path, error))) {
        writer->out = aux.stream;
        write_aux(writer, format == FORMAT_MPS ? "@MPS" : "@LP", path_file_name(path));
        written = output_flush(&aux, error);
    }
    written = written && output_commit(&model, error) && (!aux_path || output_commit(&aux, error));
    output_abandon(&model);
    output_abandon(&aux);
    return written;
}

static bool has_idle_follower_costs(const Problem *problem) {
    bool found =
        level_objective(problem, FOLLOWER)->constant != 0 || problem->followers.at[0].idle.count;
    for (int j = 0; j < problem->variables.count; j++)
        found = found || (problem->variables.at[j].level == LEADER &&
                          problem->variables.at[j].cost[FOLLOWER] != 0);
    return found;
}

static bool write_as(const Problem *problem, const char *path, const SosPairs *sets, bool with_aux,
                     Warnings *warnings, Error *error) {
    Format format = path_format(path);
    Writer writer;
    writer_init(&writer, problem,
                format == FORMAT_BLP   ? BLP_NAMES
                : format == FORMAT_MPS ? MPS_NAMES
                                       : LP_NAMES);
    char *aux_path = with_aux ? path_with_ending(path, ".aux") : NULL;
    bool written = put_files(&writer, path, aux_path, sets, error);
    if (written && writer.renamed)
        PUSH(*warnings,
             mem_format(
                 "%s: warning: %d names that the format cannot hold were replaced by numbered ones",
                 path, writer.renamed));
    if (written && with_aux && has_idle_follower_costs(problem))
        PUSH(*warnings, mem_format("%s: warning: the follower's constant and its costs on x are "
                                   "left out; they change no decision",
                                   aux_path));
    free(aux_path);
    writer_free(&writer);
    return written;
}

bool write_problem(const Problem *problem, const char *path, bool kkt, Warnings *warnings,
                   Error *error) {
    Format format = path_format(path);
    if (format == FORMAT_UNKNOWN || format == FORMAT_AUX || (kkt && format != FORMAT_LP))
        return FAIL_INPUT(error, path, 0, "the output's name must end in %s, with or without .gz",
                          kkt ? ".lp" : ".blp, .mps or .lp");
    for (int j = 0; kkt && j < problem->variables.count; j++)
        if (problem->variables.at[j].level == FOLLOWER && problem->variables.at[j].integer)
            return FAIL_INPUT(error, problem->path, problem->variables.at[j].line,
                              "--kkt needs continuous followers, and '%s' is integer; --relax "
                              "follower makes it continuous",
                              problem->variables.at[j].name);
    if (!kkt && format != FORMAT_BLP && beyond_aux(problem))
        return FAIL_INPUT(error, problem->path, 0,
                          "an AUX file cannot hold %s; write .blp, or the single-level model with "
                          "--kkt",
                          beyond_aux(problem));
    if (!check_fit(problem, format, error) || !output_check(path, error))
        return false;
    SosPairs sets = {0};
    Problem *single = kkt ? single_level_problem(problem, &sets) : NULL;
    bool written = write_as(kkt ? single : problem, path, &sets, !kkt && format != FORMAT_BLP,
                            warnings, error);
    problem_free(single);
    free(sets.at);
    return written;
}
