// Besides what each test asserts, the bench compares every answer and DOUT with the model.
#include "tb/testing/test.h"
#include "tb/tests/chain/bench.h"

static void register_variants(const char *name, CMUnitTestFunction run) {
    static variant variants[] = {{7219, false}, {7221, false}, {7219, true}, {7221, true}};
    static const char *const SUFFIXES[] = {".7219", ".7221", ".7219.sampled", ".7221.sampled"};
    for (size_t i = 0; i < 4; i++)
        test_register(name, SUFFIXES[i], run, &variants[i]);
}

// Runs for both parts and both ports, with a host at the datasheet's limits.
#define CHAIN_TEST(name, chips)                                      \
    static void name(bench *b);                                      \
    static void name##_run(void **state) {                           \
        bench b;                                                     \
        bench_init(&b, chips, *(variant *)*state, HOST_AT_LIMIT);    \
        name(&b);                                                    \
    }                                                                \
    __attribute__((constructor)) static void name##_register(void) { \
        register_variants(#name, name##_run);                        \
    }                                                                \
    static void name(bench *b)

static void send_to_all(bench *b, unsigned word) {
    uint16_t words[MAX_CHIPS];
    for (size_t i = 0; i < b->chips; i++)
        words[i] = (uint16_t)word;
    host_frame(&b->host, words, b->chips);
}

static void wake(bench *b) {
    send_to_all(b, 0x0B07);
    send_to_all(b, 0x0C01);
}

static void assert_dark(chain_outputs answer) {
    assert_int_equal(answer.lit, 0);
    assert_int_equal(answer.scanned, 0);
    assert_int_equal(answer.on_32nds, 0);
}

CHAIN_TEST(a_chain_is_dark_until_it_is_woken, 4) {
    send_to_all(b, 0x01A5);
    assert_dark(bench_read(b, 2, 0));
    send_to_all(b, 0x0C01);
    assert_int_equal(bench_read(b, 2, 0).lit, 0xA5);
}

CHAIN_TEST(the_last_word_of_a_frame_goes_to_chip_0, 4) {
    wake(b);
    host_frame(&b->host, (const uint16_t[]){0x0833, 0x0822, 0x0811, 0x08FF}, 4);
    assert_int_equal(bench_read(b, 0, 7).lit, 0xFF);
    assert_int_equal(bench_read(b, 1, 7).lit, 0x11);
    assert_int_equal(bench_read(b, 3, 7).lit, 0x33);
}

CHAIN_TEST(each_chip_has_its_own_control_registers, 4) {
    wake(b);
    send_to_all(b, 0x0385);
    host_frame(&b->host, (const uint16_t[]){0x0F01, 0x0C00, 0x0B01, 0x0904}, 4);
    assert_int_equal(bench_read(b, 0, 2).lit, 0xDB);
    assert_int_equal(bench_read(b, 1, 2).lit, 0x00);
    assert_int_equal(bench_read(b, 1, 2).scanned, 2);
    assert_dark(bench_read(b, 2, 2));
    assert_int_equal(bench_read(b, 3, 2).lit, 0xFF);
}

CHAIN_TEST(display_test_overrides_shutdown_at_the_highest_duty, 1) {
    send_to_all(b, 0x0F01);
    chain_outputs answer = bench_read(b, 0, 7);
    assert_int_equal(answer.lit, 0xFF);
    assert_int_equal(answer.scanned, 8);
    assert_int_equal(answer.on_32nds, b->inputs.max7221 ? 30 : 31);
}

CHAIN_TEST(on_32nds_is_the_duty_table, 1) {
    wake(b);
    for (unsigned n = 0; n < 16; n++) {
        send_to_all(b, 0x0A00 | n);
        unsigned sixteenths = n == 15 ? 15 : n + 1;
        assert_int_equal(bench_read(b, 0, 0).on_32nds,
                         b->inputs.max7221 ? 2 * sixteenths : 2 * n + 1);
    }
}

