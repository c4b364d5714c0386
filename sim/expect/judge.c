#include "sim/expect/judge.h"

#include "sim/base/text.h"
#include "sim/expect/hint.h"

#include <stdlib.h>

static void quote(FILE *out, const unmet *u, void (*print)(FILE *, const display *)) {
    fputs("Expected ", out);
    print(out, &u->expected);
    fputs(", but the display shows ", out);
    print(out, &u->actual);
    fputs(". ", out);
}

static void describe_leds(FILE *out, const goal *g, const unmet *u, size_t chip) {
    const expected_part *parts = g->expectation->parts;
    bool in_digits = layout_wiring_of(&g->layout, chip)->view == VIEW_DIGITS;
    if (g->count <= MOST_CHIPS_QUOTED && parts[PART_BYTES].given)
        quote(out, u, display_print_bytes);
    else if (g->count <= MOST_CHIPS_QUOTED && parts[PART_TEXT].given && in_digits)
        quote(out, u, display_print_text);
    const max7219_picture *shown = &u->actual.chips[chip], *wanted = &u->expected.chips[chip];
    unsigned digit = 0;
    while (shown->lit[digit] == wanted->lit[digit])
        digit++;
    fprintf(out, "Digit %u of chip %zu shows %02X, not %02X%s.", digit, chip, shown->lit[digit],
            wanted->lit[digit],
            shown->scanned == 0       ? ": the chip is shut down"
            : digit >= shown->scanned ? ": it is beyond the scan limit"
                                      : "");
}

static void describe_levels(FILE *out, const goal *g, const max7219_picture *chips) {
    part_kind kind = PART_BRIGHTNESS;
    size_t chip = goal_first_wrong_level(g, chips, kind);
    if (chip == g->count &&
        (chip = goal_first_wrong_level(g, chips, kind = PART_SCANNED)) == g->count)
        return;
    unsigned level = goal_level(g, kind, chip);
    if (kind == PART_BRIGHTNESS)
        fprintf(out, "Expected brightness %u, but chip %zu ", level, chip);
    else
        fprintf(out, "Expected %u digit%s to be scanned, but chip %zu ", level, plural(level),
                chip);
    if (chips[chip].scanned == 0)
        fputs("is shut down.", out);
    else if (kind == PART_BRIGHTNESS)
        fprintf(out, "has %u.", picture_intensity(&chips[chip]));
    else
        fprintf(out, "scans %u, which changes its brightness.", chips[chip].scanned);
}

static void describe(FILE *out, const goal *g, const display *actual, unmet *u, bool hints) {
    layout l = g->layout;
    if (!l.view_chosen)
        l.each.view = actual->layout.each.view;
    display_visible(&(display){l, actual->chips, g->count}, u->pictures);
    u->actual = (display){l, u->pictures, g->count};
    size_t wrong = goal_first_wrong_leds(g, actual->chips);
    if (g->misfit[0]) {
        fputs(g->misfit, out);
    } else if (wrong < g->count) {
        max7219_picture *expected = u->pictures + g->count;
        for (size_t chip = 0; chip < g->count; chip++) {
            expected[chip] = (max7219_picture){.scanned = 8, .on_32nds = 31};
            memcpy(expected[chip].lit,
                   g->chips[chip].compared ? g->chips[chip].lit : u->pictures[chip].lit, 8);
        }
        u->expected = (display){l, expected, g->count};
        describe_leds(out, g, u, wrong);
    } else {
        describe_levels(out, g, actual->chips);
        return;
    }
    if (g->expectation->lone_keyword)
        fprintf(out,
                " A word that stands alone is text. As a keyword, `%s` needs more on its line, "
                "as in `anode yes` or `then art`.",
                g->expectation->lone_keyword);
    else if (hints)
        hint_print(out, g, actual->chips);
}

unmet *unmet_create(const goal *g, const display *actual, unmet_options o, error *e) {
    size_t size, pictures = actual ? 2 * g->count : 0;
    unmet *u = error_calloc(e, 1, sizeof *u + pictures * sizeof *u->pictures);
    FILE *out = u ? error_if_null(e, open_memstream(&u->message, &size)) : NULL;
    if (out) {
        u->at = g->expectation->at;
        u->time_ps = o.time_ps;
        u->follows = !actual && is_in_order(g->expectation);
        fputs(o.preface ? o.preface : "", out);
        if (actual)
            describe(out, g, actual, u, o.hints);
        fclose(out);
    }
    if (out && error_if_null(e, u->message))
        return u;
    free(u);
    return NULL;
}

void unmet_destroy(unmet *u) {
    if (u)
        free(u->message);
    free(u);
}
