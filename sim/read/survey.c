#include "sim/read/survey.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { ENOUGH_FRAMES = 256, ENOUGH_WRITES = 512, ENOUGH_ODD_FRAMES = 4096 };

// A sample takes at least 2 bytes and seldom over 6, so this many fit in the tape's memory.
enum { ENOUGH_SAMPLES = TAPE_MEMORY / 8 };

#define THRESHOLD_ADVICE "volts were read with a threshold of %.2f V. Set another with --threshold."

static bool watch_only(reader *r, const format *f, uint32_t probes) {
    r->watched = probes;
    r->needed &= probes;
    r->loads &= probes;
    return !f->watch || f->watch(r);
}

// The first name for each pin that has moved, or else just the first.
static bool wire_by_names(const candidates *c, uint32_t moving, wiring *w) {
    uint32_t taken = 0;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        uint32_t free = c->of_pin[pin] & ~taken;
        if (!c->named[pin] || !free)
            return false;
        w->of_pin[pin] = __builtin_ctz(free & moving ? free & moving : free);
        taken |= 1u << w->of_pin[pin];
    }
    if (c->in_threes)
        *w = (wiring){{w->of_pin[PIN_CLK] - 1, w->of_pin[PIN_CLK], w->of_pin[PIN_CLK] + 1}};
    return true;
}

// A spare was taken over a name. That may hide a fault in the wiring, so there is a warning unless
// the spare has a serial name too and the other signal was dead or only vaguely named.
static void tell_of_spare(survey *s, reader *r, int pin, uint32_t moving) {
    int named = __builtin_ctz(s->candidates.of_pin[pin]);
    char path[SIGNALS_PATH_SIZE];
    signals_path(&r->signals, r->probes[named], path);
    if ((s->candidates.sure[pin] && moving >> named & 1) ||
        !name_is_serial(signals_name(&r->signals, r->probes[s->wiring.of_pin[pin]].index)))
        problems_warn(&r->problems, SOURCE_GUESSED_SIGNAL, 0,
                      "%s %s, so %s was taken for %s. Check the wiring, and name %s with %s.", path,
                      moving >> named & 1 ? "makes no register writes" : "never changes",
                      s->paths[pin], pin_name(pin), pin_name(pin), pin_flag(pin));
}

static void name_the_wiring(survey *s, reader *r, bool by_traffic, uint32_t moving) {
    bool was_chosen = candidates_leave_a_choice(&s->candidates);
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        signals_path(&r->signals, r->probes[s->wiring.of_pin[pin]], s->paths[pin]);
        if (s->candidates.spares[pin] >> s->wiring.of_pin[pin] & 1) {
            was_chosen = true;
            tell_of_spare(s, r, pin, moving);
        }
    }
    if (was_chosen)
        snprintf(s->note, sizeof s->note,
                 "%s, DIN is %s, CLK is %s and LOAD is %s. If not, use --din, --clk and --load.",
                 by_traffic ? "Judging by the traffic" : "Of several likely names",
                 s->paths[PIN_DIN], s->paths[PIN_CLK], s->paths[PIN_LOAD]);
}

static bool fail_to_wire(reader *r, candidates c, uint32_t moving) {
    if (c.named[PIN_DIN] && c.named[PIN_CLK] && c.named[PIN_LOAD])
        c.named[PIN_DIN] = c.named[PIN_CLK] = c.named[PIN_LOAD] = false;
    if (!r->ended || __builtin_popcount(moving) >= PIN_COUNT)
        return candidates_fail(r, &c, "");
    char remark[MESSAGE_SIZE / 4] = " Fewer than three signals carry traffic: check the wires and "
                                    "probes.";
    size_t used = strlen(remark);
    if (r->threshold_v > 0)
        snprintf(remark + used, sizeof remark - used, " Its " THRESHOLD_ADVICE, r->threshold_v);
    return candidates_fail(r, &c, remark);
}

