// Seeded random traffic that keeps the serial timing, and nothing else: frames of any length,
// undefined addresses, another device on the bus, and a host whose timing keeps changing.
#ifndef TB_HARNESS_TRAFFIC_H
#define TB_HARNESS_TRAFFIC_H

#include "sim/base/rng.h"
#include "sim/host/host.h"

#include <stdio.h>

enum { TRAFFIC_MAX_CHIPS = 64 };

// One line of a stream file.
typedef struct {
    enum { TRAFFIC_FRAME, TRAFFIC_OTHER_DEVICE, TRAFFIC_WAIT, TRAFFIC_TIMING } kind;
    size_t bit_count; // the last bit sent is the lowest of words[0], which ends in chip 0
    uint16_t words[TRAFFIC_MAX_CHIPS + 2];
    uint64_t wait_ps;
    host_timing timing;
} traffic_step;

typedef struct {
    rng rng;
    size_t chips;
    host_timing fastest;
    uint64_t longest_wait_ps;
} traffic;

traffic_step traffic_next(traffic *t);
void traffic_play(const traffic_step *step, host *h);
void traffic_print(const traffic_step *step, FILE *out);

#endif
