// Follows what the model's chips show from LOAD to LOAD, and since when.
#ifndef SIM_EXPECT_SIGHT_H
#define SIM_EXPECT_SIGHT_H

#include "sim/panel/display.h"

typedef struct {
    uint64_t since_ps;      // of the picture with its brightness
    uint64_t leds_since_ps; // of the same LEDs, at any brightness
    max7219_picture shown[MAX_CHIPS];

    // Private.
    size_t count;
    max7219_picture coming[MAX_CHIPS];
} sight;

void sight_start(sight *s, const max7219_chain *chain, layout l, uint64_t time_ps);

// After a LOAD, call these two in turn. Between them, `shown` is still the picture before it.
picture_change sight_look(sight *s, const max7219_chain *chain, layout l);
void sight_move_on(sight *s, picture_change change, uint64_t time_ps);

#endif
