#include "model/problem.h"

Problem *problem_new(const char *path) {
    Problem *problem = NEW(Problem, 1);
    problem->path = mem_string(path);
    problem->objective.sense = MINIMIZE;
    PUSH(problem->followers, (Follower){.objective.sense = MINIMIZE});
    return problem;
}

void problem_free(Problem *problem) {
    if (!problem)
        return;
    for (int j = 0; j < problem->variables.count; j++)
        free(problem->variables.at[j].name);
    for (int i = 0; i < problem->rows.count; i++) {
        free(problem->rows.at[i].name);
        free(problem->rows.at[i].terms.at);
        free(problem->rows.at[i].nonlinear.at);
    }
    for (int f = 0; f < problem->followers.count; f++) {
        free(problem->followers.at[f].name);
        free(problem->followers.at[f].objective.nonlinear.at);
        free(problem->followers.at[f].idle.at);
    }
    free(problem->followers.at);
    free(problem->objective.nonlinear.at);
    free(problem->variables.at);
    free(problem->rows.at);
    free(problem->name);
    free(problem->path);
    free(problem->source_path);
    free(problem->aux_path);
    free(problem);
}

const char *level_name(Level level) {
    return level == LEADER ? "leader" : "follower";
}

const char *relax_name(Relax relaxation) {
    static const char *const names[] = {
        [RELAX_NONE] = "none", [RELAX_FOLLOWER] = "follower", [RELAX_ALL] = "all"};
    return names[relaxation];
}

ProblemSize problem_size(const Problem *problem) {
    ProblemSize size = {0};
    for (int j = 0; j < problem->variables.count; j++) {
        size.variables[problem->variables.at[j].level] += !problem->variables.at[j].is_dual;
        size.duals += problem->variables.at[j].is_dual;
        size.integers += problem->variables.at[j].integer;
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        size.rows[row->level]++;
        size.nonzeros += row->terms.count;
        size.nonlinear_rows += row->nonlinear.count > 0;
    }
    return size;
}

bool problem_is_tiny(const Problem *problem) {
    enum { TINY_NONZEROS = 200 };
    return problem_size(problem).nonzeros <= TINY_NONZEROS;
}

double problem_objective(const Problem *problem, Level level, const double *point) {
    long double sum = level == LEADER ? problem->objective.constant : 0;
    for (int j = 0; j < problem->variables.count; j++)
        sum += (long double)problem->variables.at[j].cost[level] * point[j];
    if (level == LEADER)
        return (double)(sum + expression_value(&problem->objective.nonlinear, point));
    for (int f = 0; f < problem->followers.count; f++) {
        const Follower *follower = &problem->followers.at[f];
        sum += follower->objective.constant + expression_value(&follower->idle, point) +
               expression_value(&follower->objective.nonlinear, point);
    }
    return (double)sum;
}

double problem_gradient(const Problem *problem, const double *point, double *gradient) {
    const Objective *objective = &problem->objective;
    double value = objective->constant;
    for (int j = 0; j < problem->variables.count; j++) {
        gradient[j] = objective->sense * problem->variables.at[j].cost[LEADER];
        value += problem->variables.at[j].cost[LEADER] * point[j];
    }
    return objective->sense *
           (value + expression_gradient(&objective->nonlinear, point, objective->sense, gradient));
}

double row_activity(const Row *row, const double *point) {
    return terms_value(&row->terms, point) + expression_value(&row->nonlinear, point);
}

bool conditions_move(const Problem *problem) {
    bool moving = false;
    for (int f = 0; f < problem->followers.count; f++)
        moving |= problem->followers.at[f].objective.nonlinear.count > 0;
    for (int j = 0; j < problem->variables.count; j++)
        moving |= problem->variables.at[j].is_dual;
    for (int i = 0; i < problem->rows.count; i++)
        moving |= problem->rows.at[i].level == FOLLOWER && problem->rows.at[i].nonlinear.count;
    return moving;
}

bool follower_is_plain(const Problem *problem) {
    bool plain = problem->followers.count == 1 && !conditions_move(problem);
    for (int j = 0; j < problem->variables.count; j++)
        plain = plain &&
                !(problem->variables.at[j].level == FOLLOWER && problem->variables.at[j].integer);
    return plain;
}

const char *follower_name(const Problem *problem, int follower) {
    const char *name = problem->followers.at[follower].name;
    return name ? name : level_name(FOLLOWER);
}

void leader_set_objective(Problem *problem, Sense sense, const SplitExpression *split) {
    problem->objective.sense = sense;
    problem->objective.constant = split->constant;
    problem->objective.nonlinear = expression_copy(&split->nonlinear);
    for (int t = 0; t < split->terms.count; t++)
        problem->variables.at[split->terms.at[t].variable].cost[LEADER] =
            split->terms.at[t].coefficient;
}

static bool holds_own_variable(const Problem *problem, int follower, const Expression *expression,
                               int root) {
    for (int n = expression_first_node(expression, root); n <= root; n++)
        if (expression->at[n].operation == OP_VARIABLE &&
            follower_owns(&problem->variables.at[expression->at[n].variable], follower))
            return true;
    return false;
}

void follower_set_objective(Problem *problem, int follower, Sense sense,
                            const SplitExpression *split) {
    Follower *own = &problem->followers.at[follower];
    own->objective.sense = sense;
    own->objective.constant = split->constant;
    Summands sum = expression_summands(&split->nonlinear, split->nonlinear.count - 1);
    for (int p = sum.parts.count - 1; p >= 0; p--) {
        Part part = sum.parts.at[p];
        bool matters = holds_own_variable(problem, follower, &split->nonlinear, part.node);
        expression_add_part(matters ? &own->objective.nonlinear : &own->idle, &split->nonlinear,
                            part);
    }
    summands_free(&sum);
    for (int t = 0; t < split->terms.count; t++) {
        Term term = split->terms.at[t];
        Variable *variable = &problem->variables.at[term.variable];
        if (variable->follower == follower)
            variable->cost[FOLLOWER] = term.coefficient;
        else
            expression_add_term(&own->idle, term);
    }
}

TermList follower_cost_terms(const Problem *problem, int follower) {
    TermList terms = {0};
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->follower == follower && variable->cost[FOLLOWER] != 0)
            PUSH(terms, (Term){j, variable->cost[FOLLOWER]});
    }
    return terms;
}

void problem_relax(Problem *problem, Relax relaxation) {
    problem->relaxed = relaxation;
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        if (relaxation == RELAX_ALL ||
            (relaxation == RELAX_FOLLOWER && variable->level == FOLLOWER))
            variable->integer = false;
    }
}
