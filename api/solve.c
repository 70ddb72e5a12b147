#include "api/solve.h"

#include "enum/methods.h"
#include "heur/methods.h"
#include "worker/worker.h"

const Method *choose_method(const Problem *problem, const Settings *settings, Error *error) {
    static const Method *const methods[] = {
        [METHOD_AUTO] = &BNB_METHOD,       [METHOD_BNB] = &BNB_METHOD, [METHOD_SLCP] = &SLCP_METHOD,
        [METHOD_ESLP] = &ESLP_METHOD,      [METHOD_DCA] = &DCA_METHOD, [METHOD_EADP] = &EADP_METHOD,
        [METHOD_BENDERS] = &BENDERS_METHOD};
    const Method *method = methods[settings->method];
    return !method->accepts || method->accepts(problem, settings, error) ? method : NULL;
}

Result solve_as_master(const Job *job, Link *link, const Observer *observer, double started) {
    Bytes bytes = {0};
    if (link)
        problem_pack(job->problem, &bytes);
    link_broadcast(link, &bytes);
    free(bytes.data);
    return master_run(job, link, observer, started);
}

void solve_nothing(Link *link) {
    link_broadcast(link, &(Bytes){0});
}

void solve_as_worker(Job job, Link *link) {
    Bytes bytes = {0};
    link_broadcast(link, &bytes);
    ByteReader reader = bytes_reader(&bytes);
    Problem *problem = bytes.size ? problem_unpack(&reader) : NULL;
    free(bytes.data);
    if (!problem)
        return;
    Error unused; // the master has made the same choice already
    job.problem = problem;
    job.method = choose_method(problem, job.settings, &unused);
    worker_run(&job, link);
    problem_free(problem);
}
