// A run's waveform, with the GTKWave layout beside it.
#ifndef SIM_SIMULATION_WATCH_WAVE_H
#define SIM_SIMULATION_WATCH_WAVE_H

#include "sim/simulation/findings.h"
#include "sim/wave/wave.h"

// NULL unless one is being written.
wave *wave_of(const max7219_sim *sim);

// The recorded outputs from that time on. Call it in order of time with the host's events. It does
// nothing in a run with no waveform.
void wave_watch_recorded(max7219_sim *sim, uint64_t time_ps, output_levels levels);

// Takes the markers from another run's findings, which must last until this one has finished.
void wave_watch_marks(max7219_sim *sim, const findings *marked);

// Whether a layout of the user's own was found there, and so is left alone.
bool wave_kept_users_layout(const max7219_sim *sim);

#endif
