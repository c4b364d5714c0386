#include "sim/read/table/volts.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "sim/base/units.h"

// A channel that stays under the first figure has not been high yet. The second suits logic of 2.5
// to 5 V, where the first rows show no high level at all.
#define LEAST_HIGH_V 1.2
#define USUAL_THRESHOLD_V 1.4

bool volts_parse(const char *cell, double *volts) {
    char copy[64];
    const char *comma = strchr(cell, ',');
    if (comma && strlen(cell) < sizeof copy) { // no voltage has thousands
        memcpy(copy, cell, strlen(cell) + 1);
        copy[comma - cell] = '.';
        cell = copy;
    }
    uint64_t microvolts;
    bool negative;
    const char *rest = parse_decimal(cell, 6, &microvolts, &negative);
    if (rest && !*rest)
        *volts = (negative ? -1e-6 : 1e-6) * (double)microvolts;
    return rest && (!*rest || parse_measure(cell, IN_VOLTS, volts));
}

double volts_per_unit(const char *text) {
    const char *bracket = strpbrk(text, "(["), *name = bracket ? bracket + 1 : text;
    char one[16];
    double unit_v;
    snprintf(one, sizeof one, "1 %.*s", (int)strcspn(name, ")]"), name);
    return one[2] && parse_measure(one, IN_VOLTS, &unit_v) ? unit_v : 0;
}

static double in_volts(const volts_column *column, double value) {
    return column->unit_v > 0 ? value * column->unit_v : value;
}

// True if a cell is a fraction, which no slip in a table of levels would be.
static bool survey_row(volts_column *columns, size_t count, const table_row *row, int time_column) {
    bool has_fraction = false;
    for (size_t i = 0; i < count && i < row->count; i++) {
        volts_column *column = &columns[i];
        double value;
        if ((int)i == time_column || !volts_parse(row->cells[i], &value))
            continue;
        int level = table_level(row->cells[i]);
        column->ones += level == 1;
        column->others += level < 0;
        has_fraction |= level < 0 && strpbrk(row->cells[i], ".,eE");
        column->most_v = fmax(column->most_v, in_volts(column, value));
    }
    return has_fraction;
}

volts_threshold volts_survey(volts_column *columns, const table_row *first, int time_column,
                             const window *in, char separator, double given_v) {
    size_t count = first->count;
    bool has_volts = survey_row(columns, count, first, time_column) || given_v > 0;
    for (size_t i = 0; i < count; i++)
        has_volts |= columns[i].others > 0 || columns[i].unit_v > 0;
    char line[WINDOW_PEEK_SIZE];
    // Without a point, the rows to come cannot show volts, and need no look.
    bool may_have_volts =
        has_volts || first->cells[count - 1][0] == 0 || first->cells[count - 1][1];
    for (const char *cursor = in->next; may_have_volts && window_peek(in, &cursor, line);) {
        table_row row;
        table_split(line, separator, &row);
        has_volts |= survey_row(columns, count, &row, time_column);
    }
    if (!has_volts)
        return (volts_threshold){0};
    // The lowest high level, so that a 3.3 V pin beside 5 V ones counts.
    double high_v = INFINITY;
    for (size_t i = 0; i < count; i++)
        if (volts_are_in(&columns[i]) && columns[i].most_v >= LEAST_HIGH_V)
            high_v = fmin(high_v, columns[i].most_v);
    double threshold_v = given_v > 0 ? given_v : high_v <= 15 ? high_v / 2 : USUAL_THRESHOLD_V;
    return (volts_threshold){threshold_v, threshold_v / (given_v > 0 ? 20 : 5)};
}

int volts_level(volts_column *column, volts_threshold t, const char *cell) {
    double value;
    if (!volts_parse(cell, &value))
        return TABLE_NO_STATE;
    column->others = column->ones + 1; // from here on, 1.00 is a voltage too
    column->is_high = in_volts(column, value) >
                      t.threshold_v + (column->is_high ? -t.hysteresis_v : t.hysteresis_v);
    return column->is_high;
}
