// The lockstep as a simulation's second engine: max7219_sim_use_engine(sim, &LOCKSTEP_ENGINE).
#ifndef TB_HARNESS_ENGINE_H
#define TB_HARNESS_ENGINE_H

#include "sim/simulation/max7219_sim.h"

extern const max7219_sim_engine LOCKSTEP_ENGINE;

#endif
