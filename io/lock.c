#include "io/lock.h"

#include "base/clock.h"
#include "base/memory.h"
#include "io/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

// The ranks of a killed run outlive their launcher by a moment.
static const double PATIENCE = 5, RETRY_INTERVAL = 0.05;

static bool lock_before(int file, double deadline) {
    for (; flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; clock_sleep(RETRY_INTERVAL))
        if (clock_now() > deadline)
            return false;
    return true;
}

bool lock_open_file(int file) {
    return lock_before(file, clock_now() + PATIENCE);
}

static char *lock_name(const char *path) {
    char *target = path_behind_links(path), *folder = path_folder(target),
         *name = mem_format("%s%.200s.stackel-lock", folder, path_file_name(target));
    free(target);
    free(folder);
    return name;
}

// Another user's lock file may be only readable, which is enough on a local disk.
static int open_lock_file(const char *name) {
    int file = open(name, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    return file >= 0 ? file : open(name, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
}

// A holder removes the file as it lets go, so whoever waited on that one must start again.
bool path_lock_take(PathLock *lock, const char *path) {
    *lock = (PathLock){0};
    char *name = lock_name(path);
    double deadline = clock_now() + PATIENCE;
    bool available = true;
    for (int file; available && (file = open_lock_file(name)) >= 0; close(file)) {
        if (lock_before(file, deadline) && path_is_open_as(name, file)) {
            *lock = (PathLock){name, file};
            return true;
        }
        available = clock_now() <= deadline;
    }
    free(name);
    return available;
}

void path_lock_release(PathLock *lock) {
    if (!lock->name)
        return;
    unlink(lock->name);
    close(lock->file);
    free(lock->name);
    *lock = (PathLock){0};
}
