// An oscilloscope's volts as logic levels.
#ifndef SIM_READ_VOLTS_H
#define SIM_READ_VOLTS_H

#include "sim/read/table/table.h"

// `0.04`, `+4.96E+00`, `3,3` or `5 V`.
bool volts_parse(const char *cell, double *volts);

// 1 for `V` or `CH1 (Volt)`, 0.001 for `(mV)`, and 0 if the text names no such unit.
double volts_per_unit(const char *text);

// What the first rows show of one column.
typedef struct {
    double unit_v; // 0 if no unit is given
    double most_v;
    uint32_t ones, others; // cells that are the level 1, and numbers that are no level
    bool is_high;          // for the reader: as of the last row
} volts_column;

// A level changes once it has passed the threshold by the hysteresis.
typedef struct {
    double threshold_v, hysteresis_v; // both 0 if the table holds only levels
} volts_threshold;

// Looks at the rows in the window, after `first`. `given_v` is the threshold, or 0 to find one.
volts_threshold volts_survey(volts_column *columns, const table_row *first, int time_column,
                             const window *in, char separator, double given_v);

// Whether this column has shown that it holds volts.
static inline bool volts_are_in(const volts_column *column) {
    return column->others > column->ones;
}

// 0 or 1, or TABLE_NO_STATE if the cell is no number.
int volts_level(volts_column *column, volts_threshold t, const char *cell);

#endif
