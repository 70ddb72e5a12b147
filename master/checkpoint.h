// The checkpoint file: a magic line, the format's version, the problem's hash and the method's
// name, then the run's state, and last a CRC-32 of all that. docs/clusters.md says what it
// promises.
#pragma once

#include "io/lock.h"
#include "model/problem.h"

enum { CHECKPOINT_VERSION = 2 };

// The caller appends the state between these two.
Bytes checkpoint_begin(uint64_t hash, const char *method);
void checkpoint_end(Bytes *bytes);

typedef struct {
    int version;
    uint64_t hash;
    char *method;     // the caller's to free
    ByteReader state; // points into the bytes
} Checkpoint;

// Checks the bytes from `path`, and that they are this problem's.
bool checkpoint_open(const Bytes *bytes, const char *path, const Problem *problem,
                     Checkpoint *checkpoint, Error *error);

bool checkpoint_read(const char *path, Bytes *bytes, Error *error);
// On failure the file is as it was.
bool checkpoint_write(const char *path, const Bytes *bytes, Error *error);
// False if another live run writes its checkpoints there.
bool checkpoint_lock(PathLock *lock, const char *path, Error *error);
// False if writing there would fail, or would replace anything but this problem's checkpoint.
bool checkpoint_check_target(const char *path, const Problem *problem, Error *error);
