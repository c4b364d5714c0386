#include "tb/tests/chain/bench.h"

#include "tb/testing/test.h"

#include <inttypes.h>

// Edges of `clk` from LOAD's rise to the registers (docs/rtl.md).
enum { DIRECT_LATENCY = 3, SAMPLED_LATENCY = 6 };

static chain_outputs model_answer(const bench *b, size_t chip, size_t digit) {
    if (chip >= b->chips)
        return (chain_outputs){0};
    max7219_picture p = max7219_chip_picture(&b->landed[chip]);
    return (chain_outputs){.lit = p.lit[digit], .scanned = p.scanned, .on_32nds = p.on_32nds};
}

static void expect(const bench *b, const char *signal, unsigned rtl, unsigned model) {
    if (rtl != model)
        fail_msg("MAX%d chain of %zu, clock %" PRIu64 ", chip %zu, digit %zu: %s is %02X in the "
                 "RTL and %02X in the model. SEED=%" PRIu64,
                 b->inputs.max7221 ? 7221 : 7219, b->chips, b->clocks, b->asked_chip,
                 b->asked_digit, signal, rtl, model, test_seed());
}

static void expect_answer(const bench *b, chain_outputs rtl) {
    expect(b, "lit", rtl.lit, b->due.lit);
    expect(b, "scanned", rtl.scanned, b->due.scanned);
    expect(b, "on_32nds", rtl.on_32nds, b->due.on_32nds);
    expect(b, "updated", rtl.updated, b->due.updated);
}

// Gives the model's registers what this clock gives the RTL's. Returns whether it gave anything.
static bool land(bench *b) {
    size_t slot = b->frames_landed % 2;
    bool writes = b->frames_landed < b->frames_sent && b->in_flight[slot].clock == b->clocks;
    b->frames_landed += writes;
    writes = writes && !(b->inputs.sampled && b->inputs.rst);
    for (size_t i = 0; i < b->chips; i++) {
        if (writes)
            max7219_chip_write(&b->landed[i], 0, b->in_flight[slot].words[i]);
        if (b->inputs.rst)
            max7219_chip_reset(&b->landed[i], 0);
    }
    if (b->inputs.rst && !b->inputs.sampled)
        b->frames_landed = b->frames_sent; // dropped
    b->was_rst = b->inputs.rst;
    return writes || b->inputs.rst;
}

static void clock_once(bench *b, size_t chip, size_t digit) {
    // `clk` falls either just after it rose or just before it rises again, and the question changes
    // in between, so that a flip-flop on the wrong edge shows.
    chain_inputs seen = b->inputs;
    seen.pins ^= b->ringing;
    seen.read_chip = (uint8_t)chip;
    seen.read_digit = (uint8_t)digit;
    chain_eval(seen);
    seen.clk = false;
    expect_answer(b, chain_eval(seen));
    seen.clk = true;
    b->outputs = chain_eval(seen);
    b->inputs.clk = rng_below(&b->rng, 2);
    chain_eval(b->inputs);
    b->ringing = 0;
    b->clocks++;
    b->next_clock_ps += b->clk_period_ps;

    b->due = b->expected;
    expect_answer(b, b->outputs);
    b->updates += b->outputs.updated;
    b->lit_answers += b->outputs.lit != 0;

    b->asked_chip = chip;
    b->asked_digit = digit;
    b->expected = model_answer(b, chip, digit);
    b->expected.updated = land(b);
}

// The questions cover every value of `read_chip`, so some are past the chain's end.
static void run_until(bench *b, uint64_t time_ps) {
    uint32_t addresses = 2;
    while (addresses < b->chips)
        addresses *= 2;
    while (b->next_clock_ps < time_ps) {
        size_t chip = rng_below(&b->rng, addresses);
        clock_once(b, chip, rng_below(&b->rng, 8));
    }
}

static void send_frame(bench *b) {
    if (b->was_rst && !b->inputs.sampled)
        return;
    size_t slot = b->frames_sent++ % 2;
    b->in_flight[slot].clock = b->clocks + (b->inputs.sampled ? SAMPLED_LATENCY : DIRECT_LATENCY) +
                               ((b->ringing & MAX7219_LOAD) != 0);
    for (size_t i = 0; i < b->chips; i++)
        b->in_flight[slot].words[i] = max7219_chain_word(&b->model, i);
}

static void take_pins(void *context, max7219_event event) {
    bench *b = context;
    run_until(b, event.time_ps);
    if (b->inputs.sampled && b->next_clock_ps < event.time_ps + 10 * PS_PER_NS)
        b->ringing |= (event.pins ^ b->inputs.pins) & (MAX7219_CLK | MAX7219_LOAD) &
                      (uint8_t)rng_next(&b->rng);

    // The edge of CLK takes DIN's old level (C9), and comes before, with or after a rise of LOAD.
    unsigned load_rises = event.pins & ~(unsigned)b->inputs.pins & MAX7219_LOAD;
    const unsigned first[] = {MAX7219_CLK, load_rises, MAX7219_CLK | load_rises};
    const unsigned steps[] = {first[rng_below(&b->rng, 3)], MAX7219_CLK, UINT8_MAX};
    for (size_t i = 0; i < 3; i++) {
        b->inputs.pins = (uint8_t)((b->inputs.pins & ~steps[i]) | (event.pins & steps[i]));
        b->outputs = chain_eval(b->inputs);
    }

    max7219_chain_pins(&b->model, event.time_ps, event.pins);
    expect(b, "dout", b->outputs.dout, max7219_chain_dout(&b->model, b->chips - 1));
    if (load_rises)
        send_frame(b);
}

void bench_init(bench *b, size_t chips, variant v, host_timing timing) {
    *b = (bench){
        .rng = {test_seed() + chips}, .chips = chips, .clk_period_ps = v.sampled ? 10000 : 20833};
    host_init(&b->host, timing, take_pins, b);
    max7219_chain_init(&b->model, b->model_chips, chips, v.part, 0);
    max7219_chain_first_levels(&b->model, b->host.pins);
    for (size_t i = 0; i < chips; i++)
        max7219_chip_init(&b->landed[i], v.part, 0);
    b->inputs = (chain_inputs){.chips = (uint8_t)chips,
                               .max7221 = v.part == MAX7219_PART_7221,
                               .sampled = v.sampled,
                               .pins = b->host.pins};
    b->outputs = chain_power_up(b->inputs);
    expect_answer(b, b->outputs);
    // To the sampled port, a LOAD that starts high has risen. It latches no-ops.
    if (v.sampled)
        send_frame(b);
    bench_settle(b);
    b->updates = 0;
}

void bench_settle(bench *b) {
    host_wait(&b->host, 12 * b->clk_period_ps);
    run_until(b, b->host.now_ps);
}

// The host waits while the bench has clocks of its own.
static void clock_by_hand(bench *b, size_t chip, size_t digit) {
    host_wait(&b->host, b->clk_period_ps);
    run_until(b, b->host.now_ps - b->clk_period_ps);
    clock_once(b, chip, digit);
}

void bench_reset(bench *b, unsigned clocks) {
    host_wait(&b->host, 0);
    run_until(b, b->host.now_ps);
    b->inputs.rst = true;
    while (clocks--)
        clock_by_hand(b, 0, 0);
    b->inputs.rst = false;
}

chain_outputs bench_read(bench *b, size_t chip, size_t digit) {
    bench_settle(b);
    clock_by_hand(b, chip, digit);
    clock_by_hand(b, chip, digit);
    return b->outputs;
}
