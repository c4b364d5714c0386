// The rules about what the chips are left showing. Each LOAD costs one step a chip, and no search.
#include "private.h"

#include "sim/base/time.h"
#include "sim/host/word.h"

typedef struct max7219_check_chip history;
typedef struct max7219_check_state state;

// States that drivers pass through as they set up, and that are a fault only if they last. Each
// chip has a value for each state, which is 0 while it takes no part.
enum { GARBAGE_DIGITS, DECODED_ROWS, SCAN_LENGTH, BRIGHTNESS, STATES };

static const struct {
    max7219_rule rule;
    bool compares_chips; // the fault is values that differ; otherwise it is any value but 0
    uint64_t brief_ps;
} STATE_RULES[STATES] = {
    [GARBAGE_DIGITS] = {MAX7219_RULE_UNWRITTEN_DIGIT, false, 5 * PS_PER_MS},
    [DECODED_ROWS] = {MAX7219_RULE_DECODE_ON_MATRIX, false, 100 * PS_PER_MS},
    [SCAN_LENGTH] = {MAX7219_RULE_SCAN_LIMIT_MISMATCH, true, 100 * PS_PER_MS},
    [BRIGHTNESS] = {MAX7219_RULE_INTENSITY_MISMATCH, true, 100 * PS_PER_MS},
};

_Static_assert(sizeof((max7219_check *)0)->states == STATES * sizeof(state), "one for each");
_Static_assert(sizeof((history *)0)->values == STATES, "one for each");

enum { CODE_B_BLANK = 0x0F, CODE_B_BITS = 0x8F };

static unsigned digits_up_to(unsigned count) {
    return (1u << count) - 1;
}

static unsigned scan_length(const max7219_registers *registers) {
    return (registers->scan_limit & 7u) + 1;
}

// Drivers clear all eight digits with either of these, whatever the decode mode.
static bool is_filler(unsigned data) {
    return data == 0 || data == CODE_B_BLANK;
}

// Of the digits that were given something to show, those that have not been scanned since.
static unsigned unseen_digits(const history *h, const max7219_registers *registers) {
    return h->unseen | (h->unseen_unless_decoded & ~(unsigned)registers->decode_mode);
}

// ---- After each word ----

static void set_value(max7219_check *check, history *h, unsigned which, unsigned value) {
    state *s = &check->states[which];
    unsigned old = h->values[which];
    if (value == old)
        return;
    if (old != 0 && --s->chips_with[old] == 0)
        s->values--;
    if (value != 0 && s->chips_with[value]++ == 0)
        s->values++;
    h->values[which] = (uint8_t)value;
}

static void follow_garbage(max7219_check *check, history *h, const max7219_registers *registers) {
    unsigned written = h->known | h->absent | registers->written;
    set_value(check, h, GARBAGE_DIGITS, digits_up_to(h->values[SCAN_LENGTH]) & ~written);
}

// M2: a MAX7221 is as bright at 14 as at 15.
static unsigned brightness(const max7219_check *check, const max7219_registers *registers) {
    unsigned intensity = registers->intensity & 15u;
    return is_7221(check) && intensity == 14 ? 16 : intensity + 1;
}

static void follow_controls(max7219_check *check, history *h, const max7219_registers *registers,
                            uint64_t time_ps) {
    if (registers->display_test && !h->testing)
        h->test_ps = time_ps;
    h->testing = registers->display_test;
    if (!h->woken)
        h->woken_ps = time_ps;
    h->woken |= !registers->shutdown;

    unsigned length = registers->shutdown || h->testing ? 0 : scan_length(registers);
    unsigned scanned = digits_up_to(length);
    set_value(check, h, SCAN_LENGTH, length);
    set_value(check, h, BRIGHTNESS, length ? brightness(check, registers) : 0);
    set_value(check, h, DECODED_ROWS, h->matrix ? registers->decode_mode & scanned : 0);
    h->unseen &= (uint8_t)~scanned;
    h->unseen_unless_decoded &= (uint8_t)~scanned;
}

static void follow_digit(history *h, unsigned digit, unsigned data, uint64_t time_ps) {
    if (digit < h->values[SCAN_LENGTH] || is_filler(data))
        return;
    uint8_t bit = (uint8_t)(1u << digit);
    if (!((h->unseen | h->unseen_unless_decoded) & bit))
        h->unseen_ps[digit] = time_ps;
    if ((data & CODE_B_BITS) == CODE_B_BLANK)
        h->unseen_unless_decoded |= bit;
    else
        h->unseen |= bit;
}

static void follow_word(max7219_check *check, size_t chip, uint64_t time_ps) {
    uint16_t word = max7219_chain_word(check->chain, chip);
    // Before the first whole frame, a word is a stray clock or the tail of one that was cut.
    if (word_is_odd(word) && check->frames > 0) {
        max7219_rule rule =
            word_is_undefined(word) ? MAX7219_RULE_UNDEFINED_REGISTER : MAX7219_RULE_IGNORED_BITS;
        max7219_tally(check, rule, time_ps, once(time_ps, (int)chip, 0, word));
    }
    if (!word_writes(word))
        return;
    if (!check->any_write) {
        check->any_write = true;
        check->first_write_ps = time_ps;
    }

    history *h = &check->chips[chip];
    const max7219_registers *registers = &check->chain->chips[chip].registers;
    unsigned address = word_address(word);
    h->test_is_known |= address == MAX7219_DISPLAY_TEST;
    if (address < MAX7219_DECODE_MODE)
        follow_digit(h, address - MAX7219_DIGIT0, word & 0xFFu, time_ps);
    else
        follow_controls(check, h, registers, time_ps);
    follow_garbage(check, h, registers);
}

