#include "sim/base/time.h"
#include "tb/harness/ringing.h"
#include "tb/testing/test.h"

TEST(every_edge_bounces_one_to_three_times_within_its_time_and_ends_at_its_level) {
    const uint64_t ring_ps[] = {9000, 9000, 7000, 0}; // CLK up and down, LOAD up and down
    const uint8_t levels[] = {MAX7219_CLK, 0, MAX7219_LOAD, 0};
    ringing r = ringing_start((ringing_options){9000, 7000, 0, test_seed()}, 0);
    unsigned rang_to_the_end = 0, seen_crossings = 0;
    for (uint64_t edge = 0; edge < 4000; edge++) {
        uint64_t edge_ps = edge * 50 * PS_PER_NS, last_ps = edge_ps;
        max7219_event event = ringing_edge(&r, (max7219_event){edge_ps, levels[edge % 4]});
        unsigned crossings = 0;
        for (; ringing_next_ps(&r) != MAX7219_NEVER; crossings++) {
            uint8_t before = event.pins;
            event = ringing_bounce(&r);
            assert_int_equal(event.pins ^ before, edge % 4 < 2 ? MAX7219_CLK : MAX7219_LOAD);
            assert_in_range(event.time_ps, last_ps + 1, edge_ps + ring_ps[edge % 4]);
            last_ps = event.time_ps;
        }
        assert_int_equal(event.pins, levels[edge % 4]);
        assert_int_equal(crossings == 0, ring_ps[edge % 4] == 0);
        seen_crossings |= 1u << crossings;
        rang_to_the_end += crossings && last_ps == edge_ps + ring_ps[edge % 4];
    }
    assert_int_equal(seen_crossings, 1 << 0 | 1 << 2 | 1 << 4 | 1 << 6);
    assert_in_range(rang_to_the_end, 1200, 1800);
}
