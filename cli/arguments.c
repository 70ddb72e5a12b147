#include "cli/arguments.h"

#include "cli/mibs_words.h"
#include "verify/verify.h"

#include <string.h>

// clang-format off
const Option OPTIONS_FILE_OPTIONS[] = {
    {"options", OPTION_TEXT, offsetof(Arguments, options_path), "FILE",
     "read options from there, one `name value` a line; later ones win", 0, 0},
    {0},
};

const Option LAUNCH_OPTIONS[] = {
    {"alone", OPTION_FLAG, offsetof(Arguments, alone), "",
     "under a launcher, run as a process on its own, without MPI; as does STACKEL_ALONE=1", 0, 0},
    {0},
};
// clang-format on

// A rank binds itself, and an options file counts by what it holds.
bool set_option(const Option *option, size_t offset, const char *value, Arguments *arguments,
                Error *error) {
    if (option != BINDING_OPTIONS && option != OPTIONS_FILE_OPTIONS)
        PUSH(arguments->requests,
             mem_format("--%s%s%s", option->name, value ? " " : "", value ? value : ""));
    return option_set(option, (char *)arguments + offset, value, error);
}

// "name value", "name = value" or "--name value"; a comment starts a line or follows a blank.
static bool set_from_line(const Command *command, char *line, Arguments *arguments, Error *error) {
    for (char *at = line; *at; at++)
        if (*at == '#' && (at == line || strchr(" \t", at[-1]))) {
            *at = 0;
            break;
        }
    char *name = text_trimmed(line);
    name += strspn(name, "-");
    char *end = name + strcspn(name, " \t="), *value = end + strspn(end, " \t=");
    if (!*name)
        return true;
    bool has_value = *value;
    *end = 0;
    size_t offset = 0;
    const Option *option = option_find(command->groups, name, &offset, error);
    if (option == OPTIONS_FILE_OPTIONS)
        return FAIL_INPUT(error, NULL, 0, "an options file cannot name another");
    if (option && !has_value && option->kind != OPTION_FLAG)
        return FAIL_INPUT(error, NULL, 0, "--%s needs a value: %s", option->name, option->values);
    return option && set_option(option, offset, has_value ? value : NULL, arguments, error);
}

static bool read_options_file(const Command *command, Arguments *arguments, Error *error) {
    Text text;
    if (!text_open(&text, arguments->options_path, NULL, error))
        return false;
    PUSH(arguments->library.texts, text.data); // the values point into it
    Error cause;
    for (char *line; (line = text_next_line(&text));)
        if (!set_from_line(command, line, arguments, &cause))
            return TEXT_FAIL(&text, "%.500s", cause.text);
    return true;
}

// Takes "--name value" or "--name=value", and moves `*words` to the last word used.
static bool parse_option(const Command *command, char ***words, Arguments *arguments,
                         Error *error) {
    if (command->takes_mibs_parameters && is_mibs_option(**words))
        return parse_mibs_option(command, words, arguments, error);
    const char *alias = mibs_alias(**words),
               *start = alias ? alias : **words + strspn(**words, "-");
    if (alias && !*alias)
        return true; // the file follows as an operand
    const char *equals = strchr(start, '=');
    char *name = mem_text(start, strcspn(start, "="));
    size_t offset = 0;
    const Option *option = option_find(command->groups, name, &offset, error);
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
    return set_option(option, offset, value, arguments, error) &&
           (option != OPTIONS_FILE_OPTIONS || read_options_file(command, arguments, error));
}

bool parse_arguments(const Command *command, char **words, Arguments *arguments, Error *error) {
    *arguments = (Arguments){.library = options_default(),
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
        return FAIL_INPUT(error, NULL, 0, "unexpected '%.200s'; usage: stackel%c%s %s [OPTION]...",
                          arguments->operands.at[command->most_operands],
                          command_separator(command), command->name, command->operands);
    return arguments->operands.count >= command->least_operands ||
           FAIL_INPUT(error, NULL, 0, "usage: stackel%c%s %s [OPTION]...",
                      command_separator(command), command->name, command->operands);
}

void arguments_free(Arguments *arguments) {
    SweepOrder *sweep = &arguments->sweep;
    Texts *lists[] = {&arguments->operands, &sweep->families, &sweep->sizes, &sweep->seeds,
                      &sweep->methods};
    for (int l = 0; l < COUNT_OF(lists); l++)
        free(lists[l]->at);
    for (int r = 0; r < arguments->requests.count; r++)
        free(arguments->requests.at[r]);
    free(arguments->requests.at);
    warnings_free(&arguments->library.texts);
    warnings_free(&arguments->ignored);
}
