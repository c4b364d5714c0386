// A text file, line by line, however it was saved: with a byte-order mark, as UTF-16, or with LF,
// CRLF or CR at the ends of its lines.
#ifndef SIM_READ_LINES_H
#define SIM_READ_LINES_H

#include "sim/base/error.h"

#include <stdint.h>

enum { LINES_MAX_LENGTH = 1 << 20 };

typedef struct lines lines;

// `-` is standard input. On failure returns NULL, with a message in `why`.
lines *lines_open(const char *path, char why[MESSAGE_SIZE]);
// The same for a text, which must last until lines_close. `name` is for messages.
lines *lines_from_memory(const char *name, const char *text, char why[MESSAGE_SIZE]);
void lines_close(lines *l);

// The next line without its end, which the caller may change, or NULL at the end or on an error.
char *lines_next(lines *l);

// Of the line last returned, from 1.
uint64_t lines_number(const lines *l);

// "file:line: cause. What to do.", or NULL if all went well.
const char *lines_error(const lines *l);

// Text pasted from a web page has no-break spaces. Each becomes one blank.
void line_use_plain_blanks(char *line);

// Cuts off a comment (`#` or `//` outside double quotes) and the blanks at both ends. Between
// quotes, a backslash hides the character after it.
char *line_without_comment(char *line);

#endif
