// A capture's supply current. With 28 kOhm and 2 V, the table gives 20 mA a segment.
#include "sim/base/rng.h"
#include "sim/host/host.h"
#include "sim/power/power.h"
#include "tb/tests/power/near.h"

static max7219_chip chips[2];
static max7219_chain chain;
static power_meter meter;

static void start(max7219_part part, size_t count, uint64_t start_ps) {
    max7219_chain_init(&chain, chips, count, part, MAX7219_DEFAULT_TICK_PS);
    power_meter_init(&meter, 28000, 2, part, &chain, start_ps);
}

// To chip 0.
static void send(uint64_t time_ps, unsigned word) {
    max7219_chain_send(&chain, time_ps, (const uint16_t[]){0, (uint16_t)word}, 2);
    power_meter_load(&meter, &chain, time_ps);
}

TEST(a_chip_that_is_shut_down_takes_150_microamps) {
    start(MAX7219_PART_7219, 2, 0);
    send(0, 0x01FF);
    assert_near(power_meter_mean_ma(&meter, PS_PER_S), 0.3, 1e-9);
    assert_near(meter.peak_ma, 0.3, 1e-9);
}

TEST(display_test_lights_8_segments_at_each_parts_highest_duty) {
    start(MAX7219_PART_7219, 1, 0);
    send(0, 0x0F01);
    assert_near(power_meter_mean_ma(&meter, PS_PER_S), 8 + 160 * 31.0 / 32, 1e-9);
    assert_near(meter.peak_ma, 168, 1e-9);
    start(MAX7219_PART_7221, 1, 0);
    send(0, 0x0F01);
    assert_near(power_meter_mean_ma(&meter, 0), 8 + 160 * 15.0 / 16, 1e-9);
}

TEST(the_mean_weighs_each_state_by_its_time_and_the_peak_remembers) {
    start(MAX7219_PART_7219, 2, 10 * PS_PER_S);
    send(11 * PS_PER_S, 0x0F01);
    send(12 * PS_PER_S, 0x0F00);
    assert_near(power_meter_mean_ma(&meter, 14 * PS_PER_S), 0.15 + (163 + 3 * 0.15) / 4, 1e-9);
    assert_near(meter.peak_ma, 168.15, 1e-9);
    assert_near(meter.now_ma, 0.3, 1e-9);
}

TEST(the_mean_and_the_peak_are_those_of_the_pins_tick_by_tick) {
    rng r = {test_seed()};
    for (int run = 0; run < 200; run++) {
        start(run & 1 ? MAX7219_PART_7221 : MAX7219_PART_7219, 1, 0);
        for (unsigned address = 1; address <= MAX7219_SCAN_LIMIT; address++)
            send(0, address << 8 | rng_below(&r, 256));
        send(0, 0x0C01);
        unsigned ticks = 32 * (chips[0].registers.scan_limit + 1u);
        double sum_ma = 0, peak_ma = 0;
        for (unsigned tick = 0; tick < ticks; tick++) {
            max7219_outputs pins = max7219_chip_outputs(chips, tick * MAX7219_DEFAULT_TICK_PS);
            double ma = 8 + 20 * __builtin_popcount(pins.seg);
            sum_ma += ma;
            peak_ma = fmax(peak_ma, ma);
        }
        assert_near(power_meter_mean_ma(&meter, PS_PER_S), sum_ma / ticks, 1e-9);
        assert_near(meter.peak_ma, peak_ma, 1e-9);
    }
}
