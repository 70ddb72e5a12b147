// Free MPS, and the tagged AUX form.
#include "io/writer.h"

#include <math.h>
#include <string.h>

static bool is_legal(const char *name) {
    return *name && !strpbrk(name, " \t") && !strchr("*@#$'", *name);
}

const NameRules MPS_NAMES = {is_legal, false};

static void put_rows(Writer *writer) {
    writer_put(writer, "ROWS\n N %s\n", writer->objective_name);
    for (int i = 0; i < writer->problem->rows.count; i++) {
        const Row *row = &writer->problem->rows.at[i];
        writer_put(writer, " %c %s\n",
                   row->lower == row->upper ? 'E'
                   : isfinite(row->lower)   ? 'G'
                                            : 'L',
                   writer->row_names[i]);
        if (writer->upper_names[i])
            writer_put(writer, " L %s\n", writer->upper_names[i]);
    }
}

// Each list holds a column's entries, with the row in place of the variable.
static TermList *columns_of(const Problem *problem) {
    TermList *columns = NEW(TermList, problem->variables.count);
    for (int i = 0; i < problem->rows.count; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        for (int t = 0; t < terms->count; t++)
            PUSH(columns[terms->at[t].variable], (Term){i, terms->at[t].coefficient});
    }
    return columns;
}

static void put_column(Writer *writer, int j, double cost, const TermList *entries) {
    const char *name = writer->variable_names[j];
    if (cost != 0 || !entries->count)
        writer_put(writer, " %s %s %s\n", name, writer->objective_name, numeral(cost).text);
    for (int t = 0; t < entries->count; t++) {
        int i = entries->at[t].variable;
        writer_put(writer, " %s %s %s\n", name, writer->row_names[i],
                   numeral(entries->at[t].coefficient).text);
        if (writer->upper_names[i])
            writer_put(writer, " %s %s %s\n", name, writer->upper_names[i],
                       numeral(entries->at[t].coefficient).text);
    }
}

static void put_columns(Writer *writer, const TermList *costs) {
    const Problem *problem = writer->problem;
    TermList *columns = columns_of(problem);
    bool in_integers = false;
    writer_put(writer, "COLUMNS\n");
    for (int j = 0, t = 0; j <= problem->variables.count; j++) {
        if (in_integers != (j < problem->variables.count && problem->variables.at[j].integer)) {
            writer_put(writer, " MARKER 'MARKER' '%s'\n", in_integers ? "INTEND" : "INTORG");
            in_integers = !in_integers;
        }
        if (j == problem->variables.count)
            break;
        put_column(writer, j,
                   t < costs->count && costs->at[t].variable == j ? costs->at[t++].coefficient : 0,
                   &columns[j]);
        free(columns[j].at);
    }
    free(columns);
}

// Sides that differ only in their last bit still need a range.
static double range_width(const Row *row) {
    double width = decimal_sum(row->upper, -row->lower);
    return width != 0 ? width : row->upper - row->lower;
}

static void put_sides(Writer *writer, double constant) {
    const Problem *problem = writer->problem;
    writer_put(writer, "RHS\n");
    if (constant != 0)
        writer_put(writer, " RHS %s %s\n", writer->objective_name, numeral(-constant).text);
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        double side = isfinite(row->lower) ? row->lower : fmin(row->upper, 1e30);
        if (side != 0)
            writer_put(writer, " RHS %s %s\n", writer->row_names[i], numeral(side).text);
        if (writer->upper_names[i])
            writer_put(writer, " RHS %s %s\n", writer->upper_names[i], numeral(row->upper).text);
    }
    for (int i = 0, written = 0; i < problem->rows.count; i++) {
        double width = range_width(&problem->rows.at[i]);
        if (isfinite(width) && width > 0)
            writer_put(writer, "%s RANGE %s %s\n", written++ ? "" : "RANGES\n",
                       writer->row_names[i], numeral(width).text);
    }
}

// Nothing is left to the defaults on which readers disagree.
static void put_bounds(Writer *writer, int j) {
    const Variable *variable = &writer->problem->variables.at[j];
    const char *name = writer->variable_names[j];
    if (isinf(variable->lower))
        writer_put(writer, " %s BOUND %s\n", isinf(variable->upper) ? "FR" : "MI", name);
    else if (variable->lower != 0 || variable->upper < 0)
        writer_put(writer, " LO BOUND %s %s\n", name, numeral(variable->lower).text);
    if (isfinite(variable->upper))
        writer_put(writer, " UP BOUND %s %s\n", name, numeral(variable->upper).text);
    else if (variable->integer && isfinite(variable->lower))
        writer_put(writer, " PL BOUND %s\n", name);
}

void write_mps(Writer *writer) {
    const Problem *problem = writer->problem;
    const Objective *objective = &problem->objective;
    TermList costs = objective_terms(problem, LEADER);
    Polynomial expanded = writer_expand(&objective->nonlinear, &costs);
    writer_put(writer, "NAME %s\n", problem->name);
    if (objective->sense == MAXIMIZE)
        writer_put(writer, "OBJSENSE\n MAX\n");
    put_rows(writer);
    put_columns(writer, &expanded.terms);
    put_sides(writer, decimal_sum(objective->constant, expanded.constant));
    writer_put(writer, "BOUNDS\n");
    for (int j = 0; j < problem->variables.count; j++)
        put_bounds(writer, j);
    for (int m = 0; m < expanded.monomials.count; m++) {
        Monomial monomial = expanded.monomials.at[m];
        writer_put(
            writer, "%s %s %s %s\n", m ? "" : "QUADOBJ\n", writer->variable_names[monomial.first],
            writer->variable_names[monomial.second],
            numeral((monomial.first == monomial.second ? 2 : 1) * monomial.coefficient).text);
    }
    writer_put(writer, "ENDATA\n");
    polynomial_free(&expanded);
    free(costs.at);
}

void write_aux(Writer *writer, const char *model_tag, const char *model_file) {
    const Problem *problem = writer->problem;
    ProblemSize size = problem_size(problem);
    for (int i = 0; i < problem->rows.count; i++)
        size.rows[problem->rows.at[i].level] += writer->upper_names[i] != NULL;
    writer_put(writer, "@NUMVARS\n%d\n@NUMCONSTRS\n%d\n", size.variables[FOLLOWER],
               size.rows[FOLLOWER]);
    if (level_objective(problem, FOLLOWER)->sense == MAXIMIZE)
        writer_put(writer, "@OBJSENSE\nMAX\n");
    writer_put(writer, "@VARSBEGIN\n");
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].level == FOLLOWER)
            writer_put(writer, "%s %s\n", writer->variable_names[j],
                       numeral(problem->variables.at[j].cost[FOLLOWER]).text);
    writer_put(writer, "@VARSEND\n@CONSTRSBEGIN\n");
    for (int i = 0; i < problem->rows.count; i++) {
        if (problem->rows.at[i].level == FOLLOWER)
            writer_put(writer, "%s\n", writer->row_names[i]);
        if (problem->rows.at[i].level == FOLLOWER && writer->upper_names[i])
            writer_put(writer, "%s\n", writer->upper_names[i]);
    }
    writer_put(writer, "@CONSTRSEND\n@NAME\n%s\n%s\n%s\n", problem->name, model_tag, model_file);
}
