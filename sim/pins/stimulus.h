// The conformance run's stimulus, for one chip of either part, from power-up. It is a list of
// steps. Each sends some frames for one rule, then holds still while the display shows the result.
#ifndef SIM_PINS_STIMULUS_H
#define SIM_PINS_STIMULUS_H

#include "sim/host/host.h"

typedef enum {
    RULE_S1,
    RULE_S2,
    RULE_S3,
    RULE_S4,
    RULE_S5,
    RULE_S6,
    RULE_R1,
    RULE_R2,
    RULE_R3,
    RULE_R4,
    RULE_R5,
    RULE_M1,
    RULE_M2,
    RULE_M3,
    RULE_M4,
    RULE_POWER_UP,
    RULE_T_DO,
    RULE_T_DSPD,
    CHIP_RULE_COUNT
} chip_rule;

// "S1", and a few words that say what it asks.
const char *chip_rule_name(chip_rule rule);
const char *chip_rule_title(chip_rule rule);

// How the host departs from a plain SPI frame.
typedef enum {
    STYLE_PLAIN,
    STYLE_DIN_SPOILS,     // DIN inverts while CLK is high
    STYLE_CLK_IDLES_HIGH, // SPI mode 3
    STYLE_LOAD_WITH_CLK,  // LOAD rises at the instant of the last rise of CLK
    STYLE_LOAD_EARLY,     // LOAD rises before CLK's last fall
} frame_style;

typedef struct {
    uint32_t bits;
    unsigned count;
    bool loads; // false for another device's traffic, during which LOAD stays high
} stimulus_frame;

enum { STIMULUS_MAX_STEPS = 64, STEP_MAX_FRAMES = 20 };

typedef struct {
    chip_rule rule;
    const char *about;
    frame_style style;
    stimulus_frame frames[STEP_MAX_FRAMES];
    size_t frame_count;
    uint64_t hold_ps;
} stimulus_step;

enum { STIMULUS_FIRST_PINS = MAX7219_LOAD };

// Every edge of a frame comes a multiple of this after the one before. A bit takes four.
#define STIMULUS_BEAT_PS (2 * PS_PER_US)

// False past the last.
bool stimulus_step_at(size_t index, stimulus_step *step);

host_timing stimulus_timing(frame_style style);
void stimulus_play_step(host *h, const stimulus_step *step);

// Plays every step, and returns the time at which the last hold ends.
uint64_t stimulus_play(host_sink sink, void *context);

#endif
