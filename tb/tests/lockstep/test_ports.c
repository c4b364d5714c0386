// --port and --clk-rate: whether a host works on a given clock, and why not.
#include "tb/testing/shell.h"
#include "tb/testing/test.h"

#define WORDS "0F00\n0900\n0A08\n0B00\n0130\n0C01\n"
#define AT_LIMIT \
    "timing tCH=50ns tCL=50ns tDS=25ns tDH=0 tCSS=25ns tCSH=0 tCSW=50ns tLDCK=50ns din=spoil\n"

static shell_result run(const char *stream, const char *flags) {
    scratch_file("in.txt", stream);
    return shell("cd $T && $SIM run in.txt %s", flags);
}

static void assert_passes(const char *stream, const char *flags) {
    shell_result r = run(stream, flags);
    assert_contains(r.out, "PASS: RTL and model agree; 0 errors");
    assert_int_equal(r.status, 0);
}

TEST(a_host_at_the_datasheets_limits_works_on_every_clk_that_the_manual_promises) {
    static const char *const flags[] = {"--clk-rate 42MHz",
                                        "--port direct --clk-rate 500MHz",
                                        "--port sampled",
                                        "--port sampled --part 7221 --clk-rate 125MHz",
                                        "--port sampled --clk-rate 233.3MHz",
                                        "--port sampled --clk-rate 400MHz",
                                        "--port sampled --clk-rate 500MHz"};
    for (size_t i = 0; i < sizeof flags / sizeof flags[0]; i++)
        assert_passes(AT_LIMIT WORDS, flags[i]);
}

TEST(a_1_mhz_host_needs_4_mhz_for_the_sampled_port) {
    assert_passes(WORDS, "--port sampled --clk-rate 4MHz");
    shell_result r = run(WORDS, "--port sampled --clk-rate 2.5MHz");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "clk-too-slow");
    assert_contains(r.out, "The host was too fast for the RTL.");
    assert_contains(r.out, "CLK was high for 500 ns (tCH). With clk at 2.5 MHz the sampled port "
                           "needs 800 ns.");
    assert_contains(r.out, "run clk at 4 MHz (--clk-rate 4MHz)");
}

TEST(a_chain_of_sampled_ports_needs_six_clocks_a_bit) {
    assert_passes("0C01 0C01\n0130 0130\n", "--port sampled --clk-rate 6MHz");
    shell_result r = run("0C01 0C01\n0130 0130\n", "--port sampled --clk-rate 5MHz --json");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "CLK's period was 1 us (tCP). With clk at 5 MHz the sampled port needs "
                           "1.2 us in a chain.");
}

// Two periods of `clk` are enough with no delays, but leave the flip-flops no margin.
TEST(a_host_that_breaks_a_limit_fails_even_if_the_simulation_lets_it_through) {
    shell_result r = run("timing tCSH=800ns tCSW=100ns tLDCK=200ns tCSS=25ns tDS=25ns\n" WORDS,
                         "--clk-rate 10MHz --json");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "\"clk-too-slow\"");
    assert_contains(r.out, "was 200 ns (tLDCK). With clk at 10 MHz the direct port needs 210 ns.");
    assert_lacks(r.out, "Mismatch");
}

TEST(a_coarse_capture_that_hides_the_set_up_time_is_not_held_against_the_host) {
    shell_result r = shell_ok(
        "cd $T; { echo DIN,CLK,LOAD; echo 0,0,1; echo 0,0,0; last=0\n"
        "for bit in 0 0 0 0 1 1 0 0 0 0 0 0 0 0 0 1; do echo $last,0,0; echo $bit,1,0; last=$bit\n"
        "done; echo 1,0,0; echo 1,0,1; echo 1,0,1; } >in.csv\n"
        "$SIM run in.csv --sample-rate 2MHz --din-edge new --port sampled");
    assert_contains(r.out, "running");
}

TEST(a_rate_that_the_rtl_cannot_run_on_is_refused) {
    shell_result r = run(WORDS, "--clk-rate 700kHz");
    assert_int_equal(r.status, 2);
    assert_contains(r.err, "--clk-rate is 0.7 MHz. The RTL runs on a clk of 0.7168 to 500 MHz.");
    assert_int_equal(run(WORDS, "--port sampled --clk-rate 501MHz").status, 2);
}

// Stepping the first 59 minutes would take hours.
TEST(a_file_that_is_too_long_for_every_clock_is_refused_before_the_work) {
    shell_result r = run("0C01\nwait 59min\n0130\nwait 2min\n0155\n", "--every-clock");
    assert_int_equal(r.status, 2);
    assert_contains(r.err, "--every-clock takes an hour at most");
}

// One line for each change of each signal inside the RTL, by its whole name.
#define INSIDE                                                                                 \
    "inside() { awk '$1 == \"$scope\" { s[++n] = $3 } $1 == \"$upscope\" { n-- }"              \
    " $1 == \"$var\" { p = \"\"; for (i = 1; i <= n; i++) p = p s[i] \".\";"                   \
    " if (p ~ /max7219/) names[$4] = names[$4] \" \" p $5 } /^#/ { t = $1 }"                   \
    " /^[01b]/ { c = /^b/ ? $2 : substr($1, 2); v = /^b/ ? $1 : substr($1, 1, 1);"             \
    " for (i = split(names[c], a); i; i--) print a[i], t, v }' $1 | grep -v 'max7219.tick ' |" \
    " sort; }; "

TEST(a_window_inside_the_rtl_is_the_same_as_when_every_clock_before_it_was_stepped) {
    scratch_file("in.txt", WORDS "wait 3ms\n0155\n");
    for (int sampled = 0; sampled < 2; sampled++) {
        shell_result r = shell_ok(
            "cd $T; " INSIDE "set -- in.txt --port %s --wave-rtl --from 3.1ms --to 3.13ms\n"
            "$SIM run \"$@\" --wave a.vcd >/dev/null && inside a.vcd >a &&"
            " $SIM run \"$@\" --wave b.vcd --every-clock >/dev/null && inside b.vcd >b &&"
            " diff a b >&2 && cut -d ' ' -f 1 a | uniq -c | tr -s ' '",
            sampled ? "sampled" : "direct");
        // Two edges in each period of 30 us, and the first value.
        assert_contains(r.out, sampled ? " 6001 chip0.max7219.clk\n" : " 2881 chip0.max7219.clk\n");
        assert_contains(r.out, "chip0.max7219.prescaler.count\n");
        assert_contains(r.out, " 2 chip0.max7219.core.display.digit_memory.digits[0]\n");
        assert_contains(r.out, sampled ? "sampler.held\n" : "crossing.toggle\n");
    }
}
