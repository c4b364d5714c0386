#include "tb/tests/cli/fixture.h"

#include <stdio.h>
#include <stdlib.h>

#define BLANK_ROWS "........\n........\n........\n........\n........\n........\n"
// On an FC-16 module: two dots at the top left, and one at the bottom right.
#define CORNERS "01C0\n0801\n"
#define CORNERS_ART "##......\n" BLANK_ROWS ".......#\n"

// Dark until 100 ms, then 1, 2 and 3 for about 100 ms each.
#define COUNT SET_UP "wait 100ms\n0130\nwait 100ms\n016D\nwait 100ms\n0179\nwait 100ms\n"

#define FULL "and brightness 15 scanned 8\n"

static shell_result expect(const char *stream, const char *expectations) {
    scratch_file("e", expectations);
    return run_stream(stream, "--expect e");
}

#define assert_met(command, tally)        \
    do {                                  \
        shell_result met = (command);     \
        assert_string_equal(met.err, ""); \
        assert_contains(met.out, tally);  \
        assert_int_equal(met.status, 0);  \
    } while (0)

TEST(a_stream_expectation_holds_where_it_stands) {
    assert_met(run_stream(SET_UP "expect dark\n0130\nexpect \"1\"\n0237\nexpect \"H1\"\n0C00\n"
                                 "expect dark\n",
                          ""),
               "4 of 4");
    assert_int_equal(run_stream(SET_UP "expect \"1\"\n0130\n", "").status, 1);
}

TEST(text_is_compared_as_segments) {
    assert_met(expect(SET_UP "037E\n02DB\n0130\n", "\"O5.1\"\n\"0S.1\"\n\"     05.1\"\n"
                                                   "bytes 7E DB 30\n"),
               "4 of 4");
    static const char *const WRONG[] = {"\"051\"", "\"5.1\"", "\"05.1 \"", "bytes 7E 5B 30",
                                        "dark"};
    for (size_t i = 0; i < sizeof WRONG / sizeof *WRONG; i++)
        assert_int_equal(expect(SET_UP "037E\n02DB\n0130\n", WRONG[i]).status, 1);
}

TEST(text_follows_the_order_of_digits_and_chips_and_a_turned_display) {
    assert_met(expect(SET_UP HI, "digit0 left\n\"1H\"\n"), "1 of 1");
    assert_met(expect(SET_UP "010E\n", "rotate 180\n\"7\"\n"), "1 of 1");
    assert_met(
        expect("0B07 0B07\n0C01 0C01\n0130 016D\n", "\"1       2\"\nchip0 left\n\"2       1\"\n"),
        "2 of 2");
}

TEST(a_failure_shows_expected_beside_actual) {
    shell_result r = expect(SET_UP HI, "# the greeting\n\"H7\"\n");
    assert_int_equal(r.status, 1);
    assert_contains(r.out, "e:2: expectation failed at the end\n");
    assert_contains(r.out, "Expected \"      H7\", but the display shows \"      H1\".");
    assert_contains(r.out, "Digit 0 of chip 0 shows 30, not 70.");
    assert_contains(r.out, "expected                              actual\n");
    assert_contains(r.out, "_   :  :                                  :\n");
    assert_contains(r.out, "0 of 1 expectation met");
    assert_json(run_sim("in.txt --expect e --json"), "expectations.failures.0.line", "2");
}

TEST(a_failure_names_its_likely_cause) {
    assert_contains(expect("0130\n", "\"1\"").out, "the chip is shut down");
    assert_contains(expect("0C01\n0230\n", "\"1 \"").out, "beyond the scan limit");
    assert_contains(expect(SET_UP, "\"123456789\"").out, "Expected 9 digits, but the chain has 8");
    assert_contains(expect(SET_UP "0103\n0880\n", CORNERS_ART).out, "match with wiring parola");
}

TEST(art_is_read_from_a_file_and_from_a_stream) {
    assert_met(expect(SET_UP CORNERS, CORNERS_ART), "1 of 1");
    assert_met(expect(SET_UP CORNERS, "rotate 180\nart\n#.......\n" BLANK_ROWS "......##\n"),
               "1 of 1");
    char stream[512];
    int length = snprintf(stream, sizeof stream, SET_UP CORNERS "expect art \"##......\"\n");
    for (int row = 1; row < 8; row++)
        length +=
            snprintf(stream + length, sizeof stream - (size_t)length,
                     "expect art \".......%c\"\n%s", row < 7 ? '.' : '#', row < 7 ? "" : "0100\n");
    assert_met(run_stream(stream, ""), "1 of 1");
    assert_int_equal(run_sim("in.txt --wiring generic").status, 1);
}

