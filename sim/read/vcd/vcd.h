// Value change dumps (IEEE 1364). header.c reads the declarations, and vcd.c the changes.
#ifndef SIM_READ_VCD_H
#define SIM_READ_VCD_H

#include <sys/types.h>

#include "sim/read/reader.h"

typedef struct {
    uint64_t id;     // 0 for an empty slot
    uint32_t probes; // which of them watch this signal
} vcd_slot;

// What changes with nearly every word.
typedef struct {
    uint64_t line;
    char *whole_end; // the words before this point of the window are whole

    uint64_t fs_per_step; // the time scale; or, from 1 ps up, 0 and:
    uint64_t ps_per_step;
    uint64_t steps, max_steps;

    vcd_slot *slots;
    size_t slot_mask;

    uint32_t levels, unknown; // as they stand at `steps`
    sample last;
    bool has_value, has_sample;
} vcd_cursor;

// The words between a keyword and its $end, with one space after each. Longer text is cut.
typedef struct {
    char keyword[24]; // "" outside a section
    char text[2 * SIGNALS_MAX_NAME];
    size_t length;
    uint64_t line;
} vcd_section;

typedef struct {
    vcd_cursor at;
    size_t searched; // bytes from the window's `next` on that hold no blank
    bool unfinished; // the last word of the file has no blank after it
    bool has_begun, names_its_writer;
    vcd_section section;
    uint32_t bit_of_probe[READER_MAX_PROBES];

    // A value that is a word of its own, for every probe, until its code comes.
    struct vcd_value {
        unsigned words_to_code;
        bool has_levels, is_valid;
        uint32_t levels, unknown;
    } value;

    // FST's converter, if the text comes from there.
    pid_t converter;
} vcd;

static inline bool vcd_is_blank(char c) {
    return (unsigned char)c <= ' ';
}

// Turns the identifier code at *text into a number above 0, and steps over it. Codes of up to
// seven characters map one to one; longer ones are hashed.
static inline uint64_t vcd_take_id(const char **text) {
    uint64_t id = 0;
    const char *p = *text;
    for (; !vcd_is_blank(*p); p++)
        id = id >> 56 ? (id * UINT64_C(0x100000001B3) ^ (unsigned char)*p) | UINT64_C(1) << 63
                      : id << 8 | (unsigned char)*p;
    *text = p;
    return id;
}

// Moves `whole_end` on, once `next` has reached it. False if the window is starved, at the end, or
// after an error.
bool vcd_refill(reader *r);

// The next word, which is not terminated, and lasts until the next call. NULL as above.
const char *vcd_word(reader *r, size_t *length);

bool vcd_word_is(const char *word, size_t length, const char *wanted);

// Begins the section of this keyword.
void vcd_enter_section(vcd *v, const char *word, size_t length);

// Adds a word to the section. True if it was the $end.
bool vcd_add_to_section(vcd *v, const char *word, size_t length);

// True once it has read all of it.
bool vcd_read_header(reader *r);

#endif
