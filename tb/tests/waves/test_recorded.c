// Recorded outputs beside the model's. The recording is a plain waveform of the RTL.
#include "tb/tests/waves/fixture.h"

static void record(void) {
    scratch_file("in.txt", "0F00 0F00\n0900 0900\n0A07 0A07\n0B01 0B01\n0140 0101\n0220 0202\n"
                           "0C01 0C01\nwait 8ms\n");
    shell_ok("cd $T; $SIM run in.txt --wave rec.vcd --wave-plain");
}

#define JUDGE "cd $T; $SIM run rec.vcd --pins-of 1 --dig chip1_dig_1,chip1_dig_0 --wave w.fst "

TEST(recorded_pins_keep_their_times_and_leave_the_other_signals_as_they_were) {
    static const char *const ENGINES[] = {"both", "model"};
    record();
    list_changes("rec.vcd");
    for (size_t i = 0; i < 2; i++) {
        shell_ok("cd $T; $SIM run rec.vcd --wave without.fst --engine %s", ENGINES[i]);
        shell_ok(JUDGE "--dout chip1_dout --engine %s", ENGINES[i]);
        list_changes("without.fst");
        list_changes("w.fst");
        shell_ok("cd $T; grep -v recorded w.fst.changes | cmp - without.fst.changes");
        shell_ok("cd $T; awk '$2 == \"chip1.chip1_dig_1\" { print $1 ? $1 \"000\" : 0, $3 }'"
                 " rec.vcd.changes >theirs; [ $(wc -l <theirs) -gt 40 ] &&"
                 " grep chip1.recorded.dig_1 w.fst.changes | cut -d' ' -f1,3 | cmp - theirs");
    }
}

// The wrong chip's DOUT was recorded: it gives 0900 where this one gives 0F00.
TEST(the_layout_opens_on_a_pins_fault_with_the_recorded_pins_above_the_models) {
    record();
    assert_int_equal(shell(JUDGE "--dout chip0_dout").status, 1);
    const char *shown = open_in_gtkwave("$T/w.fst", "$T/w.gtkw");
    assert_contains(shown, "trace recorded DIG 0 = 1\ntrace recorded DIG 1 = 1\n"
                           "trace recorded DOUT = 0\ntrace model DOUT = 1\n");
    assert_contains(shown, "trace model DIG 1 = 1\n");
    assert_lacks(shown, "recorded DIG 2");
    assert_contains(read_whole_file(scratch_path("w.gtkw"), NULL), "[markername] Apins-dout");
}
