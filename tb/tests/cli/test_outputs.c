#include "tb/tests/cli/fixture.h"

#include <stdio.h>

#define ALL_OUTPUTS "--png a.png --gif a.gif --wave a.fst --junit a.xml --record a.rec"

TEST(every_output_is_written_even_when_the_run_fails) {
    assert_int_equal(run_stream(SET_UP "expect \"HI\"\n", ALL_OUTPUTS).status, 1);
    assert_string_equal(scratch_names(), "a.fst a.gif a.gtkw a.png a.rec a.xml in.txt ");
    assert_string_equal(shell_ok("find \"$T\" -empty").out, "");
}

TEST(a_refused_run_leaves_old_outputs_as_they_were) {
    scratch_file("a.png", "old");
    assert_refused(shell("cd \"$T\" && { yes 0101 | head -n 3000; echo expect; } >in.txt &&"
                         "\"$SIM\" run in.txt --chips 1 " ALL_OUTPUTS),
                   "in.txt:3001: ");
    assert_string_equal(scratch_names(), "a.png in.txt ");
    assert_string_equal(read_whole_file(scratch_path("a.png"), NULL), "old");
}

TEST(an_interrupted_run_leaves_nothing_behind) {
    scratch_file("in.txt", SET_UP "wait 60s\n");
    shell_result r = shell("cd \"$T\"; \"$SIM\" run in.txt --engine model --play --speed 0.001"
                           " --png a.png --junit a.xml >../interrupted.out & pid=$!\n"
                           "while kill -0 $pid && [ $(ls -A | wc -l) -lt 3 ]; do sleep 0.01; done\n"
                           "kill $pid; wait $pid");
    assert_int_equal(r.status, 128 + 15);
    assert_string_equal(scratch_names(), "in.txt ");
}

TEST(no_output_overwrites_an_input_under_any_name) {
    static const char *const RUNS[] = {"in.vcd --wave in.vcd",    "in.vcd --png ./in.vcd",
                                       "in.vcd --gif soft",       "soft --junit hard",
                                       "- --record in.vcd <soft", "in.vcd --expect e --record e"};
    scratch_file("in.vcd", SET_UP);
    scratch_file("e", "dark\n");
    shell_ok("cd \"$T\" && ln -s in.vcd soft && ln in.vcd hard");
    for (size_t i = 0; i < sizeof RUNS / sizeof *RUNS; i++)
        assert_refused(run_sim(RUNS[i]), "is an input of this run");
    assert_string_equal(read_whole_file(scratch_path("in.vcd"), NULL), SET_UP);
    assert_string_equal(scratch_names(), "e hard in.vcd soft ");
}

TEST(an_output_that_cannot_be_written_is_refused) {
    assert_refused(run_stream(SET_UP, "--png no/a.png"), "no/a.png: cannot be written");
    assert_refused(run_sim("in.txt --png ."), "a folder");
    assert_refused(run_sim("in.txt --png -"), "/dev/stdout");
    assert_refused(run_sim("in.txt --png a --gif ./a"), "two outputs");
    assert_refused(run_sim("in.txt --wave a.fst --junit a.gtkw"), "two outputs");
    assert_refused(run_sim("in.txt --png a.png --junit /dev/full"), "/dev/full: cannot be written");
    assert_refused(run_sim("in.txt --json >/dev/full"), "standard output");
    assert_string_equal(scratch_names(), "in.txt ");
}

TEST(an_output_keeps_its_link_and_its_mode_and_may_be_standard_output) {
    scratch_file("in.txt", SET_UP);
    shell_ok("cd \"$T\" && echo old >real && chmod 640 real && ln -s real link && umask 022 &&"
             "\"$SIM\" run in.txt --record link --png new && [ -L link ] && grep 'at end' real &&"
             "[ $(stat -c %%a real) = 640 ] && [ $(stat -c %%a new) = 644 ]");
}

TEST(an_output_to_standard_output_is_not_mixed_with_the_report) {
    assert_int_equal(run_stream(SET_UP HI, "--record file").status, 0);
    shell_result r = run_sim("in.txt --record /dev/stdout --log");
    assert_string_equal(r.out, read_whole_file(scratch_path("file"), NULL));
    assert_contains(r.err, "PASS");
    assert_contains(r.err, "scan limit");
    assert_int_equal(run_sim("in.txt --png file").status, 0);
    assert_int_equal(run_sim("in.txt --png /dev/stdout | cmp - file").status, 0);
    assert_refused(run_sim("in.txt --json --png /dev/stdout"), "both need standard output");
    assert_refused(run_sim("in.txt --gif /dev/stdout --png /dev/stdout"), "two outputs");
    assert_int_equal(run_sim("in.txt --json --gif /dev/null --png /dev/null >/dev/null").status, 0);
}

TEST(an_open_file_a_fifo_and_a_dangling_link_are_written_through) {
    scratch_file("in.txt", SET_UP);
    shell_ok("cd \"$T\" && mkdir sub && ln -s ../real sub/link && mkfifo fifo || exit 1\n"
             "echo before >err && echo before >three || exit 1\n"
             "cat fifo >copy & \"$SIM\" run in.txt --record fifo && wait $! && [ -p fifo ] &&\n"
             "\"$SIM\" run in.txt --record sub/link && [ -L sub/link ] && cmp real copy &&\n"
             "\"$SIM\" run in.txt --record /dev/stderr 2>>err &&\n"
             "\"$SIM\" run in.txt --record /dev/fd/3 3>>three &&\n"
             "grep 'at end' copy && echo before | cat - copy | cmp - err && cmp err three");
    shell_ok("cd \"$T\" && ln -s loop loop");
    assert_refused(run_sim("in.txt --png loop"), "loop: cannot be written");
}

