#include "base/nearest.h"
#include "io/aux.h"

#include <stddef.h>
#include <string.h>

typedef enum { KEY_SINGLE, KEY_REPEATED, KEY_TEXT, KEY_VARIABLES, KEY_ROWS, KEY_END } KeyKind;

typedef struct {
    const char *spelling;
    KeyKind kind;
    size_t field;
} Key;

static const Key KEYS[] = {
    {"N", KEY_SINGLE, offsetof(Aux, variable_count)},
    {"M", KEY_SINGLE, offsetof(Aux, row_count)},
    {"OS", KEY_SINGLE, offsetof(Aux, sense)},
    {"IB", KEY_SINGLE, offsetof(Aux, budget)},
    {"LC", KEY_REPEATED, offsetof(Aux, variables)},
    {"LR", KEY_REPEATED, offsetof(Aux, rows)},
    {"LO", KEY_REPEATED, offsetof(Aux, costs)},
    {"IC", KEY_REPEATED, offsetof(Aux, interdiction_costs)},
    {"@NUMVARS", KEY_SINGLE, offsetof(Aux, variable_count)},
    {"@NUMCONSTRS", KEY_SINGLE, offsetof(Aux, row_count)},
    {"@NUMCONSTR", KEY_SINGLE, offsetof(Aux, row_count)},
    {"@OBJSENSE", KEY_SINGLE, offsetof(Aux, sense)},
    {"@NAME", KEY_TEXT, offsetof(Aux, name)},
    {"@MPS", KEY_TEXT, offsetof(Aux, model_file)},
    {"@LP", KEY_TEXT, offsetof(Aux, model_file)},
    {"@VARSBEGIN", KEY_VARIABLES, 0},
    {"@CONSTRSBEGIN", KEY_ROWS, 0},
    {"@CONSTRBEGIN", KEY_ROWS, 0},
    {"@CONSTSBEGIN", KEY_ROWS, 0},
    {"@VARSEND", KEY_END, 0},
    {"@CONSTRSEND", KEY_END, 0},
    {"@CONSTREND", KEY_END, 0},
    {"@CONSTSEND", KEY_END, 0},
};

typedef struct {
    Text *text;
    Aux *aux;
    AuxWords words;
    int next;
} Parser;

static const Key *key_spelt(const char *word) {
    for (int k = 0; k < COUNT_OF(KEYS); k++)
        if (same_word(word, KEYS[k].spelling))
            return &KEYS[k];
    return NULL;
}

static AuxWords split_words(Text *text) {
    AuxWords words = {0};
    for (char *line; (line = text_next_line(text));) {
        if (line[strspn(line, " \t")] == '#')
            continue;
        for (const char *word; (word = text_next_word(&line));)
            PUSH(words, (AuxWord){word, text->line, false});
    }
    return words;
}

static bool value_follows(const Parser *parser) {
    return parser->next < parser->words.count && *parser->words.at[parser->next].word != '@';
}

static bool take_value(Parser *parser, const char *owner, AuxWord *value) {
    if (!value_follows(parser))
        return TEXT_FAIL(parser->text, "'%.200s' lacks its value", owner);
    *value = parser->words.at[parser->next++];
    return true;
}

// A name or a path runs to the end of its line; the words lie side by side in the text.
static void take_rest_of_line(Parser *parser, AuxWord *value) {
    if (!value_follows(parser))
        return;
    *value = parser->words.at[parser->next++];
    for (; value_follows(parser) && parser->words.at[parser->next].line == value->line;
         parser->next++) {
        const char *before = parser->words.at[parser->next - 1].word;
        parser->text->data[before + strlen(before) - parser->text->data] = ' ';
    }
}

static bool list_has_end_tag(const Parser *parser) {
    for (int w = parser->next; w < parser->words.count; w++)
        if (*parser->words.at[w].word == '@') {
            const Key *key = key_spelt(parser->words.at[w].word);
            return key && key->kind == KEY_END;
        }
    return false;
}

// Without an end tag, a list that has its declared length also ends at an index-form key.
static bool read_list(Parser *parser, AuxWords *names, AuxWords *costs, AuxWord declared) {
    bool closed = list_has_end_tag(parser);
    long length = declared.word ? strtol(declared.word, NULL, 10) : 0;
    while (value_follows(parser)) {
        AuxWord name = parser->words.at[parser->next], cost;
        if (!closed && names->count >= length && key_spelt(name.word))
            break;
        parser->next++;
        parser->text->line = name.line;
        name.tagged = true;
        PUSH(*names, name);
        if (costs && !take_value(parser, name.word, &cost))
            return false;
        if (costs)
            PUSH(*costs, cost);
    }
    return true;
}

static bool read_key(Parser *parser, const Key *key) {
    Aux *aux = parser->aux;
    void *field = (char *)aux + key->field;
    AuxWord value;
    switch (key->kind) {
    case KEY_SINGLE:
        if (((AuxWord *)field)->word)
            return TEXT_FAIL(parser->text, "%s repeats what line %d gave", key->spelling,
                             ((AuxWord *)field)->line);
        return take_value(parser, key->spelling, field);
    case KEY_REPEATED:
        if (!take_value(parser, key->spelling, &value))
            return false;
        PUSH(*(AuxWords *)field, value);
        return true;
    case KEY_TEXT:
        take_rest_of_line(parser, field);
        return true;
    case KEY_VARIABLES:
        return read_list(parser, &aux->variables, &aux->costs, aux->variable_count);
    case KEY_ROWS:
        return read_list(parser, &aux->rows, NULL, aux->row_count);
    default:
        return true;
    }
}

static bool read_unknown(Parser *parser, const char *word) {
    Nearest nearest = {.word = word};
    for (int k = 0; k < COUNT_OF(KEYS); k++)
        nearest_consider(&nearest, KEYS[k].spelling);
    if (*word != '@')
        return TEXT_FAIL(parser->text, "'%.60s' is not an AUX keyword%s", word,
                         nearest_hint(&nearest));
    text_warn(parser->text, "the unknown tag %.60s is ignored%s", word, nearest_hint(&nearest));
    while (value_follows(parser) && !key_spelt(parser->words.at[parser->next].word))
        parser->next++;
    return true;
}

bool aux_parse(Text *text, Aux *aux) {
    *aux = (Aux){0};
    Parser parser = {text, aux, split_words(text), 0};
    bool sound = true;
    text->line = 1;
    while (sound && parser.next < parser.words.count) {
        AuxWord word = parser.words.at[parser.next++];
        const Key *key = key_spelt(word.word);
        text->line = word.line;
        sound = key ? read_key(&parser, key) : read_unknown(&parser, word.word);
    }
    free(parser.words.at);
    return sound;
}

void aux_free(Aux *aux) {
    free(aux->variables.at);
    free(aux->costs.at);
    free(aux->rows.at);
    free(aux->interdiction_costs.at);
}
