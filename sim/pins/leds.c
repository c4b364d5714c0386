// Which LEDs are lit: the checks that look at the levels of SEG and DIG.
#include "sim/pins/private.h"

#include "sim/host/timing.h"

#define LONGEST_SCAN_PS (9 * LONGEST_SLOT_PS) // and a slot more, so that a pulse fits in whole

static uint64_t state_began_ps(const pin_judge *j) {
    return latest(j->clean_ps, j->allowed_ps);
}

static pin_check pattern_check(const pin_judge *j) {
    return j->allowed.testing ? PIN_DISPLAY_TEST : PIN_LEDS;
}

// Until the host's first LOAD, a board may be powering up, or a simulation may be in reset.
static bool has_started(const pin_judge *j) {
    return j->chain.loads > 0;
}

// A simulator's dump that begins before a word can have been sent.
static bool simulates_power_up(const pin_judge *j) {
    return j->options.is_simulated && j->first_ps < 16 * T_CP_PS;
}

// R4. If it happens in the first two scans of a recording that may have begun late, the chip was
// running before that.
static void active_in_shutdown(pin_judge *j, unsigned output) {
    uint64_t time_ps = state_began_ps(j);
    if (!j->options.from_power_up && !simulates_power_up(j) && j->result.always_dark &&
        time_ps < j->first_ps + 2 * LONGEST_SCAN_PS) {
        j->result.began_running = true;
        j->result.began_running_ps = time_ps;
        allowed_forget(&j->allowed, j->now_ps);
        pins_allowed_changed(j);
        return;
    }
    j->wires.was_wrong |= 1u << output;
    pins_report(j, pins_describe(PIN_SHUTDOWN, time_ps, output, "off", "on",
                                 "%s is on while the chip is shut down.", output_name(output)));
}

void leds_turned_on(pin_judge *j, uint16_t outputs) {
    uint8_t digits = dig_of(outputs);
    if (has_several(dig_of(j->clean.on)) && !has_started(j))
        return;
    if (j->dark_ps != NEVER && digits) {
        active_in_shutdown(j, OUTPUT_DIG0 + lowest_bit(digits));
    } else if (j->dark_ps != NEVER && !j->recorded_dig && j->allowed.next_ps == NEVER) {
        // SEG may stay driven in shutdown, and follow a write. If it keeps pulsing, the scan runs.
        if (outputs & j->rose_in_dark)
            active_in_shutdown(j, lowest_bit(outputs & j->rose_in_dark));
        j->rose_in_dark |= outputs;
    }

    if (j->is_waking && digits && j->recorded_dig == 0xFF) {
        pin_measures *m = &j->result.measured;
        uint64_t wake_ps = latest(j->now_ps, j->scan_write_ps) - j->scan_write_ps;
        keep_least(&m->least_wake_ps, wake_ps);
        keep_most(&m->most_wake_ps, wake_ps);
        m->first_digits |= digits;
        j->is_waking = false;
    }
}

static void hold_darkness(pin_judge *j, uint64_t to_ps) {
    drive now = j->clean;
    bool may_be_in_reset = simulates_power_up(j) && !has_started(j);
    if (dig_of(now.on) && seg_of(now.on) && !may_be_in_reset)
        active_in_shutdown(j, OUTPUT_DIG0 + lowest_bit(dig_of(now.on)));
    bool is_plainly_dark = j->recorded_dig ? !dig_of(now.on | now.unknown) : false;
    is_plainly_dark |= j->recorded_seg && !seg_of(now.on | now.unknown);
    if (is_plainly_dark && j->dark_ps != NEVER && to_ps - j->dark_ps >= LONGEST_SCAN_PS)
        pins_checked(j, PIN_SHUTDOWN, 0);
}

// The LEDs of the recorded segments that are not as they must be.
static uint8_t wrong_leds(const pin_judge *j, unsigned digit, uint8_t lit) {
    uint8_t missing = j->allowed.must[digit] & (uint8_t)~lit & (uint8_t)~j->clean.unknown;
    return (missing | (lit & (uint8_t)~j->allowed.may[digit])) & j->recorded_seg;
}

