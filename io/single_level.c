// The KKT reformulation for other solvers. Each of the follower's inequalities gets a slack and a
// multiplier, and the two form an SOS1 set. Names that clash are mended by the writer.
#include "io/writer.h"
#include "model/gradient.h"
#include "model/switches.h"

#include <math.h>

typedef struct {
    const Problem *source;
    Problem *model;
    SosPairs *sets;
    TermList *stationarity; // by the source's variable
    int follower;           // whose conditions are being added
    TermList *signed_sum;   // by the source's row: its multipliers, as those of a lower bound
    int row;                // whose multipliers are being added, or -1 for bounds
} Reformulation;

static int add_variable(Problem *model, const char *prefix, const char *name, double lower) {
    PUSH(model->variables,
         (Variable){.name = mem_format("%s%s", prefix, name), .lower = lower, .upper = INFINITY});
    return model->variables.count - 1;
}

static Row *add_row(Problem *model, const char *prefix, const char *name, const TermList *terms,
                    double lower, double upper) {
    PUSH(model->rows,
         (Row){.name = mem_format("%s%s", prefix, name),
               .lower = lower,
               .upper = upper,
               .terms = {COPY(Term, terms->at, terms->count), terms->count, terms->count}});
    return &model->rows.at[model->rows.count - 1];
}

static int add_multiplier(Reformulation *kkt, const char *prefix, const char *name,
                          const TermList *terms, double side, double lower) {
    int multiplier = add_variable(kkt->model, prefix, name, lower);
    for (int t = 0; t < terms->count; t++)
        if (follower_owns(&kkt->source->variables.at[terms->at[t].variable], kkt->follower))
            PUSH(kkt->stationarity[terms->at[t].variable],
                 (Term){multiplier, side * terms->at[t].coefficient});
    if (kkt->row >= 0 && row_is_felt(kkt->source, &kkt->source->rows.at[kkt->row]))
        PUSH(kkt->signed_sum[kkt->row], (Term){multiplier, side});
    return multiplier;
}

// `side` is 1 for a lower bound. A variable that is bounded by 0 is its own slack.
static void add_inequality(Reformulation *kkt, const char *name, const TermList *terms, double side,
                           double bound, bool is_row) {
    if (isinf(bound))
        return;
    static const char *const prefixes[2][2][3] = {
        {{"ub_", "slack_ub_", "dual_ub_"}, {"lb_", "slack_lb_", "dual_lb_"}},
        {{"le_", "slack_le_", "dual_le_"}, {"ge_", "slack_ge_", "dual_ge_"}}};
    const char *const *prefix = prefixes[is_row][side > 0];
    int slack = !is_row && bound == 0 ? terms->at[0].variable
                                      : add_variable(kkt->model, prefix[1], name, 0);
    if (is_row || bound != 0) {
        Row *row = add_row(kkt->model, prefix[0], name, terms, bound, bound);
        PUSH(row->terms, (Term){slack, -side});
    }
    PUSH(*kkt->sets, (SosPair){slack, add_multiplier(kkt, prefix[2], name, terms, side, 0)});
}

static void add_conditions(Reformulation *kkt, const char *name, const TermList *terms,
                           double lower, double upper, bool is_row) {
    if (lower == upper) {
        add_multiplier(kkt, "dual_", name, terms, 1, -INFINITY);
        return;
    }
    add_inequality(kkt, name, terms, 1, lower, is_row);
    add_inequality(kkt, name, terms, -1, upper, is_row);
}

static void add_rows(Reformulation *kkt) {
    const Problem *source = kkt->source;
    for (int i = 0; i < source->rows.count; i++) {
        const Row *row = &source->rows.at[i];
        if (row->level == LEADER || row->lower == row->upper)
            add_row(kkt->model, "", row->name, &row->terms, row->lower, row->upper)->nonlinear =
                expression_copy(&row->nonlinear);
        kkt->follower = row->follower;
        kkt->row = i;
        if (row->level == FOLLOWER)
            add_conditions(kkt, row->name, &row->terms, row->lower, row->upper, true);
    }
    kkt->row = -1;
}

static void add_stationarity(Reformulation *kkt, int j, const Affine *slope) {
    const Variable *y = &kkt->source->variables.at[j];
    kkt->follower = y->follower;
    add_conditions(kkt, y->name, &(TermList){&(Term){j, 1}, 1, 1}, y->lower, y->upper, false);
    for (int t = 0; t < slope->terms.count; t++)
        PUSH(kkt->stationarity[j],
             (Term){slope->terms.at[t].variable, -slope->terms.at[t].coefficient});
    add_row(kkt->model, "stationary_", y->name, &kkt->stationarity[j], slope->constant,
            slope->constant);
}

static void define_dual(Reformulation *kkt, int j) {
    int i = kkt->source->variables.at[j].dual_row;
    const Row *row = &kkt->source->rows.at[i];
    PUSH(kkt->signed_sum[i], (Term){j, -kkt->source->followers.at[row->follower].objective.sense});
    add_row(kkt->model, "price_of_", row->name, &kkt->signed_sum[i], 0, 0);
}

static void add_followers(Reformulation *kkt) {
    const Problem *source = kkt->source;
    Affine *slopes = follower_gradients(source);
    add_rows(kkt);
    for (int j = 0; j < source->variables.count; j++) {
        if (source->variables.at[j].level == FOLLOWER)
            add_stationarity(kkt, j, &slopes[j]);
        if (source->variables.at[j].is_dual)
            define_dual(kkt, j);
        free(kkt->stationarity[j].at);
    }
    for (int i = 0; i < source->rows.count; i++)
        free(kkt->signed_sum[i].at);
    affines_free(slopes, source->variables.count);
}

// A product of two long factors stays one bilinear term, which solvers relax far better than the
// hundreds that it multiplies out to.
static void add_objective(Problem *model, const Objective *source) {
    Objective *objective = &model->objective;
    *objective = (Objective){.sense = source->sense, .constant = source->constant};
    Products products;
    if (products_of(&source->nonlinear, &products) && products.count == 1) {
        int factor[2];
        for (int f = 0; f < 2; f++) {
            const Summands *sum = &products.at[0].factor[f];
            factor[f] = add_variable(model, "factor", f ? "2" : "1", -INFINITY);
            Row *row = add_row(model, "factor", f ? "2" : "1", &sum->terms, -sum->constant,
                               -sum->constant);
            PUSH(row->terms, (Term){factor[f], -1});
        }
        expression_add_product(&objective->nonlinear, products.at[0].weight, factor[0],
                               factor[!products.at[0].is_square]);
    } else {
        objective->nonlinear = expression_copy(&source->nonlinear);
    }
    products_free(&products);
}

Problem *single_level_problem(const Problem *stated, SosPairs *sets) {
    Problem *problem = problem_without_switches(stated, NULL);
    Reformulation kkt = {problem, problem_new(stated->path), sets,
                         NEW(TermList, problem->variables.count),
                         .signed_sum = NEW(TermList, problem->rows.count)};
    kkt.model->name = mem_string(problem->name);
    for (int j = 0; j < problem->variables.count; j++) {
        Variable variable = problem->variables.at[j];
        variable.name = mem_string(variable.name);
        variable.level = LEADER;
        variable.follower = 0;
        variable.is_dual = false;
        PUSH(kkt.model->variables, variable);
    }
    add_followers(&kkt);
    add_objective(kkt.model, &problem->objective);
    free(kkt.stationarity);
    free(kkt.signed_sum);
    problem_free(problem);
    return kkt.model;
}
