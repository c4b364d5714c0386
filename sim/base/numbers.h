// Whole numbers as people type them.
#ifndef SIM_BASE_NUMBERS_H
#define SIM_BASE_NUMBERS_H

#include <max7219.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

// Each takes the whole text: a number in decimal or after 0x, and 7219 or MAX7221.
bool parse_number(const char *text, uint64_t least, uint64_t most, uint64_t *number);
bool parse_part(const char *text, max7219_part *part);

// Reads digits of a radix up to 16 from the start of `text`. Returns what follows them, or NULL if
// there are none. `*digits` counts them, and `*value` holds the low 64 bits.
const char *parse_digits(const char *text, unsigned radix, uint64_t *value, size_t *digits);

// The same for hex digits, perhaps after 0x.
const char *parse_hex(const char *text, uint64_t *value, size_t *digits);

// The greatest one. That of 0 and n is n.
static inline uint64_t common_divisor(uint64_t a, uint64_t b) {
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

// -1 if it is no hex digit.
static inline int hex_digit(char c) {
    if (c >= '0' && c <= '9')
        return c - '0';
    int letter = c | 0x20;
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

#endif
