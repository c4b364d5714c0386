// The waveform that a mismatch leaves by itself.
#include "tb/tests/waves/fixture.h"

#include <stdlib.h>
#include <string.h>

// After 59 minutes, a host that is far too fast for the RTL to take its words.
#define TOO_FAST_LATE                                                                 \
    "0C01\n0B07\nwait 59min\ntiming tCSW=10ns tLDCK=10ns tCSS=0ns tDS=0ns tCL=10ns\n" \
    "0155\n0233\n0377\n"
#define MINUTES_59_PS 3540e12

static const char *fails(const char *command) {
    scratch_file("in.txt", TOO_FAST_LATE "wait 1s\n");
    shell_result r = shell("cd $T; %s", command);
    assert_int_equal(r.status, 1);
    return r.out;
}

static double number_after(const char *text, const char *label, char **rest) {
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), rest);
}

// Stepping through the hour would take minutes.
TEST(a_late_mismatch_leaves_a_window_that_opens_on_it) {
    assert_contains(fails("timeout 60 $SIM run in.txt"),
                    "gtkwave max7219-mismatch.fst max7219-mismatch.gtkw\n");
    const char *shown = open_in_gtkwave("$T/max7219-mismatch.fst", "$T/max7219-mismatch.gtkw");
    assert_contains(shown, "trace mismatch = 1");
    assert_contains(shown, "trace rtl digit_0 = 55\ntrace model digit_0 = 00\n");
    assert_contains(shown, "trace rst = 0"); // from inside the RTL

    char *rest = NULL;
    double mismatch_ps = number_after(shown, "marker A ", NULL);
    assert_true(mismatch_ps > MINUTES_59_PS && mismatch_ps < MINUTES_59_PS + 100e6);
    double first_ps = number_after(shown, "times ", &rest), last_ps = strtod(rest, NULL);
    assert_true(mismatch_ps - first_ps > 1.25e9 && last_ps > mismatch_ps);
    assert_true(last_ps - first_ps < 2.1e9);
    double left_ps = number_after(shown, "view ", &rest), right_ps = strtod(rest, NULL);
    assert_true(left_ps < mismatch_ps && right_ps > mismatch_ps && right_ps - left_ps < 100e6);
}

TEST(a_mismatch_leaves_a_waveform_only_if_the_window_that_was_asked_for_misses_it) {
    assert_contains(fails("$SIM run in.txt --wave w.fst --from 3540s --to 3540.001s"),
                    "gtkwave w.fst w.gtkw\n");
    assert_string_equal(shell_ok("cd $T; echo *").out, "in.txt w.fst w.gtkw\n");
    assert_contains(fails("$SIM run in.txt --wave w.fst --to 1ms"), "gtkwave max7219-mismatch.fst");
    shell_ok("grep -q 'markername. Amismatch' $T/max7219-mismatch.gtkw");
}
