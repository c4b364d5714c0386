// The judge's time line. It follows the host with a model of its own, cleans SEG and DIG of what
// skew and sampling can explain, and hands each stretch and each edge to the checks.
#include "sim/pins/private.h"

#include "sim/host/word.h"

#include <stdlib.h>

// Whether the samples are fine enough to show every pulse that the fastest chip would make.
static bool pulses_are_visible(const pin_judge *j) {
    const max7219_picture *p = &j->allowed.picture;
    unsigned shortest = j->allowed.duty_is_certain ? p->on_32nds : 1;
    if (p->scanned == 1 && 32 - shortest < shortest)
        shortest = 32 - shortest;
    return shortest * SHORTEST_SLOT_PS / 32 > 2 * j->tolerance_ps;
}

static void track(uint64_t *since_ps, bool holds, uint64_t now_ps) {
    if (!holds)
        *since_ps = NEVER;
    else if (*since_ps == NEVER)
        *since_ps = now_ps;
}

void pins_allowed_changed(pin_judge *j) {
    const allowed *a = &j->allowed;
    bool scans = j->is_recording && a->scan_is_certain && pulses_are_visible(j);
    j->allowed_ps = j->now_ps;
    j->result.always_dark &= !a->may_scan;
    track(&j->dark_ps, j->is_recording && !a->may_scan, j->now_ps);
    track(&j->steady_ps, scans && a->duty_is_certain, j->now_ps);
    for (unsigned digit = 0; digit < 8; digit++) {
        uint8_t must = scans && digit < a->picture.scanned ? a->must[digit] : 0;
        track(&j->digits[digit].due_ps[TRAIN_DIG], must, j->now_ps);
        // With no DIG to show a digit's turn, a SEG that it needs off tells as much as one it
        // lights.
        uint8_t telling =
            must && !(j->recorded_dig >> digit & 1) ? must | (uint8_t)~a->may[digit] : must;
        track(&j->digits[digit].due_ps[TRAIN_LIGHT], telling & j->recorded_seg, j->now_ps);
    }
}

static void hold_until(pin_judge *j, uint64_t to_ps) {
    while (j->now_ps < to_ps) {
        uint64_t step_ps = j->allowed.next_ps < to_ps ? j->allowed.next_ps : to_ps;
        if (j->is_recording) {
            leds_hold(j, step_ps);
            pulses_hold(j, step_ps);
            wires_hold(j, step_ps);
        }
        j->now_ps = step_ps;
        if (step_ps == j->allowed.next_ps) {
            allowed_expire(&j->allowed);
            pins_allowed_changed(j);
        }
    }
}

static uint16_t differing(drive a, drive b) {
    return (uint16_t)((a.on ^ b.on) | (a.floating ^ b.floating) | (a.unknown ^ b.unknown));
}

static uint16_t merged(uint16_t old, uint16_t new, uint16_t mask) {
    return (uint16_t)((old & ~mask) | (new &mask));
}

static void accept_changes(pin_judge *j, uint16_t outputs) {
    drive before = j->clean;
    j->clean = (drive){merged(before.on, j->raw.on, outputs),
                       merged(before.floating, j->raw.floating, outputs),
                       merged(before.unknown, j->raw.unknown, outputs)};
    j->clean_ps = j->now_ps;
    pulses_edges(j, before);
    leds_turned_on(j, j->clean.on & (uint16_t)~before.on);
}

// Accepts each change that has lasted longer than the tolerance by time_ps, at its own time.
static void advance(pin_judge *j, uint64_t time_ps) {
    for (uint16_t waiting; (waiting = differing(j->raw, j->clean));) {
        uint64_t first_ps = NEVER;
        uint16_t first = 0;
        for (unsigned output = 0; waiting >> output; output++) {
            if (!(waiting >> output & 1) || j->raw_ps[output] > first_ps)
                continue;
            first = (uint16_t)((j->raw_ps[output] == first_ps ? first : 0) | 1u << output);
            first_ps = j->raw_ps[output];
        }
        hold_until(j, first_ps);
        if (time_ps - first_ps <= j->tolerance_ps)
            return;
        accept_changes(j, first);
    }
    hold_until(j, time_ps);
}

