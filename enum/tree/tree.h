// A depth-first walk through one task's subtree. It keeps the books: whatever is left out of the
// walk is either closed with a proven bound or handed back as a task.
#pragma once

#include "enum/tree/domain.h"
#include "enum/tree/formulation.h"

// The child to enter now, and the one to keep.
typedef struct {
    Decision first, second;
} Branch;

typedef struct {
    int path_length;
    Decision sibling;
    double objective, bound, distance;
    int64_t born; // Tree.steps at the time
} Fork;

typedef struct {
    Formulation formulation;
    Relaxation *relaxation;
    TaskHost *host;
    Path path;
    LIST(Fork) forks;
    int pushes;
    double bound;  // on the leader's objective at this node, proven by other means than its LP
    int64_t steps; // down or back, in this task
    // The branching that led to the present node, and its parent's objective; NaN at a task's root.
    Decision entered_by;
    double parent_objective;
    double distance; // how far that branching moved its column, in whole steps; else 0
    Domain *domain;  // its own, pushed and popped with the relaxation; may be NULL
} Tree;

// Takes over the formulation.
Tree tree_new(Formulation formulation);
void tree_free(Tree *tree);

// For a look at something else: the relaxation and the formulation, but not the path.
void tree_push(Tree *tree);
void tree_pop(Tree *tree);

void tree_enter(Tree *tree, const Task *task);
void tree_decide(Tree *tree, Decision decision);
// The same for a decision whose opposite has been ruled out.
void tree_force(Tree *tree, Decision decision);
// The same, but off the path: for what a task can work out again from its decisions.
void tree_imply(Tree *tree, Decision decision);
void tree_descend(Tree *tree, Branch branch);
// Moves to the latest waiting sibling. False, with the task left, if there is none.
bool tree_backtrack(Tree *tree);
// Leaves the task, returning the present node, or a near ancestor, and the waiting siblings.
void tree_hand_back(Tree *tree);

// For a proven bound on the leader's objective, minimised. True if that closes the node.
bool tree_raise_bound(Tree *tree, double bound, const char *cause);
// Each drops what has a proven bound, in the LP's units, that has reached the cutoff: the present
// node, or a part of it.
void tree_prune(Tree *tree, double lp_bound);
void tree_prune_part(Tree *tree, double lp_bound);
// Gives up on the present node, or a part of it: its bound stays open for good.
void tree_abandon(Tree *tree, Counter reason);

// For assertions: the forks, the pushes and the LP's bounds all fit the path.
bool tree_is_sound(const Tree *tree);
