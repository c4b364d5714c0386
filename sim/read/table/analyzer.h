// One SPI analyzer's rows, as edges on a bus of their own. The edges are made up, but each row
// begins at its own time, unless the one before is still being sent.
#ifndef SIM_READ_ANALYZER_H
#define SIM_READ_ANALYZER_H

#include "sim/read/sender.h"
#include "sim/read/table/gaps.h"

// Rows wait in the queue until it is known what ends a frame.
typedef struct {
    host host;
    batch *out;
    unsigned shift;   // where its bus lies among the probes
    uint32_t *levels; // of all the buses
    enum { FRAMES_UNKNOWN, FRAMES_BY_SELECT, FRAMES_BY_GAPS } frames;
    gap_rule gaps;
    uint64_t last_ps, frame_bits;
    size_t queued, sent;
    transfer queue[GAPS_MAX_TRANSFERS];
} analyzer;

void analyzer_start(analyzer *a, reader *r, unsigned bus, uint32_t *levels);

// Only while analyzer_send has nothing to send. False if the queue is then full, and so
// analyzer_decide must come next.
bool analyzer_add(analyzer *a, transfer row);

// Frames the rows so far by their gaps, unless they have shown a select. False if that fails.
bool analyzer_decide(analyzer *a, unsigned chips);

// Sends one row. False if there is none that can be sent.
bool analyzer_send(analyzer *a);

// Sends the edges that are held back, and with `loads` ends a frame that has begun.
void analyzer_flush(analyzer *a, bool loads);

#endif
