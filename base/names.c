#include "base/names.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdint.h>
#include <string.h>

static size_t hash_name(const char *name) {
    uint64_t hash = hash_bytes(name, strlen(name));
    return (size_t)(hash ^ (hash >> 32));
}

static NameSlot *slot_for(const NameTable *table, const char *name) {
    size_t mask = table->capacity - 1;
    size_t at = hash_name(name) & mask;
    while (table->slots[at].name && strcmp(table->slots[at].name, name) != 0)
        at = (at + 1) & mask;
    return &table->slots[at];
}

static void enlarge(NameTable *table) {
    NameTable old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : 64;
    table->slots = NEW(NameSlot, table->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *slot_for(table, old.slots[i].name) = old.slots[i];
    free(old.slots);
}

bool names_add(NameTable *table, const char *name, int index) {
    if (2 * table->count >= table->capacity)
        enlarge(table);
    NameSlot *slot = slot_for(table, name);
    if (slot->name)
        return false;
    *slot = (NameSlot){name, index};
    table->count++;
    return true;
}

int names_find(const NameTable *table, const char *name) {
    if (!table->capacity)
        return NAME_UNKNOWN;
    const NameSlot *slot = slot_for(table, name);
    return slot->name ? slot->index : NAME_UNKNOWN;
}

void names_free(NameTable *table) {
    free(table->slots);
    *table = (NameTable){0};
}
