// How a stream file is written. A program's log may have time stamps, a column of times, or another
// radix than hex. The first lines tell.
#ifndef SIM_READ_NOTATION_H
#define SIM_READ_NOTATION_H

#include "sim/read/window.h"

#define NOTATION_NO_STAMP UINT64_MAX
enum { NOTATION_CELL_SIZE = 48 };

typedef struct {
    unsigned radix;
    int time_column;        // counted in words from 0, or -1
    int time_scale;         // of that column, as in times.h; below 0 if its unit is unknown
    uint64_t header_line;   // the line that names that column, or 0
    char separator;         // of that header
    bool value_comes_first; // that header names the value before the register
    bool is_log;            // it has times of its own
} notation;

// Takes nothing from the window. Warns of what it had to guess, and may fail.
notation notation_find(window *in);

// A line without its comment, its time stamp and a decoder's label, or NULL if nothing is left.
char *notation_text_of(char *line, uint64_t *stamp_ps);

// Moves the time column to `cell`, and leaves blanks in its place. False if it holds no number.
bool notation_cut_column(const notation *n, char *text, char cell[NOTATION_CELL_SIZE]);

typedef enum {
    STREAM_OTHER,
    STREAM_MAY_BE, // a statement, or values that could also be a table's row
    STREAM_SURELY, // register writes that no table of levels would hold
} stream_line_kind;

// Changes `line`.
stream_line_kind notation_line_kind(char *line);

#endif
