#include "tb/tests/cli/fixture.h"

TEST(help_and_version_exit_0_and_no_command_exits_2) {
    assert_contains(shell_ok("\"$SIM\" --help").out, "Usage: max7219-sim run FILE");
    assert_contains(shell_ok("\"$SIM\" run -h").out, "--wiring");
    assert_contains(shell_ok("\"$SIM\" power --help").out, "--current");
    assert_string_equal(shell_ok("\"$SIM\" --version").out,
                        "max7219-sim " MAX7219_SIM_VERSION "\n");
    assert_refused(shell("\"$SIM\""), "Usage:");
    assert_refused(shell("\"$SIM\" replay"), "replay is not a command");
    assert_refused(shell("\"$SIM\" Makefile"), "Put `run` before it");
}

TEST(bad_usage_is_named_and_exits_2) {
    static const char *const CASES[][2] = {
        {"--part 7220", "7219 or 7221"},
        {"--chips 0", "1 to 1024"},
        {"--chips 1025", "1 to 1024"},
        {"--chips -1", "1 to 1024"},
        {"--chips 2x", "1 to 1024"},
        {"--chips", "--chips needs a value"},
        {"--png --json", "--png needs a value"},
        {"--png ''", "empty value"},
        {"--json=yes", "takes no value"},
        {"--engine fast", "both, rtl or model"},
        {"--din-edge rising", "old or new"},
        {"--sample-rate fast", "24MHz"},
        {"--ignore tDS,nonsense", "scan-limit-mismatch"},
        {"--wiring zigzag", "icstation"},
        {"--rotate 90", "0 or 180"},
        {"--rows 2", "1 chip cannot make 2 equal rows"},
        {"--wave out.png", ".fst or .vcd"},
        {"--set-up=9FF", "four hex digits"},
        {"--garbage=some", "a whole number"},
        {"--gif a.gif --speed nan", "a factor"},
        {"--speed 2", "needs --play or --gif"},
        {"--rset 9.53", "--rset '9.53'"},
        {"--vled 2", "needs --rset"},
        {"--record-at 1ms", "needs --record"},
        {"--record r --record-at 2ms,1ms", "rising times"},
        {"--play --json", "Give one of them"},
        {"--every-clock --engine model", "Give one of them"},
        {"--stri", "Did you mean --strict?"},
        {"-json", "Did you mean --json?"},
        {"-q", "-q is not an option"},
        {"other.txt", "it takes one file"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_refused(run_stream(SET_UP, CASES[i][0]), CASES[i][1]);
    assert_refused(run_sim("--json"), "name a file");
    assert_refused(run_sim("- --expect -"), "cannot both");
    assert_string_equal(scratch_names(), "in.txt ");
}

TEST(flags_may_come_before_the_file_in_any_letter_case_of_value) {
    scratch_file("-in.txt", SET_UP HI);
    shell_result r = run_sim("--json --part=MAX7221 --engine RTL --wiring FC-16 -- -in.txt");
    assert_int_equal(r.status, 0);
    assert_json(r, "part", "7221");
    assert_json(r, "engine", "\"rtl\"");
    assert_json(r, "view", "\"matrix\"");
}

TEST(bad_input_gives_its_file_and_line_and_exits_2) {
    assert_refused(run_stream("0C01\n0G01\n", ""), "in.txt:2: ");
    assert_string_equal(run_stream("0C01\n0G01\n", "--json").out, "");
    assert_refused(run_sim("missing.vcd"), "missing.vcd: ");
}

TEST(the_man_page_gets_its_flags_from_the_help) {
    const char *page = shell_ok("scripts/manual.sh \"${SIM%%/*}\" tools/max7219-sim/manual.1").out;
    assert_contains(page, ".SS The chips\n.TP\n.BI \\-\\-part \" PART\"\n7219 or 7221 (7219)\n");
    assert_contains(page, ".B \\-\\-strict\n");
    assert_contains(page, ".BI \\-\\-ambient \" DEG\"\n");
}

TEST(the_manual_lists_the_flags_as_the_help_does) {
    shell_ok("pages=$(grep -l '^<!-- .* --help -->$' docs/*.md) || exit 1\n"
             "for page in $pages; do scripts/manual.sh \"${SIM%%/*}\" $page | diff $page - ||\n"
             "  { echo Run make manual.; exit 1; }; done");
}

TEST(a_number_is_read_the_same_way_by_every_flag) {
    assert_json(run_stream(SET_UP, "--chips 0x2 --rows 0x2 --json"), "art.15", "\"........\"");
    assert_contains(shell_ok("\"$SIM\" power --cur 20 --chips 0x2").out, "for 2 chips");
}
