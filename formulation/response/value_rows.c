#include "formulation/response/value_rows.h"

#include "base/numeric.h"
#include "enum/tree/node.h"
#include "enum/tree/pseudocosts.h"
#include "relaxation/witness.h"

static TermList cost_terms(const Problem *problem, const FollowerBlock *block) {
    TermList terms = {0};
    for (int v = 0; v < block->variables.count; v++)
        if (follower_cost(problem, block->variables.at[v]) != 0)
            PUSH(terms,
                 (Term){block->variables.at[v], follower_cost(problem, block->variables.at[v])});
    return terms;
}

static void find_linking(ValueRow *row, const Structure *structure, int *last_block) {
    const ParametricLp *form = &row->at_worst.form;
    row->countable = true;
    for (int s = 0; s < form->sides.count; s++)
        for (int t = 0; t < form->sides.at[s].terms.count; t++) {
            int j = form->sides.at[s].terms.at[t].variable;
            if (last_block[j] != row->row + 1)
                PUSH(row->linking, j);
            last_block[j] = row->row + 1;
            row->countable &= structure->problem->variables.at[j].integer &&
                              isfinite(structure->upper[j] - structure->lower[j]);
        }
}

void value_rows_init(ValueRows *values, const Structure *structure, Problem *copy,
                     const Settings *settings, TaskHost *host) {
    int variables = copy->variables.count, *last_block = NEW(int, variables);
    *values = (ValueRows){structure, NEW(ValueRow, structure->blocks.count), 0,
                          COPY(double, structure->lower, variables),
                          COPY(double, structure->upper, variables)};
    for (int b = 0; b < structure->blocks.count; b++) {
        const FollowerBlock *block = &structure->blocks.at[b];
        TermList terms = cost_terms(copy, block);
        if (!terms.count)
            continue;
        ValueRow *row = &values->rows[values->count++];
        row->row = copy->rows.count;
        PUSH(copy->rows, (Row){.name = mem_string("the follower's cost"),
                               .lower = -INFINITY,
                               .upper = INFINITY,
                               .terms = terms});
        response_init_block(&row->at_worst, structure, block, settings, host);
        find_linking(row, structure, last_block);
        if (row->countable && row->linking.count)
            response_init_block(&row->at_solution, structure, block, settings, host);
    }
    free(last_block);
}

void value_rows_free(ValueRows *values) {
    for (int r = 0; r < values->count; r++) {
        response_free(&values->rows[r].at_worst);
        response_free(&values->rows[r].at_solution);
        free(values->rows[r].linking.at);
    }
    free(values->rows);
    free(values->lower);
    free(values->upper);
}

// How far the relaxation's solution is above that cost, relative to it.
static double regret(const Relaxation *relaxation, const ValueRow *row, double cost) {
    int k = relaxation->columns + row->row;
    if (relaxation->on_ray && lp_ray(relaxation->lp)[k] > LP_LEAST_ENTRY)
        return INFINITY;
    double scaled = cost / relaxation->unit[k];
    return (lp_values(relaxation->lp)[k] - scaled) / (1 + fabs(scaled));
}

static bool bound_cost(Search *search, const ValueRow *row, double cost) {
    Relaxation *relaxation = search->relaxation;
    int k = relaxation->columns + row->row;
    bool cuts =
        regret(relaxation, row, cost) > LEAST_REGRET && cost < relaxation_upper(relaxation, k);
    witness_check_cut(relaxation, &(LpRow){-INFINITY, cost / relaxation->unit[k],
                                           lp_data(relaxation->lp)->rows.at[row->row].terms});
    relaxation_tighten(relaxation, k, -INFINITY, cost);
    return cuts;
}

bool value_rows_tighten(ValueRows *values, Search *search, bool at_root) {
    const Indices *linking = &values->structure->linking;
    for (int n = 0; n < linking->count; n++) {
        values->lower[linking->at[n]] = relaxation_lower(search->relaxation, linking->at[n]);
        values->upper[linking->at[n]] = relaxation_upper(search->relaxation, linking->at[n]);
    }
    bool cut = false;
    for (int r = 0; r < values->count; r++) {
        ValueRow *row = &values->rows[r];
        if ((at_root || (row->countable && row->linking.count)) &&
            response_solve(&row->at_worst, values->lower, values->upper) == LP_OPTIMAL)
            cut |= bound_cost(search, row, response_value(&row->at_worst));
    }
    return cut;
}

// The child in which the side is tighter than at x comes first.
static Branch branch_at(const Side *side, Term term, const double *x) {
    int j = term.variable;
    if (side_tightens_with(side, term))
        return (Branch){{DECIDE_AT_LEAST, j, x[j] + 1}, {DECIDE_AT_MOST, j, x[j]}};
    return (Branch){{DECIDE_AT_MOST, j, x[j] - 1}, {DECIDE_AT_LEAST, j, x[j]}};
}

typedef struct {
    Branch branch;
    double score;
    int count;
} Threats;

// The variables that can still make the response infeasible.
static Threats find_threats(const ValueRows *values, const Search *search, const Response *response,
                            const double *x) {
    Threats threats = {.score = -1};
    for (int s = 0; s < response->form.sides.count; s++) {
        const Side *side = &response->form.sides.at[s];
        if (side_is_met(side, lp_values(response->lp),
                        response_limit(response, side, values->lower, values->upper)))
            continue;
        for (int t = 0; t < side->terms.count; t++) {
            Term term = side->terms.at[t];
            if (x[term.variable] ==
                (side_tightens_with(side, term) ? values->upper : values->lower)[term.variable])
                continue;
            Branch branch = branch_at(side, term, x);
            double score = pseudocosts_expect(search->relaxation, branch.first) *
                           pseudocosts_expect(search->relaxation, branch.second);
            threats.count++;
            if (score > threats.score)
                threats = (Threats){branch, score, threats.count};
        }
    }
    return threats;
}

Outcome value_rows_enforce(ValueRows *values, Search *search, const double *x) {
    Threats best = {.score = -1};
    bool cut = false;
    for (int r = 0; r < values->count; r++) {
        ValueRow *row = &values->rows[r];
        if (!row->at_solution.lp || response_solve(&row->at_solution, x, x) != LP_OPTIMAL)
            continue;
        double cost = response_value(&row->at_solution),
               excess = regret(search->relaxation, row, cost);
        if (excess <= LEAST_REGRET)
            continue;
        Threats threats = find_threats(values, search, &row->at_solution, x);
        if (!threats.count)
            cut |= bound_cost(search, row, cost);
        threats.score *= lesser(excess, 1) / threats.count;
        best = threats.count && threats.score > best.score ? threats : best;
    }
    return cut ? NODE_AGAIN : best.count ? split_on(search, best.branch) : NODE_OPEN;
}
