// Whether a chain drives 7-segment digits or matrices, judged from what it is told to show.
#ifndef SIM_VIEW_GUESS_H
#define SIM_VIEW_GUESS_H

#include "sim/panel/module.h"

// Starts as all zeros.
typedef struct {
    uint64_t characters, others;
    bool set_up_for_digits; // at the latest look
} view_guess;

// Takes one more look at the chain.
void view_guess_add(view_guess *g, const max7219_chain *chain);

view_kind view_guess_result(const view_guess *g);

#endif
