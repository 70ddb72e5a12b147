#include "enum/tree/pseudocosts.h"

static const double FLOOR = 0.01, TINY = 1e-3;

// A slot is two of the lessons. Those of the kinds come first, then the inequalities', then the
// columns'.
enum { GAIN, COUNT, PER_SLOT };

static int slot_of(const Relaxation *relaxation, Decision decision) {
    int subject = decision.index + (decides_column(decision) ? relaxation->inequalities.count : 0);
    return DECISION_KINDS + 2 * subject + (int)decision.kind % 2;
}

static double total(const Relaxation *relaxation, int slot, int which) {
    return lessons_sum(&relaxation->host->lessons, PER_SLOT * slot + which);
}

static void add_gain(const Relaxation *relaxation, int slot, double gain) {
    lessons_add(&relaxation->host->lessons, PER_SLOT * slot + COUNT, 1);
    lessons_add(&relaxation->host->lessons, PER_SLOT * slot + GAIN, gain);
}

void pseudocosts_record(const Relaxation *relaxation, Decision decision, double gain) {
    if (decision.kind < DECIDE_FORM_AT_MOST)
        add_gain(relaxation, slot_of(relaxation, decision), gain);
    add_gain(relaxation, (int)decision.kind, gain);
}

// The mean of the kind counts as one more observation.
double pseudocosts_expect(const Relaxation *relaxation, Decision decision) {
    int own = slot_of(relaxation, decision), kind = (int)decision.kind;
    double mean = (total(relaxation, kind, GAIN) + TINY) / (total(relaxation, kind, COUNT) + TINY);
    return (total(relaxation, own, GAIN) / mean + 1) / (total(relaxation, own, COUNT) + 1) + FLOOR;
}

double pseudocosts_count(const Relaxation *relaxation) {
    double count = 0;
    for (int kind = 0; kind < DECISION_KINDS; kind++)
        count += total(relaxation, kind, COUNT);
    return count;
}

// After all other slots. Column -1 stands for all.
static int unit_slot(const Relaxation *relaxation, int column, bool up) {
    return DECISION_KINDS +
           2 * (relaxation->inequalities.count + relaxation->columns + 1 + column) + up;
}

void unit_cost_record(const Relaxation *relaxation, int column, bool up, double cost) {
    add_gain(relaxation, unit_slot(relaxation, column, up), cost);
    add_gain(relaxation, unit_slot(relaxation, -1, up), cost);
}

UnitCost unit_cost(const Relaxation *relaxation, int column, bool up) {
    int slot = unit_slot(relaxation, column, up);
    double count = total(relaxation, slot, COUNT);
    if (count > 0)
        return (UnitCost){total(relaxation, slot, GAIN) / count, count};
    slot = unit_slot(relaxation, -1, up);
    return (UnitCost){
        (total(relaxation, slot, GAIN) + TINY) / (total(relaxation, slot, COUNT) + TINY), 0};
}
