// Verilator has no x, so only a four-state simulator can show a flip-flop without a first value.
#include "tb/tests/icarus/icarus.h"

static void expect_no_x(int sampled, int pulse_rst, int late_host) {
    // The two languages give variables their first values at different moments.
    static const char *const LANGUAGES[] = {"2005", "2012"};
    for (int part = 7219; part <= 7221; part += 2)
        for (size_t i = 0; i < 2; i++)
            assert_contains(icarus("unknowns",
                                   "-g%s -Punknowns.PART=%d -Punknowns.PULSE_RST=%d "
                                   "-Punknowns.LATE_HOST=%d -Punknowns.SAMPLED=%d",
                                   LANGUAGES[i], part, pulse_rst, late_host, sampled),
                            "faults 0, digits ff, chain ff\n");
}

TEST(no_output_is_x_with_rst_tied_low) {
    expect_no_x(0, 0, 0);
    expect_no_x(1, 0, 0);
}

TEST(no_output_is_x_with_rst_pulsed) {
    expect_no_x(0, 1, 0);
    expect_no_x(1, 1, 0);
}

// The sampled port reads levels, so to it an x is an unknown write.
TEST(no_output_is_x_with_a_host_whose_pins_start_as_x) {
    expect_no_x(0, 0, 1);
}
