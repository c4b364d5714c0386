// GTKWave, for --open.
#ifndef TOOLS_COMMON_VIEWER_H
#define TOOLS_COMMON_VIEWER_H

#include "sim/base/error.h"
#include "sim/simulation/max7219_sim.h"

// Sends the waveform to a temporary folder, which viewer_remove_temporary removes. That one is safe
// in a signal handler.
bool viewer_use_temporary(max7219_sim *sim, error *e);
void viewer_remove_temporary(void);

// After max7219_sim_save. Returns when GTKWave is closed.
bool viewer_show(const max7219_sim *sim, error *e);

#endif
