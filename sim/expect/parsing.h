// What the two files of the parser share.
#ifndef SIM_EXPECT_PARSING_H
#define SIM_EXPECT_PARSING_H

#include "sim/expect/art.h"
#include "sim/expect/parser.h"

// Both return false.
#define FAIL_ON(p, number, ...) \
    ERROR_AT((p)->error, ((position){(p)->at.file, number}), __VA_ARGS__)
#define FAIL(p, ...) ERROR_AT((p)->error, (p)->at, __VA_ARGS__)

// ---- parser.c ----

// Nothing but blanks, or what begins as a comment does.
bool is_blank_line(const char *text);
size_t keyword_length(const char *text, const char *keyword);

void expectation_begin(expect_parser *p, uint64_t time_ps);
// Begins an expectation if none is open. NULL after an error.
expected_part *expectation_add_part(expect_parser *p, part_kind kind, uint64_t time_ps);

// ---- parser_art.c ----

bool art_is_bare_row(const expect_parser *p, const char *text, art_row *row);
bool art_continues(const expect_parser *p, const char *text);

// These return false after an error. art_parse_line takes what follows the word `art`.
bool art_parse_line(expect_parser *p, const char *text, uint64_t time_ps);
bool art_add_row(expect_parser *p, const art_row *row, uint64_t time_ps);
bool art_close(expect_parser *p);
bool art_check_comments(expect_parser *p);

#endif
