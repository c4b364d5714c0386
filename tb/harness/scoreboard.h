// Counts the mismatches of one chip, and keeps an account of the first.
#ifndef TB_HARNESS_SCOREBOARD_H
#define TB_HARNESS_SCOREBOARD_H

#include "tb/harness/port_limits.h"

enum { HISTORY_WORDS = 8, SCOREBOARD_REPORT_SIZE = 4096 };

// The last words that the RTL latched. They have 12 bits: the top four never reach the registers.
typedef struct {
    struct history_entry {
        uint64_t load_ps;
        uint16_t rtl, model;
    } last[HISTORY_WORDS];
    uint64_t count;
    bool is_hidden; // as in a netlist
} history;

typedef struct {
    uint64_t time_ps;
    const char *signal;
    unsigned rtl, model;
} mismatch;

typedef struct {
    uint64_t count;
    mismatch first;
    history words; // up to the first mismatch
} scoreboard;

void scoreboard_add(scoreboard *s, mismatch m);
void scoreboard_latched(scoreboard *s, struct history_entry word);

// Fills in the signal and the two values of the first register that differs, if one does.
bool registers_differ(const max7219_registers *rtl, const max7219_registers *model, mismatch *m);

// The first mismatch in whole lines, with the limits that the host had broken by then.
void scoreboard_report(const scoreboard *s, size_t chip, const port_limits *limits,
                       char out[SCOREBOARD_REPORT_SIZE]);

#endif