// ---- States that are a fault only if they last ----

// Of equally common values, the highest.
static unsigned commonest_value(const state *s) {
    unsigned usual = 0;
    for (unsigned value = 1, seen = 0; seen < s->values; value++) {
        seen += s->chips_with[value] > 0;
        if (s->chips_with[value] >= s->chips_with[usual])
            usual = value;
    }
    return usual;
}

// The first chip at fault. `measured` is its value, and `detail` the value that is usual.
static tally describe_state(const max7219_check *check, unsigned which, uint64_t time_ps) {
    unsigned usual = STATE_RULES[which].compares_chips ? commonest_value(&check->states[which]) : 0;
    const history *h = check->chips;
    while (h->values[which] == 0 || h->values[which] == usual)
        h++;
    return once(time_ps, (int)(h - check->chips), h->values[which], usual);
}

static void follow_state(max7219_check *check, unsigned which, uint64_t time_ps) {
    state *s = &check->states[which];
    bool on = s->values > (STATE_RULES[which].compares_chips ? 1 : 0);
    if (!on && !s->on)
        return;
    uint64_t since_ps = s->on ? s->start.time_ps : time_ps;
    bool has_lasted = time_ps - since_ps >= STATE_RULES[which].brief_ps;
    // Keep updating the details until the fault has lasted, since its first form may be a passing
    // one.
    if (on && !has_lasted)
        s->start = describe_state(check, which, since_ps);
    if (!on && has_lasted)
        max7219_tally(check, STATE_RULES[which].rule, time_ps, s->start);
    s->on = on;
}

void max7219_chips_load(max7219_check *check, uint64_t time_ps) {
    for (size_t chip = 0; chip < check->chain->count; chip++)
        follow_word(check, chip, time_ps);
    for (unsigned which = 0; which < STATES; which++)
        follow_state(check, which, time_ps);
}

void max7219_chips_init(max7219_check *check) {
    const bool *matrices = check->options.matrices;
    for (size_t chip = 0; chip < check->chain->count; chip++) {
        const max7219_registers *registers = &check->chain->chips[chip].registers;
        // A chip that starts awake was set up before the traffic began.
        check->chips[chip] = (history){.known = registers->shutdown ? 0x00 : 0xFF,
                                       .test_is_known = !registers->shutdown,
                                       .matrix = matrices && matrices[chip]};
        follow_controls(check, &check->chips[chip], registers, 0);
    }
    for (unsigned which = 0; which < STATES; which++)
        follow_state(check, which, 0);
}

void max7219_check_absent_digits(max7219_check *check, size_t chip, uint8_t digits) {
    if (chip < check->chain->count)
        check->chips[chip].absent = digits;
}

// ---- At the end ----

static uint64_t first_write_to(const history *h, unsigned digits) {
    uint64_t first_ps = MAX7219_NEVER;
    for (unsigned digit = 0; digit < DIGITS; digit++)
        if (digits >> digit & 1 && h->unseen_ps[digit] < first_ps)
            first_ps = h->unseen_ps[digit];
    return first_ps;
}

static void finish_chip(max7219_check *check, size_t chip, bool all_asleep, uint64_t end_ps) {
    const history *h = &check->chips[chip];
    const max7219_registers *registers = &check->chain->chips[chip].registers;
    unsigned unseen = unseen_digits(h, registers);

    // A spare chip that is left asleep with nothing to show is no fault.
    if (h->testing) {
        max7219_tally(check, MAX7219_RULE_TEST_LEFT_ON, end_ps, once(h->test_ps, (int)chip, 0, 0));
    } else if (!h->woken && (unseen || (all_asleep && check->any_write))) {
        uint64_t time_ps = unseen ? first_write_to(h, unseen) : check->first_write_ps;
        max7219_tally(check, MAX7219_RULE_NEVER_WOKEN, end_ps, once(time_ps, (int)chip, 0, 0));
    }

    if (h->woken && !h->test_is_known)
        max7219_tally(check, MAX7219_RULE_TEST_NEVER_CLEARED, end_ps,
                      once(h->woken_ps, (int)chip, 0, 0));

    unsigned beyond = unseen & ~digits_up_to(scan_length(registers));
    if (beyond) {
        unsigned needed = DIGITS;
        while (!(beyond >> (needed - 1)))
            needed--;
        max7219_tally(check, MAX7219_RULE_BEYOND_SCAN_LIMIT, end_ps,
                      once(first_write_to(h, beyond), (int)chip, needed, beyond));
    }
}

void max7219_chips_finish(max7219_check *check, uint64_t end_ps) {
    // A state that holds at the end lasts for ever.
    for (unsigned which = 0; which < STATES; which++)
        if (check->states[which].on)
            max7219_tally(check, STATE_RULES[which].rule, end_ps, check->states[which].start);

    bool all_asleep = true;
    for (size_t chip = 0; chip < check->chain->count; chip++)
        all_asleep &= !check->chips[chip].woken && !check->chips[chip].testing;
    for (size_t chip = 0; chip < check->chain->count; chip++)
        finish_chip(check, chip, all_asleep, end_ps);
}
