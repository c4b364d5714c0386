// `run` with recorded outputs, and `conform`, as a user meets them.
#include "tb/tests/pins/fixture.h"

#define DUMP "\"$T/conform.vcd\""
// The stimulus has frames that are not one word long, on purpose.
#define RUN "$SIM run --engine model --chips 1 --ignore partial-word,chain-length,missing-load "
#define ALL_PINS " --seg seg --dig dig --dout dout"

TEST(run_passes_a_right_chip_and_says_what_it_measured) {
    simulate_other_chip(MAX7219_PART_7219, "+hz=1000 +order=1");
    const char *out = shell_ok(RUN DUMP ALL_PINS).out;
    assert_contains(out, "1000.0 Hz for 8 digits");
    assert_contains(out, "0 7 6 5 4 3 2 1");
    assert_contains(out, "off-level: The recording has no z");
    assert_string_equal(shell_ok(RUN DUMP ALL_PINS " --json | jq -c '.pins.measured | [.scan_hz, "
                                                   ".order[1], .on_32nds[7], .on_time_at]'")
                            .out,
                        "[1000,7,15,\"start\"]\n");
}

TEST(run_reports_a_fault_with_its_pin_in_text_json_and_junit) {
    simulate_other_chip(MAX7219_PART_7219, "+fault=seg_a_b_swapped");
    shell_result r = shell(RUN DUMP ALL_PINS " --junit $T/pins.xml");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "error: pins-wiring");
    assert_contains(r.out, "SEG A and SEG B are swapped.");
    const char *xml = read_whole_file(scratch_path("pins.xml"), NULL);
    assert_contains(xml, "name=\"pins-leds\">\n      <failure");
    assert_contains(xml, "name=\"pins-duty\"/>");
    assert_contains(xml, "name=\"pins-off-level\">\n      <skipped");
    assert_string_equal(shell_ok(RUN DUMP ALL_PINS
                                 " --json | jq -c '.findings[] | select(.rule == \"pins-leds\")"
                                 " | [.pin, .expected, .seen]'")
                            .out,
                        "[\"SEG B\",\"on\",\"off\"]\n");
    shell_ok(RUN DUMP " --seg 'seg[7],seg[5],seg[6],seg[4],seg[3],seg[2],seg[1],seg[0]' --dig dig");
}

TEST(run_takes_either_polarity_and_a_few_pins) {
    simulate_other_chip(MAX7219_PART_7219, "+fault=dig_inverted");
    assert_contains(shell(RUN DUMP ALL_PINS).out, "give --dig-on 1");
    const char *out =
        shell_ok(RUN DUMP " --dig-on 1 --dig 'dig[1],dig[0]' --seg '-,seg[6],-,-,-,-,-,seg[0]'")
            .out;
    assert_contains(out, "DOUT was not recorded");
    assert_contains(out, "800.0 Hz");
}

TEST(run_judges_the_waveform_of_its_own_rtl_for_any_chip_of_a_chain) {
    scratch_file("two.txt",
                 "0C01 0C01\n0B01 0B02\n0A03 0A09\n0111 0122\n0233 0244\n0000 0355\nwait 9ms\n");
    shell_ok("$SIM run $T/two.txt --wave $T/two.vcd");
    const char *run =
        "$SIM run $T/two.vcd --seg chip1.rtl.seg --dig chip1.rtl.dig_n --dout chip1.rtl.dout";
    assert_contains(shell_ok("%s --pins-of 1 --wave $T/again.vcd", run).out, " 3:  7.0/32");
    assert_int_equal(shell("%s --pins-of 0", run).status, 1);
    shell_result r = shell("%s --pins-of 2", run);
    assert_int_equal(r.status, 2);
    assert_contains(r.err, "beyond the chain of 2 chips");
}

TEST(a_recording_in_which_nothing_can_be_judged_fails) {
    scratch_file("short.txt", "wait 9ms\n0900\n0A07\n0B00\n0137\n0C01\nwait 100us\n");
    shell_ok("$SIM run $T/short.txt --wave $T/short.vcd");
    shell_result r = shell("$SIM run $T/short.vcd --seg chip0.rtl.seg --dig chip0.rtl.dig_n");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "error: pins-not-judged");
    assert_int_equal(
        shell(
            "$SIM run $T/short.vcd --seg chip0.rtl.seg --dig chip0.rtl.dig_n --dout chip0.rtl.dout")
            .status,
        1);
}

TEST(a_scan_with_no_pattern_to_judge_gives_a_warning) {
    scratch_file("late.txt", "0900\n0A07\n0B00\n0C01\nwait 9ms\n0137\nwait 1ms\n");
    shell_ok("$SIM run $T/late.txt --wave $T/late.vcd --to 10ms");
    const char *out =
        shell_ok("$SIM run $T/late.vcd --seg chip0.rtl.seg --dig chip0.rtl.dig_n").out;
    assert_contains(out, "DIG was judged, but which LEDs are lit was not.");
    assert_contains(out, "the last writes: The recording ends before");
}