static bool settle_wiring(survey *s, reader *r, const format *f) {
    bool by_traffic = s->trial && wiring_trial_best(s->trial, &s->wiring) != WIRING_NO_FRAMES;
    uint32_t moving = s->trial ? wiring_trial_moving(s->trial) : 0;
    survey_free(s);
    if (!by_traffic && !wire_by_names(&s->candidates, moving, &s->wiring))
        return fail_to_wire(r, s->candidates, moving);
    if (!r->buses)
        name_the_wiring(s, r, by_traffic, moving);
    r->loads = 1u << s->wiring.of_pin[PIN_LOAD];
    r->needed = s->candidates.outputs | 1u << s->wiring.of_pin[PIN_DIN] |
                1u << s->wiring.of_pin[PIN_CLK] | r->loads;
    return watch_only(r, f, r->needed);
}

bool survey_start(survey *s, reader *r, const format *f) {
    candidates *c = &s->candidates;
    if (!recorded_find(&s->recorded, r, c) || !candidates_find(r, c))
        return false;
    uint32_t spares = c->spares[PIN_DIN] | c->spares[PIN_CLK] | c->spares[PIN_LOAD];
    if (!spares && !candidates_leave_a_choice(c))
        return settle_wiring(s, r, f);
    r->loads = c->of_pin[PIN_LOAD] | c->spares[PIN_LOAD];
    r->needed = c->outputs | c->of_pin[PIN_DIN] | c->of_pin[PIN_CLK] | c->of_pin[PIN_LOAD];
    return (s->trial = wiring_trial_create(r, c)) && watch_only(r, f, r->needed | spares);
}

void survey_free(survey *s) {
    free(s->trial);
    s->trial = NULL;
}

// Whether what has come so far is enough to begin a live run.
static bool wiring_will_do(const survey *s) {
    const uint32_t *of_pin = s->candidates.of_pin;
    uint32_t named = of_pin[PIN_DIN] | of_pin[PIN_CLK] | of_pin[PIN_LOAD];
    return wiring_trial_best(s->trial, &(wiring){{0}}) == WIRING_MAKES_WRITES ||
           (!candidates_leave_a_choice(&s->candidates) &&
            !(named & ~wiring_trial_moving(s->trial)));
}

static void step_wiring(survey *s, reader *r, const format *f, tape *t, bool hurried) {
    bool done;
    if (tape_next(t, r, f, hurried))
        done = wiring_trial_take(s->trial, r->batch.samples, r->batch.count) ||
               t->size > TAPE_MAX_SIZE;
    else
        done = r->ended || (hurried && wiring_will_do(s));
    uint32_t probes = wiring_trial_probes(s->trial) | s->candidates.outputs;
    if (reader_failed(r))
        return;
    if (done) {
        settle_wiring(s, r, f);
        t->position = 0;
        r->window.starved = false;
    } else if (r->watched & ~probes) {
        watch_only(r, f, r->watched & probes);
    }
}

static uint32_t rewired(const survey *s, uint32_t probes) {
    const int *of_pin = s->wiring.of_pin;
    return (probes >> of_pin[PIN_DIN] & 1) | (probes >> of_pin[PIN_CLK] & 1) << PIN_CLK |
           (probes >> of_pin[PIN_LOAD] & 1) << PIN_LOAD |
           (s->recorded.outputs ? recorded_outputs(&s->recorded, probes) << PIN_COUNT : 0);
}

void survey_rewire(const survey *s, batch *b) {
    const int *of_pin = s->wiring.of_pin;
    if (of_pin[PIN_DIN] == PIN_DIN && of_pin[PIN_CLK] == PIN_CLK && of_pin[PIN_LOAD] == PIN_LOAD &&
        !s->recorded.outputs)
        return;
    for (sample *at = b->samples; at < b->samples + b->count; at++) {
        at->levels = rewired(s, at->levels);
        at->unknown = at->unknown ? rewired(s, at->unknown) : 0;
    }
}

// A simulation begins with x. The first level that CLK or LOAD then takes is no edge, unless it is
// CLK rising in a frame that has begun.
static void take_sample(survey *s, const reader *r, sample now) {
    uint32_t kept = HOST_PINS | s->recorded.outputs << PIN_COUNT;
    now.unknown &= kept;
    now.levels &= kept & ~now.unknown;
    if (s->period.samples > 0 && now.levels == s->last.levels && now.unknown == s->last.unknown)
        return;
    if (s->period.samples == 0) {
        s->first_pins = now.levels & HOST_PINS;
        s->first_unknown = now.unknown & (MAX7219_CLK | MAX7219_LOAD);
        frames_start(&s->frames, (uint8_t)now.levels);
    } else if ((s->last.levels | s->last.unknown | now.levels) & MAX7219_LOAD) {
        s->first_pins |= s->first_unknown & now.levels;
    }
    s->first_unknown &= now.unknown;
    if (r->options.din_takes_new_value && !r->untimed)
        frames_take(&s->frames, (uint8_t)((s->last.levels & ~1u) | (now.levels & MAX7219_DIN)));
    frames_take(&s->frames, (uint8_t)now.levels);
    period_take(&s->period, r, now.time_ps);
    s->last = now;
}

