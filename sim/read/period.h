// Tells an analyzer's sample period from the times of its edges.
#ifndef SIM_READ_PERIOD_H
#define SIM_READ_PERIOD_H

#include "sim/read/reader.h"

enum { PERIOD_USUAL_RATES = 13 };

// All zero is no samples.
typedef struct {
    uint64_t samples, last_ps, shortest_ps, divisor_ps;
    uint64_t worst_miss[PERIOD_USUAL_RATES]; // in millionths of that rate's period
} period_finder;

void period_take(period_finder *p, const reader *r, uint64_t time_ps);

// The period that the flags, the file or the edges give. Warns if --sample-rate cannot be right.
uint64_t period_settle(const period_finder *p, reader *r);

#endif
