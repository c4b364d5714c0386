// A file's length in time, found by reading it through before the run. That is cheap beside a
// waveform or a film. It lets a limit be refused before the work, and the time left be shown.
#ifndef SIM_SIMULATION_LENGTH_H
#define SIM_SIMULATION_LENGTH_H

#include "sim/simulation/max7219_sim.h"

// Whether the input is a file that can be read a second time.
bool input_is_rereadable(const max7219_sim *sim);

// 0 if this run has no use for it, or it cannot be known.
uint64_t length_of_input(const max7219_sim *sim);

#endif
