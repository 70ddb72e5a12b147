#include "sweep/sweep.h"

#include "base/clock.h"
#include "io/output.h"
#include "sweep/summary.h"
#include "sweep/trial.h"
#include "worker/worker.h"

#include <assert.h>
#include <math.h>
#include <string.h>

// An instance that ends sooner than this gains nothing from more ranks.
static const double SHORTEST_SHARED = 0.2;
// A note is a row, or an Unfinished.
enum { NOTE_ROW, NOTE_UNFINISHED };

typedef struct {
    const Settings *settings;
    TaskHost *host;
    double started;
} Hand;

static bool should_hand_back(void *self) {
    Hand *hand = self;
    Order order = hand->host->poll(hand->host);
    return order == ORDER_STOP ||
           (order == ORDER_HAND_BACK && clock_now() - hand->started > SHORTEST_SHARED);
}

static void run_item(void *self, const Task *task) {
    Hand *hand = self;
    Bytes *note = &hand->host->report.note;
    ByteReader reader = bytes_reader(&task->payload);
    Trial trial = {.item = item_unpack(&reader),
                   .settings = *hand->settings,
                   .cancelled = should_hand_back,
                   .user = hand};
    Unfinished rest;
    hand->started = clock_now();
    hand->host->report.counters.of[COUNT_NODES]++;
    char *row = trial_run(&trial, &rest);
    bytes_put_int(note, row ? NOTE_ROW : NOTE_UNFINISHED);
    if (row) {
        bytes_put_string(note, row);
    } else {
        item_pack(&trial.item, note);
        bytes_put_bytes(note, &rest.checkpoint);
        bytes_put_double(note, rest.seconds);
        bytes_put_int(note, rest.nodes);
    }
    free(row);
    free(rest.checkpoint.data);
    item_free(&trial.item);
}

// The scheduler's own settings have no limits. Those of the instances lie behind them.
typedef struct {
    Settings unlimited, instances;
} SweepSettings;

static void *open_hand(const Problem *problem, const Settings *settings, TaskHost *host) {
    (void)problem;
    Hand *hand = NEW(Hand, 1);
    *hand = (Hand){&((const SweepSettings *)settings)->instances, host, 0};
    return hand;
}

typedef struct {
    const SweepRun *run;
    SweepPlan plan;
    RowFile rows;
    Tallies tallies; // kept up as rows come, so that the workers are busy meanwhile
    SweepProgress *progress;
    int64_t next;
    LIST(Unfinished) unfinished;
    double started;
    bool failed;
    Error *error;
} Dealer;

static void show_progress(Dealer *dealer) {
    dealer->progress->seconds = clock_now() - dealer->started;
    dealer->run->progress(dealer->run->user, dealer->progress);
}

static void write_row(Dealer *dealer, char *row) {
    dealer->failed = dealer->failed || !rows_append(&dealer->rows, row, dealer->error);
    dealer->progress->written += !dealer->failed;
    json_t *parsed = json_loads(row, 0, NULL);
    summary_count(&dealer->tallies, parsed);
    dealer->progress->errors += strcmp(row_text(parsed, "status"), "error") == 0;
    const json_t *warnings = json_object_get(parsed, "warnings");
    for (size_t w = 0; w < json_array_size(warnings); w++)
        dealer->run->warning(dealer->run->user, json_string_value(json_array_get(warnings, w)));
    json_decref(parsed);
    show_progress(dealer);
    free(row);
}

static bool is_done(const Dealer *dealer, const Item *item) {
    if (!dealer->rows.done.count)
        return false;
    char *instance = item_instance(item);
    bool done = rows_has(&dealer->rows, instance, method_choice_name(item->method));
    free(instance);
    return done;
}

static bool deal(void *self, Plan *plan) {
    Dealer *dealer = self;
    while (dealer->next < dealer->progress->total &&
           plan->outstanding + plan->report.spawned.count < 3 * plan->ranks) {
        Item item = plan_item(&dealer->plan, dealer->next++);
        Task task = {.bound = -INFINITY};
        if (!is_done(dealer, &item)) {
            item_pack(&item, &task.payload);
            PUSH(plan->report.spawned, task);
        }
        item_free(&item);
    }
    return false;
}

static void absorb(void *self, ByteReader *note) {
    Dealer *dealer = self;
    if (bytes_get_int(note) == NOTE_ROW) {
        write_row(dealer, bytes_get_string(note));
        return;
    }
    Unfinished rest = {.item = item_unpack(note)};
    rest.checkpoint = bytes_get_bytes(note);
    rest.seconds = bytes_get_double(note);
    rest.nodes = bytes_get_int(note);
    PUSH(dealer->unfinished, rest);
}

static double no_bound(const void *self) {
    (void)self;
    return -INFINITY;
}

static Figures no_figures(const void *self, const Counters *counters) {
    (void)self, (void)counters;
    return (Figures){0};
}

static void keep_open(void *self) {
    (void)self;
}

static const Director DEALER = {
    .plan = deal, .absorb = absorb, .bound = no_bound, .figures = no_figures, .close = keep_open};
static const Method SWEEP_METHOD = {
    .director = &DEALER, .open = open_hand, .run = run_item, .close = free};
