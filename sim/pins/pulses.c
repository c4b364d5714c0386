// When the LEDs are lit: the scan's rate, its slots, the duty and the gap (M1 to M3). These are
// judged on whole pulses, while scan limit, shutdown, display test and intensity have all settled.
#include "sim/pins/private.h"

#include <stdio.h>

enum {
    RATE_MARGIN = 200, // a divider may round the rate by one part in this many
    SLOT_DRIFT = 20,   // and an oscillator may drift by one in this many; 7 digits against 8 is 1/8
    JITTER = 256,      // an edge may stray by this part of a slot
};

// A whole pulse, and the time since the same digit's pulse before it began.
typedef struct {
    train_kind kind;
    unsigned digit;
    uint64_t on_ps, width_ps, period_ps, slot_ps;
} pulse;

static uint64_t distance(uint64_t a_ps, uint64_t b_ps) {
    return a_ps > b_ps ? a_ps - b_ps : b_ps - a_ps;
}

// How far the time is from a whole number of slots.
static uint64_t off_grid_ps(uint64_t time_ps, uint64_t slot_ps) {
    uint64_t rest_ps = time_ps % slot_ps;
    return rest_ps < slot_ps - rest_ps ? rest_ps : slot_ps - rest_ps;
}

static short_text figure(double value, const char *unit) {
    short_text t;
    snprintf(t.text, sizeof t.text, "%.1f%s", value, unit);
    return t;
}

static void measure_order(pin_judge *j, const pulse *p) {
    pin_measures *m = &j->result.measured;
    unsigned count = 0;
    uint64_t phases_ps[8], first_ps = 0;
    for (unsigned digit = 0; digit < 8; digit++) {
        const train *t = &j->digits[digit].trains[p->kind];
        if (!t->on_32nds || t->last_on_ps < p->on_ps - p->period_ps)
            continue;
        if (count == 0)
            first_ps = t->last_on_ps;
        uint64_t phase_ps = (t->last_on_ps + p->period_ps - first_ps) % p->period_ps;
        unsigned place = count++;
        for (; place > 0 && phases_ps[place - 1] > phase_ps; place--) {
            phases_ps[place] = phases_ps[place - 1];
            m->order[place] = m->order[place - 1];
        }
        phases_ps[place] = phase_ps;
        m->order[place] = (uint8_t)digit;
    }
    m->order_count = count;
    j->order_scanned = j->allowed.picture.scanned;
}

static bool check_rate(pin_judge *j, const pulse *p) {
    unsigned scanned = j->allowed.picture.scanned;
    uint64_t margin_ps = j->tolerance_ps / scanned + p->slot_ps / RATE_MARGIN;
    pins_checked(j, PIN_RATE, 1u << (OUTPUT_DIG0 + p->digit));
    if (p->slot_ps + margin_ps >= SHORTEST_SLOT_PS && p->slot_ps <= LONGEST_SLOT_PS + margin_ps)
        return true;
    short_text rate = figure(1 / (8 * in_seconds(p->slot_ps)), " Hz");
    pins_report(j, pins_describe(PIN_RATE, p->on_ps, OUTPUT_DIG0 + p->digit, "500 to 1300 Hz",
                                 rate.text,
                                 "Digit %u comes on every %s in a scan of %u. That is %s for 8 "
                                 "digits, and should be 500 to 1300 Hz.",
                                 p->digit, rounded_time(p->period_ps).text, scanned, rate.text));
    return false;
}

// Slots keep their length from scan to scan, whatever the scan limit, and are equal within a scan.
static bool check_slot(pin_judge *j, const pulse *p) {
    unsigned output = OUTPUT_DIG0 + p->digit;
    uint64_t before_ps = j->slot_ps, other_ps = j->last_pulse[p->kind].on_ps;
    if (before_ps == NEVER)
        return true;
    pins_checked(j, PIN_SLOT, 0);
    if (distance(p->slot_ps, before_ps) > before_ps / SLOT_DRIFT + 2 * j->tolerance_ps) {
        short_text was = rounded_time(before_ps), is = rounded_time(p->slot_ps);
        pins_report(j, pins_describe(PIN_SLOT, p->on_ps, output, was.text, is.text,
                                     "Digit %u comes on every %s in a scan of %u, which makes a "
                                     "slot %s long. It was %s before.",
                                     p->digit, rounded_time(p->period_ps).text,
                                     j->allowed.picture.scanned, is.text, was.text));
        return false;
    }
    if (other_ps > j->steady_ps && other_ps < p->on_ps && p->on_ps - other_ps < p->period_ps &&
        off_grid_ps(p->on_ps - other_ps, p->slot_ps) > 2 * j->tolerance_ps + p->slot_ps / 64) {
        short_text apart = rounded_time(p->on_ps - other_ps);
        pins_report(j,
                    pins_describe(PIN_SLOT, p->on_ps, output, "a whole number of slots", apart.text,
                                  "Digit %u comes on %s after digit %u, but a slot is %s long.",
                                  p->digit, apart.text, j->last_pulse[p->kind].digit,
                                  rounded_time(p->slot_ps).text));
    }
    return true;
}

