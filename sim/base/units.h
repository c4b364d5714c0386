// Quantities as people type them.
#ifndef SIM_BASE_UNITS_H
#define SIM_BASE_UNITS_H

#include <stdbool.h>
#include <stdint.h>

// Reads a duration from the start of `text`: `10ms`, `1.5 s`, `10 µs`, `2e-3s`, `1 min`, or a bare
// `0`. Returns what follows it, or NULL if there is none or it is longer than 100 days.
const char *parse_duration(const char *text, uint64_t *duration_ps);

// The same for a rate of at least 1 Hz: `24MHz`, `500 kHz`, `24M`, `1 MS/s`, `2000000`.
const char *parse_rate(const char *text, uint64_t *rate_hz);

// Whether the whole text is a unit of time from `fs` to `seconds`. It is 10^scale picoseconds.
bool parse_time_unit(const char *text, int *scale);

typedef enum { IN_OHMS, IN_VOLTS, IN_MILLIAMPS, IN_CELSIUS, AS_FACTOR } measure;

// Reads the whole text as a signed number with an optional unit: `10k`, `4k7`, `28 kohm`, `3V3`,
// `1,8V`, `0.02A`, `-10C`, `2x`. With no unit, it is in the unit that `kind` names.
bool parse_measure(const char *text, measure kind, double *value);

// A decimal number with an optional sign and exponent. Its size, times 10^scale and rounded, goes
// to `size`. Returns what follows it, or NULL if there is none or 64 bits cannot hold it.
const char *parse_decimal(const char *text, int scale, uint64_t *size, bool *negative);

#endif
