#include "io/writer.h"

#include "io/draft.h"

#include <math.h>
#include <string.h>

enum { LONG_LINE = 80 };

static char *claim(NameTable *taken, char *wish) {
    char *name = unused_name(taken, wish);
    names_add(taken, name, 0);
    return name;
}

// Legal names are claimed first, so that no stand-in displaces one.
static void choose_names(Writer *writer, char **names, int count, NameRules rules,
                         const char *prefix, NameTable *taken) {
    for (int n = 0; n < count; n++) {
        names[n] = rules.is_legal(names[n]) && names_find(taken, names[n]) == NAME_UNKNOWN
                       ? claim(taken, mem_string(names[n]))
                       : NULL;
        writer->renamed += !names[n];
    }
    for (int n = 0; n < count; n++)
        if (!names[n])
            names[n] = claim(taken, mem_format("%s%d", prefix, n + 1));
}

void writer_init(Writer *writer, const Problem *problem, NameRules rules) {
    int variables = problem->variables.count, rows = problem->rows.count;
    *writer = (Writer){.problem = problem,
                       .variable_names = NEW(char *, variables),
                       .row_names = NEW(char *, rows),
                       .upper_names = NEW(char *, rows)};
    for (int j = 0; j < variables; j++)
        writer->variable_names[j] = problem->variables.at[j].name;
    for (int i = 0; i < rows; i++)
        writer->row_names[i] = problem->rows.at[i].name;
    NameTable taken = {0};
    choose_names(writer, writer->variable_names, variables, rules, "column", &taken);
    names_free(&taken);
    choose_names(writer, writer->row_names, rows, rules, "row", &taken);
    writer->objective_name = claim(&taken, mem_string("objective"));
    for (int i = 0; i < rows; i++) {
        const Row *row = &problem->rows.at[i];
        bool two_sided = isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper;
        if (two_sided && (rules.splits_ranges || row->lower > row->upper))
            writer->upper_names[i] =
                claim(&taken, mem_format("%.240s_upper", writer->row_names[i]));
    }
    names_free(&taken);
}

void writer_free(Writer *writer) {
    for (int j = 0; j < writer->problem->variables.count; j++)
        free(writer->variable_names[j]);
    for (int i = 0; i < writer->problem->rows.count; i++) {
        free(writer->row_names[i]);
        free(writer->upper_names[i]);
    }
    free(writer->variable_names);
    free(writer->row_names);
    free(writer->upper_names);
    free(writer->objective_name);
}

Numeral numeral(double value) {
    Numeral made;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(made.text, sizeof made.text, "%.*g", digits, value + 0.0);
        if (strtod(made.text, NULL) == value)
            break;
    }
    return made;
}

void writer_put(Writer *writer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    writer->column += vfprintf(writer->out, format, arguments);
    va_end(arguments);
    if (format[strlen(format) - 1] == '\n')
        writer->column = 0;
}

void writer_wrap(Writer *writer) {
    if (writer->column <= LONG_LINE)
        return;
    writer_put(writer, "\n");
    writer_put(writer, "   ");
}

Polynomial writer_expand(const Expression *nonlinear, const TermList *linear) {
    Products products;
    products_of(nonlinear, &products);
    Polynomial polynomial = products_expand(&products);
    products_free(&products);
    for (int t = 0; t < linear->count; t++)
        PUSH(polynomial.terms, linear->at[t]);
    terms_merge(&polynomial.terms);
    return polynomial;
}

TermList objective_terms(const Problem *problem, Level level) {
    TermList terms = {0};
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].cost[level] != 0)
            PUSH(terms, (Term){j, problem->variables.at[j].cost[level]});
    return terms;
}
