// Turns rewired samples into the host's events and the changes of the recorded outputs.
#ifndef SIM_READ_EDGES_H
#define SIM_READ_EDGES_H

#include "sim/read/survey.h"

// What has been handed over so far.
typedef struct {
    uint64_t time_ps;
    uint32_t pins, moved, ever_known;
    uint64_t clocks; // since LOAD last changed
    uint64_t usual_frames, longer_frames;
    bool has_loaded;
} bus_so_far;

typedef struct {
    size_t taken; // samples of the reader's batch
    bus_so_far bus;

    // Private.
    reader *reader;
    const survey *survey;
    uint32_t din_first, cs_first, warned_unknown;
    uint64_t usual_bits;
    bool in_gap; // every pin has been x since gap_ps
    uint64_t gap_ps;
    bool has_outputs, outputs_are_due;
    sample outputs;
} edges;

void edges_start(edges *e, reader *r, const survey *s, const source_facts *facts);

// SOURCE_EVENTS or SOURCE_OUTPUTS, or SOURCE_BUSY once the batch is used up.
source_item edges_next(edges *e, max7219_event *events, size_t capacity);

// Gives the warnings that are known only at the end.
void edges_finish(edges *e, const source_facts *facts);

#endif