static const Problem NO_PROBLEM = {.objective = {.sense = MINIMIZE}};

// Every rank of a machine may hold a tree of its own.
static SweepSettings settings_for(const Settings *wanted, const Link *link) {
    SweepSettings settings = {settings_default(), *wanted};
    settings_fit_machine(&settings.instances, link);
    if (link && wanted->memory_limit == 0)
        settings.instances.memory_limit /= link_placement(link)->neighbours;
    return settings;
}

static bool dealer_cancelled(void *self) {
    const Dealer *dealer = self;
    return dealer->failed || dealer->run->cancelled(dealer->run->user);
}

static void on_tick(void *self, const Progress *progress, bool improved) {
    (void)progress, (void)improved;
    show_progress(self);
}

static bool deal_all(Dealer *dealer, const SweepSettings *settings) {
    Job job = {.problem = &NO_PROBLEM,
               .settings = &settings->unlimited,
               .method = &SWEEP_METHOD,
               .cancelled = dealer_cancelled,
               .user = dealer};
    Ledger ledger = ledger_new(job.problem, job.settings, job.method);
    ledger.director = dealer;
    Observer observer = {.self = dealer, .progress = on_tick, .save_interval = INFINITY};
    Result result = master_run(&job, &ledger, dealer->run->link, &observer, dealer->started, 0);
    if (*result.failure)
        dealer->failed = !FAIL_SYSTEM(dealer->error, NULL, "%s", result.failure);
    return !result.stopped_by;
}

static bool shared_cancelled(void *self) {
    show_progress(self);
    return dealer_cancelled(self);
}

// They share what is left of one time limit, so each still gets at least one rank's worth of it.
static void finish_together(Dealer *dealer, const Settings *settings, bool going) {
    for (int u = 0; u < dealer->unfinished.count; u++) {
        Unfinished *from = &dealer->unfinished.at[u], rest;
        Trial trial = {from->item, *settings, dealer->run->link, from, shared_cancelled, dealer};
        trial.settings.time_limit =
            from->seconds + (settings->time_limit - from->seconds) /
                                fmin(dealer->unfinished.count, link_size(trial.link));
        char *row = going ? trial_run(&trial, &rest) : NULL;
        going = row != NULL;
        if (row)
            write_row(dealer, row);
        item_free(&from->item);
        free(from->checkpoint.data);
    }
    free(dealer->unfinished.at);
}

static bool prepare(Dealer *dealer, const SweepOrder *order) {
    const SweepRun *run = dealer->run;
    if (!plan_make(&dealer->plan, order, dealer->error) ||
        (run->csv && !output_check(run->csv, dealer->error)) ||
        !rows_open(&dealer->rows, run->output, summary_count, &dealer->tallies, dealer->error))
        return false;
    *dealer->progress = (SweepProgress){.total = plan_count(&dealer->plan)};
    for (int64_t number = 0; dealer->rows.done.count && number < dealer->progress->total;
         number++) {
        Item item = plan_item(&dealer->plan, number);
        dealer->progress->skipped += is_done(dealer, &item);
        item_free(&item);
    }
    return true;
}

// Ranks of one job run one build, so the settings travel as they are.
static void broadcast_start(const SweepRun *run, bool ready) {
    Bytes bytes = {0};
    if (ready)
        bytes_put_raw(&bytes, &run->settings, sizeof run->settings);
    link_broadcast(run->link, &bytes);
    free(bytes.data);
}

// False if the master has nothing to sweep.
static bool await_start(Link *link, Settings *settings) {
    Bytes bytes = {0};
    link_broadcast(link, &bytes);
    assert(!bytes.size || bytes.size == sizeof *settings);
    if (bytes.size)
        memcpy(settings, bytes.data, sizeof *settings);
    free(bytes.data);
    return bytes.size;
}

char *sweep_as_master(const SweepRun *run, const SweepOrder *order, SweepProgress *progress,
                      Error *error) {
    Dealer dealer = {
        .run = run, .rows.file = -1, .progress = progress, .started = clock_now(), .error = error};
    bool ready = order && prepare(&dealer, order);
    broadcast_start(run, ready);
    char *table = NULL;
    if (ready) {
        SweepSettings settings = settings_for(&run->settings, run->link);
        finish_together(&dealer, &settings.instances, deal_all(&dealer, &settings));
        solve_nothing(run->link);
        progress->seconds = clock_now() - dealer.started;
        if (!dealer.failed && (!run->csv || summary_write_csv(&dealer.rows, run->csv, error)))
            table = summary_table(dealer.tallies);
    }
    summary_free(&dealer.tallies);
    rows_close(&dealer.rows);
    plan_free(&dealer.plan);
    return table;
}

void sweep_as_worker(const SweepRun *run) {
    Settings wanted;
    if (!await_start(run->link, &wanted))
        return;
    SweepSettings settings = settings_for(&wanted, run->link);
    worker_run(&(Job){.problem = &NO_PROBLEM,
                      .settings = &settings.unlimited,
                      .method = &SWEEP_METHOD,
                      .cancelled = run->cancelled,
                      .user = run->user},
               run->link, MASTER_RANK);
    while (solve_as_worker(run->link, NULL, run->cancelled, run->user))
        continue;
}
