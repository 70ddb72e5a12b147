#include "cli/mibs_words.h"

#include "cli/arguments.h"

#include <string.h>
#include <unistd.h>

// An empty name stands for the model's file.
static const struct {
    const char *flag, *name;
} MIBS_FLAGS[] = {{"-Alps_instance", ""},
                  {"-MibS_auxiliaryInfoFile", "aux"},
                  {"-Alps_timeLimit", "time-limit"},
                  {"-Alps_nodeLimit", "node-limit"}};

const char *mibs_alias(const char *word) {
    for (int f = 0; f < COUNT_OF(MIBS_FLAGS); f++)
        if (strcmp(word, MIBS_FLAGS[f].flag) == 0)
            return MIBS_FLAGS[f].name;
    return NULL;
}

static bool is_mibs_parameter(const char *name) {
    static const char *const prefixes[] = {"Alps_", "Bcps_", "Blis_", "MibS_"};
    for (int p = 0; p < COUNT_OF(prefixes); p++)
        if (strncmp(name, prefixes[p], strlen(prefixes[p])) == 0)
            return true;
    return false;
}

// Those without a counterpart tune MibS's own search.
static bool set_mibs_parameter(const Command *command, const char *name, const char *value,
                               Arguments *arguments, Error *error) {
    if (!is_mibs_parameter(name) || !value)
        return FAIL_INPUT(error, NULL, 0, "expected a parameter of MibS and its value at '%.60s'",
                          name);
    char *flag = mem_format("-%s", name);
    const char *alias = mibs_alias(flag);
    free(flag);
    if (!alias)
        PUSH(arguments->ignored, mem_format("%.60s has no effect in Stackel", name));
    if (alias && !*alias) {
        arguments->operands.count = 0;
        PUSH(arguments->operands, value);
    }
    size_t offset = 0;
    const Option *option =
        alias && *alias ? option_find(command->groups, alias, &offset, error) : NULL;
    return !option || set_option(option, offset, value, arguments, error);
}

// PAO names mibs.par whatever the file is called, so a missing one is no error.
static bool read_mibs_parameters(const Command *command, const char *path, Arguments *arguments,
                                 Error *error) {
    if (!path)
        return FAIL_INPUT(error, NULL, 0, "-param needs a file");
    if (access(path, F_OK) != 0) {
        PUSH(arguments->ignored, mem_format("there is no parameter file %.200s", path));
        return true;
    }
    Text text;
    if (!text_open(&text, path, NULL, error))
        return false;
    PUSH(arguments->library.texts, text.data);
    Error cause;
    for (char *line; (line = text_next_line(&text));) {
        line[strcspn(line, "#")] = 0;
        const char *name = text_next_word(&line), *value = text_trimmed(line);
        if (name && !set_mibs_parameter(command, name, *value ? value : NULL, arguments, &cause))
            return TEXT_FAIL(&text, "%.500s", cause.text);
    }
    return true;
}

bool is_mibs_option(const char *word) {
    return is_mibs_parameter(word + 1) || strcmp(word, "-param") == 0;
}

bool parse_mibs_option(const Command *command, char ***words, Arguments *arguments, Error *error) {
    const char *name = **words + 1, *value = (*words)[1];
    *words += value != NULL;
    return strcmp(name, "param") == 0 ? read_mibs_parameters(command, value, arguments, error)
                                      : set_mibs_parameter(command, name, value, arguments, error);
}
