// Names the wires that are stuck, swapped or of the other polarity. Each wire starts as a candidate
// for every pin of its kind, and each pulse of a digit rules some out.
#include "sim/pins/private.h"

#include <stdio.h>
#include <string.h>

void wires_start(wire_watch *w) {
    memset(w->seg_could_be, 0xFF, sizeof w->seg_could_be);
    memset(w->dig_could_be, 0xFF, sizeof w->dig_could_be);
    w->seg_could_be_inverted = 0xFF;
}

void wires_hold(pin_judge *j, uint64_t to_ps) {
    wire_watch *w = &j->wires;
    if (j->chain.loads == 0)
        return;
    w->was_on |= j->clean.on;
    w->was_off |= (uint16_t) ~(j->clean.on | j->clean.unknown);
    w->total_ps += to_ps - j->now_ps;
    for (unsigned digits = dig_of(j->clean.on); digits; digits &= digits - 1)
        w->dig_on_ps[lowest_bit(digits)] += to_ps - j->now_ps;
}

void wires_pulse(pin_judge *j, unsigned digit) {
    const allowed *a = &j->allowed;
    wire_watch *w = &j->wires;
    unsigned shown = j->digits[digit].shown;
    for (unsigned other = 0; other < 8; other++)
        if (!(a->may_scan >> other & 1) ||
            ((shown & ~(unsigned)a->may[other]) | (a->must[other] & ~shown)) & j->recorded_seg)
            w->dig_could_be[digit] &= (uint8_t) ~(1u << other);
    if (!(a->may_scan >> digit & 1))
        return;
    unsigned may_be_on = a->may[digit], may_be_off = ~(unsigned)a->must[digit];
    for (unsigned seg = 0; seg < 8; seg++)
        w->seg_could_be[seg] &= (uint8_t)(shown >> seg & 1 ? may_be_on : may_be_off);
    w->seg_could_be_inverted &= (uint8_t)((shown & may_be_off) | (~shown & may_be_on));
}

// Adds a sentence. The first gives the fault its pin, and what was expected and seen.
static void say(pin_fault *f, unsigned output, const char *seen, const char *sentence) {
    if (!f->pin)
        *f = pins_describe(PIN_WIRING, f->time_ps, output, output_name(output), seen, "%s", "");
    size_t used = strlen(f->message);
    snprintf(f->message + used, sizeof f->message - used, "%s%s", used ? " " : "", sentence);
}

// The wires that cannot be what they are called.
static uint8_t misnamed(const uint8_t could_be[8], uint8_t recorded) {
    unsigned wires = 0;
    for (unsigned wire = 0; wire < 8; wire++)
        wires |= ~(unsigned)could_be[wire] & 1u << wire;
    return (uint8_t)wires & recorded;
}

// Names crossed wires of one kind, but only if that explains every wrong one, and in one way.
static bool name_crossed(pin_fault *f, const uint8_t could_be[8], uint8_t wrong, uint8_t recorded,
                         unsigned first_output) {
    unsigned carries[8] = {0};
    bool reversed = recorded == 0xFF && has_several(wrong);
    for (unsigned wire = 0; wire < 8; wire++)
        reversed &= could_be[wire] >> (7 - wire) & 1;
    if (reversed) {
        say(f, first_output + lowest_bit(wrong), output_name(first_output + 7 - lowest_bit(wrong)),
            first_output ? "DIG 0 to DIG 7 are in reverse order."
                         : "The SEG wires are in reverse order: DP comes first, then A to G.");
        return true;
    }
    for (unsigned wire = 0; wire < 8; wire++) {
        // A pin that is right on its own wire is not on this one.
        unsigned candidates = could_be[wire] & (wrong | ~(unsigned)recorded);
        if (!(wrong >> wire & 1))
            continue;
        if (!candidates || has_several(candidates))
            return false;
        carries[wire] = lowest_bit(candidates);
    }
    for (unsigned wire = 0; wire < 8; wire++) {
        unsigned other = carries[wire];
        bool is_swap = wrong >> other & 1 && carries[other] == wire;
        if (!(wrong >> wire & 1) || (is_swap && (other < wire) == (first_output == OUTPUT_DIG0)))
            continue;
        char sentence[64];
        snprintf(sentence, sizeof sentence,
                 is_swap ? "%s and %s are swapped." : "The wire of %s carries %s.",
                 output_name(first_output + wire), output_name(first_output + other));
        say(f, first_output + wire, output_name(first_output + other), sentence);
    }
    return wrong;
}

