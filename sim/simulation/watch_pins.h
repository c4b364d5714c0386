// The judge of recorded SEG, DIG and DOUT, as a part of a run.
#ifndef SIM_SIMULATION_WATCH_PINS_H
#define SIM_SIMULATION_WATCH_PINS_H

#include "sim/pins/pin_judge.h"
#include "sim/read/source.h"
#include "sim/simulation/max7219_sim.h"

// Takes a SOURCE_OUTPUTS. Call it in order of time with the host's events.
void pins_watch_outputs(max7219_sim *sim, const source_item *item);

// NULL until the run has finished, and in a run with no recorded outputs.
const pin_result *pins_result_of(const max7219_sim *sim);

#endif
