// The table of the simulation's settings, which are the flags of `max7219-sim run`.
#ifndef SIM_SIMULATION_FLAGS_H
#define SIM_SIMULATION_FLAGS_H

#include "sim/simulation/flag.h"
#include "sim/simulation/settings.h"

#define GROUP_CHIPS "The chips"
#define GROUP_CAPTURE "The capture"
#define GROUP_PINS "Recorded outputs"
#define GROUP_DISPLAY "The display"
#define GROUP_OUTPUT "Output"
#define GROUP_VERDICT "The verdict"

extern const flag SETTING_FLAGS[];

// A bit of its own for each setting, and 0 for any other name.
uint64_t setting_bit(const char *name);

// The text is not copied.
bool settings_take(settings *s, const char *name, const char *text, error *e);

#endif
