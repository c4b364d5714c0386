// Expectations from lines of text. A line that makes no sense is an error.
#ifndef SIM_EXPECT_PARSER_H
#define SIM_EXPECT_PARSER_H

#include "sim/expect/expectation.h"

#define NOTHING_FOLLOWS_EXPECT \
    "nothing follows `expect`. Give text in double quotes, bytes, or art."

typedef struct {
    expectation made;
    layout layout; // as the lines so far have set it

    // Private.
    error *error;
    position at;
    panel *panel_room;
    bool in_panel;
    bool is_open;                   // `made` is begun, and the next line may add to it
    bool art_is_open, art_is_ruler; // a ruler is rows that are all #, which may be a comment
    size_t art_dots;
    uint64_t hidden_rows, first_hidden_line; // comments in a row that look like art
    uint64_t expect_line;                    // of an `expect` that nothing has followed yet, or 0
    // An `at` or a word of order that waits for its expectation. The line is 0 if none does.
    uint64_t when_ps, when_line;
    bool when_is_next;
} expect_parser;

// Only an expectation file has times and a panel. It gives zeroed room for that panel, which must
// outlast the expectations. For lines that hold where they stand, `panel_room` is NULL.
void expect_parser_init(expect_parser *p, const char *file, layout l, panel *panel_room, error *e);

// Takes a line, which it may change, or NULL at the end. An expectation is for time_ps unless it
// gives a time.
//
// An expectation can take many lines, so only the line after it shows that it is complete. Then
// this returns true, with the expectation in `made`, and has NOT taken the line. Give it again:
//
//     while (expect_parser_take(p, text, line, time_ps))
//         use(&p->made);
bool expect_parser_take(expect_parser *p, char *text, uint64_t line, uint64_t time_ps);

#endif
