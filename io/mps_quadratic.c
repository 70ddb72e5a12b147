// The sections of an MPS file that add quadratic terms to the objective or to a row.
#include "io/mps_reader.h"

#include <assert.h>

// With x'Qx / 2 as the term, a triangle names each pair once and a matrix both ways round.
// QCMATRIX is a matrix whose term is x'Qx.
typedef enum { FORM_TRIANGLE, FORM_MATRIX, FORM_ROW_MATRIX } Form;

bool mps_choose_quadratic_row(MpsReader *reader, const Fields *fields) {
    return mps_find_row(reader, fields->at[0], &reader->quadratic_row);
}

static bool note_pair(MpsReader *reader, Form form, int first, int second) {
    bool swap = form == FORM_TRIANGLE && first > second;
    char *key =
        mem_format("%d %d %d", reader->quadratic_row, swap ? second : first, swap ? first : second);
    PUSH(reader->product_keys, key);
    // SCIP writes a square as two halves.
    return names_add(&reader->products, key, 0) || (form == FORM_ROW_MATRIX && first == second);
}

static Expression *target(const MpsReader *reader) {
    Problem *problem = reader->draft->problem;
    if (reader->quadratic_row == OBJECTIVE_ROW)
        return &problem->objective.nonlinear;
    assert(reader->quadratic_row >= 0 && reader->quadratic_row < problem->rows.count);
    return &problem->rows.at[reader->quadratic_row].nonlinear;
}

static bool read_product(MpsReader *reader, const Fields *fields, Form form) {
    int first, second;
    double value;
    if (fields->count != 3)
        return mps_refuse_shape(reader, fields, "two columns and a value");
    if (!mps_find_column(reader, fields->at[0], &first) ||
        !mps_find_column(reader, fields->at[1], &second) ||
        !text_coefficient(reader->text, fields->at[2], &value))
        return false;
    if (reader->quadratic_row == DROPPED_ROW || value == 0)
        return true;
    if (!note_pair(reader, form, first, second))
        return TEXT_FAIL(
            reader->text, "'%s' and '%s' are paired twice%s", fields->at[0], fields->at[1],
            form == FORM_TRIANGLE ? "; a full matrix belongs in QMATRIX or QCMATRIX" : "");
    bool whole = form == FORM_ROW_MATRIX || (form == FORM_TRIANGLE && first != second);
    expression_add_product(target(reader), whole ? value : value / 2, first, second);
    return true;
}

bool mps_read_triangle_entry(MpsReader *reader, const Fields *fields) {
    return read_product(reader, fields, FORM_TRIANGLE);
}

bool mps_read_matrix_entry(MpsReader *reader, const Fields *fields) {
    return read_product(reader, fields, FORM_MATRIX);
}

// On the objective, solvers disagree on whether it is halved.
bool mps_read_row_matrix_entry(MpsReader *reader, const Fields *fields) {
    if (reader->quadratic_row == OBJECTIVE_ROW)
        return TEXT_FAIL(reader->text, "QCMATRIX must name an L, G or E row; the objective's "
                                       "matrix belongs in QMATRIX");
    return read_product(reader, fields, FORM_ROW_MATRIX);
}
