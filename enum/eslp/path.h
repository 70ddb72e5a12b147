// An M-path in one network, with the primal block following it, and as a task.
#pragma once

#include "enum/eslp/m_sets.h"

// A level of the path. Its members are tried in the order that the path holds from `first` on.
typedef struct {
    int level, first, member;
} Step;

typedef struct {
    Kkt *kkt;
    MSets sets;
    bool skips; // levels that the path meets already, and what earlier siblings cover
    int network, ro;
    LIST(Step) steps; // all entered but the last, which is the next to try
    Indices order;
    int *passed_over; // by pair: how many entered steps have it as an earlier sibling
} MPath;

// Adds the next level as the step to try, with the tightest member first unless `slacks` is NULL.
// False if there is none.
bool mpath_extend(MPath *path, const double *slacks);
// Whether the last step has a member left, which it is then moved to.
bool mpath_has_member(MPath *path);
// Makes the last step's member tight, and takes that back.
void mpath_enter(MPath *path);
void mpath_leave(MPath *path);
// Forgets the last step, which is not entered.
void mpath_drop(MPath *path);

static inline Step *mpath_last(const MPath *path) {
    return &path->steps.at[path->steps.count - 1];
}

// The network's number and Ro, then each step's member. Before one whose members are not in the
// order of their set stand -1 and that order. The walk goes on through the last one's later
// members.
Bytes mpath_pack(const MPath *path);
void mpath_unpack(MPath *path, ByteReader *reader);
