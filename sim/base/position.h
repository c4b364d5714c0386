// A line of a user's file, and errors that name it.
#ifndef SIM_BASE_POSITION_H
#define SIM_BASE_POSITION_H

#include "sim/base/error.h"

#include <inttypes.h>

typedef struct {
    const char *file; // printable
    uint64_t line;
} position;

// error_set, after "file:line: ".
#define ERROR_AT(e, at, format, ...) \
    error_set(e, "%s:%" PRIu64 ": " format, (at).file, (at).line, __VA_ARGS__)

#endif
