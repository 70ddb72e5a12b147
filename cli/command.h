// The commands, and what the command line tells them.
#pragma once

#include "api/handles.h"
#include "sweep/plan.h"

enum { EXIT_BAD_INPUT = STACKEL_BAD_INPUT };

typedef struct {
    Texts operands;
    stackel_options library;
    SweepOrder sweep;
    Recipe recipe;
    const char *json_path, *trace_path, *size, *output, *csv_path, *options_path;
    bool quiet, help, alone, kkt, exact;
    double tolerance;
    LIST(char *) requests; // the options that rank 0 acts on for all, each as "--name value"
} Arguments;

enum { MOST_GROUPS = 9 };

typedef struct {
    const char *name, *operands, *summary;
    int least_operands, most_operands;
    OptionGroup groups[MOST_GROUPS];
    // Returns the exit code, and sets the error if there is one to print. `world` is as for
    // stackel_solve. A command without `assist` never starts MPI.
    int (*run)(const Arguments *arguments, const void *world, Error *error);
    void (*assist)(const Arguments *arguments, const void *world);
} Command;

extern const Command SOLVE_COMMAND, VERIFY_COMMAND, GENERATE_COMMAND, SWEEP_COMMAND,
    CONVERT_COMMAND;
// NULL-terminated.
extern const Command *const COMMANDS[];
extern const Option RECIPE_OPTIONS[], LAUNCH_OPTIONS[], OPTIONS_FILE_OPTIONS[];

#define LIBRARY_GROUP(table, field) \
    { table, offsetof(Arguments, library.field) }

// Reads the problem that the first operand names, and prints the warnings. NULL on failure.
stackel_problem *load_problem(const Arguments *arguments, Error *error);
// Frees them too.
void print_warnings(Warnings *warnings);
void print_warning(void *unused, const char *line);
bool is_input_file(const Arguments *arguments, const Problem *problem, const char *path);
// Takes a library call's failure as the command's own. Returns the exit code.
int adopt_error(stackel_code code, const stackel_error *cause, Error *error);
int exit_code_of(const Error *error);
