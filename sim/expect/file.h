// An expectation file, read as the replay goes, so that its length costs no memory.
#ifndef SIM_EXPECT_FILE_H
#define SIM_EXPECT_FILE_H

#include "sim/expect/parser.h"
#include "sim/read/lines.h"

typedef struct {
    expect_parser parser;
    const expectation *next; // NULL after the last, or after an error

    // Private.
    lines *lines;
    char *name, *held_line;
    panel panel;
} expect_file;

// `f` is all zeros. False if the file cannot be read, has a bad line or holds no expectation. Later
// errors go to `e` too.
bool expect_file_open(expect_file *f, const char *path, layout l, error *e);
void expect_file_advance(expect_file *f);
void expect_file_close(expect_file *f);

// Reads lines until the parser has made an expectation, or else to the end. `*held` is NULL at
// first, and keeps the line that the parser has yet to take.
bool expect_read(expect_parser *p, lines *l, char **held, uint64_t time_ps);

// Reads a panel file into `p`, which is all zeros.
bool panel_file_read(panel *p, const char *path, error *e);

#endif
