#include "sim/expect/recording.h"

#include "sim/base/rng.h"
#include "sim/expect/sight.h"

enum { SEEN_BITS = 1 << 16 };

struct recording {
    recording_options options;
    recorder recorder;
    size_t times_done;

    sight sight;
    bool leds_recorded; // since they last changed
    display held;       // the engine's view of the picture in sight; no chips until it is wanted
    max7219_picture held_chips[MAX_CHIPS];

    // For pictures in order.
    max7219_picture last[MAX_CHIPS]; // that was recorded, or the first
    // The same, but for the value that each digit register has had since, if it had only one other.
    max7219_picture steps[MAX_CHIPS];
    bool steps_varied;
    bool any_recorded, may_be_met_early;
    uint8_t seen[SEEN_BITS / 8]; // a hash set of pictures that could meet an expectation early
};

static void record_at(recording *r, const display *d, uint64_t time_ps, bool with_brightness) {
    char when[48];
    snprintf(when, sizeof when, "at %s ", time_ps == AT_THE_END ? "end" : exact_time(time_ps).text);
    record(&r->recorder, d, when, with_brightness);
}

// ---- Pictures in order ----
//
// The same words must meet the recording at any speed, so a step that was brief here may last in
// another run. `next` and `finally` are therefore written only where every step was a half-drawn
// picture, and where the picture before cannot have been met early, by a brief one with the same
// LEDs.

static size_t hash_of_sight(const recording *r) {
    rng hash = {0};
    for (size_t chip = 0; chip < r->options.chain->count; chip++) {
        hash.state ^= leds_of(r->sight.shown[chip].lit);
        hash.state = rng_next(&hash);
    }
    return hash.state % SEEN_BITS;
}

static void note_step(recording *r) {
    for (size_t i = 0; i < 8 * r->options.chain->count; i++) {
        uint8_t now = r->sight.shown[i / 8].lit[i % 8], last = r->last[i / 8].lit[i % 8];
        uint8_t *step = &r->steps[i / 8].lit[i % 8];
        if (now != last && *step == last)
            *step = now;
        r->steps_varied |= now != last && now != *step;
    }
}

static void pass_over(recording *r) {
    size_t hash = hash_of_sight(r);
    r->seen[hash / 8] |= (uint8_t)(1 << hash % 8);
    note_step(r);
}

static void start_steps(recording *r) {
    size_t size = r->options.chain->count * sizeof *r->last;
    memcpy(r->last, r->sight.shown, size);
    memcpy(r->steps, r->sight.shown, size);
    r->steps_varied = false;
}

static bool comes_next(recording *r) {
    note_step(r);
    return !r->may_be_met_early && !r->steps_varied &&
           pictures_compare(r->steps, r->sight.shown, r->options.chain->count) !=
               PICTURES_DIFFER_IN_LEDS;
}

static void record_in_turn(recording *r, const display *d, bool with_brightness) {
    size_t count = d->count, hash = hash_of_sight(r);
    if (r->any_recorded && pictures_compare(r->sight.shown, r->last, count) == PICTURES_SAME) {
        pass_over(r);
        return;
    }
    record(&r->recorder, d, comes_next(r) ? "next " : "then ", with_brightness);
    r->any_recorded = true;
    r->may_be_met_early = r->seen[hash / 8] >> hash % 8 & 1;
    if (!r->may_be_met_early)
        memset(r->seen, 0, sizeof r->seen);
    start_steps(r);
}

// ---- From LOAD to LOAD ----

recording *recording_start(recording_options o) {
    recording *r = error_calloc(o.error, 1, sizeof *r);
    if (!r)
        return NULL;
    r->options = o;
    r->recorder = (recorder){.out = o.out, .error = o.error};
    sight_start(&r->sight, o.chain, o.layout, 0);
    start_steps(r);
    return r;
}

static bool is_due(const recording *r, uint64_t load_ps) {
    return r->times_done < r->options.time_count && r->options.times_ps[r->times_done] < load_ps;
}

bool recording_wants(const recording *r, uint64_t load_ps) {
    if (r->options.time_count > 0)
        return is_due(r, load_ps);
    uint64_t since_ps = r->leds_recorded ? r->sight.since_ps : r->sight.leds_since_ps;
    return !r->held.chips && load_ps - since_ps >= LASTING_PS;
}

void recording_take(recording *r, const display *d, uint64_t load_ps) {
    while (is_due(r, load_ps))
        record_at(r, d, r->options.times_ps[r->times_done++], true);
    memcpy(r->held_chips, d->chips, d->count * sizeof *d->chips);
    r->held = (display){d->layout, r->held_chips, d->count};
}

// In a fast fade no brightness lasts, but the LEDs do. They are then recorded with none.
static void end_picture(recording *r, picture_change change, uint64_t end_ps) {
    bool lasted = end_ps - r->sight.since_ps >= LASTING_PS;
    uint64_t since_ps = lasted ? r->sight.since_ps : r->sight.leds_since_ps;
    bool leds_end = change == PICTURES_DIFFER_IN_LEDS;
    uint64_t middle_ps = since_ps + (end_ps - since_ps) / 2;
    bool records = r->held.chips && (lasted || (leds_end && !r->leds_recorded));
    if (records && r->options.untimed)
        record_in_turn(r, &r->held, lasted);
    else if (records)
        record_at(r, &r->held, middle_ps - middle_ps % PS_PER_MS, lasted);
    else if (r->options.untimed)
        pass_over(r);
    r->leds_recorded = !leds_end && (r->leds_recorded || records);
    r->held.chips = NULL;
}

void recording_after_load(recording *r, uint64_t load_ps) {
    if (r->options.time_count > 0)
        return;
    picture_change change = sight_look(&r->sight, r->options.chain, r->options.layout);
    if (change != PICTURES_SAME)
        end_picture(r, change, load_ps);
    sight_move_on(&r->sight, change, load_ps);
}

void recording_finish(recording *r, const display *d, uint64_t end_ps) {
    const recording_options *o = &r->options;
    recording_take(r, d, end_ps + 1);
    if (o->untimed) {
        record_in_turn(r, d, true);
        record(&r->recorder, d, comes_next(r) ? "finally " : "", true);
    } else if (o->time_count == 0 || o->times_ps[o->time_count - 1] == AT_THE_END) {
        record_at(r, d, AT_THE_END, true);
    }
}
