// An expectation, worked out for each chip of a chain.
#ifndef SIM_EXPECT_GOAL_H
#define SIM_EXPECT_GOAL_H

#include "sim/expect/expectation.h"

typedef struct {
    uint8_t lit[8];
    uint64_t fitted;   // the LEDs that are there
    uint64_t compared; // those of them that the expectation speaks of
} chip_goal;

typedef struct {
    const expectation *expectation;
    layout layout;
    size_t count;
    char misfit[128]; // why no picture of this chain can meet it, or ""
    chip_goal chips[MAX_CHIPS];
} goal;

// `l` is the expectation's own layout, or one to try instead.
void goal_set(goal *g, const expectation *e, layout l, size_t count);

static inline uint64_t goal_wrong_leds(const goal *g, const max7219_picture *chips, size_t chip) {
    return (leds_of(chips[chip].lit) ^ leds_of(g->chips[chip].lit)) & g->chips[chip].compared;
}

// These two return the first chip that is wrong, or g->count if none is. The second takes
// PART_BRIGHTNESS or PART_SCANNED.
size_t goal_first_wrong_leds(const goal *g, const max7219_picture *chips);
size_t goal_first_wrong_level(const goal *g, const max7219_picture *chips, part_kind kind);

// What is expected of a chip, or ANY_LEVEL.
unsigned goal_level(const goal *g, part_kind kind, size_t chip);

bool goal_is_met(const goal *g, const max7219_picture *chips);

#endif
