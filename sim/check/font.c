// Text on 7-segment digits, both ways.
#include "max7219_check.h"

#include <string.h>

enum { DP = 0x80, DEGREE = 0x63, DIGITS = 8, END = -1, NOT_IN_FONT = -2 };

static const char DEGREE_SIGN[] = "\xC2\xB0";

// Printable ASCII.
static const uint8_t FONT[] = {
    0x00, 0xA0, 0x22, 0x36, 0x5B, 0x12, 0x7D, 0x02, // space ! " # $ % & '
    0x4E, 0x78, 0x63, 0x31, 0x80, 0x01, 0x80, 0x25, // ( ) * + , - . /
    0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, // 0 1 2 3 4 5 6 7
    0x7F, 0x7B, 0x48, 0x58, 0x43, 0x09, 0x61, 0x65, // 8 9 : ; < = > ?
    0x7D, 0x77, 0x1F, 0x4E, 0x3D, 0x4F, 0x47, 0x5E, // @ A B C D E F G
    0x37, 0x30, 0x3C, 0x57, 0x0E, 0x54, 0x76, 0x7E, // H I J K L M N O
    0x67, 0x73, 0x05, 0x5B, 0x0F, 0x3E, 0x3E, 0x2A, // P Q R S T U V W
    0x37, 0x3B, 0x6D, 0x4E, 0x13, 0x78, 0x62, 0x08, // X Y Z [ \ ] ^ _
    0x20, 0x7D, 0x1F, 0x0D, 0x3D, 0x6F, 0x47, 0x7B, // ` a b c d e f g
    0x17, 0x10, 0x18, 0x57, 0x06, 0x54, 0x15, 0x1D, // h i j k l m n o
    0x67, 0x73, 0x05, 0x5B, 0x0F, 0x1C, 0x1C, 0x2A, // p q r s t u v w
    0x37, 0x3B, 0x6D, 0x4E, 0x06, 0x78, 0x40,       // x y z { | } ~
};

// Every shape of the font once, under the character that a reader would take it for.
static const char LIKELIEST[] = " 0123456789-AbCdEFGHJKLMNPqrtUWyacehijlnou_=]\"'`^~/\\<>?:;+#%";

static uint8_t glyph(char c) {
    return FONT[c - ' '];
}

// Takes one digit's worth of text. Returns its segments, END or NOT_IN_FONT.
static int next_digit(const char **text) {
    const char *c = *text;
    int segments;
    if (*c == '\0')
        return END;
    if (*c >= ' ' && *c <= '~') {
        segments = glyph(*c++);
    } else if (strncmp(c, DEGREE_SIGN, strlen(DEGREE_SIGN)) == 0) {
        segments = DEGREE;
        c += strlen(DEGREE_SIGN);
    } else {
        return NOT_IN_FONT;
    }
    if (!(segments & DP) && (*c == '.' || *c == ',')) {
        segments |= DP;
        c++;
    }
    *text = c;
    return segments;
}

size_t max7219_text_to_segments(const char *text, uint8_t *segments, size_t size) {
    size_t count = 0;
    for (int digit; (digit = next_digit(&text)) != END; count++) {
        if (digit == NOT_IN_FONT)
            return MAX7219_NOT_TEXT;
        if (count < size)
            segments[count] = (uint8_t)digit;
    }
    return count;
}

// Text that is stored as snprintf stores it.
typedef struct {
    char *text;
    size_t size, length;
} writer;

static writer start_writing(char *text, size_t size) {
    if (size > 0)
        text[0] = '\0';
    return (writer){text, size, 0};
}

// All of it or none, so that a short buffer never ends in half a degree sign.
static void put(writer *w, const char *bytes, size_t count) {
    if (w->length + count < w->size) {
        memcpy(w->text + w->length, bytes, count);
        w->text[w->length + count] = '\0';
    }
    w->length += count;
}

static void put_digit(writer *w, uint8_t segments) {
    if (segments == glyph('!')) {
        put(w, "!", 1);
        return;
    }
    uint8_t shape = segments & (uint8_t)~DP;
    const char *c = LIKELIEST;
    while (*c && glyph(*c) != shape)
        c++;
    if (shape == DEGREE)
        put(w, DEGREE_SIGN, strlen(DEGREE_SIGN));
    else
        put(w, *c ? c : "?", 1);
    if (segments & DP)
        put(w, ".", 1);
}

size_t max7219_segments_to_text(const uint8_t *segments, size_t count, char *text, size_t size) {
    writer w = start_writing(text, size);
    for (size_t i = 0; i < count; i++)
        put_digit(&w, segments[i]);
    return w.length;
}

// Places count from the right.
static uint8_t lit_at(const max7219_chain *chain, size_t place) {
    return max7219_chip_picture(&chain->chips[place / DIGITS]).lit[place % DIGITS];
}

bool max7219_chain_shows(const max7219_chain *chain, const char *text) {
    size_t length = max7219_text_to_segments(text, NULL, 0), places = DIGITS * chain->count;
    if (length > places) // as MAX7219_NOT_TEXT is
        return false;
    for (size_t place = places; place-- > 0;)
        if (lit_at(chain, place) != (place < length ? next_digit(&text) : 0))
            return false;
    return true;
}

size_t max7219_chain_text(const max7219_chain *chain, char *text, size_t size) {
    writer w = start_writing(text, size);
    for (size_t place = DIGITS * chain->count; place-- > 0;)
        put_digit(&w, lit_at(chain, place));
    return w.length;
}