// tDSPD: the digit is right at last, with no help from the host.
static void became_right(pin_judge *j, digit_watch *d, uint8_t lit) {
    if (d->wrong_until_ps != NEVER && j->host_ps < j->load_ps + T_DSPD_PS) {
        short_text late = rounded_time(d->wrong_until_ps - j->load_ps);
        pin_fault fault = pins_describe(
            PIN_T_DSPD, d->wrong.time_ps, 0, "at most 2.25 ms", late.text,
            "A write took over %s to reach %s of digit %u. It may take 2.25 ms (tDSPD).", late.text,
            d->wrong.pin, (unsigned)(d - j->digits));
        fault.pin = d->wrong.pin;
        pins_report(j, fault);
    }
    d->wrong_until_ps = NEVER;

    d->last_right = lit;
    pins_checked(j, PIN_T_DSPD, 0);
}

static void judge_pattern(pin_judge *j, unsigned digit, uint8_t lit, uint64_t from_ps,
                          uint64_t to_ps) {
    const allowed *a = &j->allowed;
    digit_watch *d = &j->digits[digit];
    uint8_t uncertain = (a->may[digit] ^ a->must[digit]) & j->recorded_seg;
    uint8_t wrong = wrong_leds(j, digit, lit);
    if (uncertain != j->recorded_seg)
        pins_checked(j, pattern_check(j),
                     (uint32_t)(j->recorded_seg & ~uncertain) | 1u << (OUTPUT_DIG0 + digit));
    if (!uncertain)
        j->recent_digits |= (uint8_t)(1u << digit);
    if (!wrong) {
        d->was_right |= lit == (a->picture.lit[digit] & j->recorded_seg);
        if (!uncertain)
            became_right(j, d, lit);
        return;
    }

    unsigned seg = lowest_bit(wrong);
    bool on = lit >> seg & 1;
    pin_fault fault =
        pins_describe(pattern_check(j), from_ps, seg, on ? "off" : "on", on ? "on" : "off",
                      "%s is %s while DIG %u is on. The digit shows %02X, and should show %02X%s.",
                      output_name(seg), on ? "on" : "off", digit, lit, lit ^ wrong,
                      j->recorded_seg == 0xFF ? "" : ", of the segments that were recorded");
    pins_report(j, fault);
    if (!d->was_right && lit == d->last_right && has_started(j) && to_ps > j->load_ps + T_DSPD_PS) {
        if (d->wrong_until_ps == NEVER)
            d->wrong = fault;
        d->wrong_until_ps = to_ps;
    }
}

// C3 and C5: how long the pins lag the registers.
static void measure_lag(pin_judge *j, unsigned digit, uint8_t lit, uint64_t to_ps) {
    const max7219_picture *p = &j->allowed.picture;
    pin_measures *m = &j->result.measured;
    uint64_t changed_ps = j->digits[digit].changed_ps;
    if (j->result.began_running)
        return;
    if (digit >= p->scanned) {
        if (p->scanned > 0 && to_ps > j->scan_write_ps)
            keep_most(&m->outside_ps, to_ps - j->scan_write_ps);
    } else if (lit && j->chips[j->options.chip].registers.written >> digit & 1 &&
               to_ps > changed_ps && to_ps - changed_ps <= T_DSPD_PS) {
        keep_most(&m->stale_ps, lit == (p->lit[digit] & j->recorded_seg) ? 0 : to_ps - changed_ps);
    }
}

static void hold_digit(pin_judge *j, unsigned digit, uint64_t to_ps) {
    const allowed *a = &j->allowed;
    digit_watch *d = &j->digits[digit];
    unsigned output = OUTPUT_DIG0 + digit;
    uint8_t lit = seg_of(j->clean.on);
    d->shown |= lit;
    if (!(a->may_scan >> digit & 1)) {
        j->wires.was_wrong |= 1u << output;
        pins_report(j, pins_describe(PIN_SCAN_LIMIT, state_began_ps(j), output, "off", "on",
                                     "DIG %u is on, though the scan limit is %u.", digit,
                                     j->chips[j->options.chip].registers.scan_limit));
        return;
    }
    if (a->scan_is_certain)
        pins_checked(j, PIN_SCAN_LIMIT, 1u << output);
    // With no SEG on, this may be the dark part of the slot of a chip that dims with SEG.
    if (lit)
        judge_pattern(j, digit, lit, state_began_ps(j), to_ps);
    measure_lag(j, digit, lit, to_ps);
}

