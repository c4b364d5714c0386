// A line on standard error that shows how far a long run has come, and how long it has left.
#ifndef TOOLS_COMMON_PROGRESS_H
#define TOOLS_COMMON_PROGRESS_H

#include "sim/simulation/max7219_sim.h"

// All zeros shows nothing.
typedef struct {
    double began_s, due_s;
    int width_drawn;
} progress;

typedef struct {
    char text[96];
} progress_text;

// The line for a run that has come this far, `done` from 0 to 1, in elapsed_s.
progress_text progress_line(uint64_t time_ps, double done, double elapsed_s);

void progress_start(progress *p);

// The context is a progress. Cheap enough to call thousands of times a second.
max7219_sim_progress progress_show;

void progress_clear(progress *p);

#endif
