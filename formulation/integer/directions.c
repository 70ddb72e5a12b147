#include "formulation/integer/directions.h"

// Longer ones seldom repay what it costs to list them and to read them at every node.
enum { LONGEST = 3, MOST_TRIED = 3000 };
// In entries of the follower's rows, for all directions of one length.
enum { MOST_WORK = 20000000 };

typedef struct {
    const Relaxation *relaxation;
    const FollowerModel *model;
    Clauses *clauses;
    double *direction;
} Lister;

static void keep_unless_implied(Lister *lister) {
    Clause clause;
    bool needed = direction_clause(lister->relaxation, lister->model, lister->direction, &clause);
    for (int c = 0; needed && c < lister->clauses->count; c++)
        needed = !clause_implies(&lister->clauses->at[c], &clause);
    if (needed)
        PUSH(*lister->clauses, clause);
    else
        free(clause.literals.at);
}

// Spreads `left` more unit steps over the variables from `first` on.
static void extend(Lister *lister, int first, int left) {
    if (!left) {
        keep_unless_implied(lister);
        return;
    }
    for (int v = first; v < lister->model->variables.count; v++) {
        const OwnVariable *variable = &lister->model->variables.at[v];
        for (int step = -left; variable->integer && step <= left; step++) {
            if (!step || abs(step) > variable->upper - variable->lower)
                continue;
            lister->direction[v] = step;
            extend(lister, v + 1, left - abs(step));
        }
        lister->direction[v] = 0;
    }
}

void add_short_directions(const Relaxation *relaxation, const FollowerModel *model,
                          Clauses *clauses) {
    Lister lister = {relaxation, model, clauses, NEW(double, model->variables.count)};
    double integers = 0, entries = model->variables.count;
    for (int v = 0; v < model->variables.count; v++)
        integers += model->variables.at[v].integer;
    for (int s = 0; s < model->sides.count; s++)
        entries += model->sides.at[s].own.count;
    add_unit_steps(relaxation, model, clauses);
    double count = 2 * integers;
    for (int length = 2; length <= LONGEST; length++) {
        count *= 2 * integers / length;
        if (count > MOST_TRIED || count * entries > MOST_WORK)
            break;
        extend(&lister, 0, length);
    }
    free(lister.direction);
}
