// Keeps two live runs from writing one file. The kernel drops a lock with its process, however that
// ends. Some cluster file systems have no locks; there every run goes ahead.
#pragma once

#include <stdbool.h>

// False if another run holds the open file, and does not let go within a few seconds.
bool lock_open_file(int file);

// For a file that is replaced and not appended to: the lock is on an empty file beside it.
typedef struct {
    char *name; // NULL if nothing is held
    int file;
} PathLock;

// False as above, and then nothing is held.
bool path_lock_take(PathLock *lock, const char *path);
void path_lock_release(PathLock *lock);
