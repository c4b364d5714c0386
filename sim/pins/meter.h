// Measures a scan from SEG and DIG alone, as an oscilloscope would. It knows nothing of the model.
#ifndef SIM_PINS_METER_H
#define SIM_PINS_METER_H

#include <max7219.h>

// Watching for this many slots is enough to see a whole scan, wherever it starts.
enum { METER_SLOTS = 11 };

// The last whole scan that the meter saw. All 0 if the display was dark.
typedef struct {
    unsigned digits;      // how many came on
    uint8_t order[8];     // in which order, from the lowest
    uint8_t lit[8];       // by digit: SEG while it was on
    uint8_t on_32nds[8];  // by digit: of a slot, to the nearest
    uint64_t on_ps[8];    // by digit
    uint64_t period_ps;   // of the whole scan
    uint64_t min_dark_ps; // the shortest gap between two digits
    const char *fault;    // NULL, or what the pins did that no steady scan does
} scan;

typedef struct {
    // Private.
    max7219_outputs pins;
    struct meter_pulse {
        uint64_t on_ps, off_ps;
        uint8_t digit, seg;
    } pulses[16];
    size_t count;
    bool in_pulse;
    const char *fault;
} meter;

void meter_start(meter *m, max7219_outputs pins);
void meter_watch(meter *m, uint64_t time_ps, max7219_outputs pins);
scan meter_read(const meter *m);

#endif
