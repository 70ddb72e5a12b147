// What the user may choose about a run.
#pragma once

#include "base/option.h"

#include <stdint.h>

// Each row: identifier, name. docs/methods.md describes them all.
#define METHOD_LIST(X) \
    X(BNB, "bnb")      \
    X(SLCP, "slcp")    \
    X(ESLP, "eslp")    \
    X(DCA, "dca")      \
    X(EADP, "eadp")    \
    X(BENDERS, "benders")
#define FORMULATION_LIST(X) \
    X(KKT, "kkt")           \
    X(RESPONSE, "response") \
    X(COVERING, "covering") \
    X(DUALITY, "duality")   \
    X(INTEGER, "integer")   \
    X(DOWN_CLOSED, "down-closed")

#define AS_METHOD(IDENTIFIER, name) METHOD_##IDENTIFIER,
typedef enum { METHOD_AUTO, METHOD_LIST(AS_METHOD) } MethodChoice;
#undef AS_METHOD
#define AS_FORMULATION(IDENTIFIER, name) FORMULATION_##IDENTIFIER,
typedef enum {
    FORMULATION_AUTO,
    FORMULATION_LIST(AS_FORMULATION) FORMULATION_COUNT
} FormulationChoice;
#undef AS_FORMULATION

typedef enum { ENGINE_AUTO, ENGINE_TABLEAU, ENGINE_GLPK, ENGINE_SPARSE } Engine;
// The widest instructions allowed; a processor without them uses the next narrower.
typedef enum { SIMD_AUTO, SIMD_AVX512, SIMD_AVX2, SIMD_PORTABLE } Simd;

// With neither k nor lambda given (NaN), a portfolio of pairs and starts runs.
typedef struct {
    double k, lambda, gamma, epsilon;
    int64_t iterations, starts;
} DcaSettings;

// A negative count stands for the paper's value at the problem's size.
typedef struct {
    int64_t population, elite, archive, generations, restart;
    double crossover, mutation;
    int64_t coea_faces, coea_points, coea_interval, coea_generations;
    double coea_sigma, coea_penalty;
} EadpSettings;

typedef struct {
    MethodChoice method;
    FormulationChoice formulation;
    Engine engine;
    Simd simd;
    double gap;
    double time_limit;
    int64_t node_limit;
    int64_t seed;
    int64_t team_size;     // 0 chooses by the rank count
    int64_t restart_after; // nodes; 0 for never, and negative chooses by the rank count
    double memory_limit;   // bytes for the pool; 0 until the default is filled in
    double cache_bytes;    // of the last level, for one rank; 0 if unknown
    bool no_presolve, as_published;
    double slcp_gamma, eslp_epsilon;
    DcaSettings dca;
    EadpSettings eadp;
} Settings;

extern const Option SETTINGS_OPTIONS[], TUNING_OPTIONS[], METHOD_OPTIONS[];

const char *method_choice_name(MethodChoice choice);
const char *formulation_choice_name(FormulationChoice choice);
Settings settings_default(void);

// A minimised objective's lower bound from which nothing can beat `value` by more than the gap.
double settings_cutoff(const Settings *settings, double value);
