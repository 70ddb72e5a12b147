// What the files of the general formulation share.
#pragma once

#include "formulation/integer/enforce.h"
#include "formulation/integer/responder.h"

// How often something that costs a follower's solve has paid.
typedef struct {
    int64_t wins, work;
} Record;

typedef struct {
    const FollowerModel *model;
    Responder *responder; // NULL until it is needed
    Clauses directions, responses;
    double *pressures; // by linked side
    double *own;       // by place in the model's variables
    Record bounding, probing;
} Watch;

typedef struct {
    Relaxation relaxation;
    HighPoint high;
    const Settings *settings;
    Enforcer enforcer;
    LIST(Watch) watches; // of the followers that have a cost
    double *trial;       // a point
    int64_t clock;       // inspections so far
    int64_t work;        // the followers' solves and their nodes
    Record rounding;
    int64_t node; // the latest, with its inspections and cuts
    int rounds, cuts;
} IntegerState;

// alternatives.c: the followers' responses, and the clauses and points that they give.

// A clause's literals stay where they are until this is called; the clause itself only until the
// next is learnt.
void forget_old_clauses(Watch *watch);
// Each sets the watch's pressures.
void press_as_point(const IntegerState *state, Watch *watch, const double *point);
// False if some pressure has no bound in this node.
bool press_as_hard_as_possible(IntegerState *state, Watch *watch);
// Under the watch's pressures, starting from the point's y. `*learnt` is its clause, or NULL.
Response find_response(IntegerState *state, Watch *watch, const double *point, double enough,
                       int64_t most_nodes, Clause **learnt);
// From the point's y to the values; NULL if that gives no clause.
Clause *learn_direction(IntegerState *state, Watch *watch, const double *point,
                        const double *values);
// For a point with a whole x. Offers it with each y that is not optimal replaced by one that is;
// true if it was taken as it is.
bool offer_with_responses(IntegerState *state, const double *point, int64_t most_nodes);

// inspect.c
Outcome inspect_followers(void *self, Search *search);

// linking.c

// For a follower that sees a variable which is not fixed. `clause` may be NULL.
Branch linking_branch(IntegerState *state, const Watch *watch, const Clause *clause);
// How many choices of the leader it can tell apart in this node, at most.
double linking_choices(const IntegerState *state, const Watch *watch);

// rays.c
bool ray_is_too_deep(const Search *search);
Outcome abandon_ray(Search *search);
// For a whole point with optimal responses, and a ray.
Outcome settle_ray(IntegerState *state, Search *search);
