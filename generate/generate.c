#include "base/option.h"
#include "generate/families.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_OF_EACH = 1000000, MOST_DENSE_ENTRIES = 50000000 };

static const struct {
    void (*make)(Maker *maker);
    double usual_density; // at most
    bool square;          // as many leader variables as follower ones
} FAMILIES[] = {
    [FAMILY_JUDICE] = {make_judice, 0, false},
    [FAMILY_JUDICE_TPG] = {make_judice, 0, false},
    [FAMILY_JUDICE_TPN] = {make_judice, 0, false},
    [FAMILY_ETOA] = {make_etoa, 0.08, false},
    [FAMILY_LIFANG] = {make_lifang, 1, false},
    [FAMILY_MULTIPLICATIVE] = {make_multiplicative, 0.5, false},
    [FAMILY_INTERDICTION] = {make_interdiction, 1, true},
    [FAMILY_KNAPSACK_INTERDICTION] = {make_knapsack_interdiction, 1, true},
    [FAMILY_INTEGER] = {make_integer, 1, false},
    [FAMILY_CALAMAI] = {make_calamai, 0, true},
    [FAMILY_CALAMAI_SCRAMBLED] = {make_calamai, 1, true},
};

bool recipe_set_family(Recipe *recipe, const char *name, Error *error) {
    const Option option = {"family", OPTION_CHOICE, offsetof(Recipe, family), FAMILY_NAMES, "", 0,
                           0};
    return option_set(&option, recipe, name, error);
}

static bool check_size(const Recipe *recipe, Error *error) {
    if (FAMILIES[recipe->family].square && recipe->leaders != recipe->followers)
        return FAIL_INPUT(error, NULL, 0, "this family needs as many leader as follower variables");
    if (recipe->binaries > recipe->leaders)
        return FAIL_INPUT(error, NULL, 0, "--binaries counts among the %d leader variables",
                          recipe->leaders);
    double rows = recipe->family >= FAMILY_CALAMAI ? 2.0 * recipe->followers : recipe->rows;
    double density = fmax(recipe->density, recipe->density > 0 && !FAMILIES[recipe->family].square
                                               ? 0
                                               : FAMILIES[recipe->family].usual_density);
    return density * rows * (recipe->leaders + recipe->followers) <= MOST_DENSE_ENTRIES ||
           FAIL_INPUT(error, NULL, 0, "this size has more than the limit of %d nonzeros",
                      MOST_DENSE_ENTRIES);
}

bool recipe_set_size(Recipe *recipe, const char *size, Error *error) {
    int *parts[] = {&recipe->leaders, &recipe->followers, &recipe->rows};
    const char *at = size;
    for (int p = 0; p < COUNT_OF(parts); p++) {
        char *end;
        long value = strtol(at, &end, 10);
        bool may_be_zero = p == 2 && recipe->family >= FAMILY_CALAMAI;
        if (end == at || *end != (p < 2 ? ',' : 0) || value < !may_be_zero || value > MOST_OF_EACH)
            return FAIL_INPUT(error, NULL, 0,
                              "--size takes NX,NY,M, each from 1 to %d, not '%.60s'", MOST_OF_EACH,
                              size);
        *parts[p] = (int)value;
        at = end + 1;
    }
    return check_size(recipe, error);
}

char *recipe_group(const Recipe *recipe) {
    const char *name = FAMILY_NAMES;
    for (Family skipped = 0; skipped < recipe->family; skipped++)
        name += strcspn(name, "|") + 1;
    char *density = recipe->density > 0 ? mem_format("-d%.9g", recipe->density) : mem_string("");
    char *binaries =
        recipe->binaries >= 0 ? mem_format("-b%" PRId64, recipe->binaries) : mem_string("");
    char *group = mem_format("%.*s-%d-%d-%d%s%s", (int)strcspn(name, "|"), name, recipe->leaders,
                             recipe->followers, recipe->rows, density, binaries);
    free(density);
    free(binaries);
    return group;
}

void maker_add_variables(Maker *maker) {
    int leaders = maker->recipe->leaders;
    for (int j = 0; j < leaders + maker->recipe->followers; j++) {
        char *name = j < leaders ? mem_format("x%d", j + 1) : mem_format("y%d", j - leaders + 1);
        PUSH(maker->problem->variables,
             (Variable){.name = name, .level = j < leaders ? LEADER : FOLLOWER, .upper = INFINITY});
    }
}

Row *maker_add_row(Maker *maker, Level level, double lower, double upper) {
    Problem *problem = maker->problem;
    PUSH(problem->rows, (Row){.name = mem_format("r%d", problem->rows.count + 1),
                              .level = level,
                              .lower = lower,
                              .upper = upper});
    return &problem->rows.at[problem->rows.count - 1];
}

Problem *generate_problem(const Recipe *recipe, double *optimum) {
    char *group = recipe_group(recipe), *name = mem_format("%s-%" PRId64, group, recipe->seed);
    Maker maker = {recipe, problem_new(name), {(uint64_t)recipe->seed}, NAN};
    maker.random.state = random_bits(&maker.random);
    maker.problem->name = name;
    free(group);
    maker_add_variables(&maker);
    FAMILIES[recipe->family].make(&maker);
    *optimum = maker.optimum;
    return maker.problem;
}
