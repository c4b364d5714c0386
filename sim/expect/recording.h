// When to record an expectation: at the times that the user names, or else for each picture that
// lasts. That one is dated in its middle, where it best survives a change in the firmware's timing,
// or it has no time at all.
#ifndef SIM_EXPECT_RECORDING_H
#define SIM_EXPECT_RECORDING_H

#include "sim/expect/record.h"

typedef struct {
    FILE *out;
    const max7219_chain *chain; // the model's
    layout layout;              // says which LEDs are fitted
    // The times rise, and the last may be AT_THE_END. There may be none.
    const uint64_t *times_ps;
    size_t time_count;
    bool untimed;
    error *error;
} recording_options;

typedef struct recording recording;

// NULL after an error. Release it with free.
recording *recording_start(recording_options o);

// Before each LOAD, ask whether it wants the display as it stands, and if so give it that.
bool recording_wants(const recording *r, uint64_t load_ps);
void recording_take(recording *r, const display *d, uint64_t load_ps);

void recording_after_load(recording *r, uint64_t load_ps);

// No time in the options may lie past the end, but for AT_THE_END.
void recording_finish(recording *r, const display *d, uint64_t end_ps);

#endif
