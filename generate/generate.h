// Random problems that are feasible and bounded by construction. The same recipe gives the same
// numbers on any machine: only integer draws and IEEE arithmetic go into them.
#pragma once

#include "model/problem.h"

#define FAMILY_NAMES                                                        \
    "judice|judice-tpg|judice-tpn|etoa|lifang|multiplicative|interdiction|" \
    "knapsack-interdiction|integer|calamai|calamai-scrambled"

typedef enum {
    FAMILY_JUDICE, // as TPG
    FAMILY_JUDICE_TPG,
    FAMILY_JUDICE_TPN,
    FAMILY_ETOA,
    FAMILY_LIFANG,
    FAMILY_MULTIPLICATIVE,
    FAMILY_INTERDICTION,
    FAMILY_KNAPSACK_INTERDICTION,
    FAMILY_INTEGER,
    FAMILY_CALAMAI,
    FAMILY_CALAMAI_SCRAMBLED,
} Family;

typedef struct {
    Family family;
    int leaders, followers, rows;
    int64_t seed;
    double density;   // 0: the family's own
    int64_t binaries; // among a multiplicative problem's leaders; negative: two in five
} Recipe;

// Each fills in its part of the recipe. The size is "NX,NY,M", and is checked for the family.
bool recipe_set_family(Recipe *recipe, const char *name, Error *error);
bool recipe_set_size(Recipe *recipe, const char *size, Error *error);

// Such as "etoa-60-60-30", without the seed; the caller's to free.
char *recipe_group(const Recipe *recipe);
// `*optimum` is NaN unless the family's is known.
Problem *generate_problem(const Recipe *recipe, double *optimum);
