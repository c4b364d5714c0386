// Why something could not be done. The library never exits: a function that can fail takes one of
// these, and returns false or NULL.
#ifndef SIM_BASE_ERROR_H
#define SIM_BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

enum { MESSAGE_SIZE = 2048 };

// All zeros is no error. The message is one printable line that says what, where, and what to do.
typedef struct {
    bool failed;
    char message[MESSAGE_SIZE];
} error;

// Only the first error is kept. Returns false.
bool error_set(error *e, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Returns `block`, and sets the error if that is NULL: error_if_null(e, strdup(text)).
void *error_if_null(error *e, void *block);

// Zeroed memory, or NULL with the error set.
void *error_calloc(error *e, size_t count, size_t size);

#endif
