// The display, written as an expectation that it meets.
#ifndef SIM_EXPECT_RECORD_H
#define SIM_EXPECT_RECORD_H

#include "sim/expect/expectation.h"

// Starts as all zeros, but for `out` and `error`.
typedef struct {
    FILE *out;
    error *error;
    bool started;
    layout layout;
} recorder;

// `when` begins the line: "at 5 ms ", "then " or "".
void record(recorder *r, const display *d, const char *when, bool with_brightness);

#endif
