#include "tests/support/awkward.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdbool.h>
#include <stdio.h>

enum { MOST = 7 };

// Numbers are whole hundredths, so that every sum here is exact.
typedef struct {
    Awkward kind;
    Random random;
    FILE *text;
    int switches, fixed, leaders, count; // each kind of variable ends where the next begins
    long anchor[MOST];
} Model;

static int pick(Model *model, int least, int most) {
    return random_between(&model->random, least, most);
}

static bool chance(Model *model, int percent) {
    return pick(model, 1, 100) <= percent;
}

static bool has_any_size(const Model *model) {
    return model->kind == AWKWARD_SCALES || model->kind == AWKWARD_QUADRATIC;
}

static void put_sized(Model *model, int digit, int least, int most) {
    fprintf(model->text, "%de%d", digit, chance(model, 55) ? 0 : pick(model, least, most));
}

static void declare_continuous(Model *model, int j) {
    FILE *text = model->text;
    fprintf(text, "var v%d", j);
    bool boxed = model->kind == AWKWARD_QUADRATIC && chance(model, 80);
    for (int side = -1; side <= 1; side += 2) {
        if (!boxed && chance(model, side < 0 ? 15 : 35))
            continue;
        fprintf(text, side < 0 ? " >= " : " <= ");
        if (has_any_size(model) || model->kind == AWKWARD_BIG_M)
            put_sized(model, side < 0 && chance(model, 60) ? 0 : side * pick(model, 1, 9), -1,
                      model->kind == AWKWARD_QUADRATIC ? 6 : 9);
        else
            fprintf(text, "%lde-2", model->anchor[j] + side * (long)pick(model, 0, 3) * 130);
    }
    fprintf(text, "\n");
}

static void declare(Model *model, int j) {
    bool large = j >= model->switches && j < model->fixed && chance(model, 70);
    bool at_origin = has_any_size(model) || model->kind == AWKWARD_BIG_M;
    model->anchor[j] = j < model->switches ? 100 * pick(model, 0, 1)
                       : at_origin         ? 0
                                           : pick(model, -300, 500);
    model->anchor[j] += large ? 997L * pick(model, 0, 10000000) : 0;
    if (j < model->switches && model->kind == AWKWARD_LATTICE)
        fprintf(model->text, "var v%d integer%s\n", j, chance(model, 50) ? " >= 0" : "");
    else if (j < model->switches)
        fprintf(model->text, "var v%d binary\n", j);
    else if (j >= model->fixed)
        declare_continuous(model, j);
    else if (chance(model, 50))
        fprintf(model->text, "var v%d\nv%d = %lde-2\n", j, j, model->anchor[j]);
    else
        fprintf(model->text, "var v%d >= %lde-2 <= %lde-2\n", j, model->anchor[j],
                model->anchor[j]);
}

// Returns its value at the anchor, in thousandths, unless its coefficients have any size.
static long put_sum(Model *model, int first, int end) {
    long value = 0;
    fprintf(model->text, "0");
    for (int j = first; j < end; j++) {
        int tenths = chance(model, 30) ? 0 : pick(model, -9, 9);
        tenths *= model->kind != AWKWARD_DECIMALS && chance(model, 70) ? 10 : 1;
        tenths *= model->kind == AWKWARD_LATTICE && j < model->switches ? 2 : 1;
        value += tenths * model->anchor[j];
        fprintf(model->text, " + ");
        if (has_any_size(model))
            put_sized(model, tenths, -4, model->kind == AWKWARD_SCALES ? 4 : 1);
        else
            fprintf(model->text, "%de-1", tenths);
        fprintf(model->text, " * v%d", j);
    }
    return value;
}

static void put_row(Model *model) {
    static const char *const senses[] = {"<=", ">=", "<=", ">=", "="};
    bool plain = model->kind != AWKWARD_BIG_M || chance(model, 30);
    long value = put_sum(model, plain ? 0 : model->switches, model->count);
    int sense = pick(model, 0, model->kind == AWKWARD_LATTICE ? 6 : 4), side = sense % 2 ? -1 : 1;
    long room = chance(model, 50) ? 0 : 100L * pick(model, -5, 40), part = pick(model, 0, 99);
    fprintf(model->text, " + %lde-2 %s %lde-3", part, senses[sense < 4 ? sense : 4],
            value + side * room + 10 * part);
    if (!plain)
        fprintf(model->text, chance(model, 50) ? " + %de%d (1 - v%d)" : " + %de%d v%d", side,
                pick(model, 4, 9), pick(model, 0, model->switches - 1));
    fprintf(model->text, "\n");
}

static void put_curvature(Model *model) {
    for (int left = pick(model, 1, 3); left > 0; left--) {
        int first = pick(model, 0, model->count - 1), second = pick(model, 0, model->count - 1);
        fprintf(model->text, " + ");
        put_sized(model, pick(model, -3, 6), -6, 6);
        if (chance(model, 25)) {
            fprintf(model->text, " * v%d * v%d", first, second);
            continue;
        }
        fprintf(model->text, " * (v%d + %d * v%d - ", first, chance(model, 50) ? 0 : -1, second);
        put_sized(model, chance(model, 50) ? 0 : pick(model, -9, 9), 0, 6);
        fprintf(model->text, ")^2");
    }
}

static void put_levels(Model *model) {
    fprintf(model->text, "leader\n");
    for (int j = 0; j < model->leaders; j++)
        declare(model, j);
    fprintf(model->text, "minimize ");
    bool periodic = model->kind == AWKWARD_LATTICE && chance(model, 70);
    put_sum(model, periodic ? model->switches : 0, model->count);
    if (model->kind == AWKWARD_QUADRATIC)
        put_curvature(model);
    fprintf(model->text, "\nfollower\n");
    for (int j = model->leaders; j < model->count; j++)
        declare(model, j);
    fprintf(model->text, "minimize ");
    put_sum(model, model->leaders, model->count);
    fprintf(model->text, "\n");
    for (int left = pick(model, 1, model->kind == AWKWARD_LATTICE ? 2 : 3); left > 0; left--)
        put_row(model);
}

char *awkward_model(Awkward kind, int seed) {
    char *text = NULL;
    size_t size = 0;
    Model model = {.kind = kind,
                   .random = {(uint64_t)seed * AWKWARD_KINDS + kind},
                   .text = open_memstream(&text, &size)};
    model.switches = kind == AWKWARD_LATTICE ? 2
                     : kind == AWKWARD_BIG_M ? pick(&model, 1, 2)
                                             : chance(&model, 25);
    model.fixed = model.switches + (kind == AWKWARD_FIXED ? pick(&model, 1, 2) : 0);
    model.leaders = model.fixed + (kind != AWKWARD_LATTICE && chance(&model, 60));
    model.count = model.leaders + pick(&model, 1, kind >= AWKWARD_LATTICE ? 2 : 3);
    put_levels(&model);
    fclose(model.text);
    return text;
}
