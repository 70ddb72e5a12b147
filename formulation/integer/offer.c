#include "formulation/integer/offer.h"

#include "lp/reference_milp.h"

static bool interrupted(void *host) {
    return host_interrupted(host);
}

bool offer_watched(TaskHost *host, const double *point, const double *ray) {
    reference_milp_watch(interrupted, host);
    bool taken = host->offer(host, point, ray);
    reference_milp_watch(NULL, NULL);
    return taken;
}
