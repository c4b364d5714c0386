// A run that is watched while it goes on.
#include "tb/tests/cli/fixture.h"
#include "tools/common/progress.h"

// A shell's background job ignores SIGINT unless told otherwise.
#define START "env --default-signal=INT \"$SIM\" run "

TEST(ctrl_c_on_a_live_pipe_brings_the_report_so_far_and_never_exit_0) {
    scratch_file("in.txt", SET_UP HI);
    shell_result r =
        shell("cd \"$T\" && mkfifo pipe || exit 1\n" START "pipe --log --png a.png >out & pid=$!\n"
              "exec 3>pipe; cat in.txt >&3\n"
              "while kill -0 $pid && ! grep -qs 0130 out; do sleep 0.01; done\n"
              "kill -INT $pid; wait $pid; status=$?; cat out; exit $status");
    assert_int_equal(r.status, 128 + 2);
    assert_contains(r.out, "pipe: 15 loads");
    assert_contains(r.out, "Shows \"      H1\"");
    assert_contains(r.out, ". So far, PASS");
    assert_string_equal(scratch_names(), "a.png in.txt out pipe ");
}

TEST(ctrl_c_on_any_other_run_writes_nothing) {
    scratch_file("in.txt", SET_UP "wait 50min\n");
    shell_result r = shell("cd \"$T\"; " START "in.txt --every-clock --png a.png & pid=$!\n"
                           "while kill -0 $pid && [ $(ls -A | wc -l) -lt 2 ]; do sleep 0.01; done\n"
                           "kill -INT $pid; wait $pid");
    assert_int_equal(r.status, 128 + 2);
    assert_string_equal(r.out, "");
    assert_string_equal(scratch_names(), "in.txt ");
}

TEST(progress_says_how_long_is_left) {
    assert_string_equal(progress_line(1500000000000, 0, 10).text, "Replayed 1.500 s");
    assert_string_equal(progress_line(1500000000000, 0.25, 10).text,
                        "Replayed 1.500 s, 25%, about 30 s left");
    assert_contains(progress_line(0, 0.1, 60).text, "about 9 min left");
}
