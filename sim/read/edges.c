#include "sim/read/edges.h"

#include <inttypes.h>

#include "sim/host/host.h"

// din_first and cs_first are taken to come first when they share a sample with CLK's rise. A
// MAX7221 would lose that clock if CS fell with it, and a sample longer than tCSS cannot show that
// it did.
void edges_start(edges *e, reader *r, const survey *s, const source_facts *facts) {
    *e = (edges){
        .bus.pins = facts->first_pins,
        .reader = r,
        .survey = s,
        .din_first = r->options.din_takes_new_value && facts->timing_is_real ? MAX7219_DIN : 0,
        .cs_first = facts->sample_period_ps > HOST_AT_LIMIT.t_css_ps ? MAX7219_LOAD : 0,
        .usual_bits = 16 * frames_usual_words(&s->frames),
    };
}

static void warn_of_unknown(edges *e, uint32_t pins, uint64_t time_ps) {
    for (int pin = 0; pin < PIN_COUNT; pin++)
        if ((pins & ~e->warned_unknown) >> pin & 1)
            problems_warn(&e->reader->problems, SOURCE_UNKNOWN_LEVEL, 0,
                          "%s is x or z at %" PRIu64 " ns. It was taken to keep its last level.",
                          e->survey->paths[pin], time_ps / PS_PER_NS);
    e->warned_unknown |= pins;
}

// A pin that is x or z keeps its level. That is worth a warning where the chip could act on it.
// If all three go at once and never come back, the recording has just ended.
static uint32_t resolve_unknown(edges *e, sample now, uint32_t pins, uint32_t ever_known) {
    uint32_t levels = ((now.levels & ~now.unknown) | (pins & now.unknown)) & HOST_PINS;
    uint32_t watched = ever_known & (MAX7219_CLK | MAX7219_LOAD);
    bool was_in_gap = e->in_gap;
    e->in_gap = (now.unknown & HOST_PINS) == HOST_PINS;
    if (e->in_gap) {
        e->gap_ps = was_in_gap ? e->gap_ps : now.time_ps;
        return levels;
    }
    if (was_in_gap)
        warn_of_unknown(e, watched, e->gap_ps);
    if (levels & ~pins & MAX7219_CLK && !(pins & MAX7219_LOAD))
        watched |= MAX7219_DIN;
    warn_of_unknown(e, now.unknown & watched, now.time_ps);
    return levels;
}

static size_t take_samples(edges *e, size_t until, max7219_event *events, size_t capacity) {
    const sample *samples = e->reader->batch.samples;
    const uint32_t din_first = e->din_first, cs_first = e->cs_first;
    bus_so_far b = e->bus;
    bool in_gap = e->in_gap;
    size_t count = 0, at = e->taken;
    while (at < until && count < capacity) {
        sample now = samples[at++];
        uint32_t pins = now.levels & HOST_PINS;
        if ((now.unknown & HOST_PINS) | in_gap) {
            pins = resolve_unknown(e, now, b.pins, b.ever_known);
            in_gap = e->in_gap;
        }
        b.ever_known |= ~now.unknown;
        uint32_t changed = pins ^ b.pins;
        if (!changed)
            continue;
        bool clocks = changed & pins & MAX7219_CLK;
        uint32_t early = changed & (din_first | (cs_first & b.pins));
        b.moved |= changed;
        if (early && clocks) { // the sample is then taken again
            changed = early;
            clocks = false;
            pins = b.pins ^ early;
            now.time_ps -= now.time_ps > 0;
            at--;
        }
        b.clocks += clocks;
        if (changed & MAX7219_LOAD) {
            bool loads = pins & MAX7219_LOAD;
            b.has_loaded |= loads;
            b.usual_frames += loads && b.clocks == e->usual_bits;
            b.longer_frames += loads && b.clocks > e->usual_bits && b.clocks % 16 == 0;
            b.clocks = 0;
        }
        // Changes less than 1 ps apart keep their order.
        b.time_ps = now.time_ps > b.time_ps ? now.time_ps : b.time_ps + 1;
        b.pins = pins;
        events[count++] = (max7219_event){b.time_ps, (uint8_t)pins};
    }
    e->taken = at;
    e->bus = b;
    return count;
}

