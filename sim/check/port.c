// The serial port: times the edges, and counts the clocks between LOADs.
#include "private.h"

#include <string.h>

typedef struct max7219_check_port port;

// An interval below this is a proven violation. It may truly be longer than it looks, by anything
// less than one sample.
static uint64_t too_short_ps(const max7219_check *check, max7219_rule rule) {
    uint64_t limit_ps = max7219_rule_row(rule)->limit_ps,
             sample_ps = check->options.sample_period_ps;
    bool for_other_part =
        max7219_rule_row(rule)->needs & (is_7221(check) ? NEEDS_7219 : NEEDS_7221);
    if (check->options.untimed || for_other_part || sample_ps > limit_ps)
        return 0;
    return sample_ps == 0 ? limit_ps : limit_ps - sample_ps + 1;
}

bool max7219_check_init(max7219_check *check, max7219_chain *chain,
                        const max7219_check_options *options) {
    if (chain->count > MAX7219_CHECK_MAX_CHIPS)
        return false;
    memset(check, 0, offsetof(max7219_check, chips));
    check->chain = chain;
    if (options)
        check->options = *options;
    check->port = (port){.pins = chain->pins,
                         .rise_ps = LONG_AGO_PS,
                         .fall_ps = LONG_AGO_PS,
                         .din_ps = LONG_AGO_PS,
                         .load_rise_ps = LONG_AGO_PS,
                         .load_fall_ps = LONG_AGO_PS,
                         .burst = NO_CLOCKS};
    check->while_high = NO_CLOCKS;
    for (max7219_rule rule = 0; rule < MAX7219_RULE_COUNT; rule++)
        check->too_short_ps[rule] = too_short_ps(check, rule);
    max7219_chips_init(check);
    return true;
}

// ---- Edges ----

// A clock while LOAD is high matters only if a MAX7219 goes on to latch its bit.
__attribute__((cold)) static void violation(max7219_check *check, max7219_rule rule,
                                            uint64_t time_ps, uint64_t interval_ps, bool certain) {
    tally found = once(time_ps, MAX7219_NO_CHIP, interval_ps, 0);
    if (certain)
        max7219_tally(check, rule, time_ps, found);
    else if (!is_7221(check))
        max7219_tally_merge(&check->doubts[rule], rule, found);
}

static inline void measure(max7219_check *check, max7219_rule rule, uint64_t from_ps,
                           uint64_t to_ps, bool certain) {
    if (to_ps - from_ps < check->too_short_ps[rule])
        violation(check, rule, to_ps, to_ps - from_ps, certain);
}

static inline void take_bit(port *p, unsigned bit) {
    p->shifted = p->shifted << 1 | bit;
    if (++p->burst.bits % WORD_BITS == 8)
        p->burst.addresses |= 1u << (p->shifted & 15);
}

// The first since LOAD moved.
static void first_clk_rises(max7219_check *check, uint64_t time_ps, bool in_frame) {
    port *p = &check->port;
    p->burst.first_ps = time_ps;
    if (in_frame)
        measure(check, MAX7219_RULE_T_CSS, p->load_fall_ps, time_ps, true);
    else
        measure(check, MAX7219_RULE_CLONE_LIMIT, p->load_rise_ps, time_ps, true);
    if (check->while_high.bits == 0)
        measure(check, MAX7219_RULE_T_LDCK, p->load_rise_ps, time_ps, true);
}

__attribute__((always_inline)) static inline void clk_rises(max7219_check *check, uint64_t time_ps,
                                                            unsigned before, unsigned changed) {
    port *p = &check->port;
    bool in_frame = !(before & MAX7219_LOAD);
    if (time_ps - p->rise_ps > check->early.pause_ps)
        max7219_early_pause(check, time_ps - p->rise_ps);
    if (p->burst.bits == 0)
        first_clk_rises(check, time_ps, in_frame);
    measure(check, MAX7219_RULE_T_CP, p->rise_ps, time_ps, in_frame && p->rose_in_frame);
    measure(check, MAX7219_RULE_T_CL, p->fall_ps, time_ps, in_frame);
    measure(check, MAX7219_RULE_T_DS, p->din_ps, time_ps, in_frame);
    if (changed & MAX7219_DIN && p->burst.tie_ps == MAX7219_NEVER)
        p->burst.tie_ps = time_ps;
    p->rise_ps = time_ps;
    p->rose_in_frame = in_frame;
    take_bit(p, before & MAX7219_DIN);
}