// A limit on a file's size fails a write as a full disk does, and needs no disk of its own.
TEST(a_full_disk_is_refused_and_leaves_nothing_behind) {
    static const char *const OUTPUTS[] = {"--wave a.fst", "--wave a.vcd",   "--gif a.gif",
                                          "--png a.png",  "--record a.rec", "--junit a.xml"};
    shell_ok(
        "cd \"$T\" && for i in $(seq 100 399); do printf '01%%02X\\nwait 30ms\\n' $((i %% 256)); "
        "done | cat - >traffic && echo 0C01 | cat - traffic >in.txt && rm traffic");
    for (size_t i = 0; i < sizeof OUTPUTS / sizeof *OUTPUTS; i++) {
        shell_result r = shell("cd \"$T\" && { (ulimit -f 1; TMPDIR=$T \"$SIM\" run in.txt %s 2>&1;"
                               "echo \"exit $?\") | cat; }",
                               OUTPUTS[i]);
        assert_contains(r.out, "cannot be written");
        assert_contains(r.out, "exit 2");
        assert_lacks(r.out, "PASS");
        assert_string_equal(scratch_names(), "in.txt ");
    }
}

TEST(the_waveform_marks_each_finding_and_shows_the_engines_that_ran) {
    assert_int_equal(run_stream(SET_UP "0D00\n", "--wave w.VCD").status, 0);
    const char *vcd = read_whole_file(scratch_path("w.VCD"), NULL);
    assert_contains(vcd, "sundefined-register ");
    assert_contains(vcd, "$scope module rtl");
    assert_contains(vcd, "$scope module model");
    assert_contains(read_whole_file(scratch_path("w.gtkw"), NULL), "Aundefined-register\n");
    run_sim("in.txt --wave w.VCD --engine model --ignore undefined-register");
    vcd = read_whole_file(scratch_path("w.VCD"), NULL);
    assert_lacks(vcd, "sundefined-register ");
    assert_lacks(vcd, "$scope module rtl");
    assert_lacks(read_whole_file(scratch_path("w.gtkw"), NULL), "undefined-register");
}

TEST(a_layout_that_the_user_saved_is_kept) {
    scratch_file("w.gtkw", "[*] GTKWave Analyzer\nhost.din\n");
    assert_contains(run_stream(SET_UP, "--wave w.fst").out, "w.gtkw is your own layout");
    assert_string_equal(read_whole_file(scratch_path("w.gtkw"), NULL),
                        "[*] GTKWave Analyzer\nhost.din\n");
}

// The waves suite runs the real GTKWave.
static shell_result open_with(const char *viewer, const char *flags) {
    scratch_file("in.txt", SET_UP);
    scratch_file("gtkwave", viewer);
    return shell("cd \"$T\" && chmod +x gtkwave && PATH=$T TMPDIR=$T \"$SIM\" run in.txt --open %s",
                 flags);
}

TEST(open_starts_gtkwave_on_the_finished_waveform_and_its_layout) {
    static const char VIEWER[] =
        "#!/bin/sh\n[ -s \"$1\" ] && [ -s \"$2\" ] && echo \"<$1> <$2>\"\n";
    shell_result r = open_with(VIEWER, "--json --wave='-a $b.fst'");
    assert_json(r, "passed", "true");
    assert_string_equal(r.err, "<./-a $b.fst> <./-a $b.gtkw>\n");
    shell_ok("rm \"$T\"/-a*");
    r = open_with(VIEWER, "");
    assert_int_equal(r.status, 0);
    assert_contains(r.err, "/wave.gtkw>");
    assert_string_equal(scratch_names(), "gtkwave in.txt ");
}

TEST(open_says_when_gtkwave_is_missing_or_fails) {
    shell_result r = open_with("#!/bin/sh\nexit 1\n", "");
    assert_int_equal(r.status, 2);
    assert_contains(r.err, "gtkwave failed");
    r = shell("cd \"$T\" && PATH=/nowhere \"$SIM\" run in.txt --open --wave w.fst");
    assert_int_equal(r.status, 2);
    assert_contains(r.err, "Install the package gtkwave");
}

TEST(junit_has_a_case_for_the_lockstep_the_input_each_rule_and_each_expectation) {
    run_stream(SET_UP "0D00\nexpect dark\nexpect \"8\"\n", "--junit j.xml --ignore tDS");
    const char *xml = read_whole_file(scratch_path("j.xml"), NULL);
    char totals[96];
    snprintf(totals, sizeof totals, "tests=\"%d\" failures=\"1\" errors=\"0\" skipped=\"%d\"",
             count_of(xml, "<testcase"), count_of(xml, "<skipped"));
    assert_contains(xml, totals);
    assert_contains(xml, "name=\"input\"/>");
    assert_contains(xml, "name=\"tCSS\">\n      <skipped");
    assert_contains(xml, "name=\"tCH\"/>");
    assert_contains(xml, "name=\"RTL and model agree\"/>");
    assert_contains(xml, "name=\"in.txt:15\"/>");
    assert_contains(xml, "name=\"in.txt:16\">\n      <failure message=\"Expected &quot;");
    assert_contains(xml, "name=\"tDS\">\n      <skipped");
    assert_contains(xml, "name=\"undefined-register\">\n      <system-out>");
    run_sim("in.txt --junit j.xml --strict");
    assert_contains(read_whole_file(scratch_path("j.xml"), NULL),
                    "name=\"undefined-register\">\n      <failure");
}
