// These run the command with a fault in its RTL (tb/tests/mismatch/faults.sed).
#include "tb/tests/cli/fixture.h"

#include <string.h>

// Segment G is stuck low.
#define FAULTY "cd \"$T\" && export FAULT=1 PATH=\"${SIM%%/*}/faulty:$PATH\" && "

TEST(a_mismatch_is_described_leaves_a_waveform_and_can_be_repeated) {
    scratch_file("it's here.txt", SET_UP HI "wait 5ms\n");
    shell_result r = shell(FAULTY "max7219-sim run it*.txt --part 7221 --junit j.xml");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "chip 0");
    assert_contains(r.out, "0237");
    assert_contains(r.out, "Waveform: gtkwave max7219-mismatch.fst max7219-mismatch.gtkw\n");
    assert_contains(r.out, "FAIL: RTL and model differ");
    assert_contains(read_whole_file(scratch_path("j.xml"), NULL),
                    "<failure message=\"RTL and model differ.\">");
    assert_contains(read_whole_file(scratch_path("max7219-mismatch.gtkw"), NULL), "Amismatch\n");
    shell_ok("fst2vcd \"$T/max7219-mismatch.fst\" | awk '$5 == \"mismatch\" { up = 1 $4 }"
             " $0 == up { seen = 1 } END { exit !seen }'");

    const char *repeat = strstr(r.out, "Repeat: ");
    assert_non_null(repeat);
    repeat += strlen("Repeat: ");
    shell_result again = shell(FAULTY "%.*s", (int)strcspn(repeat, "\n"), repeat);
    assert_int_equal(again.status, 1);
    assert_string_equal(again.out, r.out);
}

TEST(a_mismatch_in_piped_traffic_leaves_the_same_waveform) {
    scratch_file("in.txt", SET_UP HI "wait 5ms\n");
    shell_ok(FAULTY "max7219-sim run in.txt; fst2vcd *.fst | sed 1,3d >file.vcd; rm *.fst\n"
                    "cat in.txt | max7219-sim run -; fst2vcd *.fst | sed 1,3d >pipe.vcd\n"
                    "[ -s pipe.vcd ] && cmp file.vcd pipe.vcd");
}

TEST(a_mismatch_uses_the_waveform_that_was_asked_for) {
    scratch_file("in.txt", SET_UP HI);
    shell_result r = shell(FAULTY "max7219-sim run in.txt --wave w.vcd --json");
    assert_int_equal(r.status, 1);
    assert_string_not_equal(json_at(r.out, "mismatches"), "0");
    assert_contains(json_at(r.out, "mismatch"), "gtkwave w.vcd w.gtkw");
    assert_string_equal(scratch_names(), "in.txt w.gtkw w.vcd ");
}

TEST(a_mismatch_never_overwrites_the_input_with_its_waveform) {
    scratch_file("max7219-mismatch.fst", SET_UP HI);
    shell_result r = shell(FAULTY "max7219-sim run max7219-mismatch.fst");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "No waveform: ");
    assert_string_equal(read_whole_file(scratch_path("max7219-mismatch.fst"), NULL), SET_UP HI);
}

TEST(with_the_rtl_running_results_come_from_its_pins) {
    scratch_file("in.txt", SET_UP HI "expect \"H1\"\n0000\n");
    shell_result r = shell(FAULTY "max7219-sim run in.txt --engine rtl --json");
    assert_json(r, "chips.0.digits.1", "55");
    assert_json(r, "chips.0.lit.1", "54");
    assert_json(r, "expectations.failed", "1");
    assert_json(r, "mismatches", "0");
    r = shell_ok(FAULTY "max7219-sim run in.txt --engine model --json");
    assert_json(r, "chips.0.lit.1", "55");
}
