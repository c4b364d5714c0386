// Puts each rule's tally into words: what happened, and what to do about it.
#ifndef MAX7219_CHECK_EXPLAIN_H
#define MAX7219_CHECK_EXPLAIN_H

#include "private.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#pragma GCC visibility push(hidden)

// explain_port.c
explainer max7219_explain_timing;
explainer max7219_explain_early_load;
explainer max7219_explain_clone_limit;
explainer max7219_explain_no_load;
explainer max7219_explain_spi_mode;
explainer max7219_explain_bit_order;
explainer max7219_explain_missing_load;
explainer max7219_explain_partial_word;
explainer max7219_explain_chain_length;
explainer max7219_explain_no_traffic;

// explain_chips.c
explainer max7219_explain_test_left_on;
explainer max7219_explain_never_woken;
explainer max7219_explain_undefined_register;
explainer max7219_explain_decode_on_matrix;
explainer max7219_explain_unwritten_digit;
explainer max7219_explain_beyond_scan_limit;
explainer max7219_explain_scan_limit_mismatch;
explainer max7219_explain_ignored_bits;
explainer max7219_explain_intensity_mismatch;
explainer max7219_explain_test_never_cleared;

#pragma GCC visibility pop

typedef struct {
    char text[48];
} phrase;

__attribute__((format(printf, 2, 3))) static inline void say(max7219_finding *f, const char *format,
                                                             ...) {
    size_t used = strlen(f->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(f->message + used, sizeof f->message - used, format, arguments);
    va_end(arguments);
}

static inline void set_measure(max7219_finding *f, uint64_t limit, const char *unit) {
    f->limit = limit;
    f->unit = unit;
}

static inline phrase counted(uint64_t count, const char *noun) {
    phrase p;
    snprintf(p.text, sizeof p.text, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
    return p;
}

#endif
