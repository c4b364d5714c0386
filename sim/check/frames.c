// Which clocks make up each frame, and whether it has the right length.
#include "private.h"

#include "sim/host/word.h"

// More frames of one clock than this are a host that raises LOAD after every bit.
enum { MOST_STRAY_CLOCKS = 4 };

static burst joined(burst first, burst second) {
    return (burst){.bits = first.bits + second.bits,
                   .first_ps = first.bits ? first.first_ps : second.first_ps,
                   .tie_ps = first.tie_ps < second.tie_ps ? first.tie_ps : second.tie_ps,
                   .addresses = first.addresses | (first.bits % WORD_BITS ? 0 : second.addresses)};
}

// S2: a MAX7219 shifts while LOAD is high too. Such clocks are usually another device's, and the
// frame pushes them out again. But some hosts lower LOAD late, or only to pulse it.
static bool frame_began_while_high(const max7219_check *check) {
    uint64_t high = check->while_high.bits, low = check->port.burst.bits;
    return !is_7221(check) && high > 0 && !check->early.completed_while_high &&
           (low == 0 || high + low == full_frame_bits(check));
}

// C9: a clock that rises as LOAD falls comes first. It stays in the frame only if the frame is not
// whole words without it, as when a coarse capture puts both edges on one sample.
static void place_clock_at_load_fall(max7219_check *check) {
    burst *low = &check->port.burst;
    if (check->port.rose_as_load_fell && low->bits % WORD_BITS == 1) {
        burst clock = {.bits = 1, .first_ps = low->first_ps, .tie_ps = MAX7219_NEVER};
        check->while_high = joined(check->while_high, clock);
        low->bits--;
        low->addresses = 0; // they were read one bit too soon
    }
    check->port.rose_as_load_fell = false;
}

// CLK may rise once, alone or with DIN, as the host's pins come up. A host that keeps LOAD low from
// power-up has that clock at the start of its first frame, which pushes it out again.
static void drop_stray_clock(const max7219_check *check, burst *frame) {
    if (frame->bits != full_frame_bits(check) + 1 || check->saw_load_rise || check->saw_load_fall)
        return;
    *frame = (burst){.bits = frame->bits - 1,
                     .first_ps = frame->first_ps,
                     .tie_ps = frame->tie_ps == frame->first_ps ? MAX7219_NEVER : frame->tie_ps};
}

// Clocks that were too fast while LOAD was high are violations only if their bits are latched.
static void settle_doubts(max7219_check *check, uint64_t time_ps, bool ours) {
    for (max7219_rule rule = 0; rule <= MAX7219_RULE_T_DS; rule++) {
        if (ours && check->doubts[rule].count > 0)
            max7219_tally(check, rule, time_ps, check->doubts[rule]);
        check->doubts[rule].count = 0;
    }
}

// A frame for a longer chain has one address, with no-ops perhaps. A frame that is too long and has
// several addresses is a run of frames with no LOAD between them, unless the host has shown that it
// drives a chain of that length.
static bool lacks_loads(max7219_check *check, uint64_t words, unsigned addresses) {
    bool several = false, seen = false;
    for (uint16_t address = MAX7219_DIGIT0; address < 16; address++) {
        if (!(addresses >> address & 1))
            continue;
        if (word_is_undefined((uint16_t)(address << 8)))
            return false;
        several = seen;
        seen = true;
    }
    if (seen && !several && words > check->longest_uniform_words)
        check->longest_uniform_words = words;
    return several && words % check->chain->count == 0 && words > check->longest_uniform_words;
}

