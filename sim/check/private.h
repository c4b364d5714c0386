// What the checker's files share. To add a rule: name it in max7219_check.h, give it a row in
// rules.c, tally it where it is seen, and explain it.
//
//     port.c          edges: the timings
//     frames.c        each frame's length
//     early_load.c    whether LOAD comes before a frame's last clocks
//     sense.c         whether the words make more sense when read in another way
//     chips.c         what the words do to the chips
//     rules.c         the table of rules, and their tallies
//     explain_*.c     tallies to sentences
//     causes.c        the list, and which findings follow from which
#ifndef MAX7219_CHECK_PRIVATE_H
#define MAX7219_CHECK_PRIVATE_H

#include "max7219_check.h"

#pragma GCC visibility push(hidden)

enum { WORD_BITS = 16, DIGITS = 8 };

static inline bool is_7221(const max7219_check *check) {
    return check->chain->cs_gates_clk;
}

static inline uint64_t full_frame_bits(const max7219_check *check) {
    return WORD_BITS * check->chain->count;
}

// ---- rules.c ----

// `measured` is as in a finding. `detail` is whatever else its message needs.
typedef struct max7219_check_tally tally;

// Fills in a finding's message, advice, limit and unit.
typedef void explainer(const max7219_check *check, max7219_finding *f, uint64_t detail);

// What the input must have for a rule to be checked.
enum {
    NEEDS_7219 = 1 << 0,
    NEEDS_7221 = 1 << 1,
    NEEDS_MATRIX = 1 << 2,
    NEEDS_CHAIN = 1 << 3,
    NEEDS_EDGES = 1 << 4,
    NEEDS_FRAMES = 1 << 5,
    NEEDS_WRITES = 1 << 6,
    NEEDS_POWER_UP = 1 << 7,
};

typedef struct {
    max7219_rule rule;
    unsigned needs;
    max7219_rule_info info;
    explainer *explain;
    // For a timing: its least time, and the fewest samples that a capture can show it to last.
    uint64_t limit_ps, fewest_samples;
} rule_row;

// Every rule, a cause before its possible results.
extern const rule_row max7219_rule_rows[MAX7219_RULE_COUNT];
const rule_row *max7219_rule_row(max7219_rule rule);

static inline bool is_ignored(const max7219_check *check, max7219_rule rule) {
    return check->options.ignored >> rule & 1;
}

// Adds to a rule's tally, and tells the caller of the library.
void max7219_tally(max7219_check *check, max7219_rule rule, uint64_t now_ps, tally more);
// Adds to any tally. Of a timing the worst value is kept, and of anything else the first.
void max7219_tally_merge(tally *sum, max7219_rule rule, tally more);

static inline tally once(uint64_t time_ps, int chip, uint64_t measured, uint64_t detail) {
    return (tally){
        .count = 1, .time_ps = time_ps, .measured = measured, .detail = detail, .chip = chip};
}

// ---- port.c and frames.c ----

typedef struct max7219_check_burst burst;
#define NO_CLOCKS ((burst){.tie_ps = MAX7219_NEVER})

// A microsecond before time 0, in unsigned arithmetic: longer ago than any limit.
#define LONG_AGO_PS (0 - UINT64_C(1000000))

// The details of spi-mode, of missing-load and of no-load.
enum { INFERRED, TIED };
enum { LOAD_WAS_SHARED, LOAD_STOPPED };
enum { LOAD_NEVER_ROSE, LOAD_ROSE_TOO_SOON, CS_WAS_HIGH };

// The chain has just latched. `saw_start` is false if LOAD was low when the capture began.
void max7219_frames_load(max7219_check *check, uint64_t time_ps, bool saw_start);
void max7219_frames_finish(max7219_check *check, uint64_t end_ps);

// ---- early_load.c ----

// Clocks have come while LOAD was high, and it now falls or the traffic ends.
void max7219_early_while_high(max7219_check *check, uint64_t bits);
// The clock has stood still for longer than at any time since the last LOAD.
void max7219_early_pause(max7219_check *check, uint64_t pause_ps);
// `lacking_bits` is 0 unless the frame is known to be short.
void max7219_early_load(max7219_check *check, uint64_t time_ps, uint64_t lacking_bits);
void max7219_early_finish(max7219_check *check, uint64_t end_ps);

// ---- sense.c ----

typedef struct max7219_check_reading score;
typedef enum { AS_SENT, ONE_BIT_LATER, LSB_FIRST, BYTES_SWAPPED, WORD_REVERSED, READINGS } reading;

// A driver shows its habits at once, and the rest of the traffic is spared the cost. The port keeps
// only the last 64 bits of a frame.
enum { MOST_WORDS_JUDGED = 1024, MOST_WORDS_OF_A_FRAME = 4 };

void max7219_score_word(score *s, uint64_t time_ps, uint16_t sent, uint16_t meant, bool guessed);
// `seen_on_pins`: the edges point to this guess too, so the words need prove less.
bool max7219_score_beats(const max7219_check *check, const score *guess, const score *sent,
                         bool seen_on_pins);

void max7219_sense_frame(max7219_check *check, uint64_t time_ps, uint64_t words);
reading max7219_sense_best(const max7219_check *check);
void max7219_sense_finish(max7219_check *check, uint64_t end_ps);

// ---- chips.c ----

void max7219_chips_init(max7219_check *check);
void max7219_chips_load(max7219_check *check, uint64_t time_ps);
void max7219_chips_finish(max7219_check *check, uint64_t end_ps);

#pragma GCC visibility pop

#endif
