// The host is the ruler of every other test, so its own edges are measured here.
#include "sim/host/host.h"
#include "tb/testing/test.h"

typedef struct {
    max7219_event events[256];
    size_t count;
} recording;

static void record(void *context, max7219_event event) {
    recording *r = context;
    assert_true(r->count < 256);
    assert_true(event.time_ps > r->events[r->count - 1].time_ps);
    r->events[r->count++] = event;
}

static recording two_frames(host_timing timing) {
    recording r = {.count = 1};
    host h;
    host_init(&h, timing, record, &r);
    r.events[0].pins = h.pins;
    host_frame(&h, (const uint16_t[]){0xA5C3}, 1);
    host_frame(&h, (const uint16_t[]){0x0FF1}, 1);
    host_wait(&h, 0);
    return r;
}

// The index of a pin's nth edge towards `level`, from 1.
static size_t edge(const recording *r, uint8_t pin, bool level, int nth) {
    for (size_t i = 1; i < r->count; i++) {
        bool changed = (r->events[i].pins ^ r->events[i - 1].pins) & pin;
        if (changed && (bool)(r->events[i].pins & pin) == level && --nth == 0)
            return i;
    }
    fail_msg("too few edges");
    return 0;
}

static uint64_t edge_ns(const recording *r, uint8_t pin, bool level, int nth) {
    return r->events[edge(r, pin, level, nth)].time_ps / PS_PER_NS;
}

TEST(at_the_limit_the_clock_is_10_mhz_and_load_rises_with_the_16th_edge) {
    recording r = two_frames(HOST_AT_LIMIT);
    uint64_t first = edge_ns(&r, MAX7219_CLK, true, 1);
    assert_int_equal(first - edge_ns(&r, MAX7219_LOAD, false, 1), 25);
    assert_int_equal(edge_ns(&r, MAX7219_CLK, false, 1) - first, 50);
    assert_int_equal(edge_ns(&r, MAX7219_CLK, true, 32) - first, 3100);
    assert_int_equal(edge_ns(&r, MAX7219_LOAD, true, 1) - first, 1500);
    assert_int_equal(edge_ns(&r, MAX7219_LOAD, false, 2) - first, 1550);
}

TEST(at_the_limit_din_is_right_only_for_25_ns_before_the_edge) {
    recording r = two_frames(HOST_AT_LIMIT);
    uint32_t bits = 0;
    for (int n = 1; n <= 32; n++) {
        const max7219_event *rise = &r.events[edge(&r, MAX7219_CLK, true, n)];
        assert_true((rise[0].pins ^ rise[-1].pins) & MAX7219_DIN);
        assert_true(rise[0].time_ps - rise[-1].time_ps >= 25 * PS_PER_NS);
        bits = bits << 1 | (rise[-1].pins & MAX7219_DIN);
    }
    assert_int_equal(bits, 0xA5C30FF1);
}

TEST(a_late_load_is_followed_by_the_next_word_after_50_ns) {
    host_timing timing = HOST_AT_LIMIT;
    timing.t_csh_ps = 60 * PS_PER_NS;
    timing.t_css_ps = 0;
    recording r = two_frames(timing);
    assert_int_equal(edge_ns(&r, MAX7219_CLK, true, 17) - edge_ns(&r, MAX7219_LOAD, true, 1), 50);
}

TEST(clk_can_idle_high) {
    host_timing timing = HOST_RELAXED;
    timing.clk_idles_high = true;
    recording r = two_frames(timing);
    assert_true(r.events[0].pins & r.events[r.count - 1].pins & MAX7219_CLK);
    assert_int_equal(edge_ns(&r, MAX7219_CLK, true, 1) - edge_ns(&r, MAX7219_CLK, false, 1), 500);
}
