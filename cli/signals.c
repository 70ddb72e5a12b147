#include "cli/signals.h"

#include "base/memory.h"

#include <signal.h>
#include <time.h>

static volatile sig_atomic_t caught;

// Wrappers such as `timeout` deliver one interrupt twice, so a quick repeat does not count.
static void on_signal(int number) {
    static time_t first;
    time_t now = time(NULL);
    if (!caught)
        first = now;
    caught = 1;
    if (number == SIGINT && now - first > 1) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
}

void signals_catch(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGUSR1};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    for (int n = 0; n < COUNT_OF(numbers); n++)
        sigaction(numbers[n], &action, NULL);
    // A closed log, as under `| head`, or a file size limit must not cost the result.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_caught(void *unused) {
    (void)unused;
    return caught;
}
