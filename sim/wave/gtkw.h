// A GTKWave layout (.gtkw) for a waveform: which traces it shows, its markers and where it opens.
#ifndef SIM_WAVE_GTKW_H
#define SIM_WAVE_GTKW_H

#include "sim/wave/wave.h"

enum { GTKW_MARKERS = 26 }; // GTKWave has one for each letter

typedef struct {
    wave_options options;
    uint64_t end_ps;
    uint64_t bit_ps; // the shortest period of the host's CLK, or MAX7219_NEVER
    struct gtkw_marker {
        uint64_t time_ps;
        int chip;
        char name[128];
    } markers[GTKW_MARKERS];
    size_t marker_count;
    bool opens_on_scan;
    bool registers_differ; // between RTL and model, at some time: their group is then unfolded
} gtkw;

void gtkw_write(const gtkw *l, FILE *out);

#endif
