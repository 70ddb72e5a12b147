// The new contents of a file, until they are whole. Where the file system allows they have no name
// meanwhile, so a kill leaves nothing. Elsewhere a later writer removes what a kill has left.
#pragma once

#include <stdbool.h>

typedef struct {
    char *target; // NULL if there is no part file
    char *name;   // NULL while it has none
    int file;
} PartFile;

// These three return false with errno set. Release with part_file_close either way.
// A symbolic link at `path` is kept, and the file behind it is the target.
bool part_file_open(PartFile *part, const char *path);
// Gives it its temporary name, if it has none yet.
bool part_file_link(PartFile *part);
// Syncs it and moves it over the target.
bool part_file_commit(PartFile *part);
void part_file_close(PartFile *part);

// Removes the part files of dead writers from the target's folder.
void part_file_clear_leftovers(const PartFile *part);
