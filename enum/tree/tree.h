// A depth-first walk through one task's subtree. It keeps the books: whatever is left out of the
// walk is either closed with a proven bound or handed back as a task.
#pragma once

#include "formulation/kkt/solve.h"
#include "relaxation/decision.h"

// The child to enter now, and the one to keep.
typedef struct {
    Decision first, second;
} Branch;

typedef struct {
    int path_length;
    Decision sibling;
    double objective;
    int64_t born; // Tree.steps at the time
} Fork;

typedef struct {
    Kkt kkt;
    Path path;
    LIST(Fork) forks;
    double task_bound;
    int64_t steps; // down or back, in this task
    // The branching that led to the present node, and its parent's objective; NaN at a task's root.
    Decision entered_by;
    double parent_objective;
} Tree;

// The tree must stay where it is until tree_free.
void tree_init(Tree *tree, const Problem *problem, const Settings *settings, TaskHost *host,
               KktShape shape);
void tree_free(Tree *tree);

void tree_enter(Tree *tree, const Task *task);
void tree_decide(Tree *tree, Decision decision);
void tree_descend(Tree *tree, Branch branch);
// Moves to the latest waiting sibling. False, with the task left, if there is none.
bool tree_backtrack(Tree *tree);
// Leaves the task, returning the present node, or a near ancestor, and the waiting siblings.
void tree_hand_back(Tree *tree);

// Each drops what has a proven bound, in the primal block's units, that has reached kkt_cutoff: the
// present node, or a part of it.
void tree_prune(Tree *tree, double lp_bound);
void tree_prune_part(Tree *tree, double lp_bound);
// Gives up on the present node, or a part of it: its bound stays open for good.
void tree_abandon(Tree *tree, Counter reason);
