#include "formulation/linear_choice.h"

#include "follower/budget.h"
#include "follower/implied.h"
#include "formulation/duality/formulation.h"
#include "formulation/response/covering.h"
#include "model/squares.h"

#include <math.h>

// With this few choices no MILP is built sooner than they are all tried.
static const double FEW_CHOICES = 300;
// Nor is one solved sooner than this many responses are.
static const double FEW_RESPONSES = 1e3;
// Beyond this many flips, bounds from an LP prune more than responses alone.
enum { MOST_FLIPS = 8 };

typedef struct {
    Structure structure;
    Budgets budgets;
    bool covers;
    int implied;
    DualityFit duality;
} Findings;

static int count_implied(const Structure *structure) {
    bool *implied = implied_bounds(structure);
    int count = 0;
    for (int place = 0; place < 2 * structure->problem->variables.count; place++)
        count += implied[place];
    free(implied);
    return count;
}

static double spread_with(double spread, double number) {
    return isnormal(number) ? fmax(spread, fmax(fabs(number), 1 / fabs(number))) : spread;
}

// Responses are solved in floating point, while the pairs of so small a problem can be exact.
static bool is_tiny_and_delicate(const Problem *problem) {
    double spread = 1;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        spread = spread_with(spread_with(spread, variable->lower), variable->upper);
        spread = spread_with(spread_with(spread, variable->cost[LEADER]), variable->cost[FOLLOWER]);
    }
    for (int i = 0; i < problem->rows.count; i++)
        for (int t = 0; t < problem->rows.at[i].terms.count; t++)
            spread = spread_with(spread, problem->rows.at[i].terms.at[t].coefficient);
    return problem_is_tiny(problem) && spread > LP_BENIGN_SPREAD_IF_TINY;
}

// A random matrix has a few small blocks and implied bounds too, which are not worth the rows.
static bool responses_help(const Findings *found) {
    const Structure *structure = &found->structure;
    int variables = structure->follower_variables.count, largest = 0;
    for (int b = 0; b < structure->blocks.count; b++)
        if (structure->blocks.at[b].variables.count > largest)
            largest = structure->blocks.at[b].variables.count;
    return structure->continuous_linking < structure->linking.count || !structure->linking.count ||
           structure->opposition > 0 || 2 * largest <= variables || 2 * found->implied >= variables;
}

static FormulationChoice choose(Findings *found, const Settings *settings) {
    const Structure *structure = &found->structure;
    if (!structure->follower_variables.count || is_tiny_and_delicate(structure->problem))
        return FORMULATION_KKT;
    if (found->covers && found->budgets.choices <= FEW_CHOICES)
        return FORMULATION_COVERING;
    bool few_flips = found->covers && found->budgets.most_flips <= MOST_FLIPS &&
                     found->budgets.most_flips < structure->given.count;
    if (structure->opposition > 0)
        found->duality = duality_fit(structure, settings);
    if (few_flips && (!found->duality.dual_alone || found->duality.loose ||
                      covering_estimate(structure, settings) <= FEW_RESPONSES))
        return FORMULATION_COVERING;
    if (found->duality.possible)
        return FORMULATION_DUALITY;
    return responses_help(found) ? FORMULATION_RESPONSE : FORMULATION_KKT;
}

static char *describe(const Findings *found) {
    const Structure *structure = &found->structure;
    int binary =
        structure->linking.count - structure->continuous_linking - structure->general_linking;
    char *choices =
        found->covers && found->budgets.most_flips < structure->given.count
            ? mem_format("; a budget leaves at most %.6g choices", found->budgets.choices)
            : mem_string("");
    char *text =
        mem_format("%d linking variables (%d binary, %d other integer); %d follower block%s; %d "
                   "implied bounds%s%s%s%s",
                   structure->linking.count, binary, structure->general_linking,
                   structure->blocks.count, structure->blocks.count == 1 ? "" : "s", found->implied,
                   structure->opposition > 0 ? "; opposed objectives" : "",
                   found->duality.network ? "; network rows" : "",
                   found->duality.possible ? "; proven bounds on the multipliers" : "", choices);
    free(choices);
    return text;
}

static const char *obstacle(Findings *found, const Settings *settings) {
    if (settings->formulation == FORMULATION_COVERING && !found->covers)
        return "needs a linear leader whose linking and integer variables are all binary";
    if (settings->formulation != FORMULATION_DUALITY)
        return NULL;
    found->duality = duality_fit(&found->structure, settings);
    return found->duality.possible
               ? NULL
               : "needs a linear leader, binary linking variables, bounded integer ones, "
                 "and multipliers with bounds that can be proven";
}

bool choose_for_linear_follower(const Problem *problem, Settings *settings, char **findings,
                                Error *error) {
    if (settings->formulation == FORMULATION_KKT)
        return true;
    const char *why = "needs linear rows and a linear or quadratic objective";
    if (!problem_size(problem).nonlinear_rows && objective_class(problem) != CLASS_GENERAL) {
        Findings found = {.structure = structure_of(problem)};
        found.budgets = budgets_of(&found.structure);
        found.covers = covering_fits(&found.structure, &found.budgets);
        found.implied = count_implied(&found.structure);
        why = obstacle(&found, settings);
        if (settings->formulation == FORMULATION_AUTO)
            settings->formulation = choose(&found, settings);
        *findings = why ? NULL : describe(&found);
        budgets_free(&found.budgets);
        structure_free(&found.structure);
    } else if (settings->formulation == FORMULATION_AUTO) {
        settings->formulation = FORMULATION_KKT;
        why = NULL;
    }
    return !why ||
           FAIL_INPUT(error, problem->path, 0, "--formulation %s %s; auto finds one that fits",
                      formulation_choice_name(settings->formulation), why);
}
