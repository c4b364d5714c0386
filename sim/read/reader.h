// What the reader of each format gives to source.c: signals, then samples of those it asks for.
#ifndef SIM_READ_READER_H
#define SIM_READ_READER_H

#include <math.h>

#include "sim/read/signals.h"
#include "sim/read/window.h"

enum { READER_MAX_PROBES = 32, READER_BATCH = 1024 };

// Bit n is probe n. A probe that is x or z is set in `unknown`, and in `levels` too if it is z.
typedef struct {
    uint64_t time_ps;
    uint32_t levels, unknown;
} sample;

typedef struct {
    sample samples[READER_BATCH];
    size_t count;
    const char *expect; // an `expect` line that follows the samples, or NULL
    uint64_t expect_ps, expect_line;
} batch;

typedef struct reader reader;

// No step waits for input. Where the window is starved it returns, and is called again later.
typedef struct {
    const char *name;
    // Reads the header, and makes `state` when first called. True once it is done.
    bool (*open)(reader *r);
    // Called before `read`, and again whenever `watched` has lost probes. May be NULL.
    bool (*watch)(reader *r);
    // Adds to the empty batch: the first levels, then each change. A probe's time never goes
    // backwards, nor past MAX_TIME_PS. It may add none and yet not have ended.
    void (*read)(reader *r);
    // Input has paused: adds what `read` was holding back until it saw what follows. May be NULL.
    void (*flush)(reader *r);
    // Frees what `state` points to, even if `open` failed. May be NULL.
    void (*close)(reader *r);
} format;

struct reader {
    window window;
    problems problems;
    source_options options;
    void *state; // the format's own, from malloc

    // Set by `open`.
    signals signals;
    // Not 0 for a format that holds bytes and no signals. It makes up edges on this many buses,
    // each of which is three probes in the order DIN, CLK, LOAD.
    unsigned buses;
    bool untimed;           // no timing can be judged from those edges
    uint64_t resolution_ps; // the step in which times are written, or 0
    uint64_t rate_hz;       // the analyzer's, if the file gives it
    bool sampled;           // it comes from an analyzer, though the rate may be unknown
    bool simulated;         // it is a simulator's dump

    // Set before `watch`.
    probe probes[READER_MAX_PROBES];
    uint32_t watched; // the probes to read
    uint32_t needed;  // those of them for which a bad value is an error
    uint32_t loads;   // those that may be LOAD

    // Set by `watch`.
    double threshold_v; // if it reads volts, through a threshold that it has found; or else 0

    // Set by `read`.
    batch batch;
    uint64_t row_gap_ps; // the least between two rows, where each row is a sample; or 0
    bool ended;
    bool is_whole;   // the file shows that it has not been cut short
    uint64_t now_ps; // how far the file has got
};

static inline bool reader_failed(const reader *r) {
    return r->problems.error.failed;
}

// Whether `read` may go on.
static inline bool reader_can_go_on(const reader *r) {
    return !r->ended && !r->window.starved && !reader_failed(r);
}

extern const format FORMAT_STREAM, FORMAT_VCD, FORMAT_FST, FORMAT_SR, FORMAT_CSV, FORMAT_SPI;

// Tells the format from the first bytes, or if `hurried` from those that have come. NULL if it
// needs more, or after an error.
const format *detect_format(window *in, bool hurried);

// The time of a sample, or UINT64_MAX if it is past MAX_TIME_PS.
static inline uint64_t time_of_sample(uint64_t index, uint64_t rate_hz) {
    uint64_t period_ps = PS_PER_S / rate_hz, time_ps;
    if (period_ps * rate_hz == PS_PER_S)
        return __builtin_mul_overflow(index, period_ps, &time_ps) || time_ps > MAX_TIME_PS
                   ? UINT64_MAX
                   : time_ps;
    uint64_t seconds = index / rate_hz;
    if (seconds >= MAX_TIME_PS / PS_PER_S)
        return UINT64_MAX;
    return seconds * PS_PER_S +
           (uint64_t)llround((double)(index % rate_hz) * 1e12 / (double)rate_hz);
}

#endif
