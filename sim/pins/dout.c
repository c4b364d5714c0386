// DOUT against the model's (S5), and its delay (tDO). It is judged from the moment at which the
// recording has filled the shift registers up to it.
#include "sim/pins/private.h"

#include "sim/host/timing.h"

// Between the recorded CLK and the recorded DOUT.
#define DOUT_SKEW_PS (5 * PS_PER_NS)

static const char *level_name(output_levels levels) {
    if ((levels.floating | levels.unknown) & ONLY_DOUT)
        return levels.floating & ONLY_DOUT ? "z" : "x";
    return levels.high & ONLY_DOUT ? "1" : "0";
}

// The longest that DOUT may seem to differ.
static uint64_t allowance_ps(const pin_judge *j, bool is_late) {
    return j->options.sample_period_ps + DOUT_SKEW_PS +
           (is_late ? T_DO_PS + j->options.dout_delay_ps : 0);
}

static void end_difference(pin_judge *j, uint64_t time_ps, bool expected, bool dout_moved) {
    dout_watch *d = &j->dout;
    uint64_t from_ps = d->wrong_ps;
    if (from_ps == NEVER)
        return;
    d->wrong_ps = NEVER;
    bool caught_up =
        d->is_late && dout_moved && !d->was_clocked && !(d->wrong_levels.floating & ONLY_DOUT);
    if (caught_up)
        keep_most(&j->result.measured.dout_ps, time_ps - from_ps);
    if (time_ps - from_ps <= allowance_ps(j, d->is_late))
        return;

    short_text lasted = rounded_time(time_ps - from_ps);
    const char *seen = level_name(d->wrong_levels), *right = expected ? "1" : "0";
    j->wires.was_wrong |= ONLY_DOUT;
    if (caught_up)
        pins_report(j, pins_describe(PIN_T_DO, from_ps, OUTPUT_DOUT, "at most 25 ns", lasted.text,
                                     "DOUT changes %s after CLK falls. It may take 25 ns (tDO).",
                                     lasted.text));
    else
        pins_report(j,
                    pins_describe(PIN_DOUT, from_ps, OUTPUT_DOUT, right, seen,
                                  "DOUT is %s for %s while it should be %s%s.", seen, lasted.text,
                                  right, d->is_late ? "" : ". It may change only as CLK falls"));
}

static bool differs(const pin_judge *j) {
    const dout_watch *d = &j->dout;
    return j->is_recording && d->is_known && !d->is_free &&
           *level_name(d->levels) != (d->expected ? '1' : '0');
}

static void begin_difference(pin_judge *j, uint64_t time_ps, bool is_late) {
    dout_watch *d = &j->dout;
    if (d->wrong_ps != NEVER || !differs(j))
        return;
    d->wrong_ps = time_ps;
    d->wrong_levels = d->levels;
    d->is_late = is_late;
    d->was_clocked = false;
}

static void count_check(pin_judge *j, uint64_t time_ps) {
    const dout_watch *d = &j->dout;
    if (!j->is_recording || !d->is_known || d->is_free)
        return;
    if (time_ps - d->expected_ps > allowance_ps(j, true))
        pins_checked(j, PIN_DOUT, ONLY_DOUT);
    if (j->options.sample_period_ps + j->options.dout_delay_ps <= T_DO_PS)
        pins_checked(j, PIN_T_DO, 0);
}

void dout_host(pin_judge *j, uint64_t time_ps, uint8_t before, bool shifted) {
    dout_watch *d = &j->dout;
    bool gates = j->options.part == MAX7219_PART_7221;
    d->was_clocked |= shifted;
    if (!(before & ~j->host_pins & MAX7219_CLK))
        return;

    bool expected = max7219_chain_dout(&j->chain, j->options.chip);
    if (expected != d->expected) {
        count_check(j, time_ps);
        end_difference(j, time_ps, d->expected, false);
        d->expected_ps = time_ps;
    }
    bool deselected = gates && (before | j->host_pins) & MAX7219_LOAD;
    d->is_free = deselected && (d->is_free || !d->is_known || expected != d->expected);
    d->is_known = j->shifts >= 16 * (j->options.chip + UINT64_C(1));
    d->expected = expected;
    begin_difference(j, time_ps, true);
}

void dout_levels(pin_judge *j, uint64_t time_ps, output_levels levels) {
    dout_watch *d = &j->dout;
    d->levels = levels;
    *(levels.high & ONLY_DOUT ? &j->wires.was_on : &j->wires.was_off) |= ONLY_DOUT;
    if (!differs(j))
        end_difference(j, time_ps, d->expected, true);
    begin_difference(j, time_ps, time_ps - d->expected_ps <= allowance_ps(j, true));
}

void dout_stop(pin_judge *j, uint64_t time_ps) {
    end_difference(j, time_ps, j->dout.expected, false);
}
