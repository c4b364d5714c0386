// tb/monitor/max7219_monitor.v, on a chain of two. `traffic` is Verilog that drives host.v.
#include "tb/tests/icarus/icarus.h"

#include <string.h>

static const char *watch(int part, int matrix, const char *traffic) {
    scratch_file("traffic.vh", traffic);
    return icarus("monitored", "-Pmonitored.PART=%d -Pmonitored.MATRIX=%d", part, matrix);
}

static void expect_on_both(const char *traffic, const char *message, const char *count) {
    for (int part = 7219; part <= 7221; part += 2) {
        const char *said = watch(part, 0, traffic);
        assert_contains(said, message);
        assert_contains(said, count);
    }
}

static void expect_silence(const char *traffic) {
    for (int part = 7219; part <= 7221; part += 2)
        assert_contains(watch(part, 0, traffic), "violations 0,");
}

#define FRAME "host.frame(32'h55555555, 32);"
#define SET_UP                                                                                  \
    "host.frame(32'h0B070B07, 32); host.frame(32'h08B701FF, 32); host.frame(32'h01060281, 32);" \
    "host.frame(32'h0C010C01, 32); #50000;"

TEST(the_monitor_draws_digits_with_chip_0_at_the_right) {
    const char *drawn = "                                                             _  \n"
                        "|_|                         |                            _  |_| \n"
                        "| |.                        |                              .|_|.\n";
    expect_on_both(SET_UP, drawn, "violations 0, lit b70000000000000600000000000081ff\n");
}

TEST(the_monitor_draws_matrices) {
    assert_contains(watch(7219, 1, SET_UP), ".....##.########\n"
                                            "........#......#\n"
                                            "................\n"
                                            "................\n"
                                            "................\n"
                                            "................\n"
                                            "................\n"
                                            "#.##.###........\n");
}

TEST(the_monitor_draws_a_steady_display_once) {
    const char *said = watch(7219, 0, SET_UP "$display(\"settled\"); #400000;");
    assert_int_equal(count_of(strstr(said, "settled"), "display at"), 0);
}

TEST(the_monitor_sees_a_chip_go_dark) {
    expect_on_both(SET_UP "host.frame(32'h0C000000, 32); #50000;", "violations 0,",
                   "lit 000000000000000000000000000081ff\n");
}

TEST(the_monitor_is_silent_at_every_limit) {
    expect_silence(FRAME FRAME);
    expect_silence("host.load = 0; #50 host.load = 1; #50 host.load = 0;"); // tCSW
    expect_silence("host.load = 0; #50 host.load = 1; #50 host.sclk = 1;"); // tLDCK
    expect_silence("host.load = 0; #50 host.sclk = 1; host.din <= 1;");     // tDH
}

TEST(the_monitor_allows_load_and_the_last_edge_in_either_order) {
    expect_silence("host.load = 0; host.bits(0, 31); #50 host.sclk = 0;"
                   "#50 host.load = 1; #0 host.sclk <= 1; #50 host.sclk = 0;"
                   "host.load = 0; host.bits(0, 32); host.load <= 1; ");
}

TEST(the_monitor_reports_each_timing_that_is_1_ps_short) {
    expect_on_both("host.t_ch = 49.999; host.t_cl = 51;" FRAME,
                   "tCH: CLK is high for 49.999 ns. It needs 50 ns", "violations 32,");
    expect_on_both("host.t_cl = 49.999; host.t_ch = 51;" FRAME,
                   "tCL: CLK is low for 49.999 ns. It needs 50 ns", "violations 31,");
    expect_on_both("host.t_cl = 49.999;" FRAME, "tCP: CLK's period is 99.999 ns. It needs 100 ns",
                   "violations 62,");
    expect_on_both("host.t_ds = 24.999;" FRAME,
                   "tDS: DIN changes 24.999 ns before CLK rises. It needs 25 ns", "violations 31,");
    expect_on_both("host.load = 0; #50 host.load = 1; #49.999 host.sclk = 1;",
                   "at 199.999 ns, tLDCK: CLK rises 49.999 ns after LOAD", "violations 1,");
    expect_on_both("host.load = 0; #50 host.load = 1; #49.999 host.load = 0;",
                   "tCSW: LOAD is high for 49.999 ns. It needs 50 ns", "violations 1,");
}

TEST(the_monitor_holds_only_a_max7221_to_tcss) {
    assert_contains(watch(7221, 0, "host.t_css = 24.999;" FRAME),
                    "tCSS: CS falls 24.999 ns before CLK rises. It needs 25 ns");
    assert_contains(watch(7219, 0, "host.t_css = 24.999;" FRAME), "violations 0,");
}

TEST(the_monitor_prints_each_rule_once) {
    assert_int_equal(count_of(watch(7219, 0, "host.t_ds = 5;" FRAME FRAME), "tDS"), 1);
}

TEST(the_monitor_reports_an_undriven_din) {
    expect_on_both("host.frame(32'h0000000z, 32);", "unknown: DIN is x or z", "violations 4,");
}

#define FAST_BITS                                                             \
    "host.t_ch = 10; host.t_cl = 10; host.t_ds = 5; host.bits(32'h5555, 32);" \
    "#10 host.sclk = 0; host.t_ch = 50; host.t_cl = 50; host.t_ds = 25;"

