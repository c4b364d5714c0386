// Inside the judge of pins.
#ifndef SIM_PINS_PRIVATE_H
#define SIM_PINS_PRIVATE_H

#include "sim/pins/allowed.h"
#include "sim/pins/pin_judge.h"

#define NEVER MAX7219_NEVER

// How far apart the edges of two of SEG and DIG may be that are meant to be at one instant.
#define SKEW_PS (200 * PS_PER_NS)

// SEG and DIG with their polarity taken out. Each is a set of outputs.
typedef struct {
    uint16_t on, floating, unknown;
} drive;

// A digit has two trains of pulses: those of its DIG, and those of its light, which needs SEG too.
typedef enum { TRAIN_DIG, TRAIN_LIGHT, TRAIN_COUNT } train_kind;

typedef struct {
    uint64_t on_ps; // of the pulse under way; NEVER if its start was not recorded
    // The last whole pulse in a steady scan. Its on_32nds is 0 if there was none.
    uint64_t last_on_ps, last_off_ps;
    unsigned on_32nds;
} train;

typedef struct {
    train trains[TRAIN_COUNT];
    // Since when the digit must be scanned with a LED lit, and since when SEG must show that.
    uint64_t due_ps[TRAIN_COUNT];
    uint64_t seen_ps[TRAIN_COUNT]; // when it last was
    uint64_t changed_ps;           // when a write last changed its LEDs
    uint8_t shown;                 // the SEG that were on during this pulse of its DIG
    bool shared;                   // another DIG was on during this pulse
    uint8_t last_right;            // the pattern that it last showed rightly
    // Since the last LOAD: whether it has been right, and until when it was stale before that.
    bool was_right;
    uint64_t wrong_until_ps;
    pin_fault wrong;
} digit_watch;

typedef struct {
    output_levels levels;
    bool expected, is_known;
    bool is_free; // a MAX7221 need not finish a bit after CS has risen
    uint64_t expected_ps;
    uint64_t wrong_ps; // since when it differs, or NEVER
    bool is_late, was_clocked;
    output_levels wrong_levels;
} dout_watch;

// An output's pulses that were too short to judge, for up to a slot from the first.
typedef struct {
    uint64_t since_ps, sum_ps;
    unsigned count;
} dropped_pulses;

// What each recorded wire could be, given all that it has done.
typedef struct {
    uint8_t seg_could_be[8], dig_could_be[8];
    uint8_t seg_could_be_inverted;
    uint32_t was_on, was_off; // sets of outputs
    uint32_t was_wrong;
    uint64_t dig_on_ps[8], total_ps;
} wire_watch;

struct pin_judge {
    pin_options options;
    pin_result result;
    uint64_t last_fault_ps[PIN_CHECK_COUNT];
    uint32_t checks_made, recent_checks;
    uint8_t recent_digits;

    uint8_t recorded_seg, recorded_dig;
    uint64_t tolerance_ps; // a sample period and the skew

    max7219_chain chain;
    uint8_t host_pins;
    uint64_t host_ps, load_ps; // of the host's last event, and of its last LOAD
    uint64_t shifts;           // of the chain, since the recording began or went on
    allowed allowed;
    uint64_t allowed_ps; // when `allowed` last changed

    // Pulses no longer than the tolerance are dropped, so `clean` lags `raw` by that much.
    bool is_recording, is_paused;
    drive raw, clean;
    uint64_t raw_ps[16];
    dropped_pulses dropped[16];
    uint64_t first_ps; // of the first levels
    uint64_t clean_ps; // when `clean` last changed
    uint64_t now_ps;   // all before this has been judged

    // Since when the display must be dark, and since when its scan must be steady; or NEVER.
    uint64_t dark_ps, steady_ps;
    uint64_t scan_write_ps; // of the last write that changed which digits are scanned
    bool is_waking;
    uint16_t rose_in_dark; // the outputs that have, since the last LOAD
    uint16_t can_float;    // SEG, DIG or both: those for which the recording can show z

    digit_watch digits[8];
    uint64_t slot_ps, good_slot_ps; // the latest length of a slot, and when one last passed
    double period_sum_ps, slot_count;
    unsigned order_scanned;
    struct {
        double sum, count;
    } duties[16];
    struct {
        uint64_t on_ps, off_ps;
        unsigned digit;
    } last_pulse[TRAIN_COUNT];

    dout_watch dout;
    wire_watch wires;
    max7219_chip chips[];
};

static inline uint8_t seg_of(uint32_t outputs) {
    return (uint8_t)outputs;
}

static inline uint8_t dig_of(uint32_t outputs) {
    return (uint8_t)(outputs >> OUTPUT_DIG0);
}

// `bits` must not be 0.
static inline unsigned lowest_bit(uint32_t bits) {
    unsigned bit = 0;
    while (!(bits >> bit & 1))
        bit++;
    return bit;
}

static inline bool has_several(uint32_t bits) {
    return bits & (bits - 1);
}

static inline uint64_t latest(uint64_t a_ps, uint64_t b_ps) {
    return a_ps > b_ps ? a_ps : b_ps;
}

// Keep the greatest or the least of a measure, which starts as NEVER.
static inline void keep_most(uint64_t *most_ps, uint64_t time_ps) {
    *most_ps = *most_ps == NEVER ? time_ps : latest(*most_ps, time_ps);
}

static inline void keep_least(uint64_t *least_ps, uint64_t time_ps) {
    *least_ps = time_ps < *least_ps ? time_ps : *least_ps;
}

// checks.c
void pins_checked(pin_judge *j, pin_check check, uint32_t outputs);
pin_fault pins_describe(pin_check check, uint64_t time_ps, unsigned output, const char *expected,
                        const char *seen, const char *format, ...)
    __attribute__((format(printf, 6, 7)));
void pins_report(pin_judge *j, pin_fault fault);
void pins_explain_unjudged(pin_judge *j);

// leds.c: `clean` stayed as it is from now_ps to to_ps; and these outputs have just turned on.
void leds_hold(pin_judge *j, uint64_t to_ps);
void leds_turned_on(pin_judge *j, uint16_t outputs);
// A whole pulse of a digit's DIG has just ended.
void leds_pulse_ended(pin_judge *j, unsigned digit, uint64_t on_ps);

// pulses.c
void pulses_hold(pin_judge *j, uint64_t to_ps);
void pulses_edges(pin_judge *j, drive before);

// dout.c
void dout_host(pin_judge *j, uint64_t time_ps, uint8_t pins_before, bool shifted);
void dout_levels(pin_judge *j, uint64_t time_ps, output_levels levels);
void dout_stop(pin_judge *j, uint64_t time_ps);

// wires.c
void wires_start(wire_watch *w);
void wires_hold(pin_judge *j, uint64_t to_ps);
void wires_pulse(pin_judge *j, unsigned digit);
void wires_diagnose(pin_judge *j);

// pin_judge.c: call it after each change of `allowed`.
void pins_allowed_changed(pin_judge *j);

#endif
