// The problem without its followers' optimality, prepared for cuts, and each follower's MILP as a
// function of the leader's choice. The variables are the user's, in the same order.
#pragma once

#include "model/problem.h"

// A variable or a row's activity of the high-point problem, times 1 or -1.
typedef struct {
    int index;
    bool of_row;
    bool whole; // at every point with whole integer variables
    double sign;
} Quantity;

// One side of a follower's row, in two forms: own + weight * pressure <= limit, and with its fixed
// variables, activity <= activity_limit.
typedef struct {
    TermList own; // by place in FollowerModel.variables
    double limit;
    // All that the follower feels of the leader. The weight is positive, or 0 if there is nothing.
    Quantity pressure;
    double weight;
    Quantity activity;
    double activity_limit;
} Side;

typedef struct {
    int index; // in the problem
    double lower, upper, cost;
    bool integer;
} OwnVariable;

typedef struct {
    LIST(OwnVariable) variables; // those that presolve has left free
    LIST(Side) sides;            // the linked ones first
    int linked;
    LIST(int) linking; // the leader's variables in those
    Quantity cost;     // of `variables`, minimised
    bool indifferent;  // it has no costs, and so no such quantity
} FollowerModel;

typedef struct {
    Problem *problem; // the user's rows come first, and then the free ones of quantities
    int user_rows;
    LIST(FollowerModel) followers;
} HighPoint;

HighPoint high_point_new(const Problem *problem, bool presolves);
void high_point_free(HighPoint *high);

double quantity_at(const Problem *problem, Quantity quantity, const double *point);
// Within the problem's bounds on the variables.
double quantity_least(const Problem *problem, Quantity quantity);
