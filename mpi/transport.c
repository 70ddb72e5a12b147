#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for dladdr
#include "mpi/transport.h"

#include <mpi.h>

#ifdef OPEN_MPI

#include "base/memory.h"

#include <dlfcn.h>
#include <fnmatch.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// Open MPI can say what its files choose only after it has loaded every component, which is the
// very delay to be saved. So the files are read here.

static const char PREFIX[] = "OMPI_MCA_", SEPARATORS[] = " \t\r\n=,\"'";

static bool is_among(const char *word, const char *const *patterns) {
    for (; *patterns; patterns++)
        if (fnmatch(*patterns, word, 0) == 0)
            return true;
    return false;
}

// A parameter that names further files counts, since those may choose.
static bool bears_on_transport(const char *parameter) {
    return is_among(parameter, (const char *[]){"pml", "btl", "mtl", "mca_*param_file*",
                                                "mca_base_envar_file*", NULL});
}

// A list such as "^ucx,ofi" only rules out; distributions ship those. Cuts the line into words.
static bool line_chooses(char *line) {
    static const char *const needed[] = {"ob1", "self", "vader", "sm", NULL};
    char *rest;
    line[strcspn(line, "#")] = 0;
    const char *word = strtok_r(line, SEPARATORS, &rest);
    if (word && is_among(word, (const char *[]){"-mca", "--mca", NULL}))
        word = strtok_r(NULL, SEPARATORS, &rest);
    if (!word || !bears_on_transport(word) || !(word = strtok_r(NULL, SEPARATORS, &rest)))
        return false;
    if (*word != '^')
        return true;
    for (word++; word; word = strtok_r(NULL, SEPARATORS, &rest))
        if (is_among(word, needed))
            return true;
    return false;
}

typedef struct {
    bool found, chooses;
} Verdict;

static Verdict read_file(const char *folder, const char *name) {
    char *path = folder ? mem_format("%s/%s", folder, name) : NULL, *line = NULL;
    FILE *file = path ? fopen(path, "r") : NULL;
    Verdict verdict = {.found = file != NULL};
    for (size_t room = 0; file && !verdict.chooses && getline(&line, &room, file) > 0;)
        verdict.chooses = line_chooses(line);
    if (file)
        fclose(file);
    free(line);
    free(path);
    return verdict;
}

// Of the Open MPI that is loaded, which need not be the one that Stackel was built with.
static char *library_folder(void) {
    Dl_info library;
    void *function = dlsym(RTLD_DEFAULT, "PMPI_Init");
    char *path = function && dladdr(function, &library) ? realpath(library.dli_fname, NULL) : NULL;
    if (path)
        *strrchr(path, '/') = 0;
    return path;
}

// Every installation has this file. If it cannot be found, it may hold anything.
static bool site_may_choose(void) {
    char *library = library_folder();
    bool packaged = library && strncmp(library, "/usr/lib", strlen("/usr/lib")) == 0;
    const char *places[][2] = {{getenv("OPAL_SYSCONFDIR"), "."},
                               {getenv("OPAL_PREFIX"), "etc"},
                               {library, "../etc"},
                               {packaged ? "/etc" : NULL, "openmpi"}};
    Verdict verdict = {0};
    for (int p = 0; p < COUNT_OF(places) && !verdict.found; p++) {
        char *name = mem_format("%s/openmpi-mca-params.conf", places[p][1]);
        verdict = read_file(places[p][0], name);
        free(name);
        name = mem_format("%s/openmpi-mca-params-override.conf", places[p][1]);
        verdict.chooses = verdict.chooses || read_file(places[p][0], name).chooses;
        free(name);
    }
    free(library);
    return !verdict.found || verdict.chooses;
}

static bool user_may_choose(void) {
    return !getenv("HOME") || read_file(getenv("HOME"), ".openmpi/mca-params.conf").chooses;
}

// mpirun passes on its --mca and --tune in this way too.
static bool environment_chooses(void) {
    bool chooses = false;
    for (char **entry = environ; *entry && !chooses; entry++)
        if (strncmp(*entry, PREFIX, strlen(PREFIX)) == 0) {
            const char *start = *entry + strlen(PREFIX);
            char *parameter = mem_text(start, strcspn(start, "="));
            chooses = bears_on_transport(parameter);
            free(parameter);
        }
    return chooses;
}

void transport_prefer_shared_memory(void) {
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (!all || !here || strcmp(all, here) != 0 || environment_chooses() || user_may_choose() ||
        site_may_choose())
        return;
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", OMPI_MAJOR_VERSION >= 5 ? "self,sm" : "self,vader", 0);
}

#else

void transport_prefer_shared_memory(void) {
}

#endif
