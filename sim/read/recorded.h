// The chip's outputs that --seg, --dig and --dout name.
#ifndef SIM_READ_RECORDED_H
#define SIM_READ_RECORDED_H

#include "sim/read/names.h"

typedef struct {
    uint32_t outputs;           // which of them are recorded
    int probe_of[OUTPUT_COUNT]; // for those
} recorded;

// Gives each a probe, and adds it to c->outputs. False after an error.
bool recorded_find(recorded *found, reader *r, candidates *c);

// From a set of probes to a set of outputs.
uint32_t recorded_outputs(const recorded *found, uint32_t probes);

#endif
