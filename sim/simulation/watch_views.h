// The display of a run, and its views: the log and the PNG. watch_film.c has the moving ones.
#ifndef SIM_SIMULATION_WATCH_VIEWS_H
#define SIM_SIMULATION_WATCH_VIEWS_H

#include "sim/simulation/max7219_sim.h"
#include "sim/view/raster.h"

// Before the input is opened, since a panel file gives the chain's length.
bool display_prepare(max7219_sim *sim);

// The display now, in the layout that was chosen or is guessed.
display display_of(max7219_sim *sim);

// The layout alone, which is quicker: its view is not guessed.
layout layout_of(const max7219_sim *sim);

// Refuses, before the replay, a picture that is too large whichever way the view is guessed.
bool picture_may_fit(max7219_sim *sim, raster_options o);

#endif
