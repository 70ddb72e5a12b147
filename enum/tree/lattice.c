// Any whole combination of integer variables may be branched on, so nothing here has to be proven.
#include "enum/tree/lattice.h"

#include "base/matrix.h"
#include "base/numeric.h"

enum {
    MARCHING_FROM = 3, // bounds on one variable in one path
    MOST_ROWS = 30,
    MOST_COLUMNS = 60,
    LONGEST_PAUSE = 1000,
    NOT_TAKEN = -1,
};
static const double LARGEST_ENTRY = 1e9;

// The tight rows near one variable, in the columns that can move along them.
typedef struct {
    const Relaxation *relaxation;
    const int *bounded; // by column: how often the path bounds it
    bool all_integers;  // even those that rest on a bound
    Indices rows, columns;
    int *place; // by column
} Face;

static bool is_integer(const Face *face, int j) {
    return lp_data(face->relaxation->lp)->columns.at[j].integer;
}

static bool moves(const Face *face, int j) {
    const Lp *lp = face->relaxation->lp;
    bool rests = !lp_is_basic(lp, j) &&
                 (lp_values(lp)[j] == lp_lower(lp)[j] || lp_values(lp)[j] == lp_upper(lp)[j]);
    return lp_lower(lp)[j] < lp_upper(lp)[j] &&
           (!rests || (is_integer(face, j) && (face->all_integers || face->bounded[j])));
}

static bool take_row(Face *face, int row) {
    const TermList *terms = &lp_data(face->relaxation->lp)->rows.at[row].terms;
    int known = 0, unknown = 0;
    for (int t = 0; t < terms->count; t++) {
        known += face->place[terms->at[t].variable] != NOT_TAKEN;
        unknown +=
            face->place[terms->at[t].variable] == NOT_TAKEN && moves(face, terms->at[t].variable);
    }
    if (!known || face->columns.count + unknown > MOST_COLUMNS)
        return false;
    PUSH(face->rows, row);
    for (int t = 0; t < terms->count; t++) {
        int j = terms->at[t].variable;
        if (face->place[j] == NOT_TAKEN && moves(face, j)) {
            face->place[j] = face->columns.count;
            PUSH(face->columns, j);
        }
    }
    return true;
}

// Cuts are passed over: their entries are no decimals.
static void gather_face(Face *face, int variable, bool equations_only) {
    const Relaxation *relaxation = face->relaxation;
    const Lp *lp = relaxation->lp;
    int rows = relaxation->problem->rows.count;
    bool *taken = NEW(bool, rows);
    for (int j = 0; j < relaxation->columns; j++)
        face->place[j] = j == variable ? 0 : NOT_TAKEN;
    face->rows.count = face->columns.count = 0;
    PUSH(face->columns, variable);
    for (int before = -1; before < face->rows.count;) {
        before = face->rows.count;
        for (int i = 0, k = relaxation->columns; i < rows && face->rows.count < MOST_ROWS; i++, k++)
            if (!taken[i] &&
                (lp_lower(lp)[k] == lp_upper(lp)[k] || (!equations_only && !lp_is_basic(lp, k))))
                taken[i] = take_row(face, i);
    }
    free(taken);
}

// What is left once the continuous columns have been eliminated.
static Matrix integer_system(const Face *face) {
    Matrix system = matrix_new(face->rows.count, face->columns.count);
    for (int r = 0; r < system.rows; r++) {
        const TermList *terms = &face->relaxation->problem->rows.at[face->rows.at[r]].terms;
        for (int t = 0; t < terms->count; t++)
            if (face->place[terms->at[t].variable] != NOT_TAKEN)
                rational_from(matrix_at(&system, r, face->place[terms->at[t].variable]),
                              terms->at[t].coefficient);
    }
    for (int c = 0; c < system.columns; c++)
        for (int r = 0; r < system.rows && !is_integer(face, face->columns.at[c]); r++)
            if (mpq_sgn(matrix_at(&system, r, c))) {
                matrix_pivot(&system, r, c);
                for (int other = 0; other < system.columns; other++)
                    mpq_set_si(matrix_at(&system, r, other), 0, 1);
            }
    return system;
}

// One step of Euclid's algorithm on two columns. system * forms stays as it is.
static void reduce_column(Matrix *system, Matrix *forms, int row, int column, int by) {
    mpq_t times;
    mpq_init(times);
    mpq_div(times, matrix_at(system, row, column), matrix_at(system, row, by));
    mpz_tdiv_q(mpq_numref(times), mpq_numref(times), mpq_denref(times));
    mpz_set_ui(mpq_denref(times), 1);
    for (int c = 0; c < forms->columns; c++)
        rational_add_product(matrix_at(forms, by, c), times, matrix_at(forms, column, c));
    mpq_neg(times, times);
    for (int r = row; r < system->rows; r++)
        rational_add_product(matrix_at(system, r, column), times, matrix_at(system, r, by));
    mpq_clear(times);
}