static bool is_paused(const edges *e, sample now) {
    uint32_t all = e->survey->recorded.outputs << PIN_COUNT | HOST_PINS;
    return (now.unknown & ~now.levels & all) == all;
}

static bool changes_outputs(const edges *e, sample now) {
    return !e->has_outputs || is_paused(e, now) != is_paused(e, e->outputs) ||
           ((now.levels ^ e->outputs.levels) | (now.unknown ^ e->outputs.unknown)) >> PIN_COUNT;
}

static source_item take_outputs(edges *e) {
    e->outputs = e->reader->batch.samples[e->taken - 1];
    e->has_outputs = true;
    e->outputs_are_due = false;
    if (e->outputs.time_ps > e->bus.time_ps)
        e->bus.time_ps = e->outputs.time_ps;
    uint32_t levels = e->outputs.levels >> PIN_COUNT, unknown = e->outputs.unknown >> PIN_COUNT;
    return (source_item){.kind = SOURCE_OUTPUTS,
                         .time_ps = e->bus.time_ps,
                         .is_paused = is_paused(e, e->outputs),
                         .outputs = {.high = levels & ~unknown,
                                     .floating = levels & unknown,
                                     .unknown = unknown & ~levels}};
}

source_item edges_next(edges *e, max7219_event *events, size_t capacity) {
    const batch *b = &e->reader->batch;
    size_t count = 0;
    if (!e->survey->recorded.outputs) {
        count = take_samples(e, b->count, events, capacity);
    } else if (!e->outputs_are_due) {
        size_t change = e->taken;
        while (change < b->count && !changes_outputs(e, b->samples[change]))
            change++;
        count = take_samples(e, change + (change < b->count), events, capacity);
        e->outputs_are_due = e->taken > change;
    }
    if (count == 0 && e->outputs_are_due)
        return take_outputs(e);
    return (source_item){.kind = count ? SOURCE_EVENTS : SOURCE_BUSY, .count = count};
}

// No rule sees this: to the chips it is no traffic, or no-ops. A dead LOAD is the rule no-load.
static void warn_of_dead_wire(edges *e) {
    bool clk_moved = e->bus.moved & MAX7219_CLK;
    int pin = clk_moved ? PIN_DIN : PIN_CLK;
    if (!clk_moved || !(e->bus.moved & MAX7219_DIN))
        problems_warn(&e->reader->problems, SOURCE_DEAD_WIRE, 0,
                      "%s never changes, so the chips get no data. Check the driver's pin number "
                      "and the wire, and that %s names the right signal.",
                      pin_name(pin), pin_flag(pin));
}

static void warn_of_open_frame(edges *e) {
    reader *r = e->reader;
    size_t before = r->problems.warning_count;
    bool is_whole = r->is_whole || r->window.stopped;
    problems_warn(&r->problems, is_whole ? SOURCE_ENDS_MID_FRAME : SOURCE_TRUNCATED, 0,
                  "it ends in the middle of a frame%s. The last %" PRIu64 " bit%s never loaded.",
                  is_whole ? "" : ", so it may be truncated", e->bus.clocks,
                  e->bus.clocks == 1 ? " was" : "s were");
    if (r->problems.warning_count > before)
        r->problems.warnings[before].is_of_last_frame = true;
}

void edges_finish(edges *e, const source_facts *facts) {
    const bus_so_far *b = &e->bus;
    if (strcmp(facts->format, "stream") != 0)
        warn_of_dead_wire(e);
    if (b->has_loaded && b->clocks > 0 && !(b->pins & MAX7219_LOAD))
        warn_of_open_frame(e);
    if (facts->chips_inferred && b->longer_frames > b->usual_frames &&
        b->longer_frames + b->usual_frames > e->survey->frames.count)
        problems_warn(&e->reader->problems, SOURCE_GUESSED_CHIPS, 0,
                      "its first frames gave a chain of %u chip%s, but most of its frames are "
                      "longer. Give the length with --chips.",
                      facts->chips, plural(facts->chips));
}