void leds_pulse_ended(pin_judge *j, unsigned digit, uint64_t on_ps) {
    digit_watch *d = &j->digits[digit];
    if (j->recorded_seg & ~d->shown && allowed_rule_out_test(&j->allowed))
        pins_allowed_changed(j);
    if (d->shared || j->steady_ps >= on_ps)
        return;
    bool is_blank = !(j->allowed.may[digit] & j->recorded_seg) && j->allowed_ps < on_ps;
    if (!d->shown && j->recorded_seg && digit < j->allowed.picture.scanned &&
        (d->due_ps[TRAIN_LIGHT] < on_ps || is_blank)) {
        judge_pattern(j, digit, 0, on_ps, j->now_ps);
        // A turn with no light is a wrong pattern, and must not count as a slow scan too.
        d->trains[TRAIN_LIGHT].last_on_ps = 0;
    }
    if (j->allowed_ps < on_ps)
        wires_pulse(j, digit);
}

// Whether the pins show that this digit is having its turn.
static bool is_seen(const pin_judge *j, unsigned digit, train_kind kind) {
    uint8_t digits = dig_of(j->clean.on), lit = seg_of(j->clean.on);
    if (j->recorded_dig >> digit & 1)
        return digits >> digit & 1 && (kind == TRAIN_DIG || lit);
    return !digits && !wrong_leds(j, digit, lit);
}

static void report_absence(pin_judge *j, unsigned digit, train_kind kind, uint64_t from_ps,
                           uint64_t limit_ps) {
    unsigned output = OUTPUT_DIG0 + digit;
    uint8_t must = j->allowed.must[digit] & j->recorded_seg;
    const dropped_pulses *brief = &j->dropped[output];
    if (brief->count > 0 && brief->since_ps >= from_ps) {
        short_text width = rounded_time(brief->sum_ps / brief->count);
        pins_report(j, pins_describe(PIN_CHATTER, from_ps, output, "1/32 of a slot or more",
                                     width.text, "DIG %u comes on only in pulses of about %s.",
                                     digit, width.text));
        return;
    }
    if (kind == TRAIN_DIG) {
        j->wires.was_wrong |= 1u << output;
        pins_report(j, pins_describe(PIN_SCAN_LIMIT, from_ps, output, "on in every scan", "off",
                                     "DIG %u stays off for over %s, though it is to be scanned.",
                                     digit, rounded_time(limit_ps).text));
        return;
    }
    uint8_t dark = (uint8_t)~j->allowed.may[digit] & j->recorded_seg;
    uint8_t stuck = (must & (uint8_t)~j->wires.was_on) | (dark & (uint8_t)~j->wires.was_off);
    j->wires.was_wrong |= stuck;
    pins_report(j, pins_describe(pattern_check(j), from_ps,
                                 lowest_bit(stuck  ? stuck
                                            : must ? must
                                                   : dark),
                                 "the digit's pattern in every scan", "no such pattern",
                                 "SEG does not show digit %u's pattern, %02X, for over %s.", digit,
                                 must, rounded_time(limit_ps).text));
}

// M1: a digit that has a LED to light comes on in every scan. Without its DIG, all that can be
// asked is that its pattern comes up on SEG.
static void await_digit(pin_judge *j, unsigned digit, train_kind kind, bool is_long,
                        uint64_t to_ps) {
    digit_watch *d = &j->digits[digit];
    bool has_dig = j->recorded_dig >> digit & 1;
    if (d->due_ps[kind] == NEVER || (kind == TRAIN_DIG && !has_dig))
        return;
    if (is_long && is_seen(j, digit, kind)) {
        d->seen_ps[kind] = to_ps;
        if (!has_dig && seg_of(j->clean.on))
            pins_checked(j, pattern_check(j), j->recorded_seg);
        return;
    }
    uint64_t from_ps = latest(d->due_ps[kind], d->seen_ps[kind]);
    uint64_t limit_ps = (j->allowed.picture.scanned + 1u) * LONGEST_SLOT_PS;
    if (to_ps - from_ps <= limit_ps + j->tolerance_ps)
        return;
    // Where DIG pulses or stays off, that says more than the lack of light does.
    if (kind == TRAIN_DIG || !has_dig ||
        (dig_of(j->clean.on) >> digit & 1 && j->clean_ps <= from_ps))
        report_absence(j, digit, kind, from_ps, limit_ps);
    d->seen_ps[kind] = to_ps;
}