static void report_duty(pin_judge *j, unsigned digit, uint64_t time_ps, const char *seen) {
    const max7219_registers *r = &j->chips[j->options.chip].registers;
    char expected[16], setting[24] = "in display test";
    snprintf(expected, sizeof expected, "%u/32", j->allowed.picture.on_32nds);
    if (!r->display_test)
        snprintf(setting, sizeof setting, "at intensity %u", r->intensity);
    pins_report(j, pins_describe(PIN_DUTY, time_ps, OUTPUT_DIG0 + digit, expected, seen,
                                 "Digit %u is on for %s of its slot. A MAX%d gives %s %s.", digit,
                                 seen, (int)j->options.part, expected, setting));
}

// A chip that dims with SEG keeps DIG on for longer than the duty, so only the light can prove a
// pulse too long.
static void check_duty(pin_judge *j, const pulse *p) {
    const digit_watch *d = &j->digits[p->digit];
    const max7219_registers *r = &j->chips[j->options.chip].registers;
    unsigned on_32nds = j->allowed.picture.on_32nds;
    uint64_t expected_ps = p->slot_ps * on_32nds / 32;
    uint64_t margin_ps =
        j->tolerance_ps + j->tolerance_ps * expected_ps / p->period_ps + p->slot_ps / JITTER;
    bool fits = distance(p->width_ps, expected_ps) <= margin_ps;
    bool is_longer = !fits && p->width_ps > expected_ps;
    double seen_32nds = 32 * (double)p->width_ps / (double)p->slot_ps;

    if (p->kind == TRAIN_DIG) {
        if (d->due_ps[TRAIN_DIG] >= p->on_ps)
            return;
        bool has_light = d->due_ps[TRAIN_LIGHT] < p->on_ps;
        if (on_32nds < 28 && (fits || (has_light && seen_32nds > 29)))
            j->result.measured.dimming = fits ? DIMS_WITH_DIG : DIMS_WITH_SEG;
        j->result.duty_is_unsure |= is_longer && !has_light;
        if (has_light || is_longer)
            return;
    }
    if (margin_ps < p->slot_ps / 16) // the step from one intensity to the next
        pins_checked(j, PIN_DUTY, 0);
    if (!r->display_test) {
        j->duties[r->intensity].sum += seen_32nds;
        j->duties[r->intensity].count++;
    }
    if (!fits)
        report_duty(j, p->digit, p->on_ps, figure(seen_32nds, "/32").text);
}

// Dark DIG pins prove a gap, but only the light can prove that there is none.
static void check_gap(pin_judge *j, const pulse *p) {
    uint64_t off_ps = j->last_pulse[p->kind].off_ps, least_ps = j->slot_ps / 32;
    uint64_t gap_ps = latest(p->on_ps, off_ps) - off_ps;
    if (j->good_slot_ps <= j->steady_ps || off_ps <= j->steady_ps || gap_ps >= j->slot_ps)
        return;
    if (j->last_pulse[p->kind].digit == p->digit && j->allowed.picture.scanned > 1)
        return; // a pulse in two pieces, which is no gap between digits
    bool fits = gap_ps + j->tolerance_ps + j->slot_ps / JITTER >= least_ps;
    if (!fits && p->kind == TRAIN_DIG)
        return;
    if (j->tolerance_ps < least_ps)
        pins_checked(j, PIN_GAP, 0);
    if (p->kind == TRAIN_LIGHT || !j->recorded_seg)
        keep_least(&j->result.measured.gap_ps, gap_ps);
    if (!fits) {
        short_text gap = rounded_time(gap_ps), least = rounded_time(least_ps);
        pins_report(j, pins_describe(PIN_GAP, off_ps, OUTPUT_DIG0 + p->digit, least.text, gap.text,
                                     "It is dark for %s between digit %u and digit %u. It must be "
                                     "dark for 1/32 of a slot, which is %s.",
                                     gap.text, j->last_pulse[p->kind].digit, p->digit, least.text));
    }
}

