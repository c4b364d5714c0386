// Whether frames read as a host talking to this chip. Every inference about a file is weighed by
// this: which signals to take, the radix of a log, and the chain's length.
#ifndef SIM_READ_SENSE_H
#define SIM_READ_SENSE_H

#include "sim/host/word.h"

// One frame. All zero is one with no words, or with only no-ops.
typedef struct {
    uint16_t registers; // the addresses that it writes, as a set
    bool odd;
} frame_sense;

static inline void frame_sense_add(frame_sense *f, uint16_t word) {
    f->odd |= word_is_odd(word);
    f->registers |= (uint16_t)((unsigned)word_writes(word) << word_address(word));
}

static inline bool frame_sense_writes(frame_sense f) {
    return f.registers && !f.odd;
}

// Many frames.
typedef struct {
    uint32_t writes, odd;
    uint16_t registers;
} traffic_sense;

static inline void traffic_sense_add(traffic_sense *t, frame_sense f) {
    t->odd += f.odd;
    t->writes += frame_sense_writes(f);
    t->registers |= f.odd ? 0 : f.registers;
}

static inline bool traffic_is_sound(traffic_sense t) {
    return t.writes > 2 * (uint64_t)t.odd;
}

// The evidence that it is this chip's. Another device's commands may look like writes, and so may
// bits read with too fast a clock, but they reach few registers.
static inline double traffic_weight(traffic_sense t) {
    double registers = __builtin_popcount(t.registers), writes = t.writes;
    return t.writes ? registers * registers * registers * writes * writes / (writes + t.odd) : 0;
}

#endif
