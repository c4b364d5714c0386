// A buffer that grows, for the writers.
#ifndef SIM_WAVE_BYTES_H
#define SIM_WAVE_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// All zeros is empty. If memory runs out, `lost` is set and what did not fit is dropped.
typedef struct {
    uint8_t *data;
    size_t size, capacity;
    bool lost;
} wave_bytes;

// Makes room for `more` bytes after the last.
static inline bool bytes_reserve(wave_bytes *b, size_t more) {
    if (b->data && b->capacity - b->size >= more)
        return true;
    size_t capacity = 2 * b->capacity + more + 64;
    uint8_t *data = realloc(b->data, capacity);
    if (!data) {
        b->lost = true;
        return false;
    }
    b->data = data;
    b->capacity = capacity;
    return true;
}

static inline void bytes_add(wave_bytes *b, const void *data, size_t size) {
    if (!size || !bytes_reserve(b, size))
        return;
    memcpy(b->data + b->size, data, size);
    b->size += size;
}

static inline void bytes_add_byte(wave_bytes *b, unsigned byte) {
    if (bytes_reserve(b, 1))
        b->data[b->size++] = (uint8_t)byte;
}

static inline void bytes_add_text(wave_bytes *b, const char *text) {
    bytes_add(b, text, strlen(text));
}

#endif
