// A host that raises LOAD without waiting for its SPI port sends each frame's last bits after LOAD.
// Either of two signs shows it:
//   - A frame is short, and the clocks that come while LOAD is high complete it.
//   - The clock runs on through LOAD and pauses later, and the words make sense only if they end at
//     the pause. A host that lowers LOAD again at once has frames of the right length.
#include "private.h"

#include "sim/host/word.h"

typedef struct max7219_check_early early;

// A later pause is likelier to be an interrupt in the next frame.
enum { MOST_BITS_TO_PAUSE = 31 };

static unsigned words_kept(const max7219_check *check) {
    size_t chips = check->chain->count;
    return chips < MOST_WORDS_OF_A_FRAME ? (unsigned)chips : MOST_WORDS_OF_A_FRAME;
}

static uint16_t word_in(uint64_t bits, unsigned age) {
    return (uint16_t)(bits >> WORD_BITS * age);
}

void max7219_early_while_high(max7219_check *check, uint64_t bits) {
    early *e = &check->early;
    if (e->whole_while_low) // these clocks are another device's
        e->may_be_early = false;
    if (bits != e->lacking_bits)
        return;
    for (unsigned age = 0; age < words_kept(check); age++)
        if (word_is_odd(word_in(check->port.shifted, age))) // another device's, then
            return;
    e->completed_while_high = true;
    max7219_tally_merge(&e->completed, MAX7219_RULE_EARLY_LOAD,
                        once(e->load_ps, MAX7219_NO_CHIP, bits, 0));
}

void max7219_early_pause(max7219_check *check, uint64_t pause_ps) {
    early *e = &check->early;
    uint64_t bits = check->while_high.bits + check->port.burst.bits;
    if (bits > MOST_BITS_TO_PAUSE)
        return;
    e->pause_ps = pause_ps;
    e->bits_to_pause = bits;
    e->shifted_at_pause = check->port.shifted;
    if (e->bits_to_pause == 0)
        e->gap_at_load_ps = pause_ps;
}

// Whole words before the pause may be another chain's, on the same bus.
static void weigh_last_load(max7219_check *check) {
    early *e = &check->early;
    bool paused_later =
        e->bits_to_pause % WORD_BITS != 0 && e->pause_ps / 3 > e->gap_at_load_ps / 2;
    if (!e->may_be_early || e->completed_while_high || !paused_later)
        return;
    max7219_tally_merge(&e->suspects, MAX7219_RULE_EARLY_LOAD,
                        once(e->load_ps, MAX7219_NO_CHIP, e->bits_to_pause, 0));
    for (unsigned age = words_kept(check); age-- > 0 && e->at_pause.words < MOST_WORDS_JUDGED;) {
        uint16_t sent = word_in(e->latched, age), meant = word_in(e->shifted_at_pause, age);
        if (sent == 0 && meant == 0)
            continue;
        max7219_score_word(&e->as_latched, e->load_ps, sent, sent, false);
        max7219_score_word(&e->at_pause, e->load_ps, sent, meant, true);
    }
}

void max7219_early_load(max7219_check *check, uint64_t time_ps, uint64_t lacking_bits) {
    early *e = &check->early;
    weigh_last_load(check);
    e->load_ps = time_ps;
    e->latched = check->port.shifted;
    e->lacking_bits = lacking_bits;
    e->short_frames += lacking_bits > 0;
    e->may_be_early = check->frame_bits > 0;
    e->whole_while_low = check->port.burst.bits == full_frame_bits(check);
    e->completed_while_high = false;
    e->pause_ps = e->bits_to_pause = 0;
}

void max7219_early_finish(max7219_check *check, uint64_t end_ps) {
    early *e = &check->early;
    const struct max7219_check_port *p = &check->port;
    if (p->pins & MAX7219_LOAD && p->burst.bits > 0)
        max7219_early_while_high(check, p->burst.bits);
    if (e->pause_ps > 0 && end_ps > p->rise_ps && end_ps - p->rise_ps > e->pause_ps)
        max7219_early_pause(check, end_ps - p->rise_ps);
    weigh_last_load(check);

    // Another device's clocks complete a short frame now and then, by chance.
    bool mostly_completed = 2 * e->completed.count > e->short_frames;
    bool mostly_paused = 2 * (e->completed.count + e->suspects.count) > check->frames &&
                         max7219_score_beats(check, &e->at_pause, &e->as_latched, true);
    tally found = e->completed;
    if (mostly_paused)
        max7219_tally_merge(&found, MAX7219_RULE_EARLY_LOAD, e->suspects);
    if (mostly_completed || mostly_paused)
        max7219_tally(check, MAX7219_RULE_EARLY_LOAD, end_ps, found);
}