// Leaves the row one entry among the undecided columns, and returns its column, or NOT_TAKEN.
static int clear_row(Matrix *system, Matrix *forms, int row, const bool *decided) {
    int kept = NOT_TAKEN;
    for (int c = 0; c < system->columns; c++)
        for (int other = c;
             !decided[c] && other != NOT_TAKEN && mpq_sgn(matrix_at(system, row, other));) {
            if (kept != NOT_TAKEN)
                reduce_column(system, forms, row, kept, other);
            int divisor = other;
            other = kept;
            kept = divisor;
        }
    return kept;
}

// Takes the form if its value at the solution is plainly fractional.
static bool splits(const Face *face, const Matrix *forms, int row, TermList *form, double *value) {
    double magnitude = 0;
    *value = 0;
    form->count = 0;
    for (int c = 0; c < forms->columns; c++) {
        Term term = {face->columns.at[c], mpq_get_d(matrix_at(forms, row, c))};
        if (term.coefficient == 0)
            continue;
        if (!is_integer(face, term.variable) || fabs(term.coefficient) > LARGEST_ENTRY)
            return false;
        PUSH(*form, term);
        *value += term.coefficient * face->relaxation->point[term.variable];
        magnitude += fabs(term.coefficient) * (1 + fabs(face->relaxation->point[term.variable]));
    }
    return form->count > 1 &&
           fabs(*value - round(*value)) > LEAST_FRACTION + LP_ROW_ROUNDING * magnitude;
}

// The forms are a basis of the lattice. The face decides the first few, and the rest run along it.
static bool find_form(const Face *face, bool along, TermList *form, double *value) {
    Matrix system = integer_system(face), forms = matrix_new(system.columns, system.columns);
    bool *decided = NEW(bool, system.columns), found = false;
    for (int c = 0; c < forms.columns; c++)
        mpq_set_si(matrix_at(&forms, c, c), 1, 1);
    for (int r = 0; r < system.rows && !found; r++) {
        int column = clear_row(&system, &forms, r, decided);
        if (column == NOT_TAKEN)
            continue;
        decided[column] = true;
        found = splits(face, &forms, column, form, value);
    }
    for (int c = 0; c < forms.rows && along && !found; c++)
        found = !decided[c] && splits(face, &forms, c, form, value);
    free(decided);
    matrix_free(&system);
    matrix_free(&forms);
    return found;
}

// From the widest face to the narrowest, since a wider one's form cuts off more.
static bool find_any_form(Face *face, int variable, TermList *form, double *value) {
    for (int narrowing = 0; narrowing < 3; narrowing++) {
        face->all_integers = narrowing < 2;
        gather_face(face, variable, narrowing == 0);
        if (find_form(face, narrowing == 2, form, value))
            return true;
    }
    return false;
}

static int times_bounded(const Path *path, int column) {
    int count = 0;
    for (int d = 0; d < path->count; d++)
        count += decides_column(path->at[d]) && path->at[d].index == column;
    return count;
}

Branch lattice_branch(Search *search, Branch branch) {
    Relaxation *relaxation = search->relaxation;
    const Path *path = &search->tree.path;
    int variable = branch.first.index;
    if (!decides_column(branch.first) || search->nodes < search->next_lattice_try ||
        relaxation_upper(relaxation, variable) - relaxation_lower(relaxation, variable) <=
            MARCHING_FROM ||
        times_bounded(path, variable) < MARCHING_FROM)
        return branch;
    int *bounded = NEW(int, relaxation->columns);
    for (int d = 0; d < path->count; d++)
        if (decides_column(path->at[d]))
            bounded[path->at[d].index]++;
    Face face = {relaxation, bounded, false, {0}, {0}, NEW(int, relaxation->columns)};
    TermList form = {0};
    double value;
    bool found = find_any_form(&face, variable, &form, &value);
    search->lattice_pause =
        found ? 0 : (int64_t)lesser((double)search->lattice_pause + 1, LONGEST_PAUSE);
    search->next_lattice_try = search->nodes + search->lattice_pause / MARCHING_FROM;
    free(bounded);
    free(face.rows.at);
    free(face.columns.at);
    free(face.place);
    if (!found) {
        free(form.at);
        return branch;
    }
    terms_merge(&form);
    int index = relaxation_add_form(relaxation, form);
    Decision down = {DECIDE_FORM_AT_MOST, index, floor(value)},
             up = {DECIDE_FORM_AT_LEAST, index, ceil(value)};
    return value > 0 ? (Branch){down, up} : (Branch){up, down};
}