TEST(conform_gives_a_verdict_on_each_rule_as_text_and_junit) {
    simulate_other_chip(MAX7219_PART_7221, "");
    assert_contains(shell_ok("$SIM conform judge " DUMP " --part 7221").out,
                    "PASS: 18 rules passed");

    simulate_other_chip(MAX7219_PART_7219, "+fault=nine_has_no_tail");
    shell_result r = shell("$SIM conform judge " DUMP " --ignore m4 --junit $T/rules.xml");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "R2        FAIL");
    assert_contains(r.out, "\"glyphs 8 to F\"");
    assert_contains(r.out, "FAIL: 15 rules passed, 1 failed, 1 not judged, 1 ignored");
    const char *xml = read_whole_file(scratch_path("rules.xml"), NULL);
    assert_contains(xml, "tests=\"18\" failures=\"2\" errors=\"0\" skipped=\"1\"");
    assert_contains(xml, "shows 73, and should show 7B");
}

TEST(conform_does_not_pass_a_dump_that_is_cut_short_or_of_other_traffic) {
    simulate_other_chip(MAX7219_PART_7219, "");
    shell_result r = shell("head -n 60000 " DUMP " | $SIM conform judge -");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "INCOMPLETE");
    assert_contains(r.out, "The recording ends after");

    shell_ok("$SIM run examples/streams/hello.txt --wave $T/hello.vcd");
    r = shell("$SIM conform judge $T/hello.vcd --seg chip0.rtl.seg --dig chip0.rtl.dig_n --dout "
              "chip0.rtl.dout");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "INCOMPLETE: 0 rules passed");
    assert_contains(r.out, "frame 1 of the recording is not");
}

TEST(the_stream_file_is_the_same_stimulus) {
    shell_ok("$SIM conform write --stream $T/conform.txt");
    shell("$SIM run $T/conform.txt --chips 1 --part 7221 --wave $T/rtl.vcd");
    assert_contains(
        shell("$SIM conform judge $T/rtl.vcd --part 7221 --ignore M4 --seg chip0.rtl.seg "
              "--dig chip0.rtl.dig_n --dout chip0.rtl.dout")
            .out,
        "PASS: 17 rules passed");
}

TEST(conform_refuses_bad_usage_and_keeps_its_input) {
    simulate_other_chip(MAX7219_PART_7219, "");
    static const char *const cases[][2] = {
        {"", "Usage:"},
        {"write", "give --bench"},
        {"write --bench $T/b.v --module 'a; b'", "a Verilog module"},
        {"write --bench $T/no/b.v", "b.v"},
        {"judge", "name the dump"},
        {"judge $T/none.vcd", "none.vcd"},
        {"judge " DUMP " --ignore S9", "S1 to S6"},
        {"judge " DUMP " --seg segments", "segments"},
        {"judge " DUMP " --junit " DUMP, "conform.vcd"},
        {"judge examples/streams/hello.txt", "hello.txt"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        shell_result r = shell("$SIM conform %s", cases[i][0]);
        assert_int_equal(r.status, 2);
        assert_contains(r.err, cases[i][1]);
    }
    shell_ok("$SIM conform judge " DUMP " && test ! -e $T/b.v");
}

TEST(a_chip_that_powers_up_running_fails_in_a_simulators_dump) {
    simulate_other_chip(MAX7219_PART_7219, "+fault=starts_running");
    shell_result r = shell(RUN DUMP ALL_PINS);
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "error: pins-shutdown");
    // An analyzer may have been started at any time.
    assert_contains(shell_ok(RUN DUMP ALL_PINS " --sample-rate 1GHz").out,
                    "warning: pins-late-start");
}

// Runs paused.v in Icarus, and judges its dump.
static shell_result judge_paused(const char *plusargs) {
    shell_ok("iverilog -o $T/paused tb/tests/pins/paused.v rtl/*.v && cd $T && vvp -n paused %s",
             plusargs);
    return shell("$SIM run $T/paused.vcd --seg seg --dig dig_n --dout dout");
}

TEST(a_dump_may_be_off_at_its_start_or_its_end) {
    shell_result r = judge_paused("+off_us=9000");
    assert_int_equal(r.status, 0);
    assert_contains(r.out, "0 errors, 0 warnings");
    r = judge_paused("+off_us=0 +on_us=9000");
    assert_int_equal(r.status, 0);
    assert_contains(r.out, "The display is on before the host has woken it.");
}

// The pause hides new values of digit 0 and of the intensity.
TEST(after_a_pause_only_what_is_written_again_is_judged) {
    shell_result r = judge_paused("+off_us=9000 +on_us=12000");
    assert_int_equal(r.status, 0);
    assert_contains(r.out, "warning: pins-late-start, at 12 ms");
    r = judge_paused("+off_us=9000 +on_us=12000 +breaks");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "error: pins-leds");
}
