// max7219-sim gtkwave-filter, run by GTKWave on a dump that is not ours.
#include "tb/tests/waves/fixture.h"

#include <stdio.h>

// One frame every 1000 units. Its first clock rises at 15, and LOAD 10 after the last.
static void write_dump(const char *timescale, const uint32_t *frames, size_t count, unsigned bits) {
    FILE *out = fopen(scratch_path("d.vcd"), "w");
    assert_non_null(out);
    fprintf(out,
            "$timescale %s $end $scope module top $end $var wire 1 a D0 $end $var wire 1 b D1 $end"
            " $var wire 1 c D2 $end $upscope $end $enddefinitions $end\n#0\n0a\n1b\n0c\n",
            timescale);
    for (size_t i = 0; i < count; i++) {
        size_t time = 1000 * (i + 1);
        fprintf(out, "#%zu\n0b\n", time);
        for (unsigned bit = bits; bit--; time += 10)
            fprintf(out, "#%zu\n0a\n%uc\n#%zu\n1a\n", time + 10, frames[i] >> bit & 1, time + 15);
        fprintf(out, "#%zu\n0a\n#%zu\n1b\n", time + 10, time + 15);
    }
    fprintf(out, "#%zu\n", 1000 * (count + 2));
    assert_int_equal(fclose(out), 0);
}

// The three rows at that time.
static const char *rows_at(unsigned time, const char *args) {
    char layout[1000];
    snprintf(layout, sizeof layout,
             "*-10 %u\n@10000020\n[transaction_args] \"%s\"\n^<1 max7219-gtkwave-filter\n"
             "#{bus} top.D0 top.D1 top.D2\n@200\n-\n-\n",
             time, args);
    return open_in_gtkwave("$T/d.vcd", scratch_file("d.gtkw", layout));
}

static const uint32_t SHOWS_42[] = {0x0903, 0x0B01, 0x0204, 0x0102, 0x0C01, 0x0A07, 0x0D00};

TEST(the_filter_finds_three_unnamed_wires_and_shows_writes_text_and_findings) {
    write_dump("1us", SHOWS_42, 7, 16);
    const char *shown = rows_at(6100, "");
    assert_contains(shown, "trace writes = intensity = 07\n");
    assert_contains(shown, " = \"42\"\n");
    assert_lacks(shown, "undefined-register");
    assert_contains(rows_at(7200, ""), " = undefined-register: ");
}

TEST(the_filter_takes_options_and_names_each_chip_of_a_chain) {
    write_dump("100ns", (const uint32_t[]){0x0C010C01, 0x01300A02, 0x0000016D}, 3, 32);
    assert_contains(rows_at(210000, "--chips 2 --clk D0 --load D1 --din D2"),
                    "trace writes = chip1.digit_0 = 30, chip0.intensity = 02\n");
}

TEST(a_bad_option_is_shown_in_gtkwave_which_goes_on_running) {
    write_dump("1us", SHOWS_42, 7, 16);
    assert_contains(rows_at(6100, "--chipz 2"), "--chipz is not an option");
}

// As GTKWave sends it.
static const char *filter(const char *before) {
    return shell_ok("{ %s cat $T/d.vcd; echo '$comment data_end 1 $end'; } |"
                    " $SIM gtkwave-filter",
                    before)
        .out;
}

TEST(the_filter_answers_each_request_even_after_one_that_it_cannot_read) {
    write_dump("1us", SHOWS_42, 7, 16);
    const char *out = filter("echo 'nonsense'; echo '$comment data_end 0 $end';");
    assert_int_equal(count_of(out, "$finish\n"), 2);
    assert_contains(out, "#1015 decode_mode = 03\n#1175\n");
    assert_contains(out, "$name display\n#0 dark\n#5175 \"42\"\n$next\n");
    assert_contains(out, "#7175 ?DarkRed?undefined-register: ");
}

TEST(the_filter_counts_the_bits_of_a_short_frame) {
    write_dump("1us", (const uint32_t[]){0x0600, 0x0600, 0x0600}, 3, 15);
    assert_contains(filter("echo; echo '$comment args \"--clk D0 --load D1 --din D2\" $end';"),
                    "#1015 ?DarkRed?15 bits: digit_5 = 00\n#1165\n");
}
