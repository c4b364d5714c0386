// What the display must show at one time (docs/expectations.md).
#ifndef SIM_EXPECT_EXPECTATION_H
#define SIM_EXPECT_EXPECTATION_H

#include "sim/panel/display.h"

// Three times that come after all others, in the order that a file must keep.
#define IN_ITS_TURN (MAX7219_NEVER - 2)   // `then` and `next`
#define UNTIL_THE_END (MAX7219_NEVER - 1) // `finally`
#define AT_THE_END MAX7219_NEVER

// A picture that is shown for this long is no longer just a step in drawing the next.
#define LASTING_PS (10 * PS_PER_MS)

typedef enum {
    PART_TEXT,       // each digit's segments, as one reads
    PART_BYTES,      // as given; `dark` has none
    PART_ART,        // row after row, 8 dots to a byte, the leftmost in bit 7
    PART_BRIGHTNESS, // one value for the display, or one for each chip from the farthest
    PART_SCANNED,    // the same
    PART_KINDS
} part_kind;

// In a list with a value for each chip.
enum { ANY_LEVEL = 0xFF };

typedef struct {
    bool given;
    size_t count;
    uint8_t values[DISPLAY_MAX_DIGITS];
} expected_part;

typedef struct {
    position at;
    uint64_t time_ps;
    bool comes_next; // no other picture may last between the one before and this
    layout layout;
    const char *lone_keyword; // the text, if it was bare and could have been meant as a keyword
    size_t art_columns;       // the bytes in a row
    expected_part parts[PART_KINDS];
} expectation;

static inline bool is_in_order(const expectation *e) {
    return e->time_ps == IN_ITS_TURN || e->time_ps == UNTIL_THE_END;
}

#endif
