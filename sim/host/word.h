// The parts of a 16-bit word (S1), and whether words read as a host talking to this chip.
// libmax7219-check uses the inline functions, and does not link word.c.
#ifndef SIM_HOST_WORD_H
#define SIM_HOST_WORD_H

#include <max7219.h>

static inline unsigned word_address(uint16_t word) {
    return word >> 8 & 15u;
}

// The name of the register that a word goes to, with no spaces.
const char *word_register(uint16_t word);

// Whether its address is D or E.
static inline bool word_is_undefined(uint16_t word) {
    return word_address(word) > MAX7219_SHUTDOWN && word_address(word) < MAX7219_DISPLAY_TEST;
}

// Whether a chip that latches it writes a register.
static inline bool word_writes(uint16_t word) {
    return word_address(word) != MAX7219_NO_OP && !word_is_undefined(word);
}

static inline bool word_wakes(uint16_t word) {
    return word_address(word) == MAX7219_SHUTDOWN && word & 1;
}

// The bits that it sets and the chip ignores.
static inline unsigned word_ignored_bits(uint16_t word) {
    static const uint8_t unused_data[16] = {[MAX7219_NO_OP] = 0xFF,
                                            [MAX7219_INTENSITY] = 0xF0,
                                            [MAX7219_SCAN_LIMIT] = 0xF8,
                                            [MAX7219_SHUTDOWN] = 0xFE,
                                            [MAX7219_DISPLAY_TEST] = 0xFE};
    return word & (0xF000u | unused_data[word_address(word)]);
}

// The one measure of sense. A driver seldom sends an odd word, and 96% of random words are odd.
static inline bool word_is_odd(uint16_t word) {
    return word_is_undefined(word) || word_ignored_bits(word) != 0;
}

#endif
