#include "cli/arguments.h"

#include "base/nearest.h"
#include "verify/verify.h"

#include <stdio.h>
#include <string.h>

static const Option *find_option(const Command *command, const char *name, size_t *offset,
                                 Error *error) {
    Nearest nearest = {.word = name};
    for (const OptionGroup *group = command->groups; group->options; group++) {
        const Option *option = option_find(group->options, name);
        *offset = group->offset;
        if (option)
            return option;
        for (option = group->options; option->name; option++)
            nearest_consider(&nearest, option->name);
    }
    error_format(error, ERROR_INPUT, NULL, 0, "%s has no option --%.60s%s%s%s", command->name, name,
                 nearest.best ? "; did you mean --" : "; see --help",
                 nearest.best ? nearest.best : "", nearest.best ? "?" : "");
    return NULL;
}

// Takes "--name value" or "--name=value", and moves `*words` to the last word used.
static bool parse_option(const Command *command, char ***words, Arguments *arguments,
                         Error *error) {
    const char *start = **words + strspn(**words, "-"), *equals = strchr(start, '=');
    char *name = mem_text(start, strcspn(start, "="));
    size_t offset = 0;
    const Option *option = find_option(command, name, &offset, error);
    free(name);
    if (!option)
        return false;
    const char *value = equals ? equals + 1 : NULL;
    if (!value && option->kind != OPTION_FLAG) {
        value = *++*words;
        if (!value || strncmp(value, "--", 2) == 0)
            return FAIL_INPUT(error, NULL, 0, "--%s needs a value: %s", option->name,
                              option->values);
    }
    return option_set(option, (char *)arguments + offset, value, error);
}

bool parse_arguments(const Command *command, char **words, Arguments *arguments, Error *error) {
    *arguments = (Arguments){.settings = settings_default(),
                             .recipe = {.seed = 1, .binaries = -1},
                             .tolerance = DEFAULT_TOLERANCE};
    for (bool only_operands = false; *words; words++) {
        if (only_operands || **words != '-' || !(*words)[1])
            PUSH(arguments->operands, *words);
        else if (strcmp(*words, "--") == 0)
            only_operands = true;
        else if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return arguments->help = true;
        else if (!parse_option(command, &words, arguments, error))
            return false;
    }
    if (arguments->operands.count > command->most_operands)
        return FAIL_INPUT(error, NULL, 0, "unexpected '%.200s'; usage: stackel %s %s [OPTION]...",
                          arguments->operands.at[command->most_operands], command->name,
                          command->operands);
    return arguments->operands.count >= command->least_operands ||
           FAIL_INPUT(error, NULL, 0, "usage: stackel %s %s [OPTION]...", command->name,
                      command->operands);
}

void print_command_help(const Command *command) {
    printf("usage: stackel %s %s [OPTION]...\n\n%s\n\n", command->name, command->operands,
           command->summary);
    for (const OptionGroup *group = command->groups; group->options; group++)
        for (const Option *option = group->options; option->name; option++)
            printf("  --%s%s%s\n        %s\n", option->name, *option->values ? " " : "",
                   option->values, option->help);
}
