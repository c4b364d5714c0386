// The parts from which the reports are put together.
#ifndef SIM_REPORT_PARTS_H
#define SIM_REPORT_PARTS_H

#include "sim/report/json_tree.h"
#include "sim/simulation/state.h"
#include "sim/view/terminal.h"

// ---- page.c: text for a person ----

typedef struct {
    FILE *out;
    terminal_style style;
} page;

enum { INDENT = 2 };

void paragraph(const page *p, int indent, const char *text);

// In bold red, green, yellow or cyan, if the page has colour.
typedef enum { BAD = 31, GOOD = 32, DOUBTFUL = 33, NEUTRAL = 36 } tone;
void stress(const page *p, tone t, const char *word);

const char *severity_name(max7219_sim_severity severity);

// False, with a message, unless the simulation has finished.
bool can_report(max7219_sim *sim);

// ---- drawing.c ----

void print_display(const page *p, max7219_sim *sim);
void json_display(json top, max7219_sim *sim);

// ---- failures.c: expectations ----

void print_failures(const page *p, max7219_sim *sim);
void json_expectations(json top, max7219_sim *sim);

// ---- pins.c: what was measured of recorded outputs. These add nothing if there are none. ----

void print_pins(const page *p, max7219_sim *sim);
void json_pins(json top, max7219_sim *sim);

// ---- mismatch.c ----

// The mismatch, where its waveform is, and the command that repeats it. The caller frees it. NULL
// if there was none, or with the error set.
char *mismatch_story(max7219_sim *sim);

// ---- junit.c ----

bool junit_write(max7219_sim *sim, FILE *out);

#endif
