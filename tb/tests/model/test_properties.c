// The model's short cuts (the ring, the batches, the jumps) against the long way round.
#include "fixture.h"
#include "sim/base/rng.h"

enum { MOST_CHIPS = 67, EVENTS = 20000 };
static const size_t CHAIN_LENGTHS[] = {1, 2, 3, 8, MOST_CHIPS};
enum { LENGTHS = sizeof CHAIN_LENGTHS / sizeof *CHAIN_LENGTHS };

typedef struct {
    max7219_chain chain;
    max7219_chip chips[MOST_CHIPS];
} rig;

static void rig_init(rig *r, size_t count, max7219_part part) {
    max7219_chain_init(&r->chain, r->chips, count, part, TICK);
}

static void assert_chips_equal(max7219_chip *a, max7219_chip *b, uint64_t time_ps) {
    assert_registers_equal(a->registers, b->registers);
    max7219_outputs from_a = max7219_chip_outputs(a, time_ps);
    max7219_outputs from_b = max7219_chip_outputs(b, time_ps);
    assert_memory_equal(&from_a, &from_b, sizeof from_a);
}

static void assert_rigs_equal(rig *a, rig *b, uint64_t time_ps) {
    assert_int_equal(a->chain.loads, b->chain.loads);
    for (size_t i = 0; i < a->chain.count; i++) {
        assert_int_equal(max7219_chain_word(&a->chain, i), max7219_chain_word(&b->chain, i));
        assert_int_equal(max7219_chain_dout(&a->chain, i), max7219_chain_dout(&b->chain, i));
        assert_chips_equal(&a->chips[i], &b->chips[i], time_ps);
    }
}

// Any pins may change together. In some stretches CLK moves on every event.
static const max7219_event *random_events(rng *r) {
    static max7219_event events[EVENTS];
    max7219_event event = {0, LOAD};
    for (size_t i = 0; i < EVENTS; i++) {
        bool clk_moves = i / 500 % 2 || rng_below(r, 2);
        event.time_ps += rng_below(r, TICK);
        event.pins ^= (uint8_t)(rng_below(r, 2) * DIN | clk_moves * CLK);
        if (rng_below(r, event.pins & LOAD ? 10 : 100) == 0)
            event.pins ^= LOAD;
        events[i] = event;
    }
    return events;
}

static void compare_with_wired_chips(rng *r, size_t count, max7219_part part) {
    rig ring, wired[MOST_CHIPS];
    rig_init(&ring, count, part);
    for (size_t i = 0; i < count; i++)
        rig_init(&wired[i], 1, part);
    const max7219_event *events = random_events(r);
    for (const max7219_event *e = events; e < events + EVENTS; e++) {
        max7219_chain_pins(&ring.chain, e->time_ps, e->pins);
        uint8_t pins = e->pins;
        for (size_t i = 0; i < count; i++) {
            max7219_chain_pins(&wired[i].chain, e->time_ps, pins);
            bool dout = max7219_chain_dout(&wired[i].chain, 0);
            pins = (uint8_t)((pins & ~DIN) | dout * DIN);
            assert_int_equal(max7219_chain_dout(&ring.chain, i), dout);
            assert_int_equal(max7219_chain_word(&ring.chain, i),
                             max7219_chain_word(&wired[i].chain, 0));
            assert_chips_equal(&ring.chips[i], &wired[i].chips[0], e->time_ps);
        }
    }
    assert_true(ring.chain.loads > 50);
}

TEST(a_chain_acts_as_single_chips_wired_dout_to_din) {
    rng r = {test_seed()};
    FOR_BOTH_PARTS(part) {
        for (size_t i = 0; i < LENGTHS; i++)
            compare_with_wired_chips(&r, CHAIN_LENGTHS[i], part);
    }
}

TEST(a_single_port_acts_as_sixteen_flip_flops_and_one_for_dout) {
    rng r = {test_seed()};
    FOR_BOTH_PARTS(part) {
        rig one;
        rig_init(&one, 1, part);
        unsigned before = LOAD, word = 0, dout = 0;
        const max7219_event *events = random_events(&r);
        for (const max7219_event *e = events; e < events + EVENTS; e++) {
            bool selected = part == MAX7219_PART_7219 || !(before & LOAD);
            if (e->pins & ~before & CLK && selected)
                word = (word << 1 | (before & DIN)) & 0xFFFF;
            if (before & ~e->pins & CLK)
                dout = word >> 15;
            before = e->pins;
            max7219_chain_pins(&one.chain, e->time_ps, e->pins);
            assert_int_equal(max7219_chain_word(&one.chain, 0), word);
            assert_int_equal(max7219_chain_dout(&one.chain, 0), dout);
        }
    }
}

