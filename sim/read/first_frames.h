// What the first frames tell: the chain's length, and whether they are meant for this chip at all.
#ifndef SIM_READ_FIRST_FRAMES_H
#define SIM_READ_FIRST_FRAMES_H

#include "sim/read/sense.h"

enum { FRAMES_MAX_LENGTHS = 64 };

typedef struct {
    uint64_t bits, odd_words;
    frame_sense sense, sense_of_12_bits; // the second leaves out D15 to D12, as the chip does

    // Neighbouring words to one address make a run.
    unsigned address;
    uint64_t run, runs_divisor; // the length of this run, and what divides all those before it
    uint64_t writing_runs;
} frame_so_far;

// All zero is no frames.
typedef struct {
    uint64_t count, with_data;
    traffic_sense sense;

    // Private.
    uint8_t pins;
    uint16_t shifted;
    frame_so_far frame, before_fall;
    uint64_t broken_bits; // of the last frame, unless it was whole
    uint64_t odd_words, odd_in_12_bits;
    size_t length_count;
    struct {
        uint64_t words, votes;
    } lengths[FRAMES_MAX_LENGTHS];
    struct {
        uint64_t divisor; // of all runs in the frames that write several registers
        uint64_t most, longest_other_frame;
        bool sets_up;
    } runs;
} frames;

// Each call gives MAX7219_DIN, MAX7219_CLK and MAX7219_LOAD: first their first levels.
void frames_start(frames *f, uint8_t pins);
void frames_take(frames *f, uint8_t pins);

// The commonest number of words in the frames that write, the larger on a tie. 0 if there are none.
uint64_t frames_usual_words(const frames *f);

// The same, unless the frames are those of a shorter chain whose host leaves out LOADs.
uint64_t frames_chain_length(const frames *f);

// Whether hardly any frame writes a register, even with the bits left out that the chip ignores.
bool frames_are_nonsense(const frames *f);

#endif