// C2. The pins do not show where a slot begins. But when the intensity changes, one point of the
// pulse stays where it was: its start, its middle or its end.
static void measure_place(pin_judge *j, const pulse *p, const train *old) {
    unsigned step = (unsigned)distance(j->allowed.picture.on_32nds, old->on_32nds);
    if (!old->on_32nds || step < 8 || step > 24 || j->slot_count == 0 ||
        old->last_on_ps < j->scan_write_ps || p->on_ps - old->last_on_ps > 10 * PS_PER_MS)
        return;
    uint64_t slot_ps = (uint64_t)(j->period_sum_ps / j->slot_count);
    uint64_t old_width_ps = old->last_off_ps - old->last_on_ps;
    if (distance(p->width_ps, old_width_ps) < slot_ps / 8)
        return; // this pin does not dim
    for (unsigned halves = 0; halves <= 2; halves++) {
        uint64_t moved_ps =
            p->on_ps + p->width_ps * halves / 2 - (old->last_on_ps + old_width_ps * halves / 2);
        if (off_grid_ps(moved_ps, slot_ps) < slot_ps / 24)
            j->result.measured.place = (pin_place)(PLACE_START + halves);
    }
}

static void judge_period(pin_judge *j, pulse *p) {
    unsigned scanned = j->allowed.picture.scanned;
    p->slot_ps = p->period_ps / scanned;
    j->period_sum_ps += (double)p->period_ps;
    j->slot_count += scanned;
    if (scanned > j->order_scanned && (p->kind == TRAIN_DIG || scanned == 1))
        measure_order(j, p);
    if (!check_rate(j, p))
        return;
    if (check_slot(j, p)) {
        j->good_slot_ps = j->now_ps;
        check_duty(j, p);
    }
    j->slot_ps = p->slot_ps;
}

static void end_pulse(pin_judge *j, unsigned digit, train_kind kind) {
    digit_watch *d = &j->digits[digit];
    train *t = &d->trains[kind];
    if (t->on_ps == NEVER || j->now_ps - t->on_ps <= j->tolerance_ps)
        return;
    if (kind == TRAIN_DIG)
        leds_pulse_ended(j, digit, t->on_ps);
    // A write can cut the light of a digit at any moment, unless some LED stays lit through it.
    uint64_t since_ps = latest(j->steady_ps, kind == TRAIN_DIG ? 0 : d->due_ps[TRAIN_LIGHT]);
    if (since_ps >= t->on_ps || d->shared || digit >= j->allowed.picture.scanned)
        return;

    pulse p = {.kind = kind, .digit = digit, .on_ps = t->on_ps, .width_ps = j->now_ps - t->on_ps};
    if (t->last_on_ps > since_ps) {
        p.period_ps = p.on_ps - t->last_on_ps;
        judge_period(j, &p);
    } else {
        measure_place(j, &p, t);
    }
    check_gap(j, &p);
    t->last_on_ps = j->last_pulse[kind].on_ps = p.on_ps;
    t->last_off_ps = j->last_pulse[kind].off_ps = j->now_ps;
    t->on_32nds = j->allowed.picture.on_32nds;
    j->last_pulse[kind].digit = digit;
}

// The digits whose train is on.
static uint8_t train_levels(drive pins, train_kind kind) {
    return kind == TRAIN_DIG || seg_of(pins.on) ? dig_of(pins.on) : 0;
}

void pulses_edges(pin_judge *j, drive before) {
    for (train_kind kind = 0; kind < TRAIN_COUNT; kind++) {
        unsigned on = train_levels(j->clean, kind), changed = on ^ train_levels(before, kind);
        for (unsigned digit = 0; changed >> digit; digit++) {
            digit_watch *d = &j->digits[digit];
            if (!(changed >> digit & 1))
                continue;
            if (!(on >> digit & 1)) {
                end_pulse(j, digit, kind);
                continue;
            }
            d->trains[kind].on_ps = j->now_ps;
            if (kind == TRAIN_DIG) {
                d->shown = 0;
                d->shared = false;
            }
        }
    }
}

// A pulse that does not end. The only digit of a scan may keep its DIG on, and dim with SEG.
void pulses_hold(pin_judge *j, uint64_t to_ps) {
    train_kind kind = j->allowed.picture.scanned > 1 ? TRAIN_DIG : TRAIN_LIGHT;
    unsigned on = j->steady_ps == NEVER ? 0 : train_levels(j->clean, kind);
    for (unsigned digit = 0; on >> digit; digit++) {
        uint64_t on_ps = j->digits[digit].trains[kind].on_ps;
        uint64_t from_ps = on_ps == NEVER ? j->steady_ps : latest(on_ps, j->steady_ps);
        if (on >> digit & 1 && digit < j->allowed.picture.scanned &&
            to_ps - from_ps > 2 * LONGEST_SLOT_PS + j->tolerance_ps) {
            j->wires.was_wrong |= 1u << (OUTPUT_DIG0 + digit);
            report_duty(j, digit, from_ps, "more than the whole");
        }
    }
}