TEST(a_row_that_is_all_lit_is_not_taken_for_a_comment_nor_a_ruler_for_a_row) {
    assert_met(expect(SET_UP "01FF\n08FF\n", "# a frame\n########\n" BLANK_ROWS "########\n"),
               "1 of 1");
    assert_met(expect(SET_UP, "################\n# a title\n################\ndark\n"), "1 of 1");
    assert_met(expect("0F01\n", "########\n########\n########\n########\n"
                                "########\n########\n########\n########\n"),
               "1 of 1");
}

TEST(a_file_gives_the_same_result_however_it_was_typed) {
    static const char *const TEXTS[] = {
        "\xEF\xBB\xBF\"H1\"\r\n", "\n\n  TEXT: 'H1'  # greeting\n\n",
        "expect \u201CH1\u201D",  "At\u00A0End, H1",
        "bytes = {0x37, 0x30}",   "Bytes 3730 // raw"};
    for (size_t i = 0; i < sizeof TEXTS / sizeof *TEXTS; i++)
        assert_met(expect(SET_UP HI, TEXTS[i]), "1 of 1");
    assert_met(expect(SET_UP CORNERS, "Wiring = FC-16\r\n  \"XX......\",\r\n\r\n" BLANK_ROWS
                                      "\u00B7 \u00B7 \u00B7 \u00B7 \u00B7 \u00B7 \u00B7 \u25CF"),
               "1 of 1");
}

