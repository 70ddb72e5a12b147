// What the files that read MPS share.
#pragma once

#include "io/mps.h"

enum { MOST_FIELDS = 7 };

typedef struct {
    char *at[MOST_FIELDS];
    int count;
} Fields;

typedef struct {
    char type;         // L, G or E
    double rhs, range; // NaN until given
    int last_column;
} MpsRow;

typedef struct {
    bool has_lower, has_bound, has_cost;
} MpsColumn;

typedef struct {
    Text *text;
    Draft *draft;
    LIST(MpsRow) rows;
    LIST(MpsColumn) columns;
    NameTable free_rows;
    const char *objective_name;
    const char *set_name; // of the RHS, RANGES or BOUNDS being read
    bool in_integers, has_constant;
    LIST(char *) product_keys;
    NameTable products;
} MpsReader;

// Each reads one data line of its section.
bool mps_read_row(MpsReader *reader, const Fields *fields);
bool mps_read_column(MpsReader *reader, const Fields *fields);
bool mps_read_rhs(MpsReader *reader, const Fields *fields);
bool mps_read_range(MpsReader *reader, const Fields *fields);
bool mps_read_bound(MpsReader *reader, const Fields *fields);
bool mps_read_triangle_entry(MpsReader *reader, const Fields *fields);
bool mps_read_matrix_entry(MpsReader *reader, const Fields *fields);
