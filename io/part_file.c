#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for O_TMPFILE
#include "io/part_file.h"

#include "base/memory.h"
#include "io/paths.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MOST_NAMES_TRIED = 100, SURELY_DEAD_SECONDS = 24 * 3600 };

static char *name_prefix(const PartFile *part) {
    return mem_format("%.200s.stackel-", path_file_name(part->target));
}

// Threads, and processes on other machines, may have the same process id.
static bool take_name(PartFile *part, bool (*make)(PartFile *part, const char *name)) {
    char *folder = path_folder(part->target), *prefix = name_prefix(part);
    errno = EEXIST;
    for (long tried = 0; !part->name && errno == EEXIST && tried < MOST_NAMES_TRIED; tried++) {
        char *name = mem_format("%s%s%ld.part", folder, prefix, getpid() + tried);
        if (make(part, name))
            part->name = name;
        else
            free(name);
    }
    free(folder);
    free(prefix);
    return part->name != NULL;
}

// The lock says that the writer lives. Until it is taken, another run may clear the file away.
static bool create_named(PartFile *part, const char *name) {
    part->file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (part->file < 0)
        return false;
    bool taken = flock(part->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!taken && path_is_open_as(name, part->file))
        return true;
    close(part->file);
    part->file = -1;
    errno = EEXIST;
    return false;
}

static bool create_nameless(PartFile *part) {
#ifdef O_TMPFILE
    char *folder = path_folder(part->target);
    if (access("/proc/self/fd", X_OK) == 0)
        part->file = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    free(folder);
    if (part->file >= 0)
        flock(part->file, LOCK_EX | LOCK_NB);
#endif
    return part->file >= 0;
}

static bool link_nameless(PartFile *part, const char *name) {
    char own[32];
    snprintf(own, sizeof own, "/proc/self/fd/%d", part->file);
    return linkat(AT_FDCWD, own, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

bool part_file_open(PartFile *part, const char *path) {
    *part = (PartFile){.target = path_behind_links(path), .file = -1};
    if (create_nameless(part))
        return true;
    part_file_clear_leftovers(part);
    return take_name(part, create_named);
}

bool part_file_link(PartFile *part) {
    assert(part->file >= 0);
    return part->name || take_name(part, link_nameless);
}

// The rename lasts through a power cut only once the folder is on disk too.
static void sync_folder(const PartFile *part) {
    char *path = path_folder(part->target);
    int folder = open(path, O_RDONLY | O_CLOEXEC);
    free(path);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

bool part_file_commit(PartFile *part) {
    if (fsync(part->file) != 0 || !part_file_link(part) || rename(part->name, part->target) != 0)
        return false;
    free(part->name);
    part->name = NULL;
    sync_folder(part);
    return true;
}

void part_file_close(PartFile *part) {
    if (part->name)
        unlink(part->name);
    if (part->target && part->file >= 0)
        close(part->file);
    free(part->name);
    free(part->target);
    *part = (PartFile){0};
}

// Some file systems have no locks, or locks that other machines do not see. So a free lock is proof
// enough only for the same target, which no other run should be writing; the rest must also be old.
static void remove_if_dead(int folder, const char *name, bool same_target) {
    int file = openat(folder, name, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return;
    struct stat status;
    bool old = fstat(file, &status) == 0 && time(NULL) - status.st_mtime > SURELY_DEAD_SECONDS;
    if ((old || same_target) &&
        (flock(file, LOCK_EX | LOCK_NB) == 0 || (old && errno != EWOULDBLOCK)))
        unlinkat(folder, name, 0);
    close(file);
}

void part_file_clear_leftovers(const PartFile *part) {
    char *folder = path_folder(part->target), *prefix = name_prefix(part);
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (fnmatch("*.stackel-[0-9]*.part", entry->d_name, 0) == 0)
            remove_if_dead(dirfd(listing), entry->d_name,
                           strncmp(entry->d_name, prefix, strlen(prefix)) == 0);
    if (listing)
        closedir(listing);
    free(folder);
    free(prefix);
}
