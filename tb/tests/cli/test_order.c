// Expectations that survive real firmware: pictures in order, and brightness.
#include "sim/base/rng.h"
#include "tb/tests/cli/fixture.h"

#include <stdio.h>

#define ONE "0130\nwait 50ms\n"
#define TWO "016D\nwait 50ms\n"
#define THREE "0179\nwait 50ms\n"

static shell_result expect(const char *stream, const char *expectations) {
    scratch_file("e", expectations);
    return run_stream(stream, "--expect e");
}

static const char *recorded(const char *stream, const char *flags) {
    scratch_file("in.txt", stream);
    shell_ok("cd \"$T\" && \"$SIM\" run in.txt --record e %s", flags);
    return read_whole_file(scratch_path("e"), NULL);
}

TEST(then_waits_for_its_picture_and_lets_others_pass) {
    assert_contains(expect(SET_UP ONE TWO THREE, "then \"1\"\nthen \"3\"\n").out, "2 of 2");
    assert_contains(expect(SET_UP ONE TWO THREE, "at 75ms 2\nthen 2\nthen 3\n3\n").out, "4 of 4");
    shell_result r = expect(SET_UP ONE TWO THREE, "then 2\nthen 1\nthen 3\n3\n");
    assert_contains(r.out, "e:2: expectation failed");
    assert_contains(r.out, "This never came in its turn.");
    assert_contains(r.out, "And 1 more");
    assert_contains(r.out, "2 of 4");
    assert_int_equal(r.status, 1);
}

TEST(one_picture_does_not_meet_two_expectations_in_order) {
    assert_contains(expect(SET_UP ONE ONE, "then 1\nthen 1\n").out, "did not come again");
    assert_contains(expect(SET_UP ONE TWO ONE, "then 1\nthen 1\n").out, "2 of 2");
}

TEST(next_lets_only_brief_or_half_drawn_pictures_pass) {
    shell_result r = expect(SET_UP ONE TWO THREE, "next 1\nnext 3\n");
    assert_contains(r.out, "Another picture came first, and lasted. Expected \"       3\", but the "
                           "display shows \"       2\"");
    assert_int_equal(r.status, 1);
    assert_contains(expect(SET_UP ONE "016D\n" THREE, "next 1\nnext 3\n").out, "2 of 2");
    assert_contains(expect(SET_UP ONE TWO "0230\n", "next 1\nnext 12\n").out, "2 of 2");
}

TEST(finally_holds_at_the_end_and_lets_no_other_picture_last_before_it) {
    assert_contains(expect(SET_UP ONE TWO THREE, "then 2\nfinally 3\n").out, "2 of 2");
    assert_contains(expect(SET_UP ONE TWO THREE, "then 1\nfinally 2\n").out, "1 of 2");
    assert_contains(expect(SET_UP ONE TWO ONE, "then 1\nfinally 1\n").out,
                    "Another picture came first, and lasted. Expected \"       1\"");
    assert_refused(expect(SET_UP, "dark\nfinally dark\n"), "e:2: this is for an earlier time");
}

TEST(a_picture_that_never_came_gets_its_hint) {
    assert_contains(expect(SET_UP "0106\n025B\nwait 50ms\n0100\n0200\n", "then 21").out,
                    "match with segments PGFEDCBA.");
}

TEST(an_untimed_recording_fails_other_pictures_but_not_other_times) {
#define FULL "and brightness 15 scanned 8\n"
    assert_string_equal(recorded(SET_UP ONE TWO, "--untimed"),
                        "view digits\nnext \"       1\"\n" FULL "next \"       2\"\n" FULL
                        "finally \"       2\"\n" FULL);
    assert_int_equal(run_stream("wait 3s\n" SET_UP ONE "wait 1s\n" TWO, "--expect e").status, 0);
    static const char *const WRONG[] = {
        SET_UP TWO,           SET_UP TWO ONE,           SET_UP ONE TWO THREE,
        SET_UP ONE THREE TWO, SET_UP ONE TWO THREE TWO, SET_UP ONE "0100\nwait 50ms\n" TWO};
    for (size_t i = 0; i < sizeof WRONG / sizeof *WRONG; i++)
        assert_int_equal(run_stream(WRONG[i], "--expect e").status, 1);
}

// Few values, so that pictures come back often.
static void write_random_stream(const char *name, rng words, rng *times) {
    static const uint16_t WORDS[] = {0x0100, 0x0130, 0x016D, 0x0200, 0x0230,
                                     0x0A03, 0x0A0F, 0x0C00, 0x0C01, 0x0C01};
    FILE *out = fopen(scratch_path(name), "w");
    for (int i = 0; i < 60; i++)
        fprintf(out, "%04X\nwait %ums\n", WORDS[rng_below(&words, 10)], rng_below(times, 20));
    fclose(out);
}

TEST(the_same_words_at_any_times_meet_an_untimed_recording) {
    rng r = {test_seed()};
    for (int i = 0; i < 40; i++) {
        rng words = {rng_next(&r)};
        write_random_stream("a", words, &r);
        write_random_stream("b", words, &r);
        shell_ok(
            "cd \"$T\" && run() { \"$SIM\" run --set-up --engine model --view digits \"$@\"; }\n"
            "run a --record e --untimed && run b --expect e && run a --expect e &&"
            "run a --record e && run a --expect e");
    }
}