static void take_write(pin_judge *j, uint64_t time_ps) {
    j->load_ps = time_ps;
    j->rose_in_dark = 0;
    for (digit_watch *d = j->digits; d < j->digits + 8; d++) {
        d->was_right = false;
        d->wrong_until_ps = NEVER;
    }

    unsigned address = word_address(max7219_chain_word(&j->chain, j->options.chip));
    max7219_picture before = j->allowed.picture;
    bool was_dark = j->dark_ps != NEVER;
    if (!allowed_write(&j->allowed, &j->chips[j->options.chip], address, time_ps))
        return;
    pins_allowed_changed(j);
    for (unsigned digit = 0; digit < 8; digit++)
        if (j->allowed.picture.lit[digit] != before.lit[digit] || address == digit + MAX7219_DIGIT0)
            j->digits[digit].changed_ps = time_ps;
    if (address >= MAX7219_SCAN_LIMIT) {
        j->scan_write_ps = time_ps;
        j->is_waking = was_dark && j->allowed.picture.scanned > 0;
    }
}

void pin_judge_host(pin_judge *j, max7219_event event) {
    uint8_t before = j->host_pins;
    bool loads = event.pins & ~before & MAX7219_LOAD;
    bool shifts = event.pins & ~before & MAX7219_CLK &&
                  !(j->options.part == MAX7219_PART_7221 && before & MAX7219_LOAD);
    max7219_registers *registers = &j->chips[j->options.chip].registers, old = *registers;
    if (loads)
        advance(j, event.time_ps);
    j->shifts += shifts;
    j->host_pins = event.pins;
    j->host_ps = event.time_ps;
    max7219_chain_pins(&j->chain, event.time_ps, event.pins);
    if (j->options.recorded & ONLY_DOUT)
        dout_host(j, event.time_ps, before, shifts);
    // A word whose address was shifted in before the recording began tells nothing.
    if (loads && j->shifts >= 16 * (uint64_t)j->options.chip + 12)
        take_write(j, event.time_ps);
    else if (loads)
        *registers = old;
}

static drive without_polarity(const pin_options *o, output_levels levels) {
    uint32_t low_is_on = (o->seg_on ? 0 : ALL_SEG) | (o->dig_on ? 0 : ALL_DIG);
    uint32_t on = (levels.high ^ low_is_on) & ~levels.floating & ~levels.unknown;
    return (drive){(uint16_t)(on & o->recorded), (uint16_t)(levels.floating & o->recorded),
                   (uint16_t)(levels.unknown & o->recorded)};
}

static void end_pause(pin_judge *j) {
    j->is_paused = false;
    j->shifts = 0;
    if (!j->result.was_paused)
        j->result.began_running_ps = j->now_ps;
    j->result.was_paused = j->result.began_running = true;
    j->chips[j->options.chip].registers.display_test = false; // see allowed_rule_out_test
    allowed_start(&j->allowed, &j->chips[j->options.chip], j->tolerance_ps);
    allowed_forget(&j->allowed, j->now_ps);
}

// The first levels are not edges.
static void start_recording(pin_judge *j, drive first) {
    if (j->is_paused)
        end_pause(j);
    j->is_recording = true;
    j->clean = first;
    j->clean_ps = j->now_ps;
    j->first_ps = j->now_ps;
    for (digit_watch *d = j->digits; d < j->digits + 8; d++)
        d->trains[TRAIN_DIG].on_ps = d->trains[TRAIN_LIGHT].on_ps = NEVER;
    pins_allowed_changed(j);
}

// A pulse that is too short to judge has ended. Many such pulses light a LED as well as a long one,
// so it is a fault if they add up to the dimmest intensity, and to more than ringing edges would.
static void drop_pulse(pin_judge *j, unsigned output, uint64_t end_ps) {
    uint64_t start_ps = j->raw_ps[output];
    if (j->chain.loads == 0 || !dig_of(j->raw.on | 1u << output))
        return;
    dropped_pulses *d = &j->dropped[output];
    if (d->count == 0 || start_ps - d->since_ps > SHORTEST_SLOT_PS)
        *d = (dropped_pulses){.since_ps = start_ps};
    d->count++;
    d->sum_ps += end_ps - start_ps;
    if (d->sum_ps > SHORTEST_SLOT_PS / 32 + 4 * j->tolerance_ps)
        pins_report(j, pins_describe(PIN_CHATTER, d->since_ps, output, "steady", "pulsing",
                                     "%s pulses %u times in %s.", output_name(output), d->count,
                                     rounded_time(end_ps - d->since_ps).text));
}