static void compare_play_with_pins(rng *r, size_t count, max7219_part part) {
    rig played, stepped;
    rig_init(&played, count, part);
    rig_init(&stepped, count, part);
    const max7219_event *events = random_events(r);
    for (size_t at = 0; at < EVENTS;) {
        size_t offered = 1 + rng_below(r, EVENTS - at < 300 ? (uint32_t)(EVENTS - at) : 300);
        size_t taken = max7219_chain_play(&played.chain, events + at, offered), expected = 0;
        for (uint64_t loads = stepped.chain.loads;
             expected < offered && stepped.chain.loads == loads; expected++, at++)
            max7219_chain_pins(&stepped.chain, events[at].time_ps, events[at].pins);
        assert_int_equal(taken, expected);
        assert_rigs_equal(&played, &stepped, events[at - 1].time_ps);
    }
}

TEST(playing_events_equals_setting_pins_and_stops_at_each_load) {
    rng r = {test_seed()};
    FOR_BOTH_PARTS(part) {
        for (size_t i = 0; i < LENGTHS; i++)
            compare_play_with_pins(&r, CHAIN_LENGTHS[i], part);
    }
}

static void wiggle_bits(max7219_chain *chain, uint64_t time_ps, uint32_t bits, unsigned count) {
    while (count-- > 0) {
        max7219_chain_pins(chain, time_ps, bits >> count & 1 ? DIN : 0);
        max7219_chain_pins(chain, time_ps, CLK);
        max7219_chain_pins(chain, time_ps, 0);
    }
}

static void compare_words_with_pins(rng *r, size_t count, max7219_part part) {
    rig by_words, by_pins;
    rig_init(&by_words, count, part);
    rig_init(&by_pins, count, part);
    for (uint64_t time_ps = 0; time_ps < 200 * SLOT; time_ps += rng_below(r, SLOT)) {
        uint32_t bits = (uint32_t)rng_next(r), bit_count = rng_below(r, 33);
        max7219_chain_shift(&by_words.chain, bits, bit_count);
        wiggle_bits(&by_pins.chain, time_ps, bits, bit_count);
        assert_rigs_equal(&by_words, &by_pins, time_ps);

        uint16_t words[MOST_CHIPS + 2];
        size_t word_count = rng_below(r, (uint32_t)count + 3);
        for (size_t i = 0; i < word_count; i++) {
            words[i] = (uint16_t)rng_next(r);
            wiggle_bits(&by_pins.chain, time_ps, words[i], 16);
        }
        max7219_chain_send(&by_words.chain, time_ps, words, word_count);
        max7219_chain_pins(&by_pins.chain, time_ps, 0);
        max7219_chain_pins(&by_pins.chain, time_ps, LOAD);
        assert_rigs_equal(&by_words, &by_pins, time_ps);
    }
}

TEST(bits_and_words_do_what_their_pins_would) {
    rng r = {test_seed()};
    FOR_BOTH_PARTS(part) {
        for (size_t i = 0; i < LENGTHS; i++)
            compare_words_with_pins(&r, CHAIN_LENGTHS[i], part);
    }
}

TEST(jumping_through_time_equals_following_every_tick) {
    rng r = {test_seed()};
    FOR_BOTH_PARTS(part) {
        max7219_chip jumper = running_chip(part, 7, 15), walker = jumper;
        uint64_t time_ps = 0;
        for (int step = 0; step < 10000; step++) {
            uint64_t until_ps = time_ps + rng_next(&r) % (TICK << rng_below(&r, 11));
            for (; time_ps < until_ps; time_ps += TICK)
                max7219_chip_outputs(&walker, time_ps);
            time_ps = until_ps;
            uint16_t word = (uint16_t)rng_next(&r);
            max7219_chip_write(&jumper, time_ps, word);
            max7219_chip_write(&walker, time_ps, word);
            if (rng_below(&r, 200) == 0) {
                max7219_chip_reset(&jumper, time_ps);
                max7219_chip_reset(&walker, time_ps);
            }
            // Looking makes a chip catch up, so look at a copy.
            max7219_chip copy = jumper;
            assert_chips_equal(&copy, &walker, time_ps);
            assert_int_equal(max7219_chip_next_change(&copy, time_ps),
                             max7219_chip_next_change(&walker, time_ps));
        }
    }
}

TEST(the_outputs_change_when_next_change_says_and_no_sooner) {
    rng r = {test_seed()};
    FOR_BOTH_PARTS(part) {
        max7219_chip chip = running_chip(part, 7, 0);
        uint64_t time_ps = 0;
        for (int step = 0; step < 10000; step++) {
            time_ps += rng_below(&r, SLOT);
            max7219_chip_write(&chip, time_ps, (uint16_t)rng_next(&r));
            uint64_t change_ps = max7219_chip_next_change(&chip, time_ps);
            bool halted = chip.registers.shutdown && !chip.registers.display_test;
            assert_int_equal(change_ps == MAX7219_NEVER, halted);
            if (halted)
                continue;
            int digit = digit_on(&chip, time_ps);
            for (; time_ps < change_ps; time_ps += TICK)
                assert_int_equal(digit_on(&chip, time_ps), digit);
            assert_int_equal(digit_on(&chip, change_ps - 1), digit);
            assert_int_not_equal(digit_on(&chip, time_ps = change_ps), digit);
        }
    }
}
