// Every signal inside an RTL chip, as Verilator traces it, for wave_probes.
//
// A core has no prescaler. Where a whole `max7219` was built for the same rate, one is clocked
// beside the core as its `time_base`, and gives the prescaler's signals.
#ifndef TB_HARNESS_TRACE_H
#define TB_HARNESS_TRACE_H

#include "sim/wave/wave.h"
#include "tb/harness/rtl.h"

// The signals under the names that they have in `max7219`. One block, which the caller frees. NULL
// if memory runs out, or for a netlist. `time_base` may be NULL.
wave_probe *trace_probes(const rtl_design *design, const rtl_design *time_base, size_t *count);

enum { TRACE_MOST_SIGNALS = 512 };

typedef union {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
} trace_value;

// What the probes' offsets point into. Starts as all zeros.
typedef struct {
    trace_value chip[TRACE_MOST_SIGNALS], time_base[TRACE_MOST_SIGNALS];
} trace;

// Brings one of those two up to date.
void trace_read(trace_value *values, const rtl_design *design, rtl_chip *chip);

#endif
