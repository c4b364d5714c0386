// What goes wrong while one file is read: its first error, and its warnings.
#ifndef SIM_READ_PROBLEMS_H
#define SIM_READ_PROBLEMS_H

#include "sim/base/text.h"
#include "sim/read/source.h"

enum { PROBLEMS_MAX_WARNINGS = 24 };

typedef struct {
    char name[MESSAGE_SIZE / 2];
    bool hides_lines; // the text being parsed is not what the user would see in the file
    error error;
    size_t warning_count;
    source_warning warnings[PROBLEMS_MAX_WARNINGS];
} problems;

// `p` must be all zeros.
void problems_init(problems *p, const char *path);
void problems_free(problems *p);

// Line 0 is the whole file. Only the first error is kept. Returns false.
bool problems_fail(problems *p, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void problems_warn(problems *p, source_rule rule, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Errors that several readers share. They return false.
bool problems_too_late(problems *p, uint64_t line);
bool problems_no_memory(problems *p);

// The warning for a file that stops short.
void problems_cut_off(problems *p, uint64_t line);

// Zeroed memory, or NULL after an error.
void *problems_alloc(problems *p, size_t size);

#endif
