// Goes through the start of a file, and settles the facts that must be known before a run: first
// the wiring, and then the chain's length, the first levels and the sample period.
#ifndef SIM_READ_SURVEY_H
#define SIM_READ_SURVEY_H

#include "sim/read/first_frames.h"
#include "sim/read/period.h"
#include "sim/read/recorded.h"
#include "sim/read/tape.h"
#include "sim/read/wiring.h"

typedef struct {
    wiring wiring;
    recorded recorded;
    frames frames;
    char paths[PIN_COUNT][SIGNALS_PATH_SIZE];

    // Private.
    candidates candidates;
    wiring_trial *trial; // until the wiring is settled
    period_finder period;
    sample last;
    uint32_t first_pins, first_unknown;
    char note[MESSAGE_SIZE];
} survey;

// `s` must be all zeros. False after an error.
bool survey_start(survey *s, reader *r, const format *f);
void survey_free(survey *s);

// Takes one more batch. True once `facts`, which then points into `s`, is settled, and the tape is
// rewound. If `hurried`, any frame with data will do once input pauses.
bool survey_step(survey *s, reader *r, const format *f, tape *t, bool hurried, source_facts *facts);

// In a rewired sample, MAX7219_DIN, MAX7219_CLK and MAX7219_LOAD come first, and then the outputs.
// If no output is recorded, the bits above the pins mean nothing.
enum { HOST_PINS = MAX7219_DIN | MAX7219_CLK | MAX7219_LOAD };
void survey_rewire(const survey *s, batch *b);

#endif