TEST(brightness_is_the_intensity_of_the_chips_that_are_lit) {
    assert_contains(expect(SET_UP HI "0A07\n", "brightness 7\n\"H1\" brightness 7 scanned 8\n"
                                               "H1\nand brightness 0x7\nand scanned 8\n")
                        .out,
                    "3 of 3");
    assert_contains(expect(SET_UP HI, "\"H1\" and brightness 14").out,
                    "Expected brightness 14, but chip 0 has 15.");
    assert_contains(run_sim("in.txt --expect e --part 7221").out, "1 of 1");
    assert_contains(expect(SET_UP HI "0B03\n", "scanned 8").out, "but chip 0 scans 4");
    assert_contains(expect(SET_UP HI "0C00\n", "brightness 15").out, "chip 0 is shut down");
    static const char TWO_CHIPS[] = "0C01 0C01\n0A02 0A09\n0100 0130\n";
    assert_contains(expect(TWO_CHIPS, "brightness 9\nbrightness 2 9\nbrightness 2, -\n").out,
                    "3 of 3");
    assert_contains(expect(TWO_CHIPS, "brightness 2\nbrightness 9 2\nbrightness 1 2 9\n").out,
                    "0 of 3");
    assert_contains(run_stream(SET_UP HI "expect H1\nexpect and brightness 3\n", "").out, "0 of 1");
}

TEST(a_recording_fails_firmware_that_does_not_brighten) {
    static const char *const FLAGS[] = {"", "--untimed"};
    for (size_t i = 0; i < 2; i++) {
        recorded(SET_UP "0A02\n" ONE "0A0F\nwait 50ms\n" TWO, FLAGS[i]);
        shell_result r =
            run_stream(SET_UP "0A02\n" ONE "0000\nwait 50ms\n0A0F\n" TWO, "--expect e");
        assert_int_equal(r.status, i == 0);
        r = run_stream(SET_UP "0A02\n" ONE "0000\nwait 50ms\n" TWO, "--expect e");
        assert_contains(r.out, "Expected brightness 15, but chip 0 has 2.");
    }
    assert_contains(recorded("0C01 0C01 0C01\n0A02 0A05 0A09\n0130 0100 0130\n", "--view digits"),
                    "and brightness 2 - 9 scanned 1\n");
}

TEST(a_picture_in_a_fast_fade_is_recorded_with_no_brightness) {
    assert_contains(recorded(SET_UP "0130\nwait 8ms\n0A08\nwait 8ms\n0A01\nwait 8ms\n016D\n", ""),
                    "at 12 ms \"       1\"\nat end");
}

TEST(what_release_1_recorded_is_met_and_says_nothing_of_brightness) {
    static const char *const FILES[][2] = {
        {"digits", "5 of 5"}, {"turned", "5 of 5"}, {"bars", "2 of 2"}, {"matrix", "3 of 3"}};
    for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++) {
#define EDITED "cd tb/tests/view/version1 && sed '%s' show.txt | \"$SIM\" run - --expect %s.expect"
        assert_contains(shell_ok(EDITED, "", FILES[i][0]).out, FILES[i][1]);
        assert_contains(shell_ok(EDITED, "s/0A08/0A01/g", FILES[i][0]).out, FILES[i][1]);
        assert_int_equal(shell(EDITED, "s/0179/0178/", FILES[i][0]).status, 1);
    }
}

TEST(a_new_keyword_that_stands_alone_is_still_text) {
    static const char SNAKE[] = SET_UP "055B\n0415\n037D\n0257\n016F\n";
    assert_contains(expect(SNAKE, "snake\n").out, "1 of 1");
    assert_contains(expect(SNAKE, "anode\n").out, "A word that stands alone is text.");
}

TEST(a_line_that_makes_no_sense_is_never_skipped) {
#define EIGHT(row) row row row row row row row row
    static const char *const CASES[][2] = {
        {"dark\n" EIGHT("#--##--#\n"), "e:2: 8 lines from here look like art"},
        {EIGHT("#  ##  #\n") "dark\n", "e:1: 8 lines from here look like art"},
        {"dark\n" EIGHT("#..##..# row\n"), "e:2: 8 lines from here look like art"},
        {"dark\n" EIGHT("#######\n"), "e:2: 8 lines from here look like art"},
        {"########\n########\n########\n########\n########\n########\n########\ndark\n",
         "e:1: 7 lines from here look like art"},
        {"dark\nexpect\n", "e:2: nothing follows `expect`"},
        {"and brightness 3", "e:1: `and` adds to the expectation"},
        {"dark\nand \"1\"", "e:2: line 1 has said that already"},
        {"brightness 16", "e:1: brightness cannot be \"16\""},
        {"brightness -", "e:1: brightness cannot be \"-\""},
        {"brightness 3 please", "e:1: please follows the expectation"},
        {"then dark\nat 1ms dark", "e:2: this is for an earlier time"},
        {"dark\nthen dark", "e:2: this is for an earlier time"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_refused(expect(SET_UP, CASES[i][0]), CASES[i][1]);
    assert_refused(run_stream("0C01\nexpect then dark\n", ""), "in.txt:2: ");
}
