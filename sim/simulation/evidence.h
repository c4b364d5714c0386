// The waveform that a mismatch leaves when none that shows it was asked for: a window around it. It
// comes from a second replay, so that a run which passes pays nothing for it.
#ifndef SIM_SIMULATION_EVIDENCE_H
#define SIM_SIMULATION_EVIDENCE_H

#include "sim/simulation/max7219_sim.h"

// Keeps the events of an input that cannot be read again.
void evidence_keep(max7219_sim *sim, const max7219_event *events, size_t count);

typedef struct {
    const char *path, *layout_path;
    const char *why_missing; // NULL unless there is none
} mismatch_waveform;

// For a finished run with a mismatch: the waveform that shows it, whether this one or --wave's.
mismatch_waveform evidence_of(const max7219_sim *sim);

#endif
