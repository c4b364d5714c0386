#include "tb/tests/rtl/bench.h"
#include "tb/tests/rtl/figures.h"

// From LOAD to the pins, in clocks (docs/rtl.md).
static uint64_t write_clocks(const bench *b) {
    return b->sampled ? 8 : 5;
}

CHIP_TEST(eight_digits_are_scanned_in_order_at_801_hz) {
    wake(b, 15);
    scan s = measure_scan(b);
    assert_memory_equal(s.order, ((uint8_t[]){0, 1, 2, 3, 4, 5, 6, 7}), 8);
    assert_int_equal(10 * PS_PER_S / s.period_ps, b->sampled ? 8004 : 8012);
}

DIRECT_TEST(a_tick_is_the_nearest_whole_number_of_clocks) {
    const struct {
        const char *design;
        uint64_t mhz, tick_clocks;
    } cases[] = {{"tick4", 48, 4}, {"12mhz", 12, 36}, {"42mhz", 42, 129}, {"100mhz", 100, 781}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        rebuild(b, (lockstep_options){.design = design(b, cases[i].design)}, HOST_RELAXED);
        wake(b, 0);
        uint64_t period_ps = 256 * cases[i].tick_clocks * PS_PER_US / cases[i].mhz;
        assert_in_range(measure_scan(b).period_ps, period_ps, period_ps + 1);
    }
}

CHIP_TEST(fewer_digits_are_scanned_more_often) {
    wake(b, 7);
    for (unsigned limit = 0; limit < 8; limit++) {
        send(b, SCAN_LIMIT, limit);
        scan s = measure_scan(b);
        assert_int_equal(s.digits, limit + 1);
        assert_int_equal(s.period_ps, (limit + 1) * b->slot_ps);
    }
}

CHIP_TEST(intensity_sets_the_datasheets_duty) {
    wake(b, 0);
    for (unsigned intensity = 0; intensity < 16; intensity++) {
        send(b, INTENSITY, intensity);
        assert_int_equal(measure_scan(b).on_ps[3], DUTY[b->is_7221][intensity] * b->tick_ps);
    }
}

CHIP_TEST(a_32nd_of_a_slot_is_dark_between_the_brightest_digits) {
    wake(b, 15);
    assert_int_equal(measure_scan(b).min_dark_ps, (b->is_7221 ? 2 : 1) * b->tick_ps);
}

CHIP_TEST(waking_lights_digit_0_on_the_next_tick_and_restarts_no_tick) {
    for (unsigned round = 0; round < 8; round++) {
        send(b, SHUTDOWN, 0);
        wait_ps(b, 3 * b->slot_ps + round * b->tick_ps / 7);
        wake(b, 0);
        uint64_t written_ps = now_ps(b), on_ps = wait_for_digit(b, 0);
        assert_in_range(on_ps - written_ps, 0, b->tick_ps + clocks_ps(b, write_clocks(b)));
        assert_int_equal(on_ps % b->tick_ps, clocks_ps(b, 2));
        wait_for_digit(b, 1 + (int)round % 7);
    }
}

CHIP_TEST(waking_a_running_chip_changes_nothing) {
    wake(b, 0);
    uint64_t before_ps = wait_for_digit(b, 2);
    send(b, SHUTDOWN, 1);
    assert_int_equal(wait_for_digit(b, 3) - before_ps, b->slot_ps);
}

CHIP_TEST(a_digit_outside_a_lowered_scan_limit_finishes_its_slot) {
    wake(b, 15);
    uint64_t on_ps = wait_for_digit(b, 5);
    send(b, SCAN_LIMIT, 1);
    wait_until(b, on_ps + 29 * b->tick_ps);
    assert_int_equal(digit_on(b), 5);
    assert_int_equal(wait_for_digit(b, 0) - on_ps, b->slot_ps);
}

CHIP_TEST(a_shutdown_shorter_than_a_tick_still_leaves_a_gap) {
    rebuild(b, (lockstep_options){0}, HOST_AT_LIMIT);
    wake(b, 15);
    wait_for_digit(b, 4);
    send(b, SHUTDOWN, 0);
    send(b, SHUTDOWN, 1);
    wait_ps(b, clocks_ps(b, write_clocks(b)));
    assert_int_equal(digit_on(b), DARK);
    uint64_t dark_ps = now_ps(b);
    assert_in_range(wait_for_digit(b, 0) - dark_ps, 1, b->tick_ps);
}

CHIP_TEST(a_write_reaches_the_pins_on_the_fifth_or_eighth_clock_after_load) {
    wake(b, 15);
    wait_for_digit(b, 0);
    host_select(&b->host);
    host_bits(&b->host, 0x01A5, 16);
    wait_until(b, (now_ps(b) / PS_PER_US + 2) * PS_PER_US + 1); // just after an edge
    uint64_t edge_ps = now_ps(b) - 1;
    host_load(&b->host);
    wait_until(b, edge_ps + clocks_ps(b, write_clocks(b)) - 1);
    assert_int_equal(lockstep_outputs(b->lockstep, 0).seg, 0);
    wait_ps(b, 1);
    assert_int_equal(lockstep_outputs(b->lockstep, 0).seg, 0xA5);
}

CHIP_TEST(rst_restarts_the_ticks_from_any_clock) {
    for (unsigned clocks = 0; clocks < b->tick_ps / clocks_ps(b, 1) + 1; clocks++) {
        wait_until(b, (now_ps(b) / PS_PER_US + 1) * PS_PER_US + 1);
        uint64_t edge_ps = now_ps(b) - 1;
        set_rst(b, true);
        wait_until(b, edge_ps + clocks_ps(b, 1));
        set_rst(b, false);
        wait_until(b, edge_ps + clocks_ps(b, 1 + clocks) + 1);
        set_rst(b, true);
        wait_until(b, edge_ps + clocks_ps(b, 2 + clocks));
        set_rst(b, false);
        send(b, SHUTDOWN, 1);
        uint64_t on_ps = wait_for_digit(b, 0);
        assert_int_equal((on_ps - edge_ps - clocks_ps(b, 4 + clocks)) % b->tick_ps, 0);
    }
}

// tDSPD. The wait is longest for a dim digit that has just gone dark.
CHIP_TEST(a_write_shows_within_2250_us_on_every_digit) {
    wake(b, 0);
    for (int digit = 0; digit < 8; digit++) {
        wait_for_digit(b, digit);
        send(b, DIGIT0 + (unsigned)digit, 0x5A);
        uint64_t written_ps = now_ps(b);
        assert_in_range(wait_for_digit(b, digit) - written_ps, 0, 2250 * PS_PER_US);
        assert_int_equal(lockstep_outputs(b->lockstep, 0).seg, 0x5A);
    }
}
