// What a sweep is to run: files, and families by sizes by seeds, each with every method. Its items
// are numbered, and never listed.
#pragma once

#include "generate/generate.h"
#include "io/read.h"
#include "io/result_json.h"
#include "task/settings.h"

// As on the command line. Families, seeds and methods are lists with commas.
typedef struct {
    Texts paths, families, sizes, seeds, methods;
    const char *shard;
    Recipe recipe; // for its density and binaries
    Relax relaxation;
} SweepOrder;

typedef struct {
    int64_t first, last;
} SeedRange;

typedef struct {
    LIST(char *) files;
    LIST(Recipe) recipes;
    LIST(SeedRange) seeds;
    LIST(MethodChoice) methods;
    Relax relaxation;
    int64_t seed_count, shard, shards;
} SweepPlan;

typedef struct {
    char *path; // NULL for a generated problem
    Relax relaxation;
    Recipe recipe;
    MethodChoice method;
} Item;

// Release with plan_free either way.
bool plan_make(SweepPlan *plan, const SweepOrder *order, Error *error);
void plan_free(SweepPlan *plan);
// Of this shard.
int64_t plan_count(const SweepPlan *plan);
Item plan_item(const SweepPlan *plan, int64_t number);

void item_pack(const Item *item, Bytes *bytes);
Item item_unpack(ByteReader *reader);
void item_free(Item *item);
// Its path, or its generated name; the caller's to free.
char *item_instance(const Item *item);
// Its family and size, or its folder; the caller's to free.
char *item_group(const Item *item);
