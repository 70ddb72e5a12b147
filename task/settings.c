#include "task/settings.h"

#include <math.h>

// Double-precision LPs cannot close a smaller gap.
static const double SMALLEST_GAP = 1e-9;

#define FIELD(name) offsetof(Settings, name)
#define AS_CHOICE(IDENTIFIER, name) "|" name
#define AS_NAME(IDENTIFIER, name) name,

// clang-format off
const Option SETTINGS_OPTIONS[] = {
    {"method", OPTION_CHOICE, FIELD(method), "auto" METHOD_LIST(AS_CHOICE),
     "the algorithm (default auto)", 0, 0},
    {"time-limit", OPTION_REAL, FIELD(time_limit), "S",
     "stop after S seconds with the best point and bound", 0, INFINITY},
    {"node-limit", OPTION_INTEGER, FIELD(node_limit), "N",
     "stop after N nodes", 0, INFINITY},
    {"gap", OPTION_REAL, FIELD(gap), "REL",
     "optimal means within REL * max(1, |value|) of the bound (default 1e-6)", 0, 1},
    {"seed", OPTION_INTEGER, FIELD(seed), "N",
     "for a method's random choices (default 1)", 0, INFINITY},
    {0},
};

const Option TUNING_OPTIONS[] = {
    {"formulation", OPTION_CHOICE, FIELD(formulation), "auto" FORMULATION_LIST(AS_CHOICE),
     "what bnb searches on (default auto: by the model's structure)", 0, 0},
    {"no-presolve", OPTION_FLAG, FIELD(no_presolve), "",
     "search the problem as stated, without reductions or independent blocks", 0, 0},
    {"lp", OPTION_CHOICE, FIELD(engine), "auto|tableau|glpk|sparse",
     "the LP engine for nodes (default auto: by size and density)", 0, 0},
    {"simd", OPTION_CHOICE, FIELD(simd), "auto|avx512|avx2|portable",
     "the widest instructions that the tableau may use (default auto)", 0, 0},
    {"memory-limit", OPTION_BYTES, FIELD(memory_limit), "SIZE",
     "for waiting nodes, such as 500M or 4G (default: a quarter of the job's memory)", 0, 0},
    {"team-size", OPTION_INTEGER, FIELD(team_size), "N",
     "ranks for each sub-master of bnb; 1 for none (default: 32 above 96 ranks, else 1)", 1, 1e6},
    {"restart-after", OPTION_INTEGER, FIELD(restart_after), "NODES",
     "when bnb begins its tree anew; 0 for never (default: 200 a rank, from 32 ranks on)", 0, INFINITY},
    {0},
};

