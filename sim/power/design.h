// One choice of resistor, supply and display, and all that follows from it.
#ifndef SIM_POWER_DESIGN_H
#define SIM_POWER_DESIGN_H

#include "sim/power/analog.h"

#include <max7219.h>

enum { DESIGN_MOST_PROBLEMS = 5 };

typedef struct {
    // Given. One of the first two is 0, and is worked out from the other.
    double rset_ohm, segment_ma;
    double vled_v, vcc_v, ambient_c;
    max7219_part part;
    unsigned intensity, digits, segments, chips;
    const package *package; // NULL for all of them

    // Worked out. Dissipation is one chip's, and the supply is that of all.
    bool extrapolated;
    double e24_ohm, e24_ma;
    unsigned on_32nds;
    double dissipation_w, mean_ma, peak_ma;
    struct design_problem {
        const char *limit;
        char message[200];
    } problems[DESIGN_MOST_PROBLEMS];
    size_t problem_count;
} design;

void design_work_out(design *d);

static inline bool design_uses(const design *d, const package *p) {
    return !d->package || d->package == p;
}

#endif
