// The rising edges of `clk`, numbered from the one at time 0. Both conversions are exact, and are
// split so that 64 bits are enough for any time.
#ifndef TB_HARNESS_EDGES_H
#define TB_HARNESS_EDGES_H

#include "sim/base/time.h"

// The last edge at or before that time.
static inline uint64_t edge_at(uint64_t clk_hz, uint64_t time_ps) {
    uint64_t us = time_ps % PS_PER_S / PS_PER_US, ps = time_ps % PS_PER_US;
    return time_ps / PS_PER_S * clk_hz + (us * clk_hz + ps * clk_hz / 1000000) / 1000000;
}

// Rounded up to a picosecond.
static inline uint64_t edge_time_ps(uint64_t clk_hz, uint64_t edge) {
    uint64_t millionths = edge % clk_hz * 1000000;
    return edge / clk_hz * PS_PER_S + millionths / clk_hz * PS_PER_US +
           (millionths % clk_hz * PS_PER_US + clk_hz - 1) / clk_hz;
}

#endif
