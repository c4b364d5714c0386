// A run's expectations: those of the stream file, of --expect, and of max7219_sim_expect.
#ifndef SIM_SIMULATION_WATCH_EXPECT_H
#define SIM_SIMULATION_WATCH_EXPECT_H

#include "sim/expect/expectations.h"
#include "sim/read/source.h"
#include "sim/simulation/max7219_sim.h"
#include "sim/view/terminal.h"

void expect_stream_line(max7219_sim *sim, const source_item *item);

expectations *expectations_of(const max7219_sim *sim);

// Expected beside actual.
void draw_unmet(FILE *out, terminal_style style, const unmet *u);

#endif