const Option METHOD_OPTIONS[] = {
    {"as-published", OPTION_FLAG, FIELD(as_published), "",
     "run the method with only those changes to its paper that a right answer needs", 0, 0},
    {"slcp-gamma", OPTION_REAL, FIELD(slcp_gamma), "G",
     "each LCP asks for this much relative gain (default 0.01)", 0, 1},
    {"eslp-epsilon", OPTION_REAL, FIELD(eslp_epsilon), "E",
     "the least relative descent of an LPR step (default 1e-7)", 0, 1},
    {"dca-k", OPTION_REAL, FIELD(dca.k), "K",
     "the first penalty; runs one pair, not the portfolio (lambda is then 1)", 0, 1e12},
    {"dca-lambda", OPTION_REAL, FIELD(dca.lambda), "L",
     "the penalty's increase; runs one pair, not the portfolio (k is then 5)", 0, 1e12},
    {"dca-gamma", OPTION_REAL, FIELD(dca.gamma), "G",
     "the subgradient's weight at a tie (default 0.5)", 0, 1},
    {"dca-epsilon", OPTION_REAL, FIELD(dca.epsilon), "E",
     "stop at a relative step this small (default 1e-3)", 0, 1},
    {"dca-iterations", OPTION_INTEGER, FIELD(dca.iterations), "N",
     "give a run up after this many (default 200)", 1, 1e9},
    {"dca-starts", OPTION_INTEGER, FIELD(dca.starts), "N",
     "starting points for each pair (default 8; 64 up to 50 variables; 1 for one pair)", 1, 1e6},
    {"eadp-population", OPTION_INTEGER, FIELD(eadp.population), "N",
     "individuals (default 50; 5 for a tiny follower)", 2, 1e4},
    {"eadp-elite", OPTION_INTEGER, FIELD(eadp.elite), "N",
     "the best that always survive (default 10; 2 for a tiny follower)", 0, 1e4},
    {"eadp-archive", OPTION_INTEGER, FIELD(eadp.archive), "N",
     "fitness values remembered (default 200; 20 for a tiny follower)", 0, 1e5},
    {"eadp-generations", OPTION_INTEGER, FIELD(eadp.generations), "N",
     "how many to breed (default 5000; 20 for a tiny follower)", 0, INFINITY},
    {"eadp-restart", OPTION_INTEGER, FIELD(eadp.restart), "N",
     "found a new population after N generations without gain; 0 never does (default 30)", 0, INFINITY},
    {"eadp-crossover", OPTION_REAL, FIELD(eadp.crossover), "P",
     "the probability of crossover (default 0.8)", 0, 1},
    {"eadp-mutation", OPTION_REAL, FIELD(eadp.mutation), "P",
     "the probability of mutation (default 0.1)", 0, 1},
    {"coea-faces", OPTION_INTEGER, FIELD(eadp.coea_faces), "K",
     "individuals that Co-EA refines together (default 5)", 1, 100},
    {"coea-points", OPTION_INTEGER, FIELD(eadp.coea_points), "R",
     "points for each of them (default 4)", 1, 100},
    {"coea-interval", OPTION_INTEGER, FIELD(eadp.coea_interval), "T",
     "generations between two runs of Co-EA (default 5)", 1, INFINITY},
    {"coea-generations", OPTION_INTEGER, FIELD(eadp.coea_generations), "N",
     "in each run (default 100)", 0, 1e9},
    {"coea-sigma", OPTION_REAL, FIELD(eadp.coea_sigma), "S",
     "the Gaussian mutation's deviation (default 1)", 0, 1e12},
    {"coea-penalty", OPTION_REAL, FIELD(eadp.coea_penalty), "M",
     "the weight of a violation in Co-EA's fitness (default 10000)", 0, 1e15},
    {0},
};
// clang-format on

const char *method_choice_name(MethodChoice choice) {
    static const char *const names[] = {"auto", METHOD_LIST(AS_NAME)};
    return names[choice];
}

const char *formulation_choice_name(FormulationChoice choice) {
    static const char *const names[] = {"auto", FORMULATION_LIST(AS_NAME)};
    return names[choice];
}

Settings settings_default(void) {
    return (Settings){.gap = 1e-6,
                      .time_limit = INFINITY,
                      .node_limit = INT64_MAX,
                      .restart_after = -1,
                      .seed = 1,
                      .slcp_gamma = 0.01,
                      .eslp_epsilon = 1e-7,
                      .dca = {.k = NAN,
                              .lambda = NAN,
                              .gamma = 0.5,
                              .epsilon = 1e-3,
                              .iterations = 200,
                              .starts = -1},
                      .eadp = {.population = -1,
                               .elite = -1,
                               .archive = -1,
                               .generations = -1,
                               .restart = 30,
                               .crossover = 0.8,
                               .mutation = 0.1,
                               .coea_faces = 5,
                               .coea_points = 4,
                               .coea_interval = 5,
                               .coea_generations = 100,
                               .coea_sigma = 1,
                               .coea_penalty = 1e4}};
}

double settings_cutoff(const Settings *settings, double value) {
    if (isinf(value))
        return value;
    return value - fmax(settings->gap, SMALLEST_GAP) * fmax(1, fabs(value));
}
