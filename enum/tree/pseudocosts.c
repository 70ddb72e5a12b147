#include "enum/tree/pseudocosts.h"

static const double FLOOR = 0.01, TINY = 1e-3;

// A slot is two of the lessons. Those of the kinds come first, then the pairs', then the columns'.
enum { GAIN, COUNT, PER_SLOT };

static int slot_of(const Kkt *kkt, Decision decision) {
    int subject = decision.index + (decision.kind >= DECIDE_AT_MOST ? kkt->pairs.count : 0);
    return DECISION_KINDS + 2 * subject + (int)decision.kind % 2;
}

static double total(const Kkt *kkt, int slot, int which) {
    return lessons_sum(&kkt->host->lessons, PER_SLOT * slot + which);
}

static void add_gain(const Kkt *kkt, int slot, double gain) {
    lessons_add(&kkt->host->lessons, PER_SLOT * slot + COUNT, 1);
    lessons_add(&kkt->host->lessons, PER_SLOT * slot + GAIN, gain);
}

void pseudocosts_record(const Kkt *kkt, Decision decision, double gain) {
    add_gain(kkt, slot_of(kkt, decision), gain);
    add_gain(kkt, (int)decision.kind, gain);
}

// The mean of the kind counts as one more observation.
double pseudocosts_expect(const Kkt *kkt, Decision decision) {
    int own = slot_of(kkt, decision), kind = (int)decision.kind;
    double mean = (total(kkt, kind, GAIN) + TINY) / (total(kkt, kind, COUNT) + TINY);
    return (total(kkt, own, GAIN) / mean + 1) / (total(kkt, own, COUNT) + 1) + FLOOR;
}

double pseudocosts_count(const Kkt *kkt) {
    double count = 0;
    for (int kind = 0; kind < DECISION_KINDS; kind++)
        count += total(kkt, kind, COUNT);
    return count;
}
