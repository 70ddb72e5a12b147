// Bounds on the columns that follow from the problem's rows and the cutoff, kept on a trail. They
// are its own: the LP gets only those of the integer variables, and only from a caller.
#pragma once

#include "relaxation/relaxation.h"

typedef struct {
    int variable;
    double lower, upper;
} DomainChange;

typedef struct {
    int trail;
    double cutoff;
    bool empty;
} DomainMark;

// Variables are numbered and scaled as in the LP. After the problem's rows comes the objective.
typedef struct {
    const Relaxation *relaxation;
    int columns, rows;
    TermList objective;
    int *first_use; // by column, into `uses`
    Term *uses;     // each names a row
    double *lower, *upper;
    double *step; // by column: the distance between whole values, or 0 if it is continuous
    LIST(DomainChange) trail; // the bounds before each change
    LIST(DomainMark) marks;
    Indices queue;
    bool *queued;
    bool empty;
    bool rests_on_cutoff; // some bound has left out feasible points that are no better
} Domain;

Domain *domain_new(const Relaxation *relaxation);
void domain_free(Domain *domain);
void domain_push(Domain *domain);
void domain_pop(Domain *domain);

// Takes over the LP's bounds and the cutoff, where they are tighter.
void domain_follow(Domain *domain);
void domain_tighten(Domain *domain, int column, double lower, double upper);
// For an implied bound: it is rounded for an integer variable, and else ignored if it gains little.
void domain_imply(Domain *domain, int column, bool upper, double bound);
// False if no point is left.
bool domain_propagate(Domain *domain);
