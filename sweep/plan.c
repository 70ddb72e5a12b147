#include "sweep/plan.h"

#include "io/paths.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static const int64_t MOST_SEEDS = 1000000000;

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

// So that "a", "./a" and "a/" are known for the same instance when a sweep is run again.
static char *plain_path(const char *path) {
    while (strncmp(path, "./", 2) == 0)
        path += 1 + strspn(path + 1, "/");
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length ? mem_text(path, length) : mem_string(".");
}

// Takes over the path. Links to folders are not followed, so there can be no loop.
static bool add_path(SweepPlan *plan, char *path, bool named, Error *error) {
    struct stat status;
    bool folder =
        (named ? stat(path, &status) : lstat(path, &status)) == 0 && S_ISDIR(status.st_mode);
    Format format = path_format(path);
    if (!folder && (named || (format != FORMAT_UNKNOWN && format != FORMAT_AUX))) {
        PUSH(plan->files, path);
        return true;
    }
    DIR *listing = folder ? opendir(path) : NULL;
    bool sound =
        !folder || listing || FAIL_INPUT(error, path, 0, "cannot be listed: %s", strerror(errno));
    for (const struct dirent *entry; sound && listing && (entry = readdir(listing));)
        if (*entry->d_name != '.')
            sound = add_path(plan,
                             strcmp(path, ".") == 0 ? mem_string(entry->d_name)
                                                    : mem_format("%s/%s", path, entry->d_name),
                             false, error);
    if (listing)
        closedir(listing);
    free(path);
    return sound;
}

static bool add_files(SweepPlan *plan, const Texts *paths, Error *error) {
    for (int p = 0; p < paths->count; p++)
        if (!add_path(plan, plain_path(paths->at[p]), true, error))
            return false;
    if (plan->files.count)
        qsort(plan->files.at, (size_t)plan->files.count, sizeof(char *), by_text);
    int kept = 0;
    for (int f = 0; f < plan->files.count; f++) {
        if (kept && strcmp(plan->files.at[kept - 1], plan->files.at[f]) == 0)
            free(plan->files.at[f]);
        else
            plan->files.at[kept++] = plan->files.at[f];
    }
    plan->files.count = kept;
    return true;
}

typedef bool WordReader(SweepPlan *plan, const SweepOrder *order, const char *word, Error *error);

static bool read_lists(SweepPlan *plan, const SweepOrder *order, const Texts *lists,
                       WordReader *read, Error *error) {
    bool sound = true;
    for (int l = 0; l < lists->count; l++)
        for (const char *at = lists->at[l]; sound && at;
             at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
            char *word = mem_text(at, strcspn(at, ","));
            sound = read(plan, order, word, error);
            free(word);
        }
    return sound;
}

static bool read_family(SweepPlan *plan, const SweepOrder *order, const char *word, Error *error) {
    for (int s = 0; s < order->sizes.count; s++) {
        Recipe recipe = order->recipe;
        if (!recipe_set_family(&recipe, word, error) ||
            !recipe_set_size(&recipe, order->sizes.at[s], error))
            return false;
        for (int r = 0; r < plan->recipes.count; r++) {
            const Recipe *other = &plan->recipes.at[r];
            if (other->family == recipe.family && other->leaders == recipe.leaders &&
                other->followers == recipe.followers && other->rows == recipe.rows)
                return FAIL_INPUT(error, NULL, 0, "%s at size %s is listed twice", word,
                                  order->sizes.at[s]);
        }
        PUSH(plan->recipes, recipe);
    }
    return true;
}

static bool read_seeds(SweepPlan *plan, const SweepOrder *order, const char *word, Error *error) {
    (void)order;
    char *end;
    SeedRange range = {.first = strtoll(word, &end, 10)};
    range.last = end > word && *end == '-' && end[1] ? strtoll(end + 1, &end, 10) : range.first;
    if (end == word || *end || range.first < 0 || range.last < range.first ||
        range.last == INT64_MAX || range.last - range.first >= MOST_SEEDS - plan->seed_count)
        return FAIL_INPUT(
            error, NULL, 0,
            "--seeds takes up to 10^9 seeds, such as 1-1000 or 3,7,20-29, not '%.60s'", word);
    for (int r = 0; r < plan->seeds.count; r++)
        if (range.first <= plan->seeds.at[r].last && plan->seeds.at[r].first <= range.last)
            return FAIL_INPUT(error, NULL, 0, "--seeds lists some of '%.60s' twice", word);
    PUSH(plan->seeds, range);
    plan->seed_count += range.last - range.first + 1;
    return true;
}

