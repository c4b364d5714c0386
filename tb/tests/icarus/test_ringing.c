// Wires that ring, in continuous time. The proofs cover every pattern; these are the usual ones.
#include "tb/tests/icarus/icarus.h"

enum { CLK_FALL = 1, LOAD_RISE, LOAD_FALL, CLK_HIGH, CLK_LOW, LOAD_LOW };

#define UNHARMED "wrong 0, stray writes 0."

typedef struct {
    int part, sampled, filter_ns, clk_mhz;
} chip;

static const char *ring(chip c, int where, int pulse_ps) {
    return icarus("ringing",
                  "-Pringing.PART=%d -Pringing.SAMPLED=%d -Pringing.FILTER_NS=%d "
                  "-Pringing.CLK_MHZ=%d -Pringing.WHERE=%d -Pringing.PULSE_PS=%d",
                  c.part, c.sampled, c.filter_ns, c.clk_mhz, where, pulse_ps);
}

TEST(the_direct_port_loses_no_write_when_load_rings) {
    for (int part = 7219; part <= 7221; part += 2) {
        chip direct = {part, 0, 10, 48};
        assert_contains(ring(direct, LOAD_RISE, 2000), UNHARMED);
        assert_contains(ring(direct, LOAD_RISE, 15000), UNHARMED);
        assert_contains(ring(direct, LOAD_FALL, 2000), UNHARMED);
    }
}

TEST(the_direct_port_takes_every_pulse_on_clk_as_a_clock) {
    assert_lacks(ring((chip){7219, 0, 10, 48}, CLK_FALL, 2000), "wrong 0,");
}

TEST(the_sampled_port_ignores_a_bounce_on_clk_or_load) {
    for (int part = 7219; part <= 7221; part += 2)
        for (int where = CLK_FALL; where <= LOAD_FALL; where++)
            assert_contains(ring((chip){part, 1, 10, 48}, where, 2000), UNHARMED);
}

// 50 ns is a whole number of periods at 40 MHz, and a little over one at 21 MHz.
TEST(the_sampled_port_ignores_a_pulse_just_shorter_than_filter_ns) {
    assert_contains(ring((chip){7221, 1, 50, 40}, CLK_HIGH, 49900), UNHARMED);
    assert_contains(ring((chip){7219, 1, 50, 21}, CLK_LOW, 49900), UNHARMED);
    assert_contains(ring((chip){7219, 1, 50, 21}, LOAD_LOW, 49900), UNHARMED);
}

TEST(the_sampled_port_takes_a_pulse_one_period_longer_than_filter_ns) {
    assert_contains(ring((chip){7219, 1, 50, 40}, LOAD_LOW, 75100), "stray writes 200.");
}
