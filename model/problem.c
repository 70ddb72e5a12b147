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
    }
    free(problem->followers.at);
    free(problem->objective.nonlinear.at);
    free(problem->variables.at);
    free(problem->rows.at);
    free(problem->name);
    free(problem->path);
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
        size.variables[problem->variables.at[j].level]++;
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

double problem_objective(const Problem *problem, Level level, const double *point) {
    const Objective *objective = level_objective(problem, level);
    long double sum = objective->constant;
    for (int j = 0; j < problem->variables.count; j++)
        sum += (long double)problem->variables.at[j].cost[level] * point[j];
    return (double)(sum + expression_value(&objective->nonlinear, point));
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

bool follower_is_plain(const Problem *problem) {
    bool plain =
        problem->followers.count == 1 && !problem->followers.at[0].objective.nonlinear.count;
    for (int j = 0; j < problem->variables.count; j++)
        plain = plain &&
                !(problem->variables.at[j].level == FOLLOWER && problem->variables.at[j].integer);
    return plain;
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
