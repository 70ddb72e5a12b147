#include "cli/signals.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

// For the input to be read, which may be a pipe that never ends.
enum { PATIENCE_SECONDS = 5 };

static volatile sig_atomic_t caught, begun, overdue_signal;

static void die_of(int number) {
    signal(number, SIG_DFL);
    raise(number);
}

static void on_alarm(int unused) {
    (void)unused;
    if (!begun)
        die_of(overdue_signal);
}

static void handle(int number, void (*handler)(int number)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

// Wrappers such as `timeout` deliver one interrupt twice, so a quick repeat does not count.
static void on_signal(int number) {
    static time_t first;
    time_t now = time(NULL);
    if (!caught)
        first = now;
    caught = 1;
    if (number == SIGINT && now - first > 1)
        die_of(SIGINT);
    if (number != SIGUSR1 && !begun && !overdue_signal) {
        overdue_signal = number;
        handle(SIGALRM, on_alarm);
        alarm(PATIENCE_SECONDS);
    }
}

void signals_catch(void) {
    handle(SIGINT, on_signal);
    handle(SIGTERM, on_signal);
    handle(SIGUSR1, on_signal);
    // A closed log, as under `| head`, or a file size limit must not cost the result.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_caught(void *unused) {
    (void)unused;
    begun = 1;
    return caught;
}
