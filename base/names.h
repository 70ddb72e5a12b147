// A hash table from names to indices. It borrows the names; a zeroed table is empty.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { NAME_UNKNOWN = -1 };

typedef struct {
    const char *name;
    int index;
} NameSlot;

typedef struct {
    NameSlot *slots;
    size_t count, capacity;
} NameTable;

// False, with nothing changed, if the name is there already.
bool names_add(NameTable *table, const char *name, int index);
int names_find(const NameTable *table, const char *name);
void names_free(NameTable *table);
