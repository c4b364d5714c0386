// The bits that one line of a stream file sends.
#ifndef SIM_READ_BITS_H
#define SIM_READ_BITS_H

#include "sim/read/sense.h"
#include "sim/read/stream/title.h"

typedef struct {
    uint8_t *bytes; // the caller's: half as many as the line has, and one more
    size_t count;
    // After a failure, a word of the line and the rest of a sentence about it.
    const char *culprit, *complaint;
} line_bits;

// These add to `b`, and change `text`. The first takes bytes and words in radix 16, 10 or 2.
bool line_bits_from_values(line_bits *b, char *text, unsigned radix);
bool line_bits_from_bits(line_bits *b, char *text);

// Bits that are not whole words are odd.
frame_sense line_bits_sense(const line_bits *b);

#endif