static inline void clk_falls(max7219_check *check, uint64_t time_ps, unsigned before) {
    port *p = &check->port;
    measure(check, MAX7219_RULE_T_CH, p->rise_ps, time_ps, p->rose_in_frame);
    p->fall_ps = time_ps;
    p->shifted_late = p->shifted_late << 1 | (before & MAX7219_DIN);
}

static void load_falls(max7219_check *check, uint64_t time_ps) {
    port *p = &check->port;
    measure(check, MAX7219_RULE_T_CSW, p->load_rise_ps, time_ps, true);
    if (p->burst.bits > 0)
        max7219_early_while_high(check, p->burst.bits);
    p->rose_as_load_fell = false;
    check->while_high = p->burst;
    p->burst = NO_CLOCKS;
    p->load_fall_ps = time_ps;
    check->saw_load_fall = true;
}

// A MAX7221 misses this clock (C9). A MAX7219 takes it, and frames.c decides whose bit it is.
__attribute__((cold)) static void load_falls_as_clk_rises(max7219_check *check, uint64_t time_ps,
                                                          unsigned before, unsigned changed) {
    if (is_7221(check)) {
        clk_rises(check, time_ps, before, changed);
        load_falls(check, time_ps);
        measure(check, MAX7219_RULE_T_CSS, time_ps, time_ps, true);
    } else {
        load_falls(check, time_ps);
        clk_rises(check, time_ps, before & ~(unsigned)MAX7219_LOAD, changed);
        check->port.rose_as_load_fell = true;
    }
}

// Takes events up to and including a rise of LOAD. Returns how many, and sets `loaded`.
static inline size_t watch_edges(max7219_check *check, const max7219_event *events, size_t count) {
    port *p = &check->port;
    unsigned before = p->pins;
    size_t taken = 0;
    check->loaded = false;
    while (taken < count) {
        uint64_t time_ps = events[taken].time_ps;
        unsigned pins = events[taken++].pins, changed = pins ^ before;
        bool load_fell = changed & before & MAX7219_LOAD;
        if (changed & pins & MAX7219_CLK) {
            if (load_fell)
                load_falls_as_clk_rises(check, time_ps, before, changed);
            else
                clk_rises(check, time_ps, before, changed);
        } else {
            if (changed & MAX7219_CLK)
                clk_falls(check, time_ps, before);
            if (load_fell)
                load_falls(check, time_ps);
        }
        // Masked, since data would defeat the branch predictor.
        p->din_ps += (time_ps - p->din_ps) & (0 - (uint64_t)(changed & MAX7219_DIN));
        before = pins;
        if (changed & pins & MAX7219_LOAD) {
            p->load_rise_ps = time_ps;
            check->loaded = true;
            break;
        }
    }
    p->pins = (uint8_t)before;
    return taken;
}

size_t max7219_check_play(max7219_check *check, const max7219_event *events, size_t count) {
    size_t taken = watch_edges(check, events, count);
    max7219_chain_play(check->chain, events, taken);
    if (check->loaded)
        max7219_frames_load(check, check->port.load_rise_ps, check->saw_load_fall);
    return taken;
}

void max7219_check_pins(max7219_check *check, uint64_t time_ps, uint8_t pins) {
    max7219_check_play(check, &(max7219_event){time_ps, pins}, 1);
}

void max7219_check_first_levels(max7219_check *check, uint8_t pins) {
    max7219_chain_first_levels(check->chain, pins);
    check->port.pins = pins;
}

// ---- Without pins ----

void max7219_check_shift(max7219_check *check, uint32_t bits, unsigned count) {
    port *p = &check->port;
    max7219_chain_shift(check->chain, bits, count);
    for (unsigned bit = count < 32 ? count : 32; bit-- > 0;)
        take_bit(p, bits >> bit & 1);
    p->shifted_late = p->shifted;
    check->loaded = false;
}

void max7219_check_load(max7219_check *check, uint64_t time_ps) {
    max7219_chain_load(check->chain, time_ps);
    max7219_frames_load(check, time_ps, true);
}

void max7219_check_send(max7219_check *check, uint64_t time_ps, const uint16_t *words,
                        size_t count) {
    for (size_t i = 0; i < count; i++)
        max7219_check_shift(check, words[i], WORD_BITS);
    max7219_check_load(check, time_ps);
}
