// Which signals could be DIN, CLK and LOAD, going by the flags and by their names.
#ifndef SIM_READ_NAMES_H
#define SIM_READ_NAMES_H

#include "sim/read/reader.h"

// In the order of their bits in MAX7219_DIN, MAX7219_CLK and MAX7219_LOAD.
enum { PIN_DIN, PIN_CLK, PIN_LOAD, PIN_COUNT };

// Sets of the reader's probes, of which the likelier come first.
typedef struct {
    size_t count;
    uint32_t outputs;           // those that --seg, --dig and --dout name
    uint32_t of_pin[PIN_COUNT]; // never empty
    uint32_t spares[PIN_COUNT]; // tried if those make no register writes
    bool named[PIN_COUNT];      // false if any signal would do, as none has a name for this pin
    bool sure[PIN_COUNT];       // the name is a first choice
    bool in_threes;             // they are whole buses, whose pins are not mixed
} candidates;

// Gives a bit of a signal one of the reader's probes. Returns it as a set, or 0 if none is left.
uint32_t candidates_add(reader *r, candidates *c, probe p);

// Adds to `c`, which may hold outputs. False after an error.
bool candidates_find(reader *r, candidates *c);

// Whether a pin has several likely signals, or none, leaving the spares aside.
bool candidates_leave_a_choice(const candidates *c);

// Whether a signal's name suggests a serial bus.
bool name_is_serial(const char *name);

// The error for the pins that no name and no traffic points to. Returns false.
bool candidates_fail(reader *r, const candidates *c, const char *remark);

// What messages call a pin, and its flag.
const char *pin_name(int pin);
const char *pin_flag(int pin);

#endif