static bool has_enough_frames(const survey *s, const reader *r) {
    const frames *f = &s->frames;
    bool is_long = s->period.samples >= ENOUGH_SAMPLES;
    if (r->options.chips)
        return f->count >= ENOUGH_FRAMES || is_long;
    return f->sense.writes >= ENOUGH_WRITES || f->sense.odd >= ENOUGH_ODD_FRAMES ||
           (is_long && f->with_data > 0);
}

static bool step_frames(survey *s, reader *r, const format *f, tape *t, bool hurried) {
    if (!tape_next(t, r, f, hurried))
        return r->ended ||
               (hurried && (s->frames.with_data > 0 || (r->options.chips && s->frames.count > 0)));
    survey_rewire(s, &r->batch);
    for (size_t i = 0; i < r->batch.count; i++) {
        take_sample(s, r, r->batch.samples[i]);
        if (has_enough_frames(s, r))
            return true;
    }
    return t->position == t->size && t->size > TAPE_MAX_SIZE;
}

static bool settle_chain(const survey *s, reader *r, const tape *t, source_facts *facts) {
    facts->chips_inferred = r->options.chips == 0;
    uint64_t chips = facts->chips_inferred ? frames_chain_length(&s->frames) : r->options.chips;
    bool is_nonsense = frames_are_nonsense(&s->frames);
    if (chips > MAX_CHIPS && is_nonsense)
        chips = 1;
    if (chips > MAX_CHIPS)
        return problems_fail(&r->problems, 0,
                             "a chain of %" PRIu64 " chips is longer than the limit of %d. Give "
                             "its true length with --chips.",
                             chips, MAX_CHIPS);
    facts->chips = chips ? (unsigned)chips : 1;
    if (t->size > TAPE_MAX_SIZE && s->frames.sense.writes == 0)
        problems_warn(&r->problems, SOURCE_GUESSED_CHIPS, 0,
                      "no register is written near its start, so its signals and the chain's "
                      "length are guesses. Give --din, --clk, --load and --chips.");
    if (is_nonsense)
        problems_warn(&r->problems, SOURCE_UNREADABLE_TRAFFIC, 0,
                      "its traffic could not be read: hardly any frame writes a register of this "
                      "chip. It may be another device's. %s",
                      r->buses ? "Check that the file holds the display's bytes, in hex."
                               : "Name the display's signals with --din, --clk and --load.");
    return true;
}

bool survey_step(survey *s, reader *r, const format *f, tape *t, bool hurried,
                 source_facts *facts) {
    if (s->trial) {
        step_wiring(s, r, f, t, hurried);
        return false;
    }
    if (!step_frames(s, r, f, t, hurried) || reader_failed(r))
        return false;
    if (s->period.samples == 0)
        return problems_fail(&r->problems, 0, "it holds no samples: it ends with its header.");
    if (!r->buses) {
        facts->din = s->paths[PIN_DIN];
        facts->clk = s->paths[PIN_CLK];
        facts->load = s->paths[PIN_LOAD];
        facts->sample_period_ps = period_settle(&s->period, r);
        facts->is_simulated = r->simulated && !r->options.sample_rate_hz;
    }
    if (r->threshold_v > 0)
        problems_warn(&r->problems, SOURCE_READ_AS, 0, "its " THRESHOLD_ADVICE, r->threshold_v);
    facts->signals_note = *s->note ? s->note : NULL;
    facts->recorded = s->recorded.outputs;
    facts->first_pins = (uint8_t)s->first_pins;
    facts->timing_is_real = !r->untimed;
    t->position = 0;
    t->is_last_pass = true;
    return settle_chain(s, r, t, facts);
}
