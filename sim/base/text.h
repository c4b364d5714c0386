// Words and numbers for and from people, and users' text made safe for where it goes.
#ifndef SIM_BASE_TEXT_H
#define SIM_BASE_TEXT_H

#include "sim/base/numbers.h"
#include "sim/base/time.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// "s", unless the count is 1.
const char *plural(uint64_t count);

// In either letter case. The extension includes its dot.
bool has_extension(const char *path, const char *extension);

// Puts ? for each byte of a control character, or of what is not UTF-8.
void make_printable(char *text);
// The same in a copy, which the caller frees. NULL if memory runs out.
char *printable_copy(const char *text);
// The same in place, but newlines stay. Returns `text`.
char *printable_lines(char *text);

// `head`, less its last `cut` bytes, and then `tail`. The caller frees it. NULL if memory runs out.
char *joined(const char *head, size_t cut, const char *tail);

// For XML's text or an attribute's value. It must be printable, apart from its newlines.
void write_xml_text(FILE *out, const char *text);

// As one word of a shell command.
void write_shell_word(FILE *out, const char *word);

// How much of the text, in whole words, fits in `room` columns. One word always does.
size_t wrapped_length(const char *text, size_t room);

// Fills lines of `width` columns, each after `indent` blanks.
void write_wrapped(FILE *out, int indent, unsigned width, const char *text);

#endif
