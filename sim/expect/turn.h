// Waits for the picture whose turn it is: one that is expected with `then`, `next` or `finally`.
//
// It is met by the first picture that matches, however briefly that is shown, so the same words
// meet it at any speed.
#ifndef SIM_EXPECT_TURN_H
#define SIM_EXPECT_TURN_H

#include "sim/expect/goal.h"
#include "sim/expect/sight.h"

// Starts as all zeros.
typedef struct {
    // The picture that best explains a failure, and when it began.
    max7219_picture witness[MAX_CHIPS];
    uint64_t witness_ps;
    bool strayed; // another picture lasted before one that was to come next

    // Private.
    bool started;
    bool is_used; // the picture now shown has met an expectation already
    const goal *goal;
    sight sight;
    uint64_t witness_distance;
    max7219_picture previous[MAX_CHIPS];
} turn;

// Begins to wait for a goal, which must outlast the wait.
void turn_begin(turn *t, const goal *g, const max7219_chain *chain, uint64_t time_ps);

// Call after each LOAD.
void turn_follow(turn *t, const max7219_chain *chain, uint64_t time_ps);

// Whether the picture now shown meets the goal. If so, it cannot meet the next one too.
bool turn_take(turn *t);

#endif
