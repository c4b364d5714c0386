// A row in a table of flags. The simulation's settings are one such table, and each tool adds its
// own few. The help, the man page and the manual's list are all made from the rows.
#ifndef SIM_SIMULATION_FLAG_H
#define SIM_SIMULATION_FLAG_H

#include "sim/base/error.h"
#include "sim/simulation/max7219_sim.h"

// Returns NULL; or else what the flag takes ("old or new"), or a whole complaint that begins with
// "is" ("is under 1k."). The text is NULL if an optional value was left out.
typedef const char *flag_reader(void *field, const char *text);

// A table ends with a row that has no name.
typedef struct {
    max7219_sim_setting about;
    flag_reader *read;    // NULL for a switch (a bool), a count (an unsigned) or a text
    size_t field;         // where in the table's struct the value goes
    unsigned least, most; // of a count
} flag;

// NULL if there is none.
const flag *flag_named(const flag *table, const char *name);

// A text is not copied.
bool flag_take(const flag *f, void *fields, const char *text, error *e);

// Words a reader's answer as an error. True if that is NULL.
bool flag_accepts(const flag *f, const char *text, const char *answer, error *e);

// Readers for the types that several tables have.
flag_reader read_level, read_part, read_time, read_rate, read_rset, read_vled;

#endif
