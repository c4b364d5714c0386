// Displays that are not a plain row of modules.
#include "tb/tests/cli/fixture.h"

#include <stdio.h>

#define TWO_UP "0B07 0B07\n0C01 0C01\n"
#define THREE_UP "0B07 0B07 0B07\n0C01 0C01 0C01\n"
#define FOUR_UP "0B07 0B07 0B07 0B07\n0C01 0C01 0C01 0C01\n"
#define DOTS_16 "................\n"
#define SIX_ROWS DOTS_16 DOTS_16 DOTS_16 DOTS_16 DOTS_16 DOTS_16

// Each of these reads 12345678.
#define TWO_BY_FOUR "09FF 09FF\n0B03 0B03\n0C01 0C01\n0104 0108\n0203 0207\n0302 0306\n0401 0405\n"
#define ANODE SET_UP "017D\n021D\n0345\n046D\n05BF\n06F3\n076F\n"
#define GFEDCBA SET_UP "017F\n0207\n037D\n046D\n0566\n064F\n075B\n0806\n"

static shell_result expect(const char *stream, const char *expectations, const char *flags) {
    scratch_file("e", expectations);
    char all[128];
    snprintf(all, sizeof all, "--expect e %s", flags);
    return run_stream(stream, all);
}

static shell_result on_panel(const char *stream, const char *panel) {
    scratch_file("p", panel);
    return run_stream(stream, "--panel p --json");
}

