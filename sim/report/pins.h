// What the judge of pins measured, for the reports of a run and of a conformance run.
#ifndef SIM_REPORT_PINS_H
#define SIM_REPORT_PINS_H

#include "sim/pins/pin_judge.h"

#include <stdio.h>

// A heading and a line for each figure. Nothing if there are none.
void print_pin_measures(FILE *out, const pin_measures *m);

#endif
