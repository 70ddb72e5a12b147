// The optimum of a quadratic over a union of polyhedra is a stationary point on the hull of one of
// their faces. Every face is tried: some inequalities tight, among them one of each pair.
#include "tests/support/active_sets.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST = 3 * GAME_SIZE, MOST_SPARE = 3 };
static const double TOLERANCE = 1e-7;

// constant + a'z
typedef struct {
    double constant, a[GAME_SIZE];
} Form;

// lower <= value <= upper. A follower's has a multiplier: positive only at the lower bound, and
// negative only at the upper one.
typedef struct {
    Form value, multiplier;
    double lower, upper;
    bool paired;
} Condition;

typedef struct {
    const Game *game;
    int size, count, equations;
    Condition condition[MOST];
    Form equation[2 * MOST];
    double best;
} Faces;

static double form_at(const Form *form, const double *z, int size) {
    double sum = form->constant;
    for (int j = 0; j < size; j++)
        sum += form->a[j] * z[j];
    return sum;
}

// Gauss-Jordan. An unknown that nothing decides is 0, and contradictions show in is_feasible.
static void solve(double matrix[][3 * MOST], int size, double *solution) {
    int pivot_of[3 * MOST], rank = 0;
    for (int c = 0; c < size; c++) {
        int best = rank;
        for (int r = rank; r < size; r++)
            best = fabs(matrix[r][c]) > fabs(matrix[best][c]) ? r : best;
        pivot_of[c] = rank < size && fabs(matrix[best][c]) > 1e-9 ? rank++ : -1;
        for (int k = c; pivot_of[c] >= 0 && k <= size; k++) {
            double kept = matrix[best][k];
            matrix[best][k] = matrix[rank - 1][k];
            matrix[rank - 1][k] = kept;
        }
        for (int r = 0; pivot_of[c] >= 0 && r < size; r++) {
            double factor = r == rank - 1 ? 0 : matrix[r][c] / matrix[rank - 1][c];
            for (int k = c; factor != 0 && k <= size; k++)
                matrix[r][k] -= factor * matrix[rank - 1][k];
        }
    }
    for (int c = 0; c < size; c++)
        solution[c] = pivot_of[c] < 0 ? 0 : matrix[pivot_of[c]][size] / matrix[pivot_of[c]][c];
}

static bool is_feasible(const Faces *faces, const double *z) {
    for (int c = 0; c < faces->count; c++) {
        const Condition *at = &faces->condition[c];
        double value = form_at(&at->value, z, faces->size);
        double multiplier = form_at(&at->multiplier, z, faces->size);
        if (value < at->lower - TOLERANCE || value > at->upper + TOLERANCE ||
            (multiplier > TOLERANCE && value > at->lower + TOLERANCE) ||
            (multiplier < -TOLERANCE && value < at->upper - TOLERANCE))
            return false;
    }
    return true;
}

static void try_face(Faces *faces) {
    const Quadratic *leader = &faces->game->leader;
    int n = faces->size, size = n + faces->equations;
    double matrix[3 * MOST][3 * MOST], z[3 * MOST] = {0}, value = 0;
    for (int r = 0; r < size; r++) {
        memset(matrix[r], 0, (size_t)(size + 1) * sizeof(double));
        for (int j = 0; j < n; j++)
            matrix[r][j] =
                r < n ? leader->pair[r][j] + leader->pair[j][r] : faces->equation[r - n].a[j];
        for (int e = 0; r < n && e < faces->equations; e++)
            matrix[r][n + e] = faces->equation[e].a[r];
        matrix[r][size] = r < n ? -leader->linear[r] : -faces->equation[r - n].constant;
    }
    solve(matrix, size, z);
    for (int j = 0; j < n; j++) {
        value += leader->linear[j] * z[j];
        for (int k = 0; k < n; k++)
            value += leader->pair[j][k] * z[j] * z[k];
    }
    if (value < faces->best && is_feasible(faces, z))
        faces->best = value;
}

// `spare` is how many more equations may come than the pairs need.
static void choose(Faces *faces, int c, int spare) {
    if (c == faces->count) {
        try_face(faces);
        return;
    }
    const Condition *at = &faces->condition[c];
    bool fixed = at->lower == at->upper;
    for (int side = fixed ? 2 : 0; side < 3; side++)
        for (int zero = 0; zero <= (at->paired && !fixed); zero++) {
            double bound = side == 1 ? at->lower : at->upper;
            int extra = fixed ? 0 : (side > 0) + zero - at->paired, before = faces->equations;
            if (extra < 0 || extra > spare || (side && isinf(bound)))
                continue;
            if (side) {
                faces->equation[faces->equations] = at->value;
                faces->equation[faces->equations++].constant -= bound;
            }
            if (zero)
                faces->equation[faces->equations++] = at->multiplier;
            choose(faces, c + 1, spare - extra);
            faces->equations = before;
        }
}

