// Which problems a method takes. A refusal names the cause, and a method that fits.
#pragma once

#include "model/problem.h"
#include "task/settings.h"

typedef enum { TAKES_LINEAR, TAKES_QUADRATIC, TAKES_SMOOTH, TAKES_ANY } ObjectiveScope;
typedef enum { NO_INTEGERS, BOUNDED_INTEGERS } IntegerScope;

typedef struct {
    MethodChoice method;
    ObjectiveScope objectives; // nonlinear rows need TAKES_ANY
    IntegerScope integers;
} Scope;

bool scope_admits(Scope scope, const Problem *problem, Error *error);
