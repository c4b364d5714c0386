// Wires that ring. Give this each clean edge of a host, and it makes the bounces that follow.
//
//     while (ringing_next_ps(&r) <= event.time_ps)   // before each of the host's events
//         drive(ringing_bounce(&r));
//     drive(ringing_edge(&r, event));
#ifndef TB_HARNESS_RINGING_H
#define TB_HARNESS_RINGING_H

#include "sim/base/rng.h"

#include <max7219.h>

// The longest time from an edge's first crossing to its last. 0 is a clean edge.
typedef struct {
    uint64_t clk_ps, load_rise_ps, load_fall_ps;
    uint64_t seed;
} ringing_options;

enum { RINGING_MOST_CROSSINGS = 6 };

typedef struct {
    uint8_t wires; // the levels now

    // Private.
    ringing_options options;
    rng rng;
    uint8_t meant;
    struct ringing_wire {
        uint64_t crossings_ps[RINGING_MOST_CROSSINGS]; // the next is the last
        unsigned count;
    } clk, load;
} ringing;

ringing ringing_start(ringing_options options, uint8_t first_pins);

// Both return the levels on the wires. Every edge bounces one to three times.
max7219_event ringing_edge(ringing *r, max7219_event event);
max7219_event ringing_bounce(ringing *r);

// When the next bounce is due, or MAX7219_NEVER.
uint64_t ringing_next_ps(const ringing *r);

#endif
