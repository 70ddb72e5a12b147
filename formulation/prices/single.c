#include "formulation/prices/single.h"

#include "model/origin.h"
#include "model/switches.h"

#include <assert.h>
#include <math.h>

int single_add_column(Single *single, double lower, double upper) {
    PUSH(single->problem->variables, (Variable){.name = mem_string("an added column"),
                                                .lower = lower,
                                                .upper = upper,
                                                .origin = origin_stored(NO_ORIGIN)});
    return single->problem->variables.count - 1;
}

int single_add_row(Single *single, TermList terms, double lower, double upper) {
    terms_merge(&terms);
    PUSH(single->problem->rows,
         (Row){.name = mem_string("an added row"), .lower = lower, .upper = upper, .terms = terms});
    return single->problem->rows.count - 1;
}

static Player *list_players(const Problem *problem) {
    Player *players = NEW(Player, problem->followers.count);
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].level == FOLLOWER)
            PUSH(players[problem->variables.at[j].follower].variables, j);
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == FOLLOWER)
            PUSH(players[problem->rows.at[i].follower].rows, i);
    return players;
}

static bool *find_seen(const Single *single) {
    const Problem *problem = single->source;
    bool *seen = NEW(bool, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        for (int t = 0; t < single->slopes[j].terms.count; t++)
            seen[single->slopes[j].terms.at[t].variable] = true;
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; row->level == FOLLOWER && t < row->terms.count; t++)
            seen[row->terms.at[t].variable] = true;
    }
    return seen;
}

static bool is_kept(const Single *single, Level level, int follower) {
    return level == LEADER || single->players[follower].treatment == BY_CONDITIONS;
}

static void copy_variables(Single *single) {
    for (int j = 0; j < single->source->variables.count; j++) {
        const Variable *from = &single->source->variables.at[j];
        bool kept = is_kept(single, from->level, from->follower);
        single->column_of[j] = kept ? single->problem->variables.count : NO_COLUMN;
        if (kept)
            PUSH(single->problem->variables,
                 (Variable){.name = mem_string(from->name),
                            .integer = from->integer,
                            .lower = from->lower,
                            .upper = from->upper,
                            .origin = origin_stored(j),
                            .side_origin = {origin_stored(inequality_code(j, false, false)),
                                            origin_stored(inequality_code(j, false, true))}});
    }
}

static void copy_rows(Single *single) {
    for (int i = 0; i < single->source->rows.count; i++) {
        const Row *from = &single->source->rows.at[i];
        assert(!from->nonlinear.count);
        if (!is_kept(single, from->level, from->follower))
            continue;
        Row row = {.name = mem_string(from->name),
                   .lower = from->lower,
                   .upper = from->upper,
                   .side_origin = {origin_stored(inequality_code(i, true, false)),
                                   origin_stored(inequality_code(i, true, true))}};
        for (int t = 0; t < from->terms.count; t++) {
            Term term = from->terms.at[t];
            assert(single->column_of[term.variable] != NO_COLUMN);
            PUSH(row.terms, (Term){single->column_of[term.variable], term.coefficient});
        }
        single->row_of[i] = single->problem->rows.count;
        PUSH(single->problem->rows, row);
    }
}

// The terms of a follower that is left out come back through its treatment.
static void copy_objective(Single *single, const Polynomial *from) {
    const int *column_of = single->column_of;
    single->objective.constant = from->constant;
    for (int t = 0; t < from->terms.count; t++)
        if (column_of[from->terms.at[t].variable] != NO_COLUMN)
            PUSH(single->objective.terms,
                 (Term){column_of[from->terms.at[t].variable], from->terms.at[t].coefficient});
    for (int m = 0; m < from->monomials.count; m++) {
        Monomial at = from->monomials.at[m];
        if (column_of[at.first] != NO_COLUMN && column_of[at.second] != NO_COLUMN)
            PUSH(single->objective.monomials,
                 (Monomial){column_of[at.first], column_of[at.second], at.coefficient});
    }
}

static void add_followers(Single *single) {
    const Problem *source = single->source;
    int *dual_of = NEW(int, source->rows.count);
    for (int j = 0; j < source->variables.count; j++)
        if (source->variables.at[j].is_dual)
            dual_of[source->variables.at[j].dual_row] = single->column_of[j] + 1;
    for (int f = 0; f < source->followers.count; f++) {
        PUSH(single->first_identity, single->identities.count);
        if (single->players[f].treatment != BY_ROUTES)
            add_conditions(single, f, dual_of);
    }
    PUSH(single->first_identity, single->identities.count);
    free(dual_of);
    add_route_choices(single);
}

static void set_objective(Single *single) {
    Problem *problem = single->problem;
    const Polynomial *objective = &single->objective;
    problem->objective.constant = objective->constant;
    for (int t = 0; t < objective->terms.count; t++)
        problem->variables.at[objective->terms.at[t].variable].cost[LEADER] =
            objective->terms.at[t].coefficient;
    for (int m = 0; m < objective->monomials.count; m++) {
        Monomial at = objective->monomials.at[m];
        expression_add_product(&problem->objective.nonlinear, at.coefficient, at.first, at.second);
    }
}

Single single_new(const Problem *problem) {
    Single single = {.source = problem, .problem = problem_new("")};
    if (problem_size(problem).nonlinear_rows)
        single.source = single.lifted = problem_without_switches(problem, NULL);
    const Problem *source = single.source;
    Polynomial objective = leader_polynomial(source);
    single.slopes = follower_gradients(source);
    single.leader_slopes = polynomial_gradient(&objective, source->variables.count);
    single.players = list_players(source);
    single.column_of = NEW(int, source->variables.count);
    single.row_of = NEW(int, source->rows.count);
    single.seen = find_seen(&single);
    choose_treatments(&single);
    copy_variables(&single);
    copy_rows(&single);
    copy_objective(&single, &objective);
    polynomial_free(&objective);
    add_followers(&single);
    linearise_objective(&single);
    single.box = implied_box(single.problem);
    gather_endless_factors(&single);
    add_objective_products(&single);
    add_duality_rows(&single);
    terms_merge(&single.objective.terms);
    set_objective(&single);
    return single;
}

void single_free(Single *single) {
    for (int f = 0; f < single->source->followers.count; f++) {
        free(single->players[f].variables.at);
        free(single->players[f].rows.at);
        routes_free(&single->players[f]);
    }
    for (int k = 0; k < single->identities.count; k++)
        polynomial_free(&single->identities.at[k]);
    affines_free(single->slopes, single->source->variables.count);
    affines_free(single->leader_slopes, single->source->variables.count);
    polynomial_free(&single->objective);
    free(single->identities.at);
    free(single->first_identity.at);
    free(single->players);
    free(single->entangled);
    free(single->column_of);
    free(single->row_of);
    free(single->seen);
    free(single->used_of);
    free(single->pairs.at);
    free(single->box);
    free(single->products.at);
    problem_free(single->problem);
    problem_free(single->lifted);
}