CHAIN_TEST(every_byte_is_shown_as_the_model_shows_it_decoded_and_not, 1) {
    wake(b);
    send_to_all(b, 0x0902);
    for (unsigned byte = 0; byte < 256; byte++) {
        send_to_all(b, 0x0100 | byte);
        send_to_all(b, 0x0200 | byte);
        assert_int_equal(bench_read(b, 0, 0).lit, byte);
        assert_int_equal(bench_read(b, 0, 1).lit & 0x80, byte & 0x80);
    }
}

CHAIN_TEST(a_chip_past_the_end_is_dark, 19) {
    send_to_all(b, 0x0F01);
    assert_int_equal(bench_read(b, 18, 0).lit, 0xFF);
    assert_dark(bench_read(b, 19, 0));
    assert_dark(bench_read(b, 31, 0));
}

CHAIN_TEST(a_short_frame_pushes_older_words_down_the_chain, 4) {
    wake(b);
    host_frame(&b->host, (const uint16_t[]){0x0111}, 1);
    host_frame(&b->host, (const uint16_t[]){0x0122}, 1);
    assert_int_equal(bench_read(b, 0, 0).lit, 0x22);
    assert_int_equal(bench_read(b, 1, 0).lit, 0x11);
}

CHAIN_TEST(rst_shuts_every_chip_down_and_keeps_its_digits, 4) {
    wake(b);
    send_to_all(b, 0x01A5);
    bench_settle(b);
    bench_reset(b, 1);
    assert_dark(bench_read(b, 3, 0));
    send_to_all(b, 0x0C01);
    assert_int_equal(bench_read(b, 3, 0).lit, 0xA5);
    assert_int_equal(bench_read(b, 3, 0).scanned, 1);
}

CHAIN_TEST(updated_pulses_once_for_each_load_and_each_reset, 4) {
    wake(b);
    host_load(&b->host);
    bench_settle(b);
    assert_int_equal(b->updates, 3);
    bench_reset(b, 1);
    bench_settle(b);
    assert_int_equal(b->updates, 4);
}

static void random_step(bench *b) {
    rng *r = &b->rng;
    uint16_t words[MAX_CHIPS + 2];
    for (size_t i = 0; i < b->chips + 2; i++)
        words[i] = (uint16_t)rng_next(r);
    unsigned count = 1 + rng_below(r, 40);

    switch (rng_below(r, 16)) {
    case 0: // too short or too long
        host_frame(&b->host, words, rng_below(r, (uint32_t)b->chips + 3));
        break;
    case 1: // not whole words
        host_select(&b->host);
        host_bits(&b->host, rng_next(r), count);
        host_load(&b->host);
        break;
    case 2: // another device's
        host_bits(&b->host, rng_next(r), count);
        break;
    case 3: // `rst` as a frame lands
        host_frame(&b->host, words, b->chips);
        host_wait(&b->host, count * 2 * PS_PER_NS);
        bench_reset(b, 1 + rng_below(r, 2));
        wake(b);
        break;
    case 4:
        send_to_all(b, 0x0F00);
        break;
    default:
        host_frame(&b->host, words, b->chips);
    }
}

static void random_traffic(bench *b, unsigned steps) {
    // 42, 48 and 100 MHz. For the sampled port 100 MHz, and two rates whose phase drifts.
    static const uint64_t PERIODS_PS[2][3] = {{23809, 20833, 10000}, {10000, 9973, 8191}};
    variant v = {b->inputs.max7221 ? 7221 : 7219, b->inputs.sampled};
    for (size_t i = 0; i < 6; i++) {
        host_timing timing = HOST_AT_LIMIT;
        timing.clk_idles_high = i % 2;
        bench_init(b, b->chips, v, timing);
        b->rng.state += i;
        b->clk_period_ps = PERIODS_PS[v.sampled][i / 2];
        wake(b);
        for (unsigned step = 0; step < steps; step++)
            random_step(b);
        bench_settle(b);
        assert_true(b->lit_answers > steps);
    }
}

CHAIN_TEST(one_chip_follows_the_model_through_random_traffic, 1) {
    random_traffic(b, 200);
}

CHAIN_TEST(four_chips_follow_the_model_through_random_traffic, 4) {
    random_traffic(b, 100);
}

CHAIN_TEST(nineteen_chips_follow_the_model_through_random_traffic, 19) {
    random_traffic(b, 12);
}
