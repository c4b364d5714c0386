// Tells a title or a row of headings from a mistyped line of a stream file.
#ifndef SIM_READ_TITLE_H
#define SIM_READ_TITLE_H

#include <stdbool.h>

// What stands between a stream file's words.
#define STREAM_SEPARATORS " \t,;|\"'{}[]()"

// Whether the line begins with one of a stream file's keywords.
bool is_statement(const char *line);

// True only if nothing in the line could have been meant as traffic or as a time.
bool is_title(const char *line);

// Whether a title could also be a statement that is misspelt, or that stream files do not have.
bool title_looks_like_a_statement(const char *line);

#endif
