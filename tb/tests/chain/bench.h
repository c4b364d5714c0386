// A host sends to max7219_chain and to the model's chain. On every clock the bench asks the read
// port about some digit, and fails the test unless the answer is the model's picture.
#ifndef TB_TESTS_CHAIN_BENCH_H
#define TB_TESTS_CHAIN_BENCH_H

#include "sim/base/rng.h"
#include "sim/host/host.h"
#include "tb/tests/chain/shim.h"

enum { MAX_CHIPS = 19 };

typedef struct {
    max7219_part part;
    bool sampled; // built for 100 MHz. Every edge of CLK and LOAD may then ring for 10 ns.
} variant;

typedef struct {
    host host;
    rng rng;
    size_t chips;
    uint64_t clk_period_ps; // at first 48 MHz, or 100 MHz for the sampled port
    uint64_t updates;       // clocks on which `updated` was high
    uint64_t lit_answers;   // that were checked and not dark

    // Private.
    max7219_chain model;
    max7219_chip model_chips[MAX_CHIPS];
    max7219_chip landed[MAX_CHIPS]; // as far as the RTL's registers have come
    struct {
        uint16_t words[MAX_CHIPS];
        uint64_t clock;
    } in_flight[2];
    uint64_t frames_sent, frames_landed, clocks, next_clock_ps;
    bool was_rst;    // on the last clock
    uint8_t ringing; // pins that the next clock sees at their old level
    chain_inputs inputs;
    chain_outputs outputs, due, expected; // the model's answer for now, and for the next clock
    size_t asked_chip, asked_digit;
} bench;

// `chips` is one of the lengths in chains.v.
void bench_init(bench *b, size_t chips, variant v, host_timing timing);

// Lets the host's last frame land.
void bench_settle(bench *b);

void bench_reset(bench *b, unsigned clocks);

// The RTL's answer to one question.
chain_outputs bench_read(bench *b, size_t chip, size_t digit);

#endif