void pin_judge_outputs(pin_judge *j, uint64_t time_ps, output_levels levels) {
    drive now = without_polarity(&j->options, levels);
    uint16_t changed = differing(now, j->raw);
    if (changed || !j->is_recording)
        advance(j, time_ps);
    unsigned came_back = j->is_recording ? (now.on ^ j->raw.on) & ~(now.on ^ j->clean.on) : 0;
    for (unsigned output = 0; changed >> output; output++) {
        if (came_back >> output & 1)
            drop_pulse(j, output, time_ps);
        if (changed >> output & 1)
            j->raw_ps[output] = time_ps;
    }
    j->raw = now;
    if (!j->is_recording)
        start_recording(j, now);

    // Before the first LOAD, z may only mean that a simulation has not started to drive the pin.
    if (j->chain.loads > 0 || j->options.from_power_up)
        j->can_float |= (seg_of(now.floating) ? ALL_SEG : 0) | (dig_of(now.floating) ? ALL_DIG : 0);
    if (j->options.recorded & ONLY_DOUT)
        dout_levels(j, time_ps, levels);
}

pin_evidence pin_judge_evidence(pin_judge *j, uint64_t time_ps) {
    advance(j, time_ps);
    const allowed *a = &j->allowed;
    pin_evidence seen = {.checks = j->recent_checks};
    seen.every_digit = a->may_scan ? a->scan_is_certain : seen.checks >> PIN_SHUTDOWN & 1;
    for (unsigned digit = 0; digit < a->picture.scanned; digit++)
        seen.every_digit &= !a->must[digit] || j->recent_digits >> digit & 1;
    j->recent_checks = j->recent_digits = 0;
    return seen;
}

static void stop_recording(pin_judge *j, uint64_t end_ps) {
    advance(j, end_ps);
    dout_stop(j, end_ps);
    j->result.ends_early = (j->recorded_seg || j->recorded_dig) &&
                           (j->allowed.next_ps != NEVER ||
                            end_ps - j->allowed_ps < j->allowed.picture.scanned * LONGEST_SLOT_PS);
}

void pin_judge_pause(pin_judge *j, uint64_t time_ps) {
    if (!j->is_recording)
        return;
    stop_recording(j, time_ps);
    j->is_recording = j->dout.is_known = false;
    j->is_paused = true;
    j->shifts = 0;
    j->raw = j->clean;
    pins_allowed_changed(j);
}

const pin_result *pin_judge_finish(pin_judge *j, uint64_t end_ps) {
    if (!j->is_paused)
        stop_recording(j, end_ps);
    pin_measures *m = &j->result.measured;
    if (j->slot_count > 0)
        m->slot_ps = (uint64_t)(j->period_sum_ps / j->slot_count);
    for (unsigned n = 0; n < 16; n++)
        if (j->duties[n].count > 0)
            m->on_32nds[n] = j->duties[n].sum / j->duties[n].count;
    wires_diagnose(j);
    pins_explain_unjudged(j);
    return &j->result;
}

pin_judge *pin_judge_create(const pin_options *o, error *e) {
    // The chips beyond the judged one do not affect it.
    size_t chips = (size_t)o->chip + 1;
    pin_judge *j = error_calloc(e, 1, sizeof *j + chips * sizeof *j->chips);
    if (!j)
        return NULL;
    j->options = *o;
    j->recorded_seg = seg_of(o->recorded);
    j->recorded_dig = dig_of(o->recorded);
    j->tolerance_ps = o->sample_period_ps + SKEW_PS;
    j->slot_ps = j->dout.wrong_ps = NEVER;
    for (pin_check check = 0; check < PIN_CHECK_COUNT; check++)
        j->last_fault_ps[check] = NEVER;
    for (unsigned digit = 0; digit < 8; digit++)
        j->digits[digit].wrong_until_ps = NEVER;

    j->result = (pin_result){.recorded = o->recorded, .always_dark = true};
    pin_measures *m = &j->result.measured;
    m->slot_ps = m->gap_ps = m->idle_ps = m->stale_ps = m->outside_ps = NEVER;
    m->least_wake_ps = m->most_wake_ps = m->dout_ps = NEVER;

    max7219_chain_init(&j->chain, j->chips, chips, o->part, 0);
    max7219_chain_first_levels(&j->chain, j->host_pins = o->first_pins);
    j->chips[o->chip].registers = o->start;
    allowed_start(&j->allowed, &j->chips[o->chip], j->tolerance_ps);
    pins_allowed_changed(j);
    wires_start(&j->wires);
    return j;
}

void pin_judge_destroy(pin_judge *j) {
    free(j);
}
