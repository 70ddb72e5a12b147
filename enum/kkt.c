#include "enum/kkt.h"

#include <math.h>

typedef struct {
    Kkt *kkt;
    LpData data[BLOCK_COUNT];
    int *dual_row; // by variable: its stationarity row, or -1
} Builder;

// An integer variable's bounds move inwards, unless they are whole but for rounding.
static LpColumn column_of(const Variable *variable, Sense sense) {
    LpColumn column = {variable->lower, variable->upper, sense * variable->cost[LEADER],
                       variable->integer};
    if (variable->integer) {
        column.lower = ceil(column.lower - LP_FEASIBILITY);
        column.upper = floor(column.upper + LP_FEASIBILITY);
    }
    return column;
}

// A nonlinear row keeps its place but binds nothing.
static void build_primal(Builder *builder) {
    const Problem *problem = builder->kkt->problem;
    LpData *data = &builder->data[PRIMAL];
    for (int j = 0; j < problem->variables.count; j++) {
        PUSH(data->columns, column_of(&problem->variables.at[j], problem->objective[LEADER].sense));
        if (problem->variables.at[j].integer)
            PUSH(builder->kkt->integers, j);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        if (row->nonlinear.count)
            lp_data_add_row(data, NULL, 0, -INFINITY, INFINITY);
        else
            lp_data_add_row(data, row->terms.at, row->terms.count, row->lower, row->upper);
    }
}

// Until the dual block's columns are all known, its row r goes by the number ~r.
static void add_pair(Kkt *kkt, Slack primal, Slack dual) {
    int last = kkt->pairs.count - 1;
    bool twin = last >= 0 && kkt->pairs.at[last].slack[PRIMAL].variable == primal.variable;
    PUSH(kkt->pairs, (Pair){{primal, dual}, 1, twin ? last : NO_PAIR});
    if (twin)
        kkt->pairs.at[last].opposite = last + 1;
}

static int add_multiplier(Builder *builder, const TermList *terms, double side, double lower) {
    LpData *dual = &builder->data[DUAL];
    int column = dual->columns.count;
    PUSH(dual->columns, (LpColumn){lower, INFINITY, 0, false});
    for (int t = 0; t < terms->count; t++) {
        int row = builder->dual_row[terms->at[t].variable];
        if (row >= 0)
            PUSH(dual->rows.at[row].terms, (Term){column, -side * terms->at[t].coefficient});
    }
    return column;
}

static void add_inequality(Builder *builder, const TermList *terms, Slack primal) {
    if (isfinite(primal.bound))
        add_pair(builder->kkt, primal,
                 (Slack){add_multiplier(builder, terms, primal.side, 0), 0, 1});
}

// The row's activity is the variable's reduced cost less its cost. So the row's own slack serves
// as the multiplier of one bound, and only a second bound needs a column.
static void add_stationarity(Builder *builder, int j) {
    const Problem *problem = builder->kkt->problem;
    const Variable *y = &problem->variables.at[j];
    double level = -problem->objective[FOLLOWER].sense * y->cost[FOLLOWER];
    bool has_lower = isfinite(y->lower), only_upper = !has_lower && isfinite(y->upper);
    int row = builder->dual_row[j] =
        lp_data_add_row(&builder->data[DUAL], NULL, 0, only_upper ? -INFINITY : level,
                        has_lower ? INFINITY : level);
    if (only_upper)
        add_pair(builder->kkt, (Slack){j, y->upper, -1}, (Slack){~row, level, -1});
    if (!has_lower)
        return;
    add_pair(builder->kkt, (Slack){j, y->lower, 1}, (Slack){~row, level, 1});
    add_inequality(builder, &(TermList){&(Term){j, 1}, 1, 1}, (Slack){j, y->upper, -1});
}

static bool follower_can_move(const Builder *builder, const Row *row) {
    for (int t = 0; row->level == FOLLOWER && t < row->terms.count; t++)
        if (builder->dual_row[row->terms.at[t].variable] >= 0)
            return true;
    return false;
}

static void build_dual(Builder *builder) {
    const Problem *problem = builder->kkt->problem;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        builder->dual_row[j] = -1;
        if (variable->level == FOLLOWER && variable->lower < variable->upper)
            add_stationarity(builder, j);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        if (!follower_can_move(builder, row))
            continue;
        if (row->lower == row->upper) {
            add_multiplier(builder, &row->terms, 1, -INFINITY);
            continue;
        }
        add_inequality(builder, &row->terms, (Slack){problem->variables.count + i, row->lower, 1});
        add_inequality(builder, &row->terms, (Slack){problem->variables.count + i, row->upper, -1});
    }
}

static void scale_pairs(Kkt *kkt, const double *dual_unit, int dual_columns) {
    double *weights = NEW(double, kkt->pairs.count);
    for (int p = 0; p < kkt->pairs.count; p++) {
        Slack *primal = &kkt->pairs.at[p].slack[PRIMAL], *dual = &kkt->pairs.at[p].slack[DUAL];
        if (dual->variable < 0)
            dual->variable = dual_columns + ~dual->variable;
        primal->bound /= kkt->unit[primal->variable];
        dual->bound /= dual_unit[dual->variable];
        weights[p] = kkt->unit[primal->variable] * dual_unit[dual->variable];
    }
    double typical = typical_magnitude(weights, kkt->pairs.count);
    for (int p = 0; p < kkt->pairs.count; p++)
        kkt->pairs.at[p].weight = weights[p] / typical;
    free(weights);
}

static void scale_blocks(Builder *builder) {
    Kkt *kkt = builder->kkt;
    const Problem *problem = kkt->problem;
    double *follower_cost = NEW(double, problem->variables.count), unused;
    for (int j = 0; j < problem->variables.count; j++)
        follower_cost[j] = builder->dual_row[j] < 0 ? 0 : problem->variables.at[j].cost[FOLLOWER];
    kkt->unit = lp_data_scale(&builder->data[PRIMAL], follower_cost, &kkt->cost_unit);
    double *dual_unit = lp_data_scale(&builder->data[DUAL], NULL, &unused);
    scale_pairs(kkt, dual_unit, builder->data[DUAL].columns.count);
    free(dual_unit);
    free(follower_cost);
}

void kkt_build(Kkt *kkt, const Problem *problem, const LpContext *context) {
    const Objective *leader = &problem->objective[LEADER];
    *kkt = (Kkt){.problem = problem, .cost_offset = leader->sense * leader->constant};
    Builder builder = {.kkt = kkt, .dual_row = NEW(int, problem->variables.count)};
    build_primal(&builder);
    build_dual(&builder);
    scale_blocks(&builder);
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        kkt->variables[block] = builder.data[block].columns.count + builder.data[block].rows.count;
        kkt->lp[block] = lp_new(&builder.data[block], context);
    }
    free(builder.dual_row);
}

void kkt_free(Kkt *kkt) {
    lp_free(kkt->lp[PRIMAL]);
    lp_free(kkt->lp[DUAL]);
    free(kkt->unit);
    free(kkt->pairs.at);
    free(kkt->integers.at);
}