static Condition variable_condition(const Faces *faces, int j, double box) {
    const Game *game = faces->game;
    Condition own = {.lower = game->lower[j], .upper = game->upper[j]};
    own.value.a[j] = 1;
    own.paired = game->owner[j] != THE_LEADER;
    if (!own.paired) {
        own.upper = fmin(own.upper, box);
        return own;
    }
    const Quadratic *cost = &game->cost[game->owner[j]];
    own.multiplier.constant = cost->linear[j];
    for (int k = 0; k < game->variables; k++)
        own.multiplier.a[k] = cost->pair[j][k] + cost->pair[k][j];
    for (int i = 0; i < game->duals; i++)
        if (game->row[i].owner == game->owner[j])
            own.multiplier.a[game->variables + i] =
                -game->sense[game->owner[j]] * faces->condition[i].value.a[j];
    return own;
}

static bool leader_sees(const Game *game, int j) {
    bool seen = game->leader.linear[j] != 0;
    for (int k = 0; k < GAME_SIZE; k++)
        seen |= game->leader.pair[j][k] != 0 || game->leader.pair[k][j] != 0;
    return seen;
}

// A flow that two rows conserve cannot.
static bool may_run_off(const Game *game, int j) {
    return game->owner[j] != THE_LEADER && isinf(game->upper[j]) && game->duals < 2;
}

// With the variables, and the duals that the leader is paid by, at most `box` in size.
static double best_within(const Game *game, double box, int binary) {
    Faces faces = {game, game->variables + game->duals, .best = INFINITY};
    for (int i = 0; i < game->rows; i++) {
        const GameRow *row = &game->row[i];
        Condition own = {.lower = row->lower, .upper = row->upper, .paired = i < game->duals};
        for (int j = 0; j < faces.size; j++)
            own.value.a[j] = row->sum.linear[j] + binary * row->sum.pair[0][j];
        if (own.paired)
            own.multiplier.a[game->variables + i] = game->sense[row->owner];
        faces.condition[faces.count++] = own;
    }
    int spare = MOST_SPARE - 1;
    for (int j = 0; j < game->variables; j++) {
        Condition own = variable_condition(&faces, j, box);
        if (!j && game->first_is_binary)
            own.lower = own.upper = binary;
        spare += !own.paired && own.lower != own.upper;
        faces.condition[faces.count++] = own;
    }
    for (int j = 0; j < faces.size; j++)
        if (j < game->variables ? may_run_off(game, j) : leader_sees(game, j)) {
            faces.condition[faces.count] = (Condition){.lower = -box, .upper = box};
            faces.condition[faces.count++].value.a[j] = 1;
        }
    choose(&faces, 0, spare);
    return faces.best;
}

static double best_of(const Game *game, double box) {
    return fmin(best_within(game, box, 0),
                game->first_is_binary ? best_within(game, box, 1) : INFINITY);
}

// The data are small whole numbers, so only an unbounded problem gains from a larger box.
Truth game_truth(const Game *game) {
    double far = best_of(game, 4e4);
    if (isinf(far))
        return (Truth){.status = STATUS_INFEASIBLE};
    bool unbounded = far < -1e2 && far < best_of(game, 1e4) - 1e-3;
    return (Truth){.status = unbounded ? STATUS_UNBOUNDED : STATUS_OPTIMAL, .value = far};
}

static void put_name(FILE *out, const Game *game, int j) {
    if (j < game->variables)
        fprintf(out, "z%d", j);
    else
        fprintf(out, "dual(r%d)", j - game->variables);
}

static void put_sum(FILE *out, const Game *game, const Quadratic *sum, int sense) {
    fputs("0", out);
    for (int j = 0; j < GAME_SIZE; j++)
        for (int k = -1; k < GAME_SIZE; k++) {
            double value = sense * (k < 0 ? sum->linear[j] : sum->pair[j][k]);
            if (value == 0)
                continue;
            fprintf(out, " + %g * ", value);
            put_name(out, game, j);
            if (k >= 0) {
                fputs(" * ", out);
                put_name(out, game, k);
            }
        }
}

static void put_player(FILE *out, const Game *game, int player) {
    int sense = player == THE_LEADER ? 1 : game->sense[player];
    for (int j = 0; j < game->variables; j++)
        if (game->owner[j] == player)
            fprintf(out, " var z%d >= %g <= %g%s\n", j, game->lower[j], game->upper[j],
                    !j && game->first_is_binary ? " integer" : "");
    fputs(sense > 0 ? " min " : " max ", out);
    put_sum(out, game, player == THE_LEADER ? &game->leader : &game->cost[player], sense);
    for (int i = 0; i < game->rows; i++)
        if (game->row[i].owner == player) {
            fprintf(out, "\n r%d: %g <= ", i, game->row[i].lower);
            put_sum(out, game, &game->row[i].sum, 1);
            fprintf(out, " <= %g", game->row[i].upper);
        }
}

char *game_text(const Game *game) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("leader\n", out);
    put_player(out, game, THE_LEADER);
    for (int f = 0; f < game->followers; f++) {
        fprintf(out, "\nfollower f%d\n", f);
        put_player(out, game, f);
    }
    fputs("\n", out);
    fclose(out);
    return text;
}
