// Reads a problem in whichever format its file is.
#pragma once

#include "io/text.h"
#include "model/problem.h"

typedef struct {
    const char *path;
    const char *aux_path; // NULL: look beside the model
    Relax relaxation;
} ProblemSource;

// NULL on failure.
Problem *read_problem(const ProblemSource *source, Warnings *warnings, Error *error);
