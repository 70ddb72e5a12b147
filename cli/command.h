// The commands, and what the command line tells them.
#pragma once

#include "io/generate.h"
#include "io/read.h"
#include "model/settings.h"
#include "mpi/link.h"

enum { EXIT_BAD_INPUT = 2 };

typedef struct {
    LIST(const char *) operands;
    ProblemSource source;
    Settings settings;
    Recipe recipe;
    const char *json_path, *size, *output;
    bool quiet, help, kkt;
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

extern const Command SOLVE_COMMAND, VERIFY_COMMAND, GENERATE_COMMAND, CONVERT_COMMAND;
extern const Option SOURCE_OPTIONS[], RECIPE_OPTIONS[];

// Reads the problem that the first operand names, and prints the warnings.
Problem *load_problem(const Arguments *arguments, Error *error);
// Frees them too.
void print_warnings(Warnings *warnings);
bool is_input_file(const Arguments *arguments, const Problem *problem, const char *path);
int exit_code_of(const Error *error);
