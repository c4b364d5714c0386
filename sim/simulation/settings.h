// What max7219_sim_set has been told. flags.c has the table that fills it.
#ifndef SIM_SIMULATION_SETTINGS_H
#define SIM_SIMULATION_SETTINGS_H

#include "sim/panel/layout.h"
#include "sim/read/source.h"

typedef enum { ENGINE_BOTH, ENGINE_RTL, ENGINE_MODEL } engine_kind;

enum { MAX_RECORD_TIMES = 256, MAX_IGNORED = 64 };

// A path or a name is NULL, and a number 0, if it was not given.
typedef struct {
    max7219_part part;
    engine_kind engine;
    bool engine_chosen, every_clock;
    bool sampled; // the RTL's serial port
    uint64_t clk_hz;
    max7219_registers start; // of every chip
    bool garbage;
    uint64_t garbage_seed;

    source_options source;

    const char *seg, *dig, *dout; // the names of recorded outputs
    bool seg_on, dig_on;          // the level at which each is on
    unsigned pins_of;             // the chip that they belong to

    layout layout;
    const char *panel;

    const char *png, *gif, *wave;
    double scale, speed;
    uint64_t from_ps, to_ps; // to_ps is MAX7219_NEVER if it was not given
    bool wave_rtl, wave_plain;
    double rset_ohm, vled_v;

    const char *expect, *record, *junit;
    uint64_t record_at_ps[MAX_RECORD_TIMES]; // rising
    size_t record_times;
    bool untimed, strict;
    const char *ignored[MAX_IGNORED]; // each is one of rule_name_at
    size_t ignored_count;
} settings;

#define SETTINGS_DEFAULT                     \
    ((settings){.part = MAX7219_PART_7219,   \
                .start = {.shutdown = true}, \
                .seg_on = true,              \
                .layout = LAYOUT_DEFAULT,    \
                .to_ps = MAX7219_NEVER})

// Refuses settings that contradict each other, and fills in the defaults that depend on others.
bool settings_settle(settings *s, bool has_rtl, bool plays, error *e);

bool settings_ignore(const settings *s, const char *rule);

const char *engine_name(engine_kind engine);

#endif
