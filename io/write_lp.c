// CPLEX LP format.
#include "io/lp_lexer.h"
#include "io/writer.h"

#include <math.h>
#include <string.h>

enum { LONGEST_NAME = 255 };

static bool is_legal(const char *name) {
    return *name && strlen(name) <= LONGEST_NAME && !strpbrk(name, " \t+-*^[]:<>=\\") &&
           !strchr("0123456789./@#", *name) && !strstr(name, "≤") && !strstr(name, "≥") &&
           !lp_is_reserved(name);
}

const NameRules LP_NAMES = {is_legal, true};

static void put_coefficient(Writer *writer, double value) {
    writer_wrap(writer);
    writer_put(writer, " %c %s", value < 0 ? '-' : '+', numeral(fabs(value)).text);
}

static void put_term(Writer *writer, Term term) {
    put_coefficient(writer, term.coefficient);
    writer_put(writer, " %s", writer->variable_names[term.variable]);
}

static void put_monomials(Writer *writer, const Polynomial *polynomial, bool halved) {
    if (!polynomial->monomials.count)
        return;
    writer_put(writer, " + [");
    for (int m = 0; m < polynomial->monomials.count; m++) {
        Monomial monomial = polynomial->monomials.at[m];
        put_term(writer, (Term){monomial.first, (halved ? 2 : 1) * monomial.coefficient});
        if (monomial.first == monomial.second)
            writer_put(writer, "^2");
        else
            writer_put(writer, " * %s", writer->variable_names[monomial.second]);
    }
    writer_put(writer, " ]%s", halved ? " / 2" : "");
}

// Every variable is listed, since the order of first mention is the order of the columns.
static void put_objective(Writer *writer) {
    const Objective *objective = &writer->problem->objective;
    TermList costs = objective_terms(writer->problem, LEADER);
    Polynomial expanded = writer_expand(&objective->nonlinear, &costs);
    writer_put(writer, "%s\n", objective->sense == MINIMIZE ? "Minimize" : "Maximize");
    writer_put(writer, " %s:", writer->objective_name);
    for (int j = 0, t = 0; j < writer->problem->variables.count; j++) {
        bool listed = t < expanded.terms.count && expanded.terms.at[t].variable == j;
        put_term(writer, listed ? expanded.terms.at[t++] : (Term){j, 0});
    }
    put_monomials(writer, &expanded, true);
    double constant = decimal_sum(objective->constant, expanded.constant);
    if (constant != 0)
        put_coefficient(writer, constant);
    writer_put(writer, "\n");
    polynomial_free(&expanded);
    free(costs.at);
}

static void put_row(Writer *writer, const Row *row, const char *name, const char *relation,
                    double side) {
    Polynomial expanded = writer_expand(&row->nonlinear, &row->terms);
    writer_put(writer, " %s:", name);
    for (int t = 0; t < expanded.terms.count; t++)
        put_term(writer, expanded.terms.at[t]);
    if (!expanded.terms.count && writer->problem->variables.count)
        put_term(writer, (Term){0, 0});
    put_monomials(writer, &expanded, false);
    writer_put(writer, " %s %s\n", relation,
               numeral(fmin(decimal_sum(side, -expanded.constant), 1e30)).text);
    polynomial_free(&expanded);
}

static void put_rows(Writer *writer) {
    writer_put(writer, "Subject To\n");
    for (int i = 0; i < writer->problem->rows.count; i++) {
        const Row *row = &writer->problem->rows.at[i];
        if (isfinite(row->lower))
            put_row(writer, row, writer->row_names[i],
                    row->lower == row->upper ? "=" : ">=", row->lower);
        if (isinf(row->lower) || writer->upper_names[i])
            put_row(writer, row,
                    writer->upper_names[i] ? writer->upper_names[i] : writer->row_names[i],
                    "<=", row->upper);
    }
}

static void put_variables(Writer *writer) {
    const Problem *problem = writer->problem;
    writer_put(writer, "Bounds\n");
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->lower != 0 || isfinite(variable->upper))
            writer_put(writer, " %s <= %s <= %s%s\n", numeral(variable->lower).text,
                       writer->variable_names[j], isinf(variable->upper) ? "+" : "",
                       numeral(variable->upper).text);
    }
    for (int j = 0, written = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].integer)
            writer_put(writer, "%s %s\n", written++ ? "" : "General\n", writer->variable_names[j]);
}

void write_lp(Writer *writer, const SosPairs *sets) {
    put_objective(writer);
    put_rows(writer);
    put_variables(writer);
    for (int s = 0; s < sets->count; s++)
        writer_put(writer, "%s pair%d: S1:: %s:1 %s:2\n", s ? "" : "SOS\n", s + 1,
                   writer->variable_names[sets->at[s].first],
                   writer->variable_names[sets->at[s].second]);
    writer_put(writer, "End\n");
}
