#include "sim/read/stream/bits.h"

#include <string.h>
#include <strings.h>

#include "sim/base/numbers.h"

// Cuts the next word off `*text`. NULL if there is none.
static char *next_word(char **text) {
    char *word = *text + strspn(*text, STREAM_SEPARATORS);
    char *end = word + strcspn(word, STREAM_SEPARATORS);
    *text = *end ? end + 1 : end;
    *end = 0;
    return *word ? word : NULL;
}

static void add_bits(line_bits *b, unsigned value, unsigned count) {
    uint8_t *byte = &b->bytes[b->count / 8];
    *byte = (uint8_t)((b->count % 8 ? (unsigned)*byte << count : 0) | value);
    b->count += count;
}

static bool complain(line_bits *b, const char *culprit, const char *complaint) {
    b->culprit = culprit;
    b->complaint = complaint;
    return false;
}

// 0b00001100 is hex too, but of five bytes, which nobody means.
static bool is_binary_literal(const char *word) {
    size_t bits = strncasecmp(word, "0b", 2) == 0 ? strspn(word + 2, "01") : 0;
    return (bits == 8 || bits == 16) && !word[2 + bits];
}

// Without 0x, a value that lacks its leading zero must make sense, or else it is a slip. One digit
// is a byte, and three are a word.
static bool take_hex(line_bits *b, char *text) {
    const char *one_digit = NULL, *bare_digit = NULL;
    bool has_words = false;
    for (const char *word; (word = next_word(&text));) {
        uint64_t value;
        size_t count;
        const char *end = parse_hex(word, &value, &count);
        if (!end || *end)
            return complain(b, word,
                            "is not a hex word. A line holds words such as 0C01, or begins with "
                            "wait, expect, bits, other, timing or #.");
        const char *digits = end - count;
        if (is_binary_literal(word))
            return complain(b, word,
                            "looks binary. Write it in hex, or as in `bits 00001100 00000001`.");
        if (count % 2 && (count > 3 || (count == 3 && digits == word &&
                                        (*word == '0' || word_is_odd((uint16_t)value)))))
            return complain(b, word,
                            "has an odd number of hex digits. Write four for a word, or two for a "
                            "byte.");
        one_digit = count == 1 ? word : one_digit;
        bare_digit = count == 1 && digits == word ? word : bare_digit;
        has_words |= count > 2;
        if (count % 2)
            add_bits(b, 0, 4);
        for (; *digits; digits++)
            add_bits(b, (unsigned)hex_digit(*digits), 4);
    }
    if (one_digit && has_words)
        return complain(b, one_digit, "could be a byte or a word. Write two digits or four.");
    for (size_t i = 0; bare_digit && i < b->count / 8; i += 2)
        if (b->bytes[i] > MAX7219_DISPLAY_TEST || b->count % 16)
            return complain(b, bare_digit,
                            "has an odd number of hex digits, and the line does not read as pairs "
                            "of a register and a value. Write two hex digits for each byte.");
    return true;
}

// As a program prints them: with no leading zeros, or in binary with all 8 or 16 digits.
static bool take_other_radix(line_bits *b, char *text, unsigned radix) {
    for (const char *word; (word = next_word(&text));) {
        uint64_t value;
        size_t count;
        const char *end = parse_digits(word, radix, &value, &count);
        bool is_plain = *word != '0' || count == 1 || (radix == 2 && count % 8 == 0);
        bool is_word = radix == 2 && count > 8;
        if (!end || *end || !is_plain || count > 16 || (!is_word && value > UINT8_MAX))
            return complain(b, word,
                            radix == 2 ? "is not binary, as the lines above it are."
                                       : "is not a byte in decimal, as the lines above it are.");
        if (is_word)
            add_bits(b, (unsigned)(value >> 8), 8);
        add_bits(b, value & UINT8_MAX, 8);
    }
    return true;
}

bool line_bits_from_values(line_bits *b, char *text, unsigned radix) {
    return radix == 16 ? take_hex(b, text) : take_other_radix(b, text, radix);
}

bool line_bits_from_bits(line_bits *b, char *text) {
    for (const char *word; (word = next_word(&text));) {
        if (word[strspn(word, "01_")])
            return complain(b, word, "is not bits. Write 0s and 1s, as in `bits 1100 01`.");
        for (; *word; word++)
            if (*word != '_')
                add_bits(b, *word == '1', 1);
    }
    return true;
}

frame_sense line_bits_sense(const line_bits *b) {
    frame_sense sense = {.odd = b->count % 16 != 0};
    for (size_t i = 0; i + 1 < b->count / 8; i += 2)
        frame_sense_add(&sense, (uint16_t)(b->bytes[i] << 8 | b->bytes[i + 1]));
    return sense;
}
