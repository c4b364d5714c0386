// Finds the signal that a user has named, and lists those that they could name.
#ifndef SIM_READ_LOOKUP_H
#define SIM_READ_LOOKUP_H

#include "sim/read/reader.h"

enum { LOOKUP_LIST_SIZE = 800 };

// Neighbouring bits of one signal.
typedef struct {
    uint32_t index;
    uint32_t first, last; // as the name gives them, from left to right
} slice;

// `wanted` is a path or the end of one, perhaps with `[3]` or `[7:0]`. False after an error.
bool lookup_slice(reader *r, const char *flag, const char *wanted, slice *found);

// The same for one bit.
bool lookup_signal(reader *r, const char *flag, const char *wanted, probe *found);

// With commas, as far as there is room.
void lookup_list(const signals *s, char list[LOOKUP_LIST_SIZE]);

#endif