TEST(the_monitor_ignores_a_faster_device_on_the_bus) {
    expect_silence(FAST_BITS FRAME);
}

TEST(the_monitor_times_the_bits_that_a_max7219_takes_while_load_is_high) {
    const char *traffic = FAST_BITS "host.load = 0; #50 host.load = 1;";
    assert_contains(watch(7219, 0, traffic), "tCP: CLK's period is 20.000 ns");
    assert_contains(watch(7221, 0, traffic), "violations 0,");
}

static const char *watch_at(int clk_mhz, const char *port, const char *traffic) {
    scratch_file("traffic.vh", traffic);
    return icarus("monitored", "-Pmonitored.CLK_HZ=%d000000 %s", clk_mhz, port);
}

#define SAMPLED "-Pmonitored.SAMPLED=1"
// Four frames that light one LED of each chip, with this many nanoseconds from LOAD to CLK.
#define FRAMES_WITH_GAP(ns)                                                            \
    "#1000 host.t_ch = 60; host.t_cl = 60; host.t_ds = 60;"                            \
    "repeat (2) begin"                                                                 \
    "  host.load = 0; host.bits(32'h0C010C01, 32); #60 host.sclk = 0; host.load = 1;"  \
    "  #(" #ns " - 60) host.load = 0; host.bits(32'h01400102, 32); #60 host.sclk = 0;" \
    "  host.load = 1; #(" #ns " - 60);"                                                \
    "end #300000;"

TEST(the_monitor_names_the_gap_after_load_that_a_slow_clk_needs) {
    const char *said = icarus("slow_clk", "-Pslow_clk.CLK_HZ=12000000");
    assert_contains(said, "tLDCK: CLK rises 120.000 ns after LOAD. It needs 175.0 ns or more with "
                          "this clk. The real chip needs 50 ns.");
    assert_contains(said, "violations 10,");
    assert_contains(icarus("slow_clk", "-Pslow_clk.CLK_HZ=18000000"),
                    "violations 0, lit 7f705f5b33796d30");
    assert_contains(watch_at(12, "", FRAMES_WITH_GAP(174.9)), "violations 3,");
    assert_contains(watch_at(12, "", FRAMES_WITH_GAP(175)),
                    "violations 0, lit 00000000000000400000000000000002");
}

TEST(the_monitor_is_silent_at_the_datasheets_limits_with_the_slowest_clk_that_meets_them) {
    const char *traffic = FRAME "host.load = 0; #50 host.load = 1; #50 host.sclk = 1;";
    assert_contains(watch_at(42, "", traffic), "violations 0,");
    assert_contains(watch_at(41, "", traffic), "violations 1,");
    assert_contains(watch_at(100, SAMPLED, traffic), "violations 0,");
    assert_contains(watch_at(100, SAMPLED, SET_UP), "0, lit b70000000000000600000000000081ff");
}

TEST(the_monitor_gives_each_limit_of_a_sampled_port) {
    const char *said =
        watch_at(10, SAMPLED " -Pmonitored.PART=7221",
                 "#1000;" FRAME "host.load = 0; #20 host.load = 1; #60 host.sclk = 1;");
    assert_contains(said, "tCP: CLK's period is 100.000 ns. It needs 600.0 ns");
    assert_contains(said, "tCH: CLK is high for 50.000 ns. It needs 200.0 ns");
    assert_contains(said, "tCL: CLK is low for 50.000 ns. It needs 200.0 ns");
    assert_contains(said, "tDS: DIN changes 25.000 ns before CLK rises. It needs 200.0 ns");
    assert_contains(said, "tCSS: CS falls 25.000 ns before CLK rises. It needs 100.0 ns");
    assert_contains(said, "tCSW: LOAD is high for 50.000 ns. It needs 200.0 ns");
    assert_contains(said, "load-low: LOAD is low for 20.000 ns. It needs 200.0 ns");
    assert_contains(said, "tLDCK: CLK rises 60.000 ns after LOAD. It needs 200.0 ns");
}

TEST(the_monitor_allows_for_the_filters_length) {
    assert_contains(watch_at(100, SAMPLED " -Pmonitored.FILTER_NS=11", FRAME),
                    "tDS: DIN changes 25.000 ns before CLK rises. It needs 30.0 ns");
}

// The host shifts on CLK's rising edge, with the given kind of assignment.
#define HOST_ON_THE_RISING_EDGE(assign)                            \
    "host.load = 0; fork"                                          \
    "  repeat (32) #500 host.sclk <= !host.sclk;"                  \
    "  repeat (16) @(posedge sclk) host.din " assign " !host.din;" \
    "join host.load = 1;"

TEST(the_monitor_reports_a_host_that_races_the_rising_edge) {
    assert_contains(icarus("racing_host", "%s", ""), "tDS: DIN changes 0.000 ns before CLK rises");
    expect_on_both(HOST_ON_THE_RISING_EDGE("="),
                   "tDS: DIN changes 0.000 ns before CLK rises. It needs 25 ns or more. DIN races",
                   "violations 16,");
    expect_on_both("host.load = 0; #50 host.sclk = 1; #0 host.din = 1;", "DIN races",
                   "violations 1,");
    expect_silence(HOST_ON_THE_RISING_EDGE("<="));
}
