// Says what is wrong with a host's MAX7219 or MAX7221 traffic, and reads the display as text.
//
// The library needs the model (max7219.h) and libc. It does no I/O and allocates nothing. A checker
// wraps a chain and drives it, so give the traffic to the checker alone:
//
//     max7219_chip chips[1];
//     max7219_chain chain;
//     max7219_check check;
//     max7219_chain_init(&chain, chips, 1, MAX7219_PART_7219, MAX7219_DEFAULT_TICK_PS);
//     max7219_check_init(&check, &chain, NULL);
//
//     max7219_check_shift(&check, byte, 8); // from the driver's SPI transfer
//     max7219_check_load(&check, now_ps);   // where it raises LOAD
//
//     assert(max7219_chain_shows(&chain, "3.14"));
//     assert(max7219_check_finish(&check, now_ps) == 0); // or else read check.findings[0]
//
// docs/findings.md gives the exact condition of each rule, and the font.
#ifndef MAX7219_CHECK_H
#define MAX7219_CHECK_H

#include "max7219.h"

#ifdef __cplusplus
extern "C" {
#endif

// Rules

// A rule keeps its number in every release, so new ones go at the end.
typedef enum {
    MAX7219_RULE_T_CP,
    MAX7219_RULE_T_CH,
    MAX7219_RULE_T_CL,
    MAX7219_RULE_T_DS,
    MAX7219_RULE_T_CSS,
    MAX7219_RULE_T_LDCK,
    MAX7219_RULE_T_CSW,
    MAX7219_RULE_NO_LOAD,
    MAX7219_RULE_SPI_MODE,
    MAX7219_RULE_BIT_ORDER,
    MAX7219_RULE_PARTIAL_WORD,
    MAX7219_RULE_CHAIN_LENGTH,
    MAX7219_RULE_TEST_LEFT_ON,
    MAX7219_RULE_NEVER_WOKEN,
    MAX7219_RULE_UNDEFINED_REGISTER,
    MAX7219_RULE_UNWRITTEN_DIGIT,
    MAX7219_RULE_BEYOND_SCAN_LIMIT,
    MAX7219_RULE_SCAN_LIMIT_MISMATCH,
    MAX7219_RULE_EARLY_LOAD,
    MAX7219_RULE_MISSING_LOAD,
    MAX7219_RULE_DECODE_ON_MATRIX,
    MAX7219_RULE_NO_TRAFFIC,
    MAX7219_RULE_CLONE_LIMIT,
    MAX7219_RULE_INTENSITY_MISMATCH,
    MAX7219_RULE_TEST_NEVER_CLEARED,
    MAX7219_RULE_IGNORED_BITS,
    MAX7219_RULE_COUNT
} max7219_rule;

// A note is advice about traffic that may well be as intended. It is not counted as a finding.
typedef enum { MAX7219_WARNING, MAX7219_ERROR, MAX7219_NOTE } max7219_severity;

typedef struct {
    const char *name; // "tCSW", "partial-word"
    max7219_severity severity;
    const char *summary; // one line
} max7219_rule_info;

// NULL from MAX7219_RULE_COUNT on.
const max7219_rule_info *max7219_rule_describe(max7219_rule rule);
// Ignores letter case, and takes _ for -. False if no rule has that name.
bool max7219_rule_named(const char *name, max7219_rule *rule);

// Findings

enum { MAX7219_NO_CHIP = -1 };

// All that one rule found.
typedef struct {
    max7219_rule rule;
    max7219_severity severity;
    const char *name;
    uint64_t count;
    uint64_t time_ps; // of the first occurrence
    int chip;         // of the first occurrence, or MAX7219_NO_CHIP
    bool follows;     // probably a mere result of a finding before it in the list
    // A timing's worst value, or another rule's first. The message gives both in words.
    uint64_t measured, limit;
    const char *unit;   // "ps", "bits", "words" or "digits"; NULL if the rule measures nothing
    char message[200];  // what happened: ASCII, whole sentences
    const char *advice; // what to do about it; static
} max7219_finding;

// The checker

// All zeros are the defaults. The part is the chain's.
typedef struct {
    // A logic analyzer's; 0 if times are exact. A timing is reported only where this proves it.
    uint64_t sample_period_ps;
    // The edges' times are made up, so check no serial timing. Pauses are still believed.
    bool untimed;
    // Bit n turns rule n off: 1u << MAX7219_RULE_NEVER_WOKEN.
    uint32_t ignored;
    // Called at each occurrence of a warning or an error, with times that never go backwards. A
    // fault that only later traffic reveals is reported then, or from max7219_check_finish.
    void (*on_occurrence)(void *context, max7219_rule rule, uint64_t time_ps, int chip);
    void *context;
    // For each chip, whether it drives an LED matrix. NULL if none is known to. Init copies it.
    const bool *matrices;
} max7219_check_options;

enum { MAX7219_CHECK_MAX_CHIPS = 1024 };

// Private: a run of clocks. A tie is a change of DIN at the instant of a rise.
struct max7219_check_burst {
    uint64_t bits, first_ps, tie_ps;
    unsigned addresses; // bit n: one of its words has address n
};

// Private: how much sense the words make when they are read in one way.
struct max7219_check_reading {
    uint64_t words, odd, changed, first_ps;
    uint16_t sent, meant; // an example
    bool wakes;
};

typedef struct {
    // After max7219_check_finish: at most one for each rule, the likeliest cause first.
    max7219_finding findings[MAX7219_RULE_COUNT];
    size_t finding_count;
    // The same for notes. There are none if a finding says that the words arrive garbled.
    max7219_finding notes[MAX7219_RULE_COUNT];
    size_t note_count;
    // Whether the last call ended with a rising edge of LOAD, and the length of the latest frame.
    // Another device's clocks, while LOAD is high, are not part of it.
    bool loaded;
    uint64_t frame_bits;

    // Private.
    max7219_chain *chain;
    max7219_check_options options;
    uint64_t announced_ps;
    struct max7219_check_tally {
        uint64_t count, time_ps, measured, detail;
        int chip;
    } tallies[MAX7219_RULE_COUNT];

    struct max7219_check_port {
        uint8_t pins;
        bool rose_in_frame, rose_as_load_fell;
        // An edge that has not happened is dated long ago.
        uint64_t rise_ps, fall_ps, din_ps, load_rise_ps, load_fall_ps;
        uint64_t shifted, shifted_late;   // DIN as CLK rose, and as it was about to fall
        struct max7219_check_burst burst; // since LOAD last moved
    } port;
    uint64_t too_short_ps[MAX7219_RULE_COUNT];
    // What came while LOAD was high, which may be another device's.
    struct max7219_check_burst while_high;
    struct max7219_check_tally doubts[MAX7219_RULE_T_DS + 1];
    bool saw_load_fall, saw_load_rise;
    uint8_t stray_clocks;
    uint64_t frames, unlatched_bits, unlatched_ps, longest_uniform_words;

    struct max7219_check_early {
        // The latest LOAD: the bits before it, and how many its frame lacked.
        uint64_t load_ps, latched, lacking_bits;
        bool may_be_early, whole_while_low, completed_while_high;
        // The clock's longest pause since then, and the bits up to that pause.
        uint64_t gap_at_load_ps, pause_ps, bits_to_pause, shifted_at_pause;
        // The short frames, and those that were completed while LOAD was high.
        uint64_t short_frames;
        struct max7219_check_tally completed;
        // The LOADs that came shortly before a pause, and their words read in both ways.
        struct max7219_check_tally suspects;
        struct max7219_check_reading as_latched, at_pause;
    } early;
    struct max7219_check_reading readings[5];

    bool any_write;
    uint64_t first_write_ps;
    struct max7219_check_state {
        bool on;
        struct max7219_check_tally start;
        unsigned chips_with[256], values; // of the values, how many but 0 some chip has
    } states[4];
    struct max7219_check_chip {
        uint64_t test_ps, woken_ps, unseen_ps[8];
        uint8_t values[4], known, absent, unseen, unseen_unless_decoded;
        bool woken, testing, test_is_known, matrix;
    } chips[MAX7219_CHECK_MAX_CHIPS];
} max7219_check;

// `options` may be NULL. To start from chips that are already set up, write their registers first.
// False if the chain is longer than MAX7219_CHECK_MAX_CHIPS.
bool max7219_check_init(max7219_check *check, max7219_chain *chain,
                        const max7219_check_options *options);

// Before any traffic: bit n says that the chip's digit n has no LEDs, so it need never be written.
void max7219_check_absent_digits(max7219_check *check, size_t chip, uint8_t digits);

// These do what the max7219_chain_ functions of the same names do, and check the traffic.
void max7219_check_first_levels(max7219_check *check, uint8_t pins);
void max7219_check_pins(max7219_check *check, uint64_t time_ps, uint8_t pins);
// Stops after the first event on which LOAD rises, and returns how many it took.
size_t max7219_check_play(max7219_check *check, const max7219_event *events, size_t count);
// Without pins: the low `count` bits (up to 32), highest first; a LOAD; a whole frame.
// The time may stay 0, but then no fault is seen that depends on how long a state lasts.
void max7219_check_shift(max7219_check *check, uint32_t bits, unsigned count);
void max7219_check_load(max7219_check *check, uint64_t time_ps);
void max7219_check_send(max7219_check *check, uint64_t time_ps, const uint16_t *words,
                        size_t count);

// Ends the traffic, fills `findings` and `notes`, and returns the number of findings. Call it once.
// It does not change the chain.
size_t max7219_check_finish(max7219_check *check, uint64_t end_ps);
// The same on a copy, with no call of on_occurrence, so that `check` can take more traffic.
size_t max7219_check_preview(const max7219_check *check, uint64_t now_ps, max7219_check *copy);

// After either: a rule's finding, or its note. NULL if it has none.
const max7219_finding *max7219_check_found(const max7219_check *check, max7219_rule rule);
const max7219_finding *max7219_check_noted(const max7219_check *check, max7219_rule rule);
// Whether, by this rule, most of what the chips latched is not what the host meant.
bool max7219_garbles(const max7219_check *check, max7219_rule rule);
// NULL if this traffic could have broken the rule. Otherwise a static sentence that says why not.
const char *max7219_check_why_skipped(const max7219_check *check, max7219_rule rule);

// Text on 7-segment digits
//
// Segments are {DP, A..G}, and arrays of them run as text does, leftmost digit first. The font has
// all of printable ASCII and UTF-8's degree sign. Characters that look alike, such as O and 0, are
// equal. A full stop lights the DP of the digit before it if that is free, or else takes a digit.

#define MAX7219_NOT_TEXT SIZE_MAX

// Returns how many digits the text takes, and stores up to `size` of them. MAX7219_NOT_TEXT if it
// holds a character that the font lacks.
size_t max7219_text_to_segments(const char *text, uint8_t *segments, size_t size);
// The likeliest text, with ? for a pattern that is no character. Stores and returns as snprintf
// does; 3 bytes a digit, and 1, are always enough.
size_t max7219_segments_to_text(const uint8_t *segments, size_t count, char *text, size_t size);

// Chip 0 is the rightmost module, and digit 0 its rightmost digit. A short text stands at the
// right, and the digits to its left must be dark.
bool max7219_chain_shows(const max7219_chain *chain, const char *text);
// All 8 digits of every chip, as max7219_segments_to_text gives them.
size_t max7219_chain_text(const max7219_chain *chain, char *text, size_t size);

#ifdef __cplusplus
}
#endif

#endif
