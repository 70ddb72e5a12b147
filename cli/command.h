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
    Warnings ignored;      // MibS's parameters that have no counterpart
    LIST(char *) requests; // the options that rank 0 acts on for all, each as "--name value"
} Arguments;

enum { MOST_GROUPS = 10 };

typedef struct {
    const char *name, *operands, *summary;
    int least_operands, most_operands;
    OptionGroup groups[MOST_GROUPS];
    bool takes_mibs_parameters; // all of them, and -param; is a program of its own
    // Returns the exit code, and sets the error if there is one to print. `world` is as for
    // stackel_solve. A command without `assist` never starts MPI.
    int (*run)(const Arguments *arguments, const void *world, Error *error);
    void (*assist)(const Arguments *arguments, const void *world);
} Command;

extern const Command SOLVE_COMMAND, VERIFY_COMMAND, GENERATE_COMMAND, SWEEP_COMMAND,
    CONVERT_COMMAND, MIBS_COMMAND;
// NULL-terminated.
extern const Command *const COMMANDS[];
extern const Option RECIPE_OPTIONS[], LAUNCH_OPTIONS[], OPTIONS_FILE_OPTIONS[];

#define GROUP(table, field, title) \
    { table, offsetof(Arguments, field), title }
#define OWN_GROUP(table) \
    { .options = (table) }
// What solve and sweep both end with.
#define SEARCH_GROUPS                                                                            \
    GROUP(BINDING_OPTIONS, library.binding, "Ranks (start them with mpirun -n N or srun)"),      \
        OWN_GROUP(LAUNCH_OPTIONS), GROUP(TUNING_OPTIONS, library.settings, "Tuning the search"), \
        GROUP(METHOD_OPTIONS, library.settings, "Parameters of the published methods")

static inline char command_separator(const Command *command) {
    return command->takes_mibs_parameters ? '-' : ' ';
}

// Reads the problem that the first operand names, and prints the warnings unless the arguments
// have a callback for them. NULL on failure.
stackel_problem *load_problem(const Arguments *arguments, Error *error);
// Frees them too.
void print_warnings(Warnings *warnings);
void print_warning(void *unused, const char *line);
// Until a signal comes. A NULL problem only lets the other ranks go. Returns the exit code.
int solve_problem(const stackel_problem *problem, const Arguments *arguments,
                  stackel_callbacks callbacks, double started, const void *world, Error *error);
void assist_solve(const Arguments *arguments, const void *world);
void print_log(void *unused, const char *lines);
bool is_input_file(const Arguments *arguments, const Problem *problem, const char *path);
// Takes a library call's failure as the command's own. Returns the exit code.
int adopt_error(stackel_code code, const stackel_error *cause, Error *error);
int exit_code_of(const Error *error);
