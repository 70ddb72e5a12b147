#include "sweep/summary.h"

#include "base/bytes.h"
#include "io/output.h"
#include "io/writer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// The shifts keep the many tiny runs from ruling the means.
static const double SECONDS_SHIFT = 0.01, NODES_SHIFT = 10;

static Tally *tally_for(Tallies *tallies, const char *group, const char *method) {
    for (int t = tallies->count - 1; t >= 0; t--)
        if (strcmp(tallies->at[t].group, group) == 0 && strcmp(tallies->at[t].method, method) == 0)
            return &tallies->at[t];
    PUSH(*tallies, (Tally){.group = mem_string(group), .method = mem_string(method)});
    return &tallies->at[tallies->count - 1];
}

void summary_count(void *self, json_t *row) {
    static const char *const proven[] = {"optimal", "infeasible", "unbounded", NULL};
    Tally *tally = tally_for(self, row_text(row, "group"), row_text(row, "requested_method"));
    const char *status = row_text(row, "status");
    tally->runs++;
    if (strcmp(status, "error") == 0) {
        tally->errors++;
        return;
    }
    tally->solved += word_index(status, proven) >= 0;
    tally->with_point += strcmp(status, "feasible") == 0;
    tally->log_seconds += log(json_number_value(json_object_get(row, "seconds")) + SECONDS_SHIFT);
    tally->log_nodes += log(json_number_value(json_object_get(row, "nodes")) + NODES_SHIFT);
}

// Numbers in a name compare as numbers, so that sizes come out rising.
static int by_group(const void *first, const void *second) {
    const Tally *a = first, *b = second;
    const char *x = a->group, *y = b->group;
    for (; *x && *y; x++, y++) {
        int longer = (int)strspn(x, "0123456789") - (int)strspn(y, "0123456789");
        if (longer || *x != *y)
            return longer ? longer : *x - *y;
    }
    return *x != *y ? *x - *y : strcmp(a->method, b->method);
}

static void put_line(Bytes *table, char *line) {
    bytes_put_raw(table, line, strlen(line));
    free(line);
}

char *summary_table(Tallies tallies) {
    if (tallies.count)
        qsort(tallies.at, (size_t)tallies.count, sizeof(Tally), by_group);
    Bytes table = {0};
    put_line(&table, mem_format("%-30s %-8s %8s %8s %8s %7s %10s %10s\n", "group", "method", "runs",
                                "solved", "feasible", "errors", "seconds", "nodes"));
    for (int t = 0; t < tallies.count; t++) {
        const Tally *tally = &tallies.at[t];
        double timed = (double)(tally->runs - tally->errors);
        put_line(&table,
                 mem_format("%-30s %-8s %8" PRId64 " %8" PRId64 " %8" PRId64 " %7" PRId64
                            " %10.4f %10.1f\n",
                            tally->group, tally->method, tally->runs, tally->solved,
                            tally->with_point, tally->errors,
                            timed > 0 ? exp(tally->log_seconds / timed) - SECONDS_SHIFT : 0,
                            timed > 0 ? fmax(exp(tally->log_nodes / timed) - NODES_SHIFT, 0) : 0));
    }
    put_line(&table, mem_format("Seconds and nodes are geometric means, shifted by %g and %g.\n",
                                SECONDS_SHIFT, NODES_SHIFT));
    *bytes_extend(&table, 1) = 0;
    return (char *)table.data;
}

void summary_free(Tallies *tallies) {
    for (int t = 0; t < tallies->count; t++) {
        free(tallies->at[t].group);
        free(tallies->at[t].method);
    }
    free(tallies->at);
}

static const char *const COLUMNS[] = {"name",
                                      "instance",
                                      "group",
                                      "requested_method",
                                      "method",
                                      "status",
                                      "objective_value",
                                      "bound",
                                      "gap",
                                      "follower_objective",
                                      "stopped_by",
                                      "seed",
                                      "ranks",
                                      "nodes",
                                      "seconds",
                                      "error",
                                      "relaxed"};

// A spreadsheet would run text that starts like a formula; the apostrophe keeps it text.
static void put_text(FILE *out, const char *text) {
    fputs(*text && strchr("=+-@\t\r", *text) ? "\"'" : "\"", out);
    for (; *text; text++)
        fprintf(out, "%c%s", *text, *text == '"' ? "\"" : "");
    fputc('"', out);
}

static void put_csv_row(void *out, json_t *row) {
    for (int c = 0; c < COUNT_OF(COLUMNS); c++) {
        const json_t *value = json_object_get(row, COLUMNS[c]);
        if (json_is_string(value))
            put_text(out, json_string_value(value));
        else if (json_is_integer(value))
            fprintf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        else if (json_is_real(value))
            fputs(numeral(json_real_value(value)).text, out);
        fputc(c + 1 < COUNT_OF(COLUMNS) ? ',' : '\n', out);
    }
}

bool summary_write_csv(const RowFile *rows, const char *path, Error *error) {
    Output output;
    if (!output_open(&output, path, error))
        return false;
    for (int c = 0; c < COUNT_OF(COLUMNS); c++)
        fprintf(output.stream, "%s%c", COLUMNS[c], c + 1 < COUNT_OF(COLUMNS) ? ',' : '\n');
    bool written =
        rows_visit(rows, put_csv_row, output.stream, error) && output_commit(&output, error);
    output_abandon(&output);
    return written;
}
