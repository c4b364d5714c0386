#include "tools/selftest/replay.h"

#include "sim/pins/stimulus.h"

// The stimulus's shorter gaps become the player's steps. Longer ones are for the display to be
// seen, and the PC waits them out.
#define LONG_GAP_PS (100 * PS_PER_US)

// From the player's flip-flop through a pad, the jumper, another pad and the chip, at the most.
#define DOUT_ROUND_TRIP_PS (40 * PS_PER_NS)

typedef struct {
    board *board;
    conformance *judge;
    error *error;

    max7219_event planned; // the stimulus's last event
    uint8_t batch[BOARD_STEPS];
    size_t count;

    board_sample seen;
    uint64_t pins_changed_ps;
} replay;

// Gives the next sample to the judge. The host pins must be as they were, or be `next_pins`.
static bool take_sample(replay *r, uint8_t next_pins) {
    board_sample was = r->seen;
    if (!board_next(r->board, &r->seen))
        return false;
    if (r->seen.pins != was.pins) {
        if (r->seen.pins != next_pins)
            return board_garbled(r->board);
        r->pins_changed_ps = r->seen.time_ps;
        conformance_host(r->judge, (max7219_event){r->seen.time_ps, r->seen.pins});
    }
    if (r->seen.outputs != was.outputs)
        conformance_outputs(r->judge, r->seen.time_ps, (output_levels){.high = r->seen.outputs});
    return true;
}

// Returns once the recording has shown the whole batch, so the board's queue never holds two.
static void play_batch(replay *r) {
    if (r->count > 0 && !r->error->failed && board_play(r->board, r->batch, r->count))
        for (size_t i = 0; i < r->count && take_sample(r, r->batch[i]);)
            i += r->seen.pins == r->batch[i];
    r->count = 0;
}

static void hold_until(replay *r, uint64_t time_ps) {
    play_batch(r);
    uint64_t end_ps = r->pins_changed_ps + (time_ps - r->planned.time_ps);
    while (!r->error->failed && r->seen.time_ps < end_ps)
        take_sample(r, r->seen.pins);
}

static void on_event(void *context, max7219_event event) {
    replay *r = context;
    if (event.pins == r->planned.pins)
        return;
    if (event.time_ps - r->planned.time_ps > LONG_GAP_PS)
        hold_until(r, event.time_ps);
    else if (r->count == board_batch(r->board))
        play_batch(r);
    r->batch[r->count++] = event.pins;
    r->planned = event;
}

conformance *replay_stimulus(board *b, error *e) {
    pin_options options = PIN_OPTIONS_DEFAULT;
    options.part = b->part;
    options.first_pins = STIMULUS_FIRST_PINS;
    options.sample_period_ps = PS_PER_S / b->clk_hz;
    options.dout_delay_ps = DOUT_ROUND_TRIP_PS + options.sample_period_ps;

    replay r = {
        .board = b,
        .judge = conformance_create(&options, e),
        .error = e,
        .planned = {.pins = STIMULUS_FIRST_PINS},
        .seen = {.pins = STIMULUS_FIRST_PINS, .outputs = UINT32_MAX},
    };
    if (!r.judge)
        return NULL;
    // The recorder sees no floating pin, and no time finer than a clock.
    conformance_ignore(r.judge, "M4");
    conformance_ignore(r.judge, "tDO");

    if (board_play(b, &r.planned.pins, 1) && board_record(b))
        hold_until(&r, stimulus_play(on_event, &r));
    if (e->failed || !board_status(b)) {
        conformance_destroy(r.judge);
        return NULL;
    }
    conformance_finish(r.judge, r.seen.time_ps);
    return r.judge;
}
