// That format's presolve, down to its rounding, which decides the numbers. It must never change.
#include "migrate/numbering.h"

#include "base/numeric.h"
#include "model/origin.h"

#include <math.h>

enum { MOST_PASSES = 10, LOWER = 0, UPPER = 1 };

typedef struct {
    double bound[2];
    int origin[2];
    bool fixed;
} Column;

typedef struct {
    const Problem *problem;
    Column *columns;
    bool *dropped; // by row
    bool changed;
} Frozen;

static void fix(Frozen *frozen, int j, double value) {
    frozen->columns[j] = (Column){{value, value}, {NO_ORIGIN, NO_ORIGIN}, true};
    frozen->changed = true;
}

static bool becomes_bound(Frozen *frozen, int i, Term term, double rest) {
    const Row *row = &frozen->problem->rows.at[i];
    const Variable *variable = &frozen->problem->variables.at[term.variable];
    if (variable->integer || (variable->level == FOLLOWER && row->level == LEADER))
        return false;
    Column column = frozen->columns[term.variable];
    for (int side = LOWER; side <= UPPER; side++) {
        bool from_upper = side == (term.coefficient > 0);
        double bound = ((from_upper ? row->upper : row->lower) - rest) / term.coefficient;
        if (side == UPPER ? bound < column.bound[side] : bound > column.bound[side]) {
            column.bound[side] = bound;
            column.origin[side] = inequality_code(i, true, from_upper);
        }
    }
    if (column.bound[LOWER] > column.bound[UPPER] || column.bound[LOWER] == INFINITY ||
        column.bound[UPPER] == -INFINITY)
        return false;
    frozen->columns[term.variable] = column;
    return true;
}

static bool can_drop(Frozen *frozen, int i) {
    const Row *row = &frozen->problem->rows.at[i];
    double least = 0, most = 0, rest = 0;
    int open = 0;
    Term last = {0};
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        const Column *column = &frozen->columns[term.variable];
        double at_lower = term.coefficient * column->bound[LOWER],
               at_upper = term.coefficient * column->bound[UPPER];
        least += lesser(at_lower, at_upper);
        most += greater(at_lower, at_upper);
        rest += column->fixed ? at_lower : 0;
        open += !column->fixed;
        last = column->fixed ? last : term;
    }
    return (least >= row->lower && most <= row->upper) ||
           (open == 1 && becomes_bound(frozen, i, last, rest));
}

static void fix_monotone(Frozen *frozen) {
    const Problem *problem = frozen->problem;
    bool *held = NEW(bool, problem->variables.count);
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; row->level == FOLLOWER && !frozen->dropped[i] && t < row->terms.count;
             t++) {
            Term term = row->terms.at[t];
            bool falls = (follower_cost(problem, term.variable) > 0) == (term.coefficient > 0);
            held[term.variable] |= isfinite(falls ? row->lower : row->upper);
        }
    }
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        const double *ends = frozen->columns[j].bound;
        double cost = follower_cost(problem, j), bound = ends[cost > 0 ? LOWER : UPPER];
        bool pinned = ends[LOWER] == ends[UPPER] && (!variable->integer || bound == floor(bound));
        bool monotone =
            variable->level == FOLLOWER && cost != 0 && !held[j] && ends[LOWER] <= ends[UPPER];
        if (!frozen->columns[j].fixed && isfinite(bound) && (pinned || monotone))
            fix(frozen, j, bound);
    }
    free(held);
}

static void presolve(Frozen *frozen, const double *settled) {
    const Problem *problem = frozen->problem;
    for (int j = 0; settled && j < problem->variables.count; j++)
        if (!isnan(settled[j]))
            fix(frozen, j, settled[j]);
    for (int i = 0; settled && i < problem->rows.count; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        frozen->dropped[i] = terms->count && !isnan(settled[terms->at[0].variable]);
    }
    for (int pass = 0; pass < MOST_PASSES && frozen->changed; pass++) {
        frozen->changed = false;
        for (int i = 0; i < problem->rows.count; i++)
            if (!frozen->dropped[i] && can_drop(frozen, i))
                frozen->changed = frozen->dropped[i] = true;
        fix_monotone(frozen);
    }
}

static bool follower_moves(const Frozen *frozen, int j) {
    return frozen->problem->variables.at[j].level == FOLLOWER &&
           frozen->columns[j].bound[LOWER] < frozen->columns[j].bound[UPPER];
}

static void add_pairs_of_row(const Frozen *frozen, int i, Numbering *numbering) {
    const Row *row = &frozen->problem->rows.at[i];
    long double rest = 0;
    bool moves = false;
    for (int t = 0; t < row->terms.count; t++) {
        const Column *column = &frozen->columns[row->terms.at[t].variable];
        moves |= follower_moves(frozen, row->terms.at[t].variable);
        rest +=
            column->fixed ? (long double)row->terms.at[t].coefficient * column->bound[LOWER] : 0;
    }
    double sides[2] = {row->lower, row->upper};
    for (int side = LOWER; side <= UPPER; side++)
        sides[side] =
            fabsl(sides[side] - rest) <= 1e-15L * fabsl(rest) ? 0 : (double)(sides[side] - rest);
    for (int side = LOWER; side <= UPPER && moves && sides[LOWER] != sides[UPPER]; side++)
        if (isfinite(sides[side]))
            PUSH(numbering->pairs, inequality_code(i, true, side));
}

Numbering numbering_of(const Problem *problem, bool presolved, const double *settled) {
    Frozen frozen = {problem, NEW(Column, problem->variables.count), NEW(bool, problem->rows.count),
                     true};
    for (int j = 0; j < problem->variables.count; j++)
        frozen.columns[j] =
            (Column){{problem->variables.at[j].lower, problem->variables.at[j].upper},
                     {inequality_code(j, false, LOWER), inequality_code(j, false, UPPER)},
                     false};
    if (presolved)
        presolve(&frozen, settled);
    Numbering numbering = {0};
    for (int j = 0; j < problem->variables.count; j++) {
        if (!frozen.columns[j].fixed)
            PUSH(numbering.variables, j);
        for (int side = LOWER; side <= UPPER && follower_moves(&frozen, j); side++)
            if (isfinite(frozen.columns[j].bound[side]))
                PUSH(numbering.pairs, frozen.columns[j].origin[side]);
    }
    for (int i = 0; i < problem->rows.count; i++)
        if (!frozen.dropped[i] && problem->rows.at[i].level == FOLLOWER)
            add_pairs_of_row(&frozen, i, &numbering);
    free(frozen.columns);
    free(frozen.dropped);
    return numbering;
}

void numbering_free(Numbering *numbering) {
    free(numbering->pairs.at);
    free(numbering->variables.at);
}
