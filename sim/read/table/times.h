// The time column of a CSV.
#ifndef SIM_READ_TIMES_H
#define SIM_READ_TIMES_H

#include "sim/read/window.h"

// A scale is the power of ten that turns a unit into picoseconds, or one of these.
enum { TIMES_IN_SAMPLES = -1, TIMES_UNSTATED = -2, TIMES_UNKNOWN_UNIT = -3, TIMES_IN_SECONDS = 12 };

// Whether a heading names the time: `Time [s]`, `time_ns`, `microseconds`, `Sample`.
bool times_heading(const char *heading, int *scale);

// The same for a cell of a row of units: `(ms)`, `Second`, `Sequence`.
bool times_unit(const char *cell, int *scale);

// Times that begin below 0, or that are dates, count from the first row.
typedef struct {
    int scale;       // at least 0
    char separator;  // of the cells
    bool is_counter; // such as millis(), which has no fractions
    uint64_t now_ps;

    // Private.
    bool begun, has_decimals, is_date, origin_negative;
    uint64_t origin;
    int last_scale; // 1 + that of the last cell's own unit, or 0
} times;

// Sets now_ps from a cell, which it may change. A unit in the cell overrules `scale`. False
// if the row was refused.
bool times_take(times *t, window *in, char *cell);

#endif
