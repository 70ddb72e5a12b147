#include "io/paths.h"

#include "io/encoding.h"
#include "io/text.h"

#include <string.h>
#include <sys/stat.h>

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

bool path_is_compressed(const char *path) {
    size_t length = strlen(path);
    return length >= strlen(".gz") && same_word(path + length - strlen(".gz"), ".gz");
}

char *path_with_ending(const char *path, const char *ending) {
    char *bare = path_without_ending(path), *changed = mem_format("%s%s", bare, ending);
    free(bare);
    return changed;
}