TEST(digits_anode_and_segments_hold_in_text_json_bytes_and_the_terminal) {
    static const char *const CASES[][3] = {
        {TWO_BY_FOUR, "--digits 4", "digits 4"},
        {ANODE, "--anode", "anode yes"},
        {GFEDCBA, "--segments PGFEDCBA", "segments dp,g,f,e,d,c,b,a"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        shell_result r =
            expect(CASES[i][0], "\"12345678\"\nbytes 30 6D 79 33 5B 5F 70 7F", CASES[i][1]);
        assert_contains(r.out, "2 of 2");
        assert_contains(r.out, ":   |  _|  _| |_| |_  |_    | |_|  :\n");
        assert_contains(r.out, "Shows \"12345678\"\n");
        char text[64];
        snprintf(text, sizeof text, "%s\n12345678\n", CASES[i][2]);
        assert_json(expect(CASES[i][0], text, "--json"), "text", "\"12345678\"");
        assert_json(run_sim("in.txt --expect e --json"), "expectations.passed", "1");
    }
}

TEST(a_digit_that_is_not_fitted_is_never_seen) {
    assert_contains(expect(SET_UP "05FF\n", "dark", "--digits 4").out, "1 of 1");
    assert_contains(expect(SET_UP "01F0\n", "dark", "--digits 4 --anode").out, "1 of 1");
    assert_contains(expect(SET_UP "04FF\n", "dark", "--digits 4").out, "0 of 1");
    assert_contains(expect(SET_UP "0108\n", "dark", "--digits 4 --anode").out, "0 of 1");
}

TEST(a_snake_runs_back_upside_down_in_every_second_row_from_chip_0) {
    // The top left LED of chips 2 and 0.
    static const char STREAM[] = FOUR_UP "0000 0180 0000 0180\n";
    shell_result r = run_stream(STREAM, "--wiring fc16 --rows 2 --snake --json");
    assert_json(r, "art.7", "\".......#........\"");
    assert_json(r, "art.8", "\"........#.......\"");
    r = run_sim("in.txt --wiring fc16 --rows 2 --snake --chip0 left --json");
    assert_json(r, "art.0", "\"#...............\"");
    assert_json(r, "art.15", "\"...............#\"");
    r = run_stream(TWO_UP "0170 0170\n", "--digits 2 --rows 2 --snake --json");
    assert_json(r, "text", "\"L  7\"");
}

TEST(a_digit_that_the_module_lacks_need_not_be_written) {
    static const char FOUR_OF_EIGHT[] = "0F00\n0B07\n0130\n0230\n0330\n0430\n0C01\n";
    assert_contains(run_stream(FOUR_OF_EIGHT, "--digits 4 --strict --record e").out, "PASS");
    assert_contains(run_sim("in.txt --strict --expect e").out, "PASS");
    assert_contains(run_sim("in.txt --digits 5").out, "unwritten-digit");
    assert_contains(run_sim("in.txt --digits 4 --anode").out, "unwritten-digit");
    assert_json(on_panel(FOUR_OF_EIGHT, "panel 1\nchip 0 column 0 row 0 digits 4\n"), "findings",
                "[]");
}

TEST(the_hint_is_the_smallest_change_of_settings) {
    static const char *const CASES[][3] = {
        {TWO_BY_FOUR, "12345678", "match with digits 4."},
        {ANODE, "12345678", "match with anode yes."},
        {GFEDCBA, "12345678", "match with segments PGFEDCBA."},
        {GFEDCBA, "87654321", "match with segments PGFEDCBA and digit0 left."},
        {TWO_BY_FOUR, "digits 4\n56781234", "match with chip0 left."},
        {SET_UP HI "0830\n", "digits 2\n\"1     H1\"", "match with digits 8."},
        // A and G are exchanged.
        {SET_UP "017F\n0231\n035F\n045B\n0572\n0679\n076D\n0830\n", "12345678",
         "match with segments PGBCDEFA."},
        // B and F are exchanged, and this text cannot tell A, D and G apart.
        {SET_UP "0112\n025B\n0379\n044F\n", "2531", "match with segments PAFCDEBG."},
        {FOUR_UP "0100 01C0 0100 01E0\n",
         SIX_ROWS DOTS_16 "......##........\n........###.....\n" DOTS_16 SIX_ROWS,
         "match with snake yes."},
        {TWO_UP "01E0 0180\n0280 0200\n", SIX_ROWS "...............#\n.......#.....###\n",
         "match with rotate 180."},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_contains(expect(CASES[i][0], CASES[i][1], "").out, CASES[i][2]);
}

TEST(a_wrong_number_gets_no_hint) {
    assert_lacks(expect(SET_UP "016D\n", "3", "").out, "would match");
    assert_lacks(expect(SET_UP "0230\n016D\n", "2", "").out, "would match");
}

// A matrix, a matrix on its side, and two digits beneath.
#define MIXED                                                                         \
    "panel 1\nchip 0 column 1 row 0 matrix\nchip 1 column 0 row 0 matrix rotate 90\n" \
    "chip 2 column 0 row 1 digits 2\n"
#define MIXED_STREAM THREE_UP "0130 01C0 01C0\n0237 0000 0000\n"
#define MIXED_ART ".......###......\n.......#........\n" SIX_ROWS

TEST(matrices_and_digits_share_a_chain) {
    shell_result r = on_panel(MIXED_STREAM, MIXED);
    assert_json(r, "view", "\"mixed\"");
    assert_json(r, "text", "\"H1\"");
    assert_json(r, "art.0", "\".......###......\"");
    assert_json(r, "art.1", "\".......#........\"");
    assert_json(r, "art.8", "absent");
    r = expect(MIXED_STREAM, "\"H1\"\n" MIXED_ART "\"H1\"\nand art\n" MIXED_ART, "--panel p");
    assert_contains(r.out, "3 of 3");
    assert_contains(r.out, ": ................ :\n:                  :\n: |_|   |          :\n");
    assert_contains(expect(MIXED_STREAM, "\"H7\"\nand art\n" MIXED_ART, "--panel p").out, "0 of 1");
}

TEST(a_recording_holds_its_panel) {
    on_panel(MIXED_STREAM, MIXED);
    run_sim("in.txt --panel p --record e");
    assert_string_equal(read_whole_file(scratch_path("e"), NULL),
                        MIXED "at end \"H1\"\nand art\n" MIXED_ART "and brightness 0 scanned 8\n");
    assert_contains(run_sim("in.txt --expect e").out, "1 of 1");
    assert_contains(run_stream(MIXED_STREAM "0000 0000 0801\n", "--expect e").out, "0 of 1");
    assert_contains(run_stream(SET_UP, "--expect e").out,
                    "The panel has 3 chips, but the chain has 1");
}

TEST(an_empty_place_in_a_panel_is_a_gap) {
    shell_result r = on_panel(TWO_UP "0180 0180\n", "panel 1\nchip 0 column 1 row 1 matrix\n"
                                                    "chip 1 column 5 row 2 matrix\n");
    assert_json(r, "art.0", "\"#...............\"");
    assert_json(r, "art.8", "\"........#.......\"");
    scratch_file("e", "#.......#.......\n" DOTS_16 SIX_ROWS "........#.......\n" DOTS_16 SIX_ROWS);
    r = run_sim("in.txt --panel p --expect e");
    assert_contains(r.out, "a lit dot where the panel has a gap");
    assert_contains(r.out, ": ........         :\n:         #....... :\n");
}

TEST(a_panel_s_hint_names_the_module) {
    scratch_file("p", MIXED);
    assert_contains(expect(MIXED_STREAM, "##......##......\n" DOTS_16 SIX_ROWS, "--panel p").out,
                    "match with rotate 0 on chip 1.");
    assert_contains(expect(MIXED_STREAM, "1H", "--panel p").out,
                    "match with digit0 left on chip 2.");
    scratch_file("p", "panel 1\nchip 0 column 0 row 0 digits 1\nchip 1 column 1 row 0 digits 1\n");
    assert_contains(expect(TWO_UP "0130 0170\n", "17", "--panel p").out,
                    "match with chips 0 and 1 exchanged.");
}

TEST(a_panel_file_gives_the_same_result_however_it_was_typed) {
    shell_result r =
        on_panel(MIXED_STREAM, "\xEF\xBB\xBF# Mine\r\n\r\nPanel: 1\r\n"
                               "Digits=2; Row=1; Column=0; Chip=2; anode no\r\n"
                               "chip\u00A01, column 0, row 0, 8x8, turn 90 // left\r\n"
                               "chip\t0\tcolumn\t1\trow\t0\tview \"matrix\" wiring FC-16");
    assert_json(r, "text", "\"H1\"");
    assert_json(r, "art.0", "\".......###......\"");
}

TEST(a_bad_panel_is_refused_with_its_line) {
#define FIRST "panel 1\nchip 0 column 0 row 0 "
    static const char *const CASES[][2] = {
        {"", "p: holds no panel"},
        {"chip 0 column 0 row 0 matrix", "p:1: a panel begins with the line `panel 1`"},
        {"panel 2", "p:1: this panel is of version 2"},
        {"panel 1\n", "p:1: the panel does not place chip 0"},
        {FIRST "matrix\nchip 2 column 1 row 0 matrix", "does not place chip 1"},
        {FIRST "matrix\nchip 0 column 1 row 0 matrix", "p:3: line 2 has this chip too"},
        {FIRST "matrix\nchip 1 column 0 row 0 matrix", "p:3: line 2 has this column and row too"},
        {FIRST, "p:2: the line gives no kind"},
        {FIRST "matrix digits", "p:2: the line gives the kind twice"},
        {FIRST "matrix anode", "p:2: anode does not apply to a matrix"},
        {FIRST "digits rotate 90", "p:2: digits can be rotated only by 0 or 180"},
        {FIRST "digits 9", "p:2: digits cannot be \"9\""},
        {FIRST "matrix wirring fc16", "p:2: \"wirring\" has no meaning"},
        {"panel 1\nchip 1024", "p:2: chip cannot be"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_refused(on_panel(SET_UP, CASES[i][0]), CASES[i][1]);
}

TEST(display_flags_that_contradict_each_other_are_refused) {
    on_panel(MIXED_STREAM, MIXED);
    assert_refused(run_sim("in.txt --panel p --chips 2"), "places 3 chips, but --chips says 2");
    assert_refused(run_sim("in.txt --panel p --rotate 180"), "takes no other flag");
    assert_refused(run_sim("in.txt --panel p --record p"), "p");
    assert_refused(run_sim("in.txt --anode --wiring fc16"), "--anode is for 7-segment digits");
    assert_refused(run_sim("in.txt --segments PABCDEFF"), "each of A to G and P");
}

TEST(the_log_shows_a_no_op_that_is_not_0_and_spells_digits_as_they_are_wired) {
    shell_result r = run_stream("0000 0041\n0000 0106\n", "--log --segments PGFEDCBA");
    assert_contains(r.out, "   0  0041  no-op         ignored\n");
    assert_lacks(r.out, "   1  0000");
    assert_contains(r.out, ".....##.  '1'");
}
