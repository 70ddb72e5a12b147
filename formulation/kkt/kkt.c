#include "formulation/kkt/kkt.h"

#include "base/numeric.h"
#include "relaxation/curves.h"

enum { TINY_NONZEROS = 200 };

typedef struct {
    Kkt *kkt;
    KktShape shape;
    SquaresForm form;
    LpData data[BLOCK_COUNT];
    int *dual_row; // by variable: its stationarity row, or -1
} Builder;

// An integer variable's bounds move inwards, unless they are whole but for rounding.
static LpColumn column_of(const Variable *variable, double cost) {
    LpColumn column = {variable->lower, variable->upper, cost, variable->integer};
    if (variable->integer) {
        column.lower = ceil(column.lower - LP_FEASIBILITY);
        column.upper = floor(column.upper + LP_FEASIBILITY);
    }
    return column;
}

// A logarithm, root or fractional power of an affine function keeps that from being negative.
static void add_domain_rows(LpData *data, const Expression *expression) {
    for (int n = 0; n < expression->count; n++) {
        const ExpressionNode *node = &expression->at[n];
        double exponent = node->operation == OP_POWER ? expression->at[node->right].constant : 0;
        if (node->operation != OP_LOG && node->operation != OP_SQRT && exponent == floor(exponent))
            continue;
        Summands inside = expression_summands(expression, node->left);
        if (!inside.parts.count)
            lp_data_add_row(data, inside.terms.at, inside.terms.count, -inside.constant, INFINITY);
        summands_free(&inside);
    }
}

static void add_spare_columns(Builder *builder, Block block) {
    for (int c = 0; c < builder->shape.spare_columns; c++)
        PUSH(builder->data[block].columns, (LpColumn){0, 1, 0, false});
    builder->kkt->columns[block] = builder->data[block].columns.count;
}

// A row that is left out keeps its place but binds nothing.
static void build_primal(Builder *builder) {
    Kkt *kkt = builder->kkt;
    const Problem *problem = kkt->problem;
    LpData *data = &builder->data[PRIMAL];
    for (int j = 0; j < problem->variables.count; j++) {
        double cost = kkt->kind == CLASS_GENERAL ? 0 : builder->form.linear[j];
        PUSH(data->columns, column_of(&problem->variables.at[j], cost));
        if (problem->variables.at[j].integer)
            PUSH(kkt->integers, j);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        kkt->nonlinear_rows |= row->nonlinear.count > 0;
        if (row->nonlinear.count || (row->level == LEADER && builder->shape.without_leader_rows))
            lp_data_add_row(data, NULL, 0, -INFINITY, INFINITY);
        else
            lp_data_add_row(data, row->terms.at, row->terms.count, row->lower, row->upper);
    }
    add_domain_rows(data, &problem->objective[LEADER].nonlinear);
    for (int i = 0; i < problem->rows.count; i++)
        add_domain_rows(data, &problem->rows.at[i].nonlinear);
    if (kkt->kind != CLASS_GENERAL)
        curves_add(kkt, data, &builder->form.squares);
    add_spare_columns(builder, PRIMAL);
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

static void scale_blocks(Builder *builder) {
    Kkt *kkt = builder->kkt;
    const Problem *problem = kkt->problem;
    double *follower_cost = NEW(double, kkt->columns[PRIMAL]), unused;
    for (int j = 0; j < problem->variables.count; j++)
        follower_cost[j] = builder->dual_row[j] < 0 ? 0 : problem->variables.at[j].cost[FOLLOWER];
    kkt->unit[PRIMAL] = lp_data_scale(&builder->data[PRIMAL], follower_cost, &kkt->cost_unit);
    kkt->unit[DUAL] = lp_data_scale(&builder->data[DUAL], NULL, &unused);
    curves_scale(kkt, &builder->data[PRIMAL]);
    scale_pairs(kkt);
    lp_data_keep_units(&builder->data[PRIMAL], kkt->unit[PRIMAL], kkt->cost_unit);
    lp_data_keep_units(&builder->data[DUAL], kkt->unit[DUAL], 1);
    builder->data[PRIMAL].strict = builder->data[DUAL].strict =
        greater(lp_data_spread(&builder->data[PRIMAL]), lp_data_spread(&builder->data[DUAL])) >
        (problem_size(problem).nonzeros <= TINY_NONZEROS ? LP_BENIGN_SPREAD_IF_TINY
                                                         : LP_BENIGN_SPREAD);
    free(follower_cost);
}

static bool interrupted(void *kkt) {
    return kkt_interrupted(kkt);
}

void kkt_build(Kkt *kkt, const Problem *problem, const Settings *settings, TaskHost *host,
               KktShape shape) {
    Builder builder = {.kkt = kkt,
                       .shape = shape,
                       .form = squares_form(problem),
                       .dual_row = NEW(int, problem->variables.count)};
    *kkt = (Kkt){.problem = problem,
                 .host = host,
                 .context = lp_context(settings, &host->report.counters),
                 .kind = shape.without_curves && builder.form.squares.count ? CLASS_GENERAL
                                                                            : builder.form.kind,
                 .cost_offset = builder.form.constant,
                 .point = NEW(double, problem->variables.count),
                 .ray = NEW(double, problem->variables.count)};
    kkt->context.interrupted = interrupted;
    kkt->context.owner = kkt;
    build_primal(&builder);
    build_dual(&builder);
    add_spare_columns(&builder, DUAL);
    for (int r = 0; r < shape.spare_rows; r++)
        lp_data_add_row(&builder.data[PRIMAL], NULL, 0, -INFINITY, INFINITY);
    scale_blocks(&builder);
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        kkt->variables[block] = kkt->columns[block] + builder.data[block].rows.count;
        kkt->costs[block] = NEW(double, kkt->variables[block]);
        kkt->lp[block] = lp_new(&builder.data[block], &kkt->context);
    }
    kkt->slacks = NEW(double, kkt->pairs.count);
    squares_form_free(&builder.form);
    free(builder.dual_row);
}

void kkt_free(Kkt *kkt) {
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        lp_free(kkt->lp[block]);
        free(kkt->unit[block]);
        free(kkt->costs[block]);
        free(kkt->witness[block]);
    }
    free(kkt->pairs.at);
    free(kkt->integers.at);
    free(kkt->curves.at);
    free(kkt->slacks);
    free(kkt->point);
    free(kkt->ray);
}
