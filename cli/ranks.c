#include "cli/ranks.h"

#include "base/hash.h"
#include "mpi/launch.h"
#include "mpi/link.h"
#include "mpi/world.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// The words are looked at too, since parsing may have failed before it came to the flag.
static bool wants_to_be_alone(const Arguments *arguments, char **words) {
    const char *variable = getenv("STACKEL_ALONE");
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--alone") == 0)
            return true;
    return arguments->alone || (variable && *variable && strcmp(variable, "0") != 0);
}

static void warn_of_copies(Launch launch) {
    const char *remedy = !link_library() ? "use a build of Stackel that has MPI"
                         : launch.by_srun && !launch.offers_mpi
                             ? "use srun --mpi=pmix (--mpi=pmi2 for MPICH)"
                             : "use the launcher of the MPI that Stackel was built with";
    fprintf(stderr,
            "warning: %d copies were started that cannot reach one another, so each does all the "
            "work; %s, or pass --alone if that is meant\n",
            launch.copies, remedy);
}

const void *ranks_join(const Arguments *arguments, char **words) {
    if (wants_to_be_alone(arguments, words))
        return NULL;
    const void *world = world_start();
    Launch launch = launch_describe();
    if (world_size(world) == 1 && launch.copies > 1 && launch.index == 0)
        warn_of_copies(launch);
    return world;
}

// A list of texts is their bytes, each with its closing 0.
static void put_text(Bytes *list, const char *text) {
    bytes_put_raw(list, text, strlen(text) + 1);
}

static const char *next_text(const Bytes *list, const char *text) {
    const char *start = (const char *)list->data, *next = text ? text + strlen(text) + 1 : start;
    return list->size && next < start + list->size ? next : NULL;
}

// Ranks mostly have the same list, so the search goes on from the latest match.
static const char *first_missing(const Bytes *own, const Bytes *masters) {
    const char *match = NULL;
    for (const char *text = NULL; (text = next_text(own, text));) {
        const char *start = match;
        do
            match = next_text(masters, match);
        while (match != start && (!match || strcmp(match, text) != 0));
        if (!match || strcmp(match, text) != 0)
            return text;
    }
    return NULL;
}

// Collective. The first of this rank's texts that rank 0 does not have, or NULL.
static const char *unknown_to_master(const void *world, const Bytes *own) {
    Bytes masters = {0};
    bytes_put_raw(&masters, own->data, own->size);
    world_share(world, MASTER_RANK, &masters);
    const char *missing = first_missing(own, &masters);
    free(masters.data);
    return missing;
}

// Collective. True if all is `sound` on every rank.
static bool all_sound(const void *world, bool sound, Error *error) {
    int first = world_first(world, !sound);
    if (first <= MASTER_RANK)
        return first < 0;
    Bytes cause = {0};
    put_text(&cause, sound ? "" : error->text);
    world_share(world, first, &cause);
    error_format(error, ERROR_INPUT, NULL, 0, "on rank %d: %.2000s", first, (char *)cause.data);
    free(cause.data);
    return false;
}

static bool refuse(const char *text, const char *why, Error *error) {
    return FAIL_INPUT(error, NULL, 0,
                      "'%.500s' %s; all ranks share one run, so give them the same words, or pass "
                      "--alone for a run on each",
                      text, why);
}

static bool same_words(const void *world, const Command *command, const Arguments *arguments,
                       Error *error) {
    Bytes words = {0};
    put_text(&words, command->name);
    for (int o = 0; o < arguments->operands.count; o++)
        put_text(&words, arguments->operands.at[o]);
    for (int r = 0; r < arguments->requests.count; r++)
        put_text(&words, arguments->requests.at[r]);
    const char *extra = unknown_to_master(world, &words);
    bool same = !extra || refuse(extra, "was not given to rank 0", error);
    free(words.data);
    return all_sound(world, same, error);
}

static bool is_in_masters_folder(const void *world) {
    char path[PATH_MAX];
    Bytes folder = {0};
    put_text(&folder, getcwd(path, sizeof path) ? path : "");
    bool same = !unknown_to_master(world, &folder);
    free(folder.data);
    return same;
}

// Nothing for what is not a readable file: only rank 0 needs one.
static void put_fingerprint(Bytes *list, const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return;
    uint64_t hash = 0;
    char chunk[BUFSIZ];
    for (size_t got; (got = fread(chunk, 1, sizeof chunk, file)) > 0;)
        hash = 31 * hash + hash_bytes(chunk, got);
    fclose(file);
    char *text = mem_format("%016" PRIx64 " %s", hash, path);
    put_text(list, text);
    free(text);
}

// One name may stand for a different model in each rank's folder. A copy of the same is fine.
static bool same_files(const void *world, const Texts *paths, Error *error) {
    bool elsewhere = !is_in_masters_folder(world);
    if (world_first(world, elsewhere) < 0)
        return true;
    Bytes files = {0};
    for (int p = 0; p < paths->count && (elsewhere || world_rank(world) == MASTER_RANK); p++)
        if (*paths->at[p] != '/')
            put_fingerprint(&files, paths->at[p]);
    const char *other = unknown_to_master(world, &files);
    bool same =
        !other || refuse(strchr(other, ' ') + 1, "is another file than in rank 0's folder", error);
    free(files.data);
    return all_sound(world, same, error);
}

bool ranks_agree(const void *world, const Command *command, const Arguments *arguments, bool parsed,
                 Error *error) {
    if (!world)
        return parsed;
    return all_sound(world, parsed, error) && same_words(world, command, arguments, error) &&
           same_files(world, &arguments->operands, error);
}
