// Rows that are added, replaced and removed.
#include "lp/lp_private.h"

#include <assert.h>
#include <string.h>

static void renew_certifier(Lp *lp) {
    certifier_free(&lp->certifier);
    certifier_init(&lp->certifier, &lp->data, kernel_choose(lp->context->simd));
    lp->certifier.last_value = -INFINITY;
}

void lp_add_rows(Lp *lp, const LpRow *rows, int count) {
    if (!count)
        return;
    LpLevel *level = lp_own_level(lp);
    LpState *state = &level->state;
    int first = lp->variables;
    lp->variables += count;
    lp_fit_state(lp);
    for (int r = 0; r < count; r++) {
        const LpRow *row = &rows[r];
        lp_data_add_row(&lp->data, row->terms.at, row->terms.count, row->lower, row->upper);
        state->lower[first + r] = row->lower;
        state->upper[first + r] = row->upper;
        state->cost[first + r] = 0;
        state->value[first + r] = terms_value(&row->terms, state->value);
        level->crossed |= row->lower > row->upper;
    }
    level->status = LP_UNSOLVED;
    renew_certifier(lp);
    lp_drop_fallback(lp);
    lp->main.operations->rows_added(lp->main.self);
}

static void set_row(Lp *lp, int row, LpRow contents) {
    lp->data.rows.at[row] = contents;
    certifier_row_changed(&lp->certifier, row);
    lp_drop_fallback(lp);
}

void lp_replace_row(Lp *lp, int row, const TermList *terms, double lower, double upper) {
    LpLevel *level = lp_own_level(lp);
    int variable = lp->data.columns.count + row;
    assert(lp_is_basic(lp, variable));
    LpRow old = lp->data.rows.at[row];
    set_row(
        lp, row,
        (LpRow){lower, upper, {COPY(Term, terms->at, terms->count), terms->count, terms->count}});
    lp_write_bounds(lp, variable, lower, upper);
    level->state.value[variable] = terms_value(terms, level->state.value);
    level->status = LP_UNSOLVED;
    lp->main.operations->row_replaced(lp->main.self, row);
    if (lp->pushes)
        PUSH(lp->replaced, (ReplacedRow){row, old});
    else
        free(old.terms.at);
}

void lp_restore_rows(Lp *lp) {
    while (lp->replaced.count > lp->top->replaced) {
        ReplacedRow last = lp->replaced.at[--lp->replaced.count];
        free(lp->data.rows.at[last.row].terms.at);
        set_row(lp, last.row, last.old);
        lp->main.operations->row_restored(lp->main.self, last.row);
    }
    for (; lp->data.rows.count > lp->top->rows; lp->variables--)
        free(lp->data.rows.at[--lp->data.rows.count].terms.at);
    lp_drop_fallback(lp);
}

int *lp_renumbering(int columns, int rows, const bool *doomed) {
    int *renamed = NEW(int, columns + rows);
    for (int k = 0, kept = 0; k < columns + rows; k++)
        renamed[k] = k >= columns && doomed[k - columns] ? NO_VARIABLE : kept++;
    return renamed;
}

// Closes the gaps in the data, the state and the flags.
static void compact(Lp *lp, const bool *doomed, bool *basic) {
    LpState *state = &lp->top->state;
    int columns = lp->data.columns.count, kept = columns;
    for (int k = columns; k < lp->variables; k++) {
        if (doomed[k - columns]) {
            free(lp->data.rows.at[k - columns].terms.at);
            continue;
        }
        lp->data.rows.at[kept - columns] = lp->data.rows.at[k - columns];
        state->lower[kept] = state->lower[k];
        state->upper[kept] = state->upper[k];
        state->cost[kept] = state->cost[k];
        state->value[kept] = state->value[k];
        basic[kept++] = basic[k];
    }
    lp->variables = kept;
    lp->data.rows.count = kept - columns;
}

void lp_remove_rows(Lp *lp, const bool *doomed) {
    assert(!lp->pushes);
    LpLevel *level = lp->top;
    bool *basic = lp_basic_flags(lp, 0), any = false, binding = false;
    for (int i = 0, k = lp->data.columns.count; k < lp->variables; i++, k++) {
        any |= doomed[i];
        binding |= doomed[i] && (!basic[k] || level->state.cost[k] != 0);
    }
    if (any) {
        compact(lp, doomed, basic);
        renew_certifier(lp);
        lp_drop_fallback(lp);
        level->proven = -INFINITY;
        level->proof_is_new = false;
        level->informed &= !binding && !lp->glpk;
        level->status = level->informed && level->status == LP_OPTIMAL ? LP_OPTIMAL : LP_UNSOLVED;
    }
    if (binding) {
        lp_start_engine(lp);
        lp->main.operations->set_basis(lp->main.self, &level->state, basic, false);
    } else if (any) {
        lp->main.operations->rows_removed(lp->main.self, doomed);
    }
    free(basic);
}
