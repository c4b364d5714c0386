#include "sim/view/guess.h"
#include "sim/view/terminal.h"
#include "tb/testing/shell.h"
#include "tb/testing/test.h"

#include <stdlib.h>
#include <string.h>

static layout with(const char *name, const char *value, layout l) {
    assert_null(layout_set(&l, name, value));
    return l;
}

// Where the one lit LED is seen, as 100 * x + y.
static size_t seen_at(layout l, size_t count, size_t chip, unsigned digit, unsigned bit) {
    max7219_picture chips[4] = {0};
    chips[chip].lit[digit] = (uint8_t)(1 << bit);
    display d = {l, chips, count};
    char *art = display_art(&d);
    assert_int_equal(count_of(art, "#"), 1);
    size_t index = strcspn(art, "#"), stride = strcspn(art, "\n") + 1;
    free(art);
    return 100 * (index % stride) + index / stride;
}

TEST(each_wiring_puts_digit_0_and_bit_7_where_its_name_says) {
    static const struct {
        const char *name;
        size_t digit0_bit7, digit1_bit7, digit0_bit6;
    } WIRINGS[] = {{"fc16", 0, 1, 100},          {"parola", 700, 701, 600},
                   {"icstation", 707, 706, 607}, {"generic", 700, 600, 701},
                   {"top-left", 0, 1, 100},      {"top-right", 700, 701, 600},
                   {"bottom-left", 7, 6, 107},   {"bottom-right", 707, 706, 607},
                   {"left-top", 0, 100, 1},      {"left-bottom", 7, 107, 6},
                   {"right-top", 700, 600, 701}, {"right-bottom", 707, 607, 706}};
    for (size_t i = 0; i < sizeof WIRINGS / sizeof *WIRINGS; i++) {
        layout l = with("wiring", WIRINGS[i].name, LAYOUT_DEFAULT);
        assert_int_equal(seen_at(l, 1, 0, 0, 7), WIRINGS[i].digit0_bit7);
        assert_int_equal(seen_at(l, 1, 0, 1, 7), WIRINGS[i].digit1_bit7);
        assert_int_equal(seen_at(l, 1, 0, 0, 6), WIRINGS[i].digit0_bit6);
    }
}

TEST(chip_0_is_at_the_bottom_right_or_else_at_the_top_left) {
    layout l = with("rows", "2", with("wiring", "fc16", LAYOUT_DEFAULT));
    assert_int_equal(seen_at(l, 4, 0, 0, 7), 808);
    assert_int_equal(seen_at(l, 4, 1, 0, 7), 8);
    assert_int_equal(seen_at(l, 4, 2, 0, 7), 800);
    l = with("chip0", "left", l);
    assert_int_equal(seen_at(l, 4, 0, 0, 7), 0);
    assert_int_equal(seen_at(l, 4, 2, 0, 7), 8);
}

TEST(turning_the_display_takes_every_led_to_the_opposite_place) {
    layout l = with("rows", "2", with("view", "matrix", LAYOUT_DEFAULT));
    for (l.each.wiring = 0; l.each.wiring < MODULE_WIRINGS; l.each.wiring++)
        for (unsigned i = 0; i < 4 * 64; i++)
            assert_int_equal(seen_at(l, 4, i / 64, i / 8 % 8, i % 8) +
                                 seen_at(with("rotate", "180", l), 4, i / 64, i / 8 % 8, i % 8),
                             1515);
}

TEST(a_bar_is_a_digit_and_grows_upwards_from_bit_0) {
    layout l = with("view", "bars", LAYOUT_DEFAULT);
    assert_int_equal(seen_at(l, 1, 0, 0, 0), 707);
    assert_int_equal(seen_at(l, 1, 0, 1, 7), 600);
    assert_int_equal(seen_at(with("digit0", "left", l), 1, 0, 0, 0), 7);
}

static void assert_drawn(terminal_style style, display d, const char *part) {
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    size_t lines = terminal_draw(out, style, &d);
    fclose(out);
    for (const char *c = text; *c; c++)
        lines -= *c == '\n';
    assert_int_equal(lines, 0);
    assert_contains(text, part);
    free(text);
}

TEST(the_terminal_draws_each_segment_in_its_place) {
    max7219_picture chip = {{1, 2, 4, 8, 16, 32, 64, 128}, 8, 31};
    assert_drawn(TERMINAL_ASCII, (display){LAYOUT_DEFAULT, &chip, 1},
                 ":      _                           :\n"
                 ":           |             |    _   :\n"
                 ":    .          |  _  |            :\n");
    assert_drawn(TERMINAL_ASCII, (display){with("rotate", "180", LAYOUT_DEFAULT), &chip, 1},
                 ":               _             .    :\n"
                 ":   _        |     |               :\n"
                 ":        |             |    _      :\n");
}

TEST(a_row_that_is_wider_than_the_terminal_is_folded_and_labelled) {
    max7219_picture chips[5] = {0};
    display d = {LAYOUT_DEFAULT, chips, 5};
    assert_drawn((terminal_style){.width = 80}, d, "chips 4 to 3");
    assert_drawn((terminal_style){.width = 80}, d, "chip 0");
}

static view_kind guess(uint8_t decode_mode, const uint8_t digits[8]) {
    max7219_chip chip;
    max7219_chain chain;
    max7219_chain_init(&chain, &chip, 1, MAX7219_PART_7219, 0);
    chip.registers = (max7219_registers){.decode_mode = decode_mode, .written = 0xFF};
    memcpy(chip.registers.digits, digits, 8);
    view_guess g = {0};
    view_guess_add(&g, &chain);
    return view_guess_result(&g);
}

TEST(characters_or_code_b_suggest_digits_and_a_drawing_suggests_a_matrix) {
    static const uint8_t SMILE[] = {0x3C, 0x42, 0xA5, 0x81, 0xA5, 0x99, 0x42, 0x3C};
    assert_int_equal(guess(0, SMILE), VIEW_MATRIX);
    assert_int_equal(guess(0xFF, SMILE), VIEW_DIGITS);
    assert_int_equal(guess(0, (uint8_t[8]){0x4E, 0x63, 0x5B, 0xB0, 0x6D}), VIEW_DIGITS);
    static const uint8_t HEART[] = {0x00, 0x66, 0xFF, 0xFF, 0x7E, 0x3C, 0x18, 0x00};
    assert_int_equal(guess(0, HEART), VIEW_MATRIX);
}
