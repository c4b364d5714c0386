// Keeps the batches that have been read, so that the start of a file can be gone through again
// once its wiring and the chain's length are known. A pipe cannot be read twice.
#ifndef SIM_READ_TAPE_H
#define SIM_READ_TAPE_H

#include "sim/read/reader.h"

// A sample takes about 4 bytes. What does not fit in memory goes to a temporary file.
enum { TAPE_MEMORY = 4 << 20, TAPE_MAX_SIZE = 1 << 30 };

// All zero is an empty tape.
typedef struct {
    uint64_t size, position;
    bool is_last_pass; // new batches are no longer kept

    // Private.
    uint8_t *memory;
    FILE *file;
    char *expect;
} tape;

void tape_free(tape *t);

// Sets r->batch from the tape or, past its end, from the file. If input has paused and `hurried` is
// set, the batch is what the format was holding back. False if there is no batch: the window is
// starved, the file has ended, or there was an error.
bool tape_next(tape *t, reader *r, const format *f, bool hurried);

#endif
