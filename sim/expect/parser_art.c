// The rows of a picture, from line to line. A lit dot and a comment both begin with #.
#include "sim/base/text.h"
#include "sim/expect/parsing.h"

// So many comments in a row that look like art were meant as art.
enum { MOST_HIDDEN_ROWS = 5 };

static const char *art_advice(const expect_parser *p) {
    return p->panel_room ? "Write each row as # for lit and . for dark, 8 to a module."
                         : "Write each row in double quotes: expect art \"#..##..#\".";
}

static bool open_art(expect_parser *p, uint64_t time_ps, bool could_be_ruler) {
    p->art_is_open = true;
    p->art_is_ruler = could_be_ruler;
    // Whether a ruler is art is known only later.
    if (could_be_ruler)
        expectation_begin(p, time_ps);
    return could_be_ruler || expectation_add_part(p, PART_ART, time_ps);
}

bool art_add_row(expect_parser *p, const art_row *row, uint64_t time_ps) {
    expected_part *art = &p->made.parts[PART_ART];
    bool fits = row->dots % 8 == 0 && (!p->art_is_open || !art->count || row->dots == p->art_dots);
    if (p->art_is_open && p->art_is_ruler && !fits)
        p->is_open = p->art_is_open = false;
    if (row->could_be_comment && !fits)
        return true;
    if (!p->art_is_open && !open_art(p, time_ps, row->could_be_comment))
        return false;
    if (p->art_is_ruler && !row->could_be_comment && !expectation_add_part(p, PART_ART, time_ps))
        return false;
    p->art_is_ruler &= row->could_be_comment;
    if (art->count > 0 && row->dots != p->art_dots)
        return FAIL(p, "this row has %zu dots, and the one before has %zu. %s", row->dots,
                    p->art_dots, art_advice(p));
    if (row->dots % 8 != 0)
        return FAIL(p, "this row has %zu dots, which is not whole modules. %s", row->dots,
                    art_advice(p));
    p->art_dots = row->dots;
    p->made.art_columns = row->dots / 8;
    if (art->count + row->dots / 8 > sizeof art->values)
        return FAIL(p, "the art is larger than the longest chain, of %d chips.", MAX_CHIPS);
    memcpy(art->values + art->count, row->bytes, row->dots / 8);
    art->count += row->dots / 8;
    // A ruler counts as a comment until it proves to be art.
    if (!p->art_is_ruler)
        p->hidden_rows = 0;
    return true;
}

// With no keyword before it, a few dots or an X are text, and `# ...` is a comment.
bool art_is_bare_row(const expect_parser *p, const char *text, art_row *row) {
    art_row_read(row, text);
    bool declared = p->art_is_open && !p->art_is_ruler;
    if (is_blank_line(text))
        return row->dots >= 8 || (declared && !row->could_be_comment && row->dots >= 5);
    bool could_be_text = strchr(text, '"') && !strchr(text, '#') && !strstr(text, "\",");
    return declared ? row->dots > 0 : row->dots >= 8 && !could_be_text;
}

bool art_close(expect_parser *p) {
    expectation *e = &p->made;
    size_t count = e->parts[PART_ART].count, height = count ? count / e->art_columns : 0;
    const panel *placed = p->layout.panel;
    p->art_is_open = false;
    if (p->art_is_ruler && height < 8) {
        p->is_open = false;
        return true;
    }
    if (p->art_is_ruler && !expectation_add_part(p, PART_ART, e->time_ps))
        return false;
    p->hidden_rows = 0;
    if (height == 0 || height % 8 != 0)
        return FAIL_ON(p, e->at.line, "the art has %zu row%s, and a module has 8. %s", height,
                       plural(height), art_advice(p));
    if (placed && (height != 8 * placed->art_rows || e->art_columns != placed->art_columns))
        return FAIL_ON(p, e->at.line, "the art is %zu dots by %zu, but the panel's is %u by %u.",
                       8 * e->art_columns, height, 8 * placed->art_columns, 8 * placed->art_rows);
    if (!placed)
        p->layout.rows = (unsigned)(height / 8);
    p->layout = layout_as_dots(p->layout);
    p->layout.view_chosen = true;
    return true;
}

bool art_parse_line(expect_parser *p, const char *text, uint64_t time_ps) {
    art_row row;
    art_row_read(&row, text);
    row.could_be_comment = false;
    if (!p->art_is_open && !open_art(p, time_ps, false))
        return false;
    if (row.dots > 0)
        return art_add_row(p, &row, time_ps);
    return is_blank_line(text) || FAIL(p, "%.40s is not a row of art. %s", text, art_advice(p));
}

// Rows that begin with # and are not understood would otherwise all pass as comments.
bool art_check_comments(expect_parser *p) {
    uint64_t rows = p->hidden_rows;
    p->hidden_rows = 0;
    return rows <= MOST_HIDDEN_ROWS ||
           FAIL_ON(p, p->first_hidden_line,
                   "%" PRIu64 " lines from here look like art, but read as comments. %s Or begin "
                   "each with //.",
                   rows, art_advice(p));
}

bool art_continues(const expect_parser *p, const char *text) {
    art_row row;
    size_t keyword = keyword_length(text, "art");
    if (keyword == 0)
        return is_blank_line(text) || art_is_bare_row(p, text, &row);
    art_row_read(&row, text + keyword);
    return row.dots > 0 && !p->art_is_ruler;
}
