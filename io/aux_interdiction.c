// The interdiction form of an AUX file.
#include "io/aux.h"

#include <math.h>

static bool check_form(Text *text, const Aux *aux, const Problem *model) {
    const AuxWords *costs = &aux->interdiction_costs;
    text->line = costs->count ? costs->at[costs->count - 1].line : aux->budget.line;
    if (!aux->budget.word)
        return TEXT_FAIL(text, "the interdiction costs IC lack their budget IB");
    if (costs->count != model->variables.count)
        return TEXT_FAIL(text, "there are %d interdiction costs IC for the model's %d columns",
                         costs->count, model->variables.count);
    if (model->objective.nonlinear.count)
        return TEXT_FAIL(text, "the interdiction form needs a linear objective");
    for (int j = 0; j < model->variables.count; j++)
        if (isinf(model->variables.at[j].upper))
            return FAIL_INPUT(text->error, model->path, model->variables.at[j].line,
                              "'%s' needs an upper bound to be interdicted",
                              model->variables.at[j].name);
    return true;
}

static bool add_variables(Text *text, const Draft *old, Draft *draft) {
    const Problem *model = old->problem;
    bool added = true;
    for (int j = 0; added && j < model->variables.count; j++) {
        char *name =
            unused_name(&old->variables, mem_format("interdict_%s", model->variables.at[j].name));
        added = draft_add_variable(draft, text, name, (Variable){.integer = true, .upper = 1});
        free(name);
    }
    for (int j = 0; added && j < model->variables.count; j++) {
        Variable variable = model->variables.at[j];
        variable.cost[LEADER] = 0 - variable.cost[LEADER];
        text->line = variable.line;
        added = draft_add_variable(draft, text, variable.name, variable);
    }
    return added;
}

static bool add_new_row(const Text *text, const Draft *old, Draft *draft, char *wish, Row row) {
    char *name = unused_name(&old->rows, wish);
    bool added = draft_add_row(draft, text, name, row);
    free(name);
    return added;
}

static bool add_budget(Text *text, const Aux *aux, const Draft *old, Draft *draft) {
    Row row = {.lower = -INFINITY};
    text->line = aux->budget.line;
    if (!text_coefficient(text, aux->budget.word, &row.upper) ||
        !add_new_row(text, old, draft, mem_string("budget"), row))
        return false;
    for (int j = 0; j < aux->interdiction_costs.count; j++) {
        double cost;
        text->line = aux->interdiction_costs.at[j].line;
        if (!text_coefficient(text, aux->interdiction_costs.at[j].word, &cost))
            return false;
        if (cost != 0)
            PUSH(draft->problem->rows.at[0].terms, (Term){j, cost});
    }
    return true;
}

static bool add_follower_rows(const Text *text, Draft *old, Draft *draft) {
    Problem *model = old->problem;
    int count = model->variables.count;
    bool added = true;
    for (int i = 0; added && i < model->rows.count; i++) {
        Row row = model->rows.at[i];
        model->rows.at[i].terms = (TermList){0};
        model->rows.at[i].nonlinear = (Expression){0};
        for (int t = 0; t < row.terms.count; t++)
            row.terms.at[t].variable += count;
        for (int n = 0; n < row.nonlinear.count; n++)
            if (row.nonlinear.at[n].operation == OP_VARIABLE)
                row.nonlinear.at[n].variable += count;
        added = draft_add_row(draft, text, row.name, row);
    }
    for (int j = 0; added && j < count; j++) {
        const Variable *variable = &model->variables.at[j];
        Row row = {.lower = -INFINITY, .upper = variable->upper};
        if (variable->upper != 0)
            PUSH(row.terms, (Term){j, variable->upper});
        PUSH(row.terms, (Term){count + j, 1});
        added = add_new_row(text, old, draft, mem_format("link_%s", variable->name), row);
    }
    return added;
}

bool aux_expand_interdiction(Text *text, const Aux *aux, Draft *draft) {
    if (!check_form(text, aux, draft->problem))
        return false;
    Draft old = *draft;
    *draft = draft_new(old.problem->path);
    Objective *objective = &draft->problem->objective;
    objective->sense = old.problem->objective.sense;
    objective->constant = 0 - old.problem->objective.constant;
    bool expanded = add_variables(text, &old, draft) && add_budget(text, aux, &old, draft) &&
                    add_follower_rows(text, &old, draft);
    draft_finish(&old, false);
    return expanded;
}