// An x on SEG is right for a LED that may be anything, as in a digit that was never written.
static void check_unknown(pin_judge *j) {
    uint32_t bad = j->clean.unknown & ALL_DIG;
    uint8_t digits = dig_of(j->clean.on);
    if (digits) {
        unsigned digit = lowest_bit(digits);
        bad |=
            seg_of(j->clean.unknown) & (uint8_t) ~(j->allowed.may[digit] ^ j->allowed.must[digit]);
    }
    pins_checked(j, PIN_UNKNOWN, 0);
    if (j->recorded_dig)
        pins_checked(j, PIN_CHATTER, 0);
    if (bad)
        pins_report(j, pins_describe(PIN_UNKNOWN, state_began_ps(j), lowest_bit(bad), "0 or 1", "x",
                                     "%s is unknown (x).", output_name(lowest_bit(bad))));
}

// M4
static void check_off_levels(pin_judge *j) {
    drive now = j->clean;
    bool floats = j->options.part == MAX7219_PART_7221;
    uint32_t off = j->options.recorded & j->can_float & ~(uint32_t)(now.on | now.unknown);
    uint32_t bad = floats ? off & ~(uint32_t)now.floating : now.floating;
    if (off && !(j->options.recorded & (ALL_SEG | ALL_DIG) & ~(uint32_t)j->can_float))
        pins_checked(j, PIN_OFF_LEVEL, 0);
    if (bad)
        pins_report(j, pins_describe(PIN_OFF_LEVEL, j->clean_ps, lowest_bit(bad),
                                     floats ? "floating" : "driven", floats ? "driven" : "floating",
                                     "%s %s while it is off. A MAX%d %s it.",
                                     output_name(lowest_bit(bad)), floats ? "is driven" : "floats",
                                     (int)j->options.part, floats ? "floats" : "drives"));
}

// M3
static void report_overlap(pin_judge *j, uint8_t digits) {
    unsigned first = lowest_bit(digits), second = lowest_bit(digits & (digits - 1u));
    for (unsigned digit = 0; digit < 8; digit++)
        j->digits[digit].shared |= digits >> digit & 1;
    if (!has_started(j) && !j->options.from_power_up)
        return;
    j->wires.was_wrong |= (uint32_t)digits << OUTPUT_DIG0;
    pins_report(j, pins_describe(PIN_OVERLAP, j->clean_ps, OUTPUT_DIG0 + second, "off", "on",
                                 "DIG %u and DIG %u are on at once.", first, second));
}

static void hold_levels(pin_judge *j, uint64_t to_ps) {
    uint8_t digits = dig_of(j->clean.on);
    if (has_started(j) && (j->recorded_seg || j->recorded_dig)) {
        check_unknown(j);
        check_off_levels(j);
    }
    if (digits && has_several(j->recorded_dig))
        pins_checked(j, PIN_OVERLAP, 0);
    if (has_several(digits)) {
        report_overlap(j, digits);
    } else if (j->dark_ps != NEVER) {
        hold_darkness(j, to_ps);
    } else if (digits) {
        hold_digit(j, lowest_bit(digits), to_ps);
    } else if (j->recorded_dig == 0xFF && j->recorded_seg && j->steady_ps < j->clean_ps) {
        keep_most(&j->result.measured.idle_ps, to_ps - j->clean_ps);
        j->result.measured.seg_between_digits |= seg_of(j->clean.on) != 0;
    }
}

void leds_hold(pin_judge *j, uint64_t to_ps) {
    // Skew between pins can make any brief combination of levels.
    bool is_long = to_ps - j->clean_ps > j->tolerance_ps;
    if (is_long)
        hold_levels(j, to_ps);
    for (unsigned digit = 0; digit < 8; digit++) {
        await_digit(j, digit, TRAIN_DIG, is_long, to_ps);
        await_digit(j, digit, TRAIN_LIGHT, is_long, to_ps);
    }
}
