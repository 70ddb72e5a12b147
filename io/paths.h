// What a file's name says about it, and where its partner lies.
#pragma once

#include <stdbool.h>

typedef enum { FORMAT_UNKNOWN, FORMAT_BLP, FORMAT_MPS, FORMAT_LP, FORMAT_AUX } Format;

// By the ending, in either case, before any ".gz".
Format path_format(const char *path);

bool path_is_compressed(const char *path);
const char *path_file_name(const char *path);

// The strings that the following return are the caller's.
char *path_with_ending(const char *path, const char *ending);
// The file's name without folder and ending, as UTF-8.
char *path_stem(const char *path);
// An existing file of that format with the same stem, or NULL.
char *path_partner(const char *path, Format format);
// An existing file called `name` or `name`.gz, looked for from the folder of `path`, or NULL.
char *path_beside(const char *path, const char *name);
char *path_folder(const char *path);
// What the path's symbolic links lead to, which need not exist. A descriptor's name is not
// followed.
char *path_behind_links(const char *path);

bool path_same_file(const char *a, const char *b);
// True if `descriptor` is open on the file that the path names now.
bool path_is_open_as(const char *path, int descriptor);
// True for /dev/stdout, /dev/fd/3, /proc/1/fd/1, and links to such.
bool path_names_descriptor(const char *path);
