// The traffic that the benchmark times: a set-up, then random digits for every chip.
#ifndef TB_BENCH_WORKLOAD_H
#define TB_BENCH_WORKLOAD_H

#include "sim/host/host.h"

typedef enum {
    BUSY, // a 10 MHz bus that never rests, sampled at 20 MHz
    IDLE, // a 1 MHz host that writes its 8 digits ten times a second, sampled at 2 MHz
} workload;

// The first levels are LOAD high and the others low.
void workload_play(workload w, size_t chips, uint64_t duration_ps, host_sink sink, void *context);

// One chip's, as a logic analyzer would save it. False if the file cannot be written.
bool workload_write_vcd(workload w, uint64_t duration_ps, const char *path);

// Of the VCD's time units, how many make a sample.
enum { WORKLOAD_UNITS_PER_SAMPLE = 5 };

#endif