// At most one digit is on at a time, so at most one can be on for most of the time.
static bool dig_is_inverted(const pin_judge *j) {
    unsigned mostly_on = 0;
    for (unsigned digit = 0; digit < 8; digit++)
        mostly_on |= (unsigned)(j->wires.dig_on_ps[digit] > j->wires.total_ps / 2) << digit;
    return has_several(mostly_on) && !has_several(j->recorded_dig & ~mostly_on);
}

static void name_stuck(pin_fault *f, uint32_t stuck, uint32_t on) {
    for (; stuck; stuck &= stuck - 1) {
        unsigned output = lowest_bit(stuck);
        const char *level = on >> output & 1 ? "stuck on" : "stuck off";
        if (output == OUTPUT_DOUT)
            level = on >> output & 1 ? "stuck at 1" : "stuck at 0";
        char sentence[64];
        snprintf(sentence, sizeof sentence, "%s is %s.", output_name(output), level);
        say(f, output, level, sentence);
    }
}

void wires_diagnose(pin_judge *j) {
    const wire_watch *w = &j->wires;
    pin_fault f = {.time_ps = NEVER};
    for (pin_check check = 0; check < PIN_CHECK_COUNT; check++)
        if (j->result.outcomes[check].faults)
            keep_least(&f.time_ps, j->result.outcomes[check].first.time_ps);
    // A pin that only chatters would pass for a stuck one.
    if (f.time_ps == NEVER || j->result.outcomes[PIN_CHATTER].faults)
        return;

    uint8_t wrong_seg = misnamed(w->seg_could_be, j->recorded_seg);
    uint8_t wrong_dig = misnamed(w->dig_could_be, j->recorded_dig);
    uint32_t stuck = (w->was_on ^ w->was_off) & (w->was_wrong | wrong_seg);
    uint8_t moving_seg = j->recorded_seg & seg_of(w->was_on & w->was_off);
    if (dig_is_inverted(j)) {
        say(&f, OUTPUT_DIG0 + lowest_bit(j->recorded_dig), "inverted",
            j->options.dig_on ? "DIG has the other polarity: give --dig-on 0."
                              : "DIG has the other polarity: give --dig-on 1.");
        stuck &= ONLY_DOUT;
    } else if (wrong_seg && wrong_seg == j->recorded_seg && moving_seg &&
               !(wrong_seg & ~w->seg_could_be_inverted)) {
        say(&f, lowest_bit(wrong_seg), "inverted",
            j->options.seg_on ? "SEG has the other polarity: give --seg-on 0."
                              : "SEG has the other polarity: give --seg-on 1.");
        stuck &= ~(uint32_t)ALL_SEG;
    } else if (name_crossed(&f, w->seg_could_be, wrong_seg, j->recorded_seg, 0)) {
        stuck &= ~(uint32_t)ALL_SEG;
    } else if (name_crossed(&f, w->dig_could_be, wrong_dig, j->recorded_dig, OUTPUT_DIG0)) {
        stuck &= ONLY_DOUT;
    }
    uint32_t display = j->options.recorded & (ALL_SEG | ALL_DIG);
    if (stuck & display && !(w->was_on & display)) {
        say(&f, lowest_bit(stuck), "stuck off", "No SEG or DIG ever comes on.");
        stuck &= ONLY_DOUT;
    }
    name_stuck(&f, stuck, w->was_on);
    if (f.pin)
        pins_report(j, f);
}
