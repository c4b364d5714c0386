// A host with the wrong SPI mode or bit order sends well-formed frames of nonsense. So the words
// are also read as each such host would have meant them, to see which reading makes most sense.
#include "private.h"

#include "sim/host/word.h"

enum { FEWEST_ODD_WORDS = 3 };

_Static_assert(sizeof((max7219_check *)0)->readings == READINGS * sizeof(score), "one a reading");

static uint16_t bytes_swapped(unsigned word) {
    return (uint16_t)(word << 8 | word >> 8);
}

static uint16_t bytes_mirrored(unsigned word) {
    word = (word & 0xF0F0) >> 4 | (word & 0x0F0F) << 4;
    word = (word & 0xCCCC) >> 2 | (word & 0x3333) << 2;
    return (uint16_t)((word & 0xAAAA) >> 1 | (word & 0x5555) << 1);
}

void max7219_score_word(score *s, uint64_t time_ps, uint16_t sent, uint16_t meant, bool guessed) {
    bool odd = word_is_odd(meant);
    // What was sent wakes the chip whatever its other bits. A guess must do better than that.
    bool first_to_wake = !s->wakes && word_wakes(meant) && !(guessed && odd);
    s->words++;
    s->odd += odd;
    s->wakes |= first_to_wake;
    if (meant == sent)
        return;
    if (s->changed++ == 0)
        s->first_ps = time_ps;
    // The example for the message: 0C01 is the word that everyone knows.
    if (s->changed == 1 || first_to_wake) {
        s->sent = sent;
        s->meant = meant;
    }
}

bool max7219_score_beats(const max7219_check *check, const score *guess, const score *sent,
                         bool seen_on_pins) {
    // Nonsense wakes a chip by chance too, but does not keep to the defined addresses.
    bool works = sent->wakes && check->tallies[MAX7219_RULE_UNDEFINED_REGISTER].count == 0;
    if (4 * guess->odd > sent->odd || (works && !guess->wakes))
        return false;
    // Words that are shifted by a bit or two often look sane.
    if (guess->wakes && !sent->wakes)
        return sent->odd > 0 || seen_on_pins;
    return sent->odd >= FEWEST_ODD_WORDS && 8 * sent->odd >= sent->words;
}

static void judge_word(max7219_check *check, uint64_t time_ps, uint16_t sent, uint16_t late) {
    const uint16_t meant[READINGS] = {[AS_SENT] = sent,
                                      [ONE_BIT_LATER] = late,
                                      [LSB_FIRST] = bytes_mirrored(sent),
                                      [BYTES_SWAPPED] = bytes_swapped(sent),
                                      [WORD_REVERSED] = bytes_swapped(bytes_mirrored(sent))};
    for (reading way = 0; way < READINGS; way++)
        max7219_score_word(&check->readings[way], time_ps, sent, meant[way], way != AS_SENT);
}

// The port keeps only a frame's last words. If those are no-ops, the chain holds the one that
// counts.
static void judge_far_word(max7219_check *check, uint64_t time_ps, uint64_t words) {
    if (check->readings[ONE_BIT_LATER].changed > 0) // its late reading is lost, and would differ
        return;
    for (size_t chip = MOST_WORDS_OF_A_FRAME; chip < words && chip < check->chain->count; chip++) {
        uint16_t sent = max7219_chain_word(check->chain, chip);
        if (sent != 0) {
            judge_word(check, time_ps, sent, sent);
            return;
        }
    }
}

void max7219_sense_frame(max7219_check *check, uint64_t time_ps, uint64_t words) {
    if (check->readings[AS_SENT].words >= MOST_WORDS_JUDGED)
        return;
    const struct max7219_check_port *p = &check->port;
    if (p->shifted == 0)
        judge_far_word(check, time_ps, words);
    uint64_t late = p->shifted_late;
    if (p->pins & MAX7219_CLK) // the last bit's fall is still to come
        late = late << 1 | (p->pins & MAX7219_DIN);
    if (check->options.untimed)
        late = p->shifted;
    for (uint64_t age = words < MOST_WORDS_OF_A_FRAME ? words : MOST_WORDS_OF_A_FRAME; age-- > 0;) {
        uint16_t sent = (uint16_t)(p->shifted >> WORD_BITS * age);
        if (sent != 0)
            judge_word(check, time_ps, sent, (uint16_t)(late >> WORD_BITS * age));
    }
}

reading max7219_sense_best(const max7219_check *check) {
    // Words that are cut in the wrong place can look like any of these faults.
    if (max7219_garbles(check, MAX7219_RULE_EARLY_LOAD) ||
        max7219_garbles(check, MAX7219_RULE_PARTIAL_WORD))
        return AS_SENT;
    reading best = AS_SENT;
    for (reading way = ONE_BIT_LATER; way < READINGS; way++) {
        bool leads = best == AS_SENT || check->readings[way].odd < check->readings[best].odd;
        if (leads && max7219_score_beats(check, &check->readings[way], &check->readings[AS_SENT],
                                         way == ONE_BIT_LATER))
            best = way;
    }
    return best;
}

void max7219_sense_finish(max7219_check *check, uint64_t end_ps) {
    reading best = max7219_sense_best(check);
    max7219_rule rule = best == ONE_BIT_LATER ? MAX7219_RULE_SPI_MODE : MAX7219_RULE_BIT_ORDER;
    if (best == AS_SENT || check->tallies[rule].count > 0)
        return;
    const score *s = &check->readings[best];
    max7219_tally(check, rule, end_ps,
                  (tally){.count = s->changed, .time_ps = s->first_ps, .chip = MAX7219_NO_CHIP});
}