static bool read_method(SweepPlan *plan, const SweepOrder *order, const char *word, Error *error) {
    (void)order;
    Settings settings;
    size_t offset;
    if (!option_set(option_find((OptionGroup[]){{.options = SETTINGS_OPTIONS}, {0}}, "method",
                                &offset, error),
                    &settings, word, error))
        return false;
    for (int m = 0; m < plan->methods.count; m++)
        if (plan->methods.at[m] == settings.method)
            return FAIL_INPUT(error, NULL, 0, "--method lists %s twice", word);
    PUSH(plan->methods, settings.method);
    return true;
}

// Shard N is shard 0, so an array may count from either.
static bool read_shard(SweepPlan *plan, const char *text, Error *error) {
    char *slash, *end = NULL;
    int64_t shard = strtoll(text, &slash, 10);
    plan->shards = slash > text && *slash == '/' ? strtoll(slash + 1, &end, 10) : 0;
    if (plan->shards < 1 || plan->shards > INT32_MAX || *end || shard < 0 || shard > plan->shards)
        return FAIL_INPUT(error, NULL, 0,
                          "--shard takes I/N with I from 0 to N - 1 or from 1 to N, not '%.60s'",
                          text);
    plan->shard = shard % plan->shards;
    return true;
}

bool plan_make(SweepPlan *plan, const SweepOrder *order, Error *error) {
    *plan = (SweepPlan){.relaxation = order->relaxation, .shards = 1};
    if (!order->families.count != !order->sizes.count ||
        (order->seeds.count && !order->families.count))
        return FAIL_INPUT(error, NULL, 0, "--family and --size go together, and --seeds with them");
    if (!add_files(plan, &order->paths, error) ||
        !read_lists(plan, order, &order->families, read_family, error) ||
        !read_lists(plan, order, &order->seeds, read_seeds, error) ||
        !read_lists(plan, order, &order->methods, read_method, error) ||
        (order->shard && !read_shard(plan, order->shard, error)))
        return false;
    if (!plan->methods.count)
        PUSH(plan->methods, METHOD_AUTO);
    if (!plan->seeds.count)
        read_seeds(plan, order, "1", error);
    return plan->files.count || plan->recipes.count ||
           FAIL_INPUT(error, NULL, 0,
                      "there is nothing to sweep: name files, a folder with models, or --family "
                      "and --size");
}

void plan_free(SweepPlan *plan) {
    for (int f = 0; f < plan->files.count; f++)
        free(plan->files.at[f]);
    free(plan->files.at);
    free(plan->recipes.at);
    free(plan->seeds.at);
    free(plan->methods.at);
}

// A shard takes every Nth instance, with all its methods.
int64_t plan_count(const SweepPlan *plan) {
    int64_t instances = plan->files.count + plan->recipes.count * plan->seed_count;
    return (instances + plan->shards - 1 - plan->shard) / plan->shards * plan->methods.count;
}

Item plan_item(const SweepPlan *plan, int64_t number) {
    Item item = {.relaxation = plan->relaxation,
                 .method = plan->methods.at[number % plan->methods.count]};
    int64_t instance = number / plan->methods.count * plan->shards + plan->shard;
    if (instance < plan->files.count) {
        item.path = mem_string(plan->files.at[instance]);
        return item;
    }
    instance -= plan->files.count;
    item.recipe = plan->recipes.at[instance / plan->seed_count];
    const SeedRange *range = plan->seeds.at;
    for (instance %= plan->seed_count; instance > range->last - range->first; range++)
        instance -= range->last - range->first + 1;
    item.recipe.seed = range->first + instance;
    return item;
}

void item_pack(const Item *item, Bytes *bytes) {
    Item plain = *item;
    plain.path = NULL;
    bytes_put_bytes(bytes, &(Bytes){(uint8_t *)&plain, sizeof plain, sizeof plain});
    bytes_put_string(bytes, item->path ? item->path : "");
}

Item item_unpack(ByteReader *reader) {
    Item item;
    Bytes plain = bytes_get_bytes(reader);
    memcpy(&item, plain.data, sizeof item);
    free(plain.data);
    item.path = bytes_get_string(reader);
    if (!*item.path)
        item_free(&item);
    return item;
}

void item_free(Item *item) {
    free(item->path);
    item->path = NULL;
}

char *item_group(const Item *item) {
    if (!item->path)
        return recipe_group(&item->recipe);
    size_t length = (size_t)(path_file_name(item->path) - item->path);
    return length > 1 ? mem_text(item->path, length - 1) : mem_string(length ? "/" : ".");
}

char *item_instance(const Item *item) {
    if (item->path)
        return mem_string(item->path);
    char *group = recipe_group(&item->recipe),
         *name = mem_format("%s-%" PRId64, group, item->recipe.seed);
    free(group);
    return name;
}
