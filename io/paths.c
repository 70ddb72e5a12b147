#include "io/paths.h"

#include "io/encoding.h"
#include "io/text.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; // as in Linux

static const struct {
    const char *lower, *upper;
    Format format;
} ENDINGS[] = {{".blp", ".BLP", FORMAT_BLP},
               {".mps", ".MPS", FORMAT_MPS},
               {".lp", ".LP", FORMAT_LP},
               {".aux", ".AUX", FORMAT_AUX},
               {".txt", ".TXT", FORMAT_AUX}};

static bool cut_ending(char *path, const char *ending) {
    size_t length = strlen(path), cut = strlen(ending);
    if (length < cut || !same_word(path + length - cut, ending))
        return false;
    path[length - cut] = 0;
    return true;
}

static Format cut_endings(char *path) {
    cut_ending(path, ".gz");
    for (int e = 0; e < COUNT_OF(ENDINGS); e++)
        if (cut_ending(path, ENDINGS[e].lower))
            return ENDINGS[e].format;
    return FORMAT_UNKNOWN;
}

Format path_format(const char *path) {
    char *copy = mem_string(path);
    Format format = cut_endings(copy);
    free(copy);
    return format;
}

static char *path_without_ending(const char *path) {
    char *copy = mem_string(path);
    cut_endings(copy);
    return copy;
}

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_stem(const char *path) {
    char *bare = path_without_ending(path_file_name(path));
    char *stem = encoding_clean_copy(bare, strlen(bare));
    free(bare);
    return stem;
}

static char *existing(const char *start, const char *end) {
    static const char *const compressions[] = {"", ".gz"};
    for (int c = 0; c < COUNT_OF(compressions); c++) {
        char *path = mem_format("%s%s%s", start, end, compressions[c]);
        struct stat status;
        if (stat(path, &status) == 0 && !S_ISDIR(status.st_mode))
            return path;
        free(path);
    }
    return NULL;
}

char *path_partner(const char *path, Format format) {
    char *bare = path_without_ending(path), *found = NULL;
    for (int e = 0; e < COUNT_OF(ENDINGS) && !found; e++)
        if (ENDINGS[e].format == format && !(found = existing(bare, ENDINGS[e].lower)))
            found = existing(bare, ENDINGS[e].upper);
    free(bare);
    return found;
}

char *path_beside(const char *path, const char *name) {
    char *folder = mem_text(path, (size_t)(path_file_name(path) - path));
    char *found = existing(*name == '/' ? "" : folder, name);
    if (!found)
        found = existing(folder, path_file_name(name));
    free(folder);
    return found;
}

bool path_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool path_is_open_as(const char *path, int descriptor) {
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
           named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

char *path_folder(const char *path) {
    size_t length = (size_t)(path_file_name(path) - path);
    return length ? mem_text(path, length) : mem_string("./");
}

static bool is_among_descriptors(const char *path) {
    char *folder = path_folder(path), real[PATH_MAX];
    bool among = realpath(folder, real) &&
                 (strcmp(real, "/dev/fd") == 0 || fnmatch("/proc/*/fd", real, 0) == 0);
    free(folder);
    return among;
}

char *path_behind_links(const char *path) {
    char *at = mem_string(path), next[PATH_MAX];
    for (int links = 0; links < MOST_LINKS && !is_among_descriptors(at); links++) {
        ssize_t length = readlink(at, next, sizeof next);
        if (length <= 0)
            break;
        char *folder = path_folder(at);
        free(at);
        at = mem_format("%s%.*s", *next == '/' ? "" : folder, (int)length, next);
        free(folder);
    }
    return at;
}

bool path_names_descriptor(const char *path) {
    char *end = path_behind_links(path);
    bool names = is_among_descriptors(end);
    free(end);
    return names;
}

bool path_is_compressed(const char *path) {
    size_t length = strlen(path);
    return length >= strlen(".gz") && same_word(path + length - strlen(".gz"), ".gz");
}

char *path_with_ending(const char *path, const char *ending) {
    char *bare = path_without_ending(path), *changed = mem_format("%s%s", bare, ending);
    free(bare);
    return changed;
}
