// The commands, and what the command line tells them.
#pragma once

#include "io/read.h"
#include "model/settings.h"
#include "mpi/link.h"

enum { EXIT_BAD_INPUT = 2 };

typedef struct {
    LIST(const char *) operands;
    ProblemSource source;
    Settings settings;
    const char *json_path;
    bool quiet, help;
    double tolerance;
} Arguments;

// A table of options, and where in Arguments its fields lie.
typedef struct {
    const Option *options;
    size_t offset;
} OptionGroup;

enum { MOST_GROUPS = 6 };

typedef struct {
    const char *name, *operands, *summary;
    int least_operands, most_operands;
    OptionGroup groups[MOST_GROUPS];
    // Returns the exit code, and sets the error if there is one to print.
    int (*run)(const Arguments *arguments, Link *link, Error *error);
    // For the other ranks; NULL if they have nothing to do.
    void (*assist)(const Arguments *arguments, Link *link);
} Command;

extern const Command SOLVE_COMMAND, VERIFY_COMMAND;
extern const Option SOURCE_OPTIONS[];

// Reads the problem that the first operand names, and prints the warnings.
Problem *load_problem(const Arguments *arguments, Error *error);
int exit_code_of(const Error *error);
