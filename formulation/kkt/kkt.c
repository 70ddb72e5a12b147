#include "formulation/kkt/kkt.h"

#include "formulation/kkt/confirm.h"

typedef struct {
    Kkt *kkt;
    LpData dual;
    int *dual_row; // by variable: its stationarity row, or -1
} Builder;

// Until the dual block's columns are all known, its row r goes by the number ~r.
static void add_pair(Kkt *kkt, Slack primal, Slack dual) {
    int last = kkt->pairs.count - 1;
    bool twin = last >= 0 && kkt->pairs.at[last].slack[PRIMAL].variable == primal.variable;
    PUSH(kkt->pairs, (Pair){{primal, dual}, 1, twin ? last : NO_PAIR});
    if (twin)
        kkt->pairs.at[last].opposite = last + 1;
}

static int add_multiplier(Builder *builder, const TermList *terms, double side, double lower) {
    LpData *dual = &builder->dual;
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
    double level = -follower_cost(problem, j);
    bool has_lower = isfinite(y->lower), only_upper = !has_lower && isfinite(y->upper);
    int row = builder->dual_row[j] = lp_data_add_row(
        &builder->dual, NULL, 0, only_upper ? -INFINITY : level, has_lower ? INFINITY : level);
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
        add_inequality(builder, &row->terms,
                       (Slack){builder->kkt->columns[PRIMAL] + i, row->lower, 1});
        add_inequality(builder, &row->terms,
                       (Slack){builder->kkt->columns[PRIMAL] + i, row->upper, -1});
    }
}

static void scale_pairs(Kkt *kkt) {
    double *weights = NEW(double, kkt->pairs.count);
    for (int p = 0; p < kkt->pairs.count; p++) {
        Slack *primal = &kkt->pairs.at[p].slack[PRIMAL], *dual = &kkt->pairs.at[p].slack[DUAL];
        if (dual->variable < 0)
            dual->variable = kkt->columns[DUAL] + ~dual->variable;
        primal->bound /= kkt->unit[PRIMAL][primal->variable];
        dual->bound /= kkt->unit[DUAL][dual->variable];
        weights[p] = kkt->unit[PRIMAL][primal->variable] * kkt->unit[DUAL][dual->variable];
    }
    double typical = typical_magnitude(weights, kkt->pairs.count);
    for (int p = 0; p < kkt->pairs.count; p++)
        kkt->pairs.at[p].weight = weights[p] / typical;
    free(weights);
}

static void build_primal(Kkt *kkt, const Settings *settings, RelaxationShape shape) {
    const Problem *problem = kkt->problem;
    double *costs = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->level == FOLLOWER && variable->lower < variable->upper)
            costs[j] = variable->cost[FOLLOWER];
    }
    relaxation_init(&kkt->primal, problem, settings, kkt->host, shape, costs);
    free(costs);
    kkt->primal.hooks = (PointHooks){.self = kkt, .confirm = kkt_offer_confirmed};
    kkt->lp[PRIMAL] = kkt->primal.lp;
    kkt->columns[PRIMAL] = kkt->primal.columns;
    kkt->unit[PRIMAL] = kkt->primal.unit;
}

// A tolerance in one block is a leak in the other, so both are strict or neither is.
static void finish_dual(Kkt *kkt, LpData *dual) {
    double unused;
    kkt->columns[DUAL] = dual->columns.count;
    kkt->unit[DUAL] = lp_data_scale(dual, NULL, &unused);
    lp_data_keep_units(dual, kkt->unit[DUAL], 1);
    dual->strict = lp_is_strict(kkt->lp[PRIMAL]) || relaxation_needs_care(&kkt->primal, dual);
    if (dual->strict)
        lp_be_strict(kkt->lp[PRIMAL]);
    kkt->lp[DUAL] = lp_new(dual, &kkt->primal.context);
    kkt->dual_costs = NEW(double, lp_variables(kkt->lp[DUAL]));
}

void kkt_build(Kkt *kkt, const Problem *problem, const Settings *settings, TaskHost *host,
               RelaxationShape shape) {
    *kkt = (Kkt){.problem = problem, .host = host};
    build_primal(kkt, settings, shape);
    Builder builder = {.kkt = kkt, .dual_row = NEW(int, problem->variables.count)};
    build_dual(&builder);
    for (int c = 0; c < shape.spare_columns; c++)
        PUSH(builder.dual.columns, (LpColumn){0, 1, 0, false});
    finish_dual(kkt, &builder.dual);
    scale_pairs(kkt);
    for (int p = 0; p < kkt->pairs.count; p++)
        PUSH(kkt->primal.inequalities, kkt->pairs.at[p].slack[PRIMAL]);
    kkt->slacks = NEW(double, kkt->pairs.count);
    free(builder.dual_row);
}

void kkt_free(Kkt *kkt) {
    lp_free(kkt->lp[DUAL]);
    relaxation_free(&kkt->primal);
    free(kkt->unit[DUAL]);
    free(kkt->dual_costs);
    free(kkt->pairs.at);
    free(kkt->slacks);
}
