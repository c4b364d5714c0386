// How each expectation fared. The first failures are kept in memory. For JUnit, which lists them
// all, every outcome also goes to a temporary file, so that their number costs no memory.
#ifndef SIM_SIMULATION_OUTCOMES_H
#define SIM_SIMULATION_OUTCOMES_H

#include "sim/simulation/max7219_sim.h"

enum { OUTCOMES_MAX_KEPT = 10 };

typedef struct {
    max7219_sim_failure kept[OUTCOMES_MAX_KEPT];
    size_t kept_count;
    FILE *spool;
} outcomes;

// The message is NULL if the expectation was met. The time may be MAX7219_NEVER, for the end.
// The texts are copied.
void outcome_add(max7219_sim *sim, const max7219_sim_failure *outcome);

// Gives each outcome in turn. Needs the setting `junit`.
bool outcomes_replay(max7219_sim *sim, void (*take)(void *context, const max7219_sim_failure *),
                     void *context);

#endif
