// Parameters that cannot work stop each tool with a message that names them.
#include "tb/tests/icarus/icarus.h"

#include <stdio.h>

static const char *const TOOLS[] = {
    "iverilog -s user -o \"$T/user\" \"$T/user.v\" rtl/*.v",
    "${VERILATOR:-verilator} --lint-only -Wno-PINMISSING --top-module user \"$T/user.v\" rtl/*.v",
    "${YOSYS:-yosys} -q -p 'hierarchy -check -top user' \"$T/user.v\" rtl/*.v",
};

// With no message, the tools must accept it.
static void elaborate(const char *instance, const char *message) {
    char text[256];
    snprintf(text, sizeof text, "module user;\n  %s chip ();\nendmodule\n", instance);
    scratch_file("user.v", text);
    for (size_t i = 0; i < sizeof TOOLS / sizeof *TOOLS; i++) {
        shell_result r = shell("%s 2>&1", TOOLS[i]);
        if ((r.status != 0) != (message != NULL))
            fail_msg("%s\nexits with %d for %s\n%s", TOOLS[i], r.status, instance, r.out);
        if (message)
            assert_contains(r.out, message);
    }
}

TEST(an_unknown_part_stops_elaboration) {
    elaborate("max7219 #(.PART(7220))", "PART_must_be_7219_or_7221");
    elaborate("max7219_pads #(.PART(0))", "PART_must_be_7219_or_7221");
    elaborate("max7219_chain #(.PART(7220))", "PART_must_be_7219_or_7221");
    elaborate("max7219_parallel #(.PART(7220))", "PART_must_be_7219_or_7221");
}

TEST(an_unknown_port_or_an_impossible_filter_stops_elaboration) {
    elaborate("max7219 #(.SAMPLED(1), .FILTER_NS(0))", NULL);
    elaborate("max7219 #(.SAMPLED(1), .FILTER_NS(1000), .CLK_HZ(2000000000))", NULL);
    elaborate("max7219_pads #(.SAMPLED(2))", "SAMPLED_must_be_0_or_1");
    elaborate("max7219_pads #(.SAMPLED(1), .FILTER_NS(-1))", "FILTER_NS_must_be_0_to_1000");
    elaborate("max7219_chain #(.SAMPLED(1), .FILTER_NS(1001))", "FILTER_NS_must_be_0_to_1000");
    elaborate("max7219_chain #(.SAMPLED(1), .CLK_HZ(-1))", "CLK_HZ_must_be_at_least_1");
}

TEST(a_start_value_that_its_register_cannot_hold_stops_elaboration) {
    elaborate("max7219 #(.START_DECODE(255), .START_INTENSITY(15), .START_SCAN_LIMIT(7))", NULL);
    elaborate("max7219 #(.START_RUNNING(2))", "START_RUNNING_must_be_0_or_1");
    elaborate("max7219_pads #(.START_DECODE(256))", "START_DECODE_must_be_0_to_255");
    elaborate("max7219_chain #(.START_INTENSITY(-1))", "START_INTENSITY_must_be_0_to_15");
    elaborate("max7219_parallel #(.START_SCAN_LIMIT(8))", "START_SCAN_LIMIT_must_be_0_to_7");
}

// A tick of 3.5 clocks rounds up to the 4 that it needs, and 3.5 x 256 x 800 Hz is 716,800 Hz.
TEST(a_clock_too_slow_for_the_scan_stops_elaboration) {
    const char *message = "CLK_HZ_must_be_at_least_896_times_SCAN_HZ";
    elaborate("max7219 #(.CLK_HZ(716800))", NULL);
    elaborate("max7219 #(.CLK_HZ(716799))", message);
    elaborate("max7219 #(.CLK_HZ(48), .PART(7221))", message);
    elaborate("max7219 #(.CLK_HZ(-48000000))", message);
    elaborate("max7219_pads #(.SCAN_HZ(2000000000))", message);
}

TEST(a_scan_rate_below_1_stops_elaboration) {
    elaborate("max7219 #(.CLK_HZ(2000000000), .SCAN_HZ(1), .PART(7221))", NULL);
    elaborate("max7219 #(.SCAN_HZ(0))", "SCAN_HZ_must_be_at_least_1");
    elaborate("max7219 #(.SCAN_HZ(-800), .PART(7221))", "SCAN_HZ_must_be_at_least_1");
}

TEST(a_level_other_than_0_or_1_stops_elaboration) {
    const char *message = "SEG_ON_DIG_ON_and_FLOAT_OFF_must_be_0_or_1";
    elaborate("max7219_pads #(.SEG_ON(0), .DIG_ON(1), .FLOAT_OFF(1))", NULL);
    elaborate("max7219_pads #(.SEG_ON(2))", message);
    elaborate("max7219_pads #(.DIG_ON(-1))", message);
    elaborate("max7219_pads #(.FLOAT_OFF(2))", message);
}

TEST(a_chain_too_short_or_too_long_stops_elaboration) {
    elaborate("max7219_chain #(.CHIPS(1))", NULL);
    elaborate("max7219_chain #(.CHIPS(0))", "CHIPS_must_be_1_to_512");
    elaborate("max7219_chain #(.CHIPS(513))", "CHIPS_must_be_1_to_512");
    elaborate("max7219_chain #(.CHIPS(2000000000))", "CHIPS_must_be_1_to_512");
}

TEST(the_monitor_names_a_bad_parameter) {
    static const char *const CASES[][2] = {{"CHIPS=0", "CHIPS_must_be"},
                                           {"SCAN_HZ=0", "SCAN_HZ_must_be"},
                                           {"PART=7220", "PART_must_be"},
                                           {"MATRIX=2", "MATRIX_must_be"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        shell_result r =
            shell("iverilog -Pmax7219_monitor.%s -o \"$T/out\" tb/monitor/*.v 2>&1", CASES[i][0]);
        assert_int_not_equal(r.status, 0);
        assert_contains(r.out, CASES[i][1]);
    }
}
