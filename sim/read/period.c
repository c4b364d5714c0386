#include "sim/read/period.h"

#include <inttypes.h>

// The usual rates whose period is not a whole number of nanoseconds.
static const uint64_t RATES_MHZ[PERIOD_USUAL_RATES] = {3,  6,  12, 16, 24, 30, 32,
                                                       48, 60, 64, 80, 96, 120};

enum { ENOUGH_EDGES = 1 << 15 };

void period_take(period_finder *p, const reader *r, uint64_t time_ps) {
    uint64_t gap_ps = time_ps - p->last_ps;
    p->last_ps = time_ps;
    // The first sample is not an edge, and need not lie on the grid.
    if (p->samples++ < 2 || p->samples > ENOUGH_EDGES || gap_ps == 0)
        return;
    if (!p->shortest_ps || gap_ps < p->shortest_ps)
        p->shortest_ps = gap_ps;
    if (!r->sampled || r->rate_hz)
        return;
    p->divisor_ps = common_divisor(gap_ps, p->divisor_ps);
    for (size_t i = 0; i < PERIOD_USUAL_RATES; i++) {
        uint64_t phase = gap_ps % PS_PER_US * RATES_MHZ[i] % PS_PER_US;
        uint64_t miss = phase < PS_PER_US - phase ? phase : PS_PER_US - phase;
        p->worst_miss[i] = miss > p->worst_miss[i] ? miss : p->worst_miss[i];
    }
}

// The longest period that fits the times, given that they were rounded to `step_ps`.
static uint64_t longest_that_fits(const period_finder *p, uint64_t step_ps) {
    for (size_t i = 0; i < PERIOD_USUAL_RATES; i++) {
        uint64_t period_ps = PS_PER_US / RATES_MHZ[i] + 1;
        if (period_ps > p->divisor_ps + step_ps && period_ps > 4 * step_ps &&
            p->worst_miss[i] <= step_ps * RATES_MHZ[i])
            return period_ps + step_ps;
    }
    return p->divisor_ps;
}

uint64_t period_settle(const period_finder *p, reader *r) {
    uint64_t given_hz = r->options.sample_rate_hz, rate_hz = given_hz ? given_hz : r->rate_hz;
    uint64_t step_ps = r->resolution_ps;
    if (!rate_hz) {
        uint64_t period_ps = r->sampled ? longest_that_fits(p, step_ps) : 0;
        period_ps = period_ps > r->row_gap_ps ? period_ps : r->row_gap_ps;
        return period_ps > step_ps ? period_ps : step_ps;
    }
    uint64_t period_ps = (PS_PER_S - 1) / rate_hz + 1;
    period_ps += step_ps && period_ps % step_ps ? step_ps : 0;
    // Too low a rate would excuse every timing, and `24` is an easy slip for `24MHz`.
    if (given_hz && p->shortest_ps && 2 * p->shortest_ps < period_ps)
        problems_warn(&r->problems, SOURCE_SAMPLE_RATE, 0,
                      "it has edges too close together for %" PRIu64 " samples a second, so "
                      "timing faults may be missed. Check --sample-rate.",
                      given_hz);
    return period_ps;
}
