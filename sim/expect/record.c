#include "sim/expect/record.h"

#include <max7219_check.h>
#include <stdlib.h>

static void write_layout(recorder *r, const layout *l) {
    layout before = r->layout;
    if (!r->started || before.panel) {
        // The view is always written, since it would be guessed otherwise.
        before = LAYOUT_DEFAULT;
        before.each.view = l->each.view == VIEW_DIGITS ? VIEW_BARS : VIEW_DIGITS;
    }
    if (l->panel && l->panel != r->layout.panel)
        panel_print(r->out, l->panel);
    else if (!l->panel && layout_print_changes(r->out, &before, l, "\n") > 0)
        fputc('\n', r->out);
    r->layout = *l;
    r->started = true;
}

static bool reads_as_text(const display *d, error *e) {
    uint8_t shown[DISPLAY_MAX_DIGITS], read[DISPLAY_MAX_DIGITS];
    size_t count = display_glyphs(d, shown);
    char *text = error_if_null(e, display_text(d));
    bool same = text && max7219_text_to_segments(text, read, sizeof read) == count &&
                memcmp(shown, read, count) == 0;
    free(text);
    return same;
}

static void write_leds(recorder *r, const display *d) {
    if (display_has_digits(d) && !reads_as_text(d, r->error)) {
        fputs("bytes ", r->out);
        display_print_bytes(r->out, d);
        fputc('\n', r->out);
        return;
    }
    if (display_has_digits(d)) {
        display_print_text(r->out, d);
        fputs(display_has_dots(d) ? "\nand " : "\n", r->out);
    }
    char *art = display_has_dots(d) ? error_if_null(r->error, display_art(d)) : NULL;
    if (art)
        fprintf(r->out, "art\n%s", art);
    free(art);
}

static unsigned level_of(const max7219_picture *chip, part_kind kind) {
    if (!leds_of(chip->lit))
        return ANY_LEVEL;
    return kind == PART_BRIGHTNESS ? picture_intensity(chip) : chip->scanned;
}

// One value if all the lit chips have it. Prints nothing, and returns false, if none is lit.
static bool write_levels(FILE *out, const char *keyword, const max7219_picture *chips, size_t count,
                         part_kind kind) {
    unsigned common = ANY_LEVEL;
    bool differ = false;
    for (size_t chip = 0; chip < count; chip++) {
        unsigned level = level_of(&chips[chip], kind);
        common = common == ANY_LEVEL ? level : common;
        differ |= level != ANY_LEVEL && level != common;
    }
    if (common == ANY_LEVEL)
        return false;
    fputs(keyword, out);
    for (size_t chip = differ ? count : 1; chip-- > 0;) {
        unsigned level = differ ? level_of(&chips[chip], kind) : common;
        fprintf(out, level == ANY_LEVEL ? " -" : " %u", level);
    }
    return true;
}

void record(recorder *r, const display *d, const char *when, bool with_brightness) {
    write_layout(r, &d->layout);
    fputs(when, r->out);
    write_leds(r, d);
    max7219_picture visible[MAX_CHIPS];
    display_visible(d, visible);
    if (with_brightness &&
        write_levels(r->out, "and brightness", visible, d->count, PART_BRIGHTNESS)) {
        write_levels(r->out, " scanned", visible, d->count, PART_SCANNED);
        fputc('\n', r->out);
    }
}