TEST(a_bad_expectation_is_refused_with_its_line) {
    static const char *const CASES[][2] = {
        {"", "e: holds no expectation"},
        {"dark\n\"HI", "e:2: the text has no closing"},
        {"\"\u20AC\"", "e:1: the font lacks"},
        {"bytes 37 4", "e:1: \"4\" is not bytes"},
        {"my first test", "e:1: \"my first test\" is no expectation"},
        {"wiring zigzag", "e:1: wiring cannot be"},
        {"at 5 dark", "e:1: \"5 dark\" is no time"},
        {"dark\nat 5ms", "e:2: no expectation follows"},
        {"at 2ms dark\nat 1ms dark", "e:2: this is for an earlier time"},
        {"art\n#.......\n", "e:1: the art has 1 row"},
        {"art\n#.......\n#......\n", "e:3: this row has 7 dots"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_refused(expect(SET_UP, CASES[i][0]), CASES[i][1]);
    assert_refused(run_stream("0C01\nexpect at 1ms dark\n", ""), "in.txt:2: ");
    assert_refused(run_sim("in.txt --expect missing"), "missing: ");
}

TEST(an_expectation_at_a_time_sees_the_writes_up_to_that_time) {
    assert_met(expect(COUNT, "at 0 dark\nat 99ms dark\nat 150ms \"1\"\nat 0.25s \"2\"\n\"3\"\n"),
               "5 of 5");
    shell_result r = expect(COUNT, "at 150ms \"2\"\nat 1s \"3\"\n");
    assert_contains(r.out, "e:1: expectation failed at 150 ms");
    assert_contains(r.out, "The capture ends before that");
    assert_contains(r.out, "0 of 2");
    assert_contains(expect("0C01\n", "at 1ms dark\n").out,
                    "before that, at 17.5 us. Write `at end`");
}

TEST(a_write_counts_from_the_instant_of_its_load) {
    // The finding test-left-on is dated at this stream's LOAD.
    shell_result r = run_stream("0F01\nwait 1ms\n", "--json");
    unsigned long load_ns = strtoul(json_at(r.out, "findings.0.time_ns"), NULL, 10);
    char text[96];
    snprintf(text, sizeof text, "at %luns dark\nat %luns \"8.8.8.8.8.8.8.8.\"\n", load_ns - 1,
             load_ns);
    scratch_file("e", text);
    assert_met(run_sim("in.txt --expect e"), "2 of 2");
    assert_met(run_sim("in.txt --expect e --engine model"), "2 of 2");
}

TEST(only_the_first_ten_failures_are_shown_and_all_are_counted) {
    shell_result r = shell("yes 'expect \"1\"' | head -n 25 | \"$SIM\" run -");
    assert_contains(r.out, "stdin:10: ");
    assert_lacks(r.out, "stdin:11: ");
    assert_contains(r.out, "And 15 more");
    assert_contains(r.out, "0 of 25");
}

TEST(record_takes_the_middle_of_each_lasting_picture) {
    static const char RECORDED[] =
        "view digits\nat 50 ms \"        \"\nat 150 ms \"       1\"\n" FULL
        "at 250 ms \"       2\"\n" FULL "at end \"       3\"\n" FULL;
    run_stream(COUNT, "--record e");
    assert_string_equal(read_whole_file(scratch_path("e"), NULL), RECORDED);
    assert_met(run_stream("wait 20ms\n" COUNT, "--expect e"), "4 of 4");
    assert_int_equal(run_stream(COUNT "0133\n", "--expect e").status, 1);
}

TEST(record_ignores_a_refresh_that_changes_nothing) {
    shell_ok("cd \"$T\" && { for i in $(seq 50); do printf '0130\\nwait 2ms\\n'; done; echo 016D; }"
             " | \"$SIM\" run - --set-up --record e");
    assert_string_equal(read_whole_file(scratch_path("e"), NULL),
                        "view digits\nat 50 ms \"       1\"\n" FULL "at end \"       2\"\n" FULL);
}

TEST(record_at_takes_the_times_given) {
    run_stream(COUNT, "--record e --record-at 120ms,130ms,0.39s");
    assert_string_equal(read_whole_file(scratch_path("e"), NULL),
                        "view digits\nat 120 ms \"       1\"\n" FULL "at 130 ms \"       1\"\n" FULL
                        "at 390 ms \"       3\"\n" FULL);
    assert_refused(run_sim("in.txt --record f --record-at 1s,end"), "after the capture's end");
}

TEST(a_time_past_the_end_is_refused_before_a_file_is_replayed_and_after_a_pipe) {
    static const char *const FLAGS[] = {"--record f --record-at", "--gif f --from"};
    scratch_file("in.txt", "wait 1ms\n0C01\nwait 982.5us\n");
    assert_json(run_sim("in.txt --json"), "duration_ns", "2000000");
    for (size_t i = 0; i < sizeof FLAGS / sizeof *FLAGS; i++) {
        shell_result r = shell("cd \"$T\" && \"$SIM\" run in.txt --log %s 3ms", FLAGS[i]);
        assert_contains(r.err, "after the capture's end, at 2 ms");
        assert_lacks(r.out, "0C01");
        r = shell("cd \"$T\" && cat in.txt | \"$SIM\" run - %s 3ms", FLAGS[i]);
        assert_contains(r.err, "after the capture's end, at 2 ms");
        assert_contains(shell("cd \"$T\" && \"$SIM\" run in.txt %s 2ms", FLAGS[i]).out, "PASS");
    }
}

TEST(what_is_recorded_is_met_in_every_layout) {
    static const char *const LAYOUTS[] = {"",
                                          "--view digits --rotate 180",
                                          "--view digits --digit0 left --chip0 left --rows 2",
                                          "--view bars --digit0 left",
                                          "--wiring generic --rows 2",
                                          "--wiring left-bottom --rotate 180 --rows 4",
                                          "--wiring parola --rows 2 --snake",
                                          "--digits 3 --segments GFEDCBAP --rows 2 --snake",
                                          "--anode --digits 5 --digit0 left"};
    scratch_file("in.txt", "0C01 0C01 0C01 0C01\nwait 20ms\n01FF 01FF 01FF 01FF\nwait 20ms\n"
                           "0F01 0F01 0F01 0F01\nwait 20ms\n0F00 0F00 0F00 0F00\n");
    for (size_t i = 0; i < sizeof LAYOUTS / sizeof *LAYOUTS; i++) {
        assert_met(
            shell("cd \"$T\" && run() { \"$SIM\" run in.txt --set-up --garbage=%u \"$@\"; }\n"
                  "run --record e %s >/dev/null && run --expect e",
                  (unsigned)(test_seed() + i), LAYOUTS[i]),
            "4 of 4");
    }
}
