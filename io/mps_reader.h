// What the files that read MPS share.
#pragma once

#include "io/mps.h"

enum { MOST_FIELDS = 7 };
// The N rows, in place of an index.
enum { OBJECTIVE_ROW = -2, DROPPED_ROW = -3 };

typedef struct {
    char *at[MOST_FIELDS];
    int count;
    bool has_comment; // which was cut off
} Fields;

typedef struct {
    char type;         // L, G or E
    double rhs, range; // NaN until given
    int last_column;   // with an entry other than 0
} MpsRow;

typedef struct {
    bool has_lower, has_bound;
    int negative_upper_line; // where that took away the lower bound, or 0
} MpsColumn;

typedef struct MpsReader MpsReader;
typedef bool LineReader(MpsReader *reader, const Fields *fields);

// What the data lines of a section start with.
typedef enum {
    SHAPE_SENSE,   // MIN or MAX, alone
    SHAPE_NAME,    // a name, alone
    SHAPE_TYPED,   // a type, then a name
    SHAPE_ENTRIES, // a name, then pairs of name and value
} LineShape;

typedef struct {
    const char *name;
    LineShape shape;
    LineReader *read_line;  // NULL for ENDATA
    LineReader *read_value; // for a word that may follow the heading, or NULL
} Section;

struct MpsReader {
    Text *text;
    Draft *draft;
    bool is_fixed;
    const Section *section; // NULL before the first
    LIST(MpsRow) rows;
    LIST(MpsColumn) columns;
    NameTable free_rows;
    const char *objective_name;
    const char *set_name; // of the RHS, RANGES or BOUNDS being read
    bool in_integers, has_sense, from_glpk;
    int constant_line, maximize_comment_line; // 0 if there is none
    int quadratic_row;                        // whose products are being read
    LIST(char *) product_keys;
    NameTable products;
};

// NULL if there is none.
const Section *mps_section_named(const char *word);

static inline bool mps_in_preamble(const MpsReader *reader) {
    return !reader->section || reader->section->shape <= SHAPE_NAME;
}

// A comment has no fields.
bool mps_split_line(const MpsReader *reader, char *line, Fields *fields);

// Each fails with a message.
bool mps_refuse_shape(const MpsReader *reader, const Fields *fields, const char *shape);
bool mps_find_row(const MpsReader *reader, const char *name, int *row);
bool mps_find_column(const MpsReader *reader, const char *name, int *column);

// Reads the row's name after a heading.
bool mps_choose_quadratic_row(MpsReader *reader, const Fields *fields);

// Each reads one data line of its section.
bool mps_read_row(MpsReader *reader, const Fields *fields);
bool mps_read_column(MpsReader *reader, const Fields *fields);
bool mps_read_rhs(MpsReader *reader, const Fields *fields);
bool mps_read_range(MpsReader *reader, const Fields *fields);
bool mps_read_bound(MpsReader *reader, const Fields *fields);
bool mps_read_triangle_entry(MpsReader *reader, const Fields *fields);
bool mps_read_matrix_entry(MpsReader *reader, const Fields *fields);
bool mps_read_row_matrix_entry(MpsReader *reader, const Fields *fields);