static void judge_frame(max7219_check *check, uint64_t time_ps, burst frame) {
    check->frames++;
    // A clock before whole words is a glitch, as when the host is reset. It shows no SPI mode.
    bool is_glitch = frame.bits % WORD_BITS == 1 && frame.tie_ps == frame.first_ps;
    if (frame.tie_ps != MAX7219_NEVER && !is_glitch && !check->options.untimed)
        max7219_tally(check, MAX7219_RULE_SPI_MODE, time_ps,
                      once(frame.tie_ps, MAX7219_NO_CHIP, 0, TIED));
    if (frame.bits % WORD_BITS != 0) {
        max7219_tally(check, MAX7219_RULE_PARTIAL_WORD, time_ps,
                      once(time_ps, MAX7219_NO_CHIP, frame.bits, 0));
        return;
    }
    uint64_t words = frame.bits / WORD_BITS;
    tally length = once(time_ps, MAX7219_NO_CHIP, words, 0);
    if (words > check->chain->count && lacks_loads(check, words, frame.addresses))
        max7219_tally(check, MAX7219_RULE_MISSING_LOAD, time_ps, length);
    if (words != check->chain->count)
        max7219_tally(check, MAX7219_RULE_CHAIN_LENGTH, time_ps, length);
    max7219_sense_frame(check, time_ps, words);
}

static void note_unlatched(max7219_check *check, burst clocks) {
    if (check->unlatched_bits == 0)
        check->unlatched_ps = clocks.first_ps;
    check->unlatched_bits += clocks.bits;
}

void max7219_frames_load(max7219_check *check, uint64_t time_ps, bool saw_start) {
    place_clock_at_load_fall(check);
    burst frame = check->port.burst;
    bool began_while_high = frame_began_while_high(check);
    if (began_while_high) {
        frame = joined(check->while_high, frame);
        saw_start = check->saw_load_rise;
        check->port.rose_in_frame = true;
    } else {
        note_unlatched(check, check->while_high);
    }
    settle_doubts(check, time_ps, began_while_high);

    drop_stray_clock(check, &frame);
    bool cut_short = !saw_start && frame.bits < full_frame_bits(check);
    // A lone first clock is CLK going to its idle level as the host's pins come up.
    bool pins_came_up =
        frame.bits == 1 && check->frames == 0 && check->stray_clocks < MOST_STRAY_CLOCKS;
    check->stray_clocks = (uint8_t)(check->stray_clocks + pins_came_up);
    bool judged = frame.bits > 0 && !cut_short && !pins_came_up;
    if (judged)
        judge_frame(check, time_ps, frame);
    // A frame whose start was not seen may be early too, as when LOAD is low from power-up. It
    // counts as two short frames, so that it proves nothing by itself.
    bool is_short = frame.bits > 0 && !pins_came_up && frame.bits < full_frame_bits(check);
    check->early.short_frames += is_short && cut_short;
    check->frame_bits = frame.bits;
    max7219_early_load(check, time_ps, is_short ? full_frame_bits(check) - frame.bits : 0);
    // With no new bit, every chip has latched the same word as before.
    if (frame.bits > 0)
        max7219_chips_load(check, time_ps);

    check->loaded = check->saw_load_rise = true;
    check->port.burst = check->while_high = NO_CLOCKS;
}

// A capture may end in the middle of a frame, but not of two.
static void judge_open_frame(max7219_check *check, uint64_t end_ps) {
    burst open = check->port.burst;
    uint64_t usual_bits =
        check->frame_bits > full_frame_bits(check) ? check->frame_bits : full_frame_bits(check);
    if (check->frames > 0 && !(check->port.pins & MAX7219_LOAD) && open.bits >= 2 * usual_bits)
        max7219_tally(check, MAX7219_RULE_MISSING_LOAD, end_ps,
                      once(open.first_ps, MAX7219_NO_CHIP, open.bits / WORD_BITS, LOAD_STOPPED));
}

void max7219_frames_finish(max7219_check *check, uint64_t end_ps) {
    judge_open_frame(check, end_ps);
    note_unlatched(check, joined(check->while_high, check->port.burst));
    if (check->frames > 0 || check->unlatched_bits == 0)
        return;
    uint64_t why = LOAD_NEVER_ROSE;
    if (check->saw_load_rise)
        why = is_7221(check) && check->port.load_rise_ps > check->unlatched_ps ? CS_WAS_HIGH
                                                                               : LOAD_ROSE_TOO_SOON;
    max7219_tally(check, MAX7219_RULE_NO_LOAD, end_ps,
                  once(check->unlatched_ps, MAX7219_NO_CHIP, check->unlatched_bits, why));
}
