#include "sim/expect/parsing.h"

#include "sim/base/units.h"
#include "sim/expect/values.h"
#include "sim/read/lines.h"

#include <strings.h>

static const char BLANKS[] = " \t";

void expect_parser_init(expect_parser *p, const char *file, layout l, panel *panel_room, error *e) {
    *p = (expect_parser){.at.file = file, .layout = l, .panel_room = panel_room, .error = e};
}

// ---- Words ----

bool is_blank_line(const char *text) {
    text += strspn(text, BLANKS);
    return !*text || *text == '#' || strncmp(text, "//", 2) == 0;
}

// One bare word is text, and version 1 of the format did not have these keywords. So each of them
// is still text when it stands alone. Returns the keyword in that case.
static const char *lone_keyword(const char *text) {
    static const char *const WORDS[] = {"and",      "anode", "brightness", "digits",
                                        "finally",  "next",  "panel",      "scanned",
                                        "segments", "snake", "then"};
    text += strspn(text, BLANKS);
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++) {
        size_t length = strlen(WORDS[i]);
        if (strncasecmp(text, WORDS[i], length) == 0 &&
            is_blank_line(text + length + strspn(text + length, ":=,")))
            return WORDS[i];
    }
    return NULL;
}

// How much of the text is this keyword and what separates it from the rest; 0 if it is not there.
size_t keyword_length(const char *text, const char *keyword) {
    size_t start = strspn(text, BLANKS), end = start + strlen(keyword);
    if (strncasecmp(text + start, keyword, end - start) != 0 || !strchr(" \t:=,\"", text[end]) ||
        lone_keyword(text))
        return 0;
    return end + strspn(text + end, " \t:=,");
}

static bool take_keyword(char **text, const char *keyword) {
    size_t length = keyword_length(*text, keyword);
    *text += length;
    return length > 0;
}

// ---- An expectation and its parts ----

void expectation_begin(expect_parser *p, uint64_t time_ps) {
    expectation *e = &p->made;
    e->at = p->at;
    e->time_ps = p->when_line ? p->when_ps : time_ps;
    e->comes_next = p->when_line && p->when_is_next;
    e->lone_keyword = NULL;
    for (expected_part *part = e->parts; part < e->parts + PART_KINDS; part++) {
        part->given = false;
        part->count = 0;
    }
    p->is_open = true;
}

expected_part *expectation_add_part(expect_parser *p, part_kind kind, uint64_t time_ps) {
    if (!p->is_open)
        expectation_begin(p, time_ps);
    expected_part *parts = p->made.parts;
    const panel *placed = p->layout.panel;
    bool has_leds = parts[PART_TEXT].given || parts[PART_ART].given;
    bool overlaps = parts[PART_BYTES].given || (has_leds && (kind == PART_BYTES || !placed));
    if (parts[kind].given || (kind <= PART_ART && overlaps))
        FAIL(p, "line %" PRIu64 " has said that already. Remove `and` to begin a new expectation.",
             p->made.at.line);
    else if (placed && kind == PART_TEXT && !placed->has_digits)
        FAIL(p, "%s", "the panel has no digits to show text. Give art.");
    else if (placed && kind == PART_ART && !placed->art_rows)
        FAIL(p, "%s", "the panel has no matrix or bars to show art. Give text.");
    parts[kind].given = true;
    return p->error->failed ? NULL : &parts[kind];
}

// ---- Text, bytes and levels ----

static bool parse_levels(expect_parser *p, char *text, uint64_t time_ps) {
    while (text && *text) {
        char *rest = text;
        take_keyword(&rest, "and");
        part_kind kind = take_keyword(&rest, "brightness") ? PART_BRIGHTNESS
                         : take_keyword(&rest, "scanned")  ? PART_SCANNED
                                                           : PART_KINDS;
        if (kind == PART_KINDS)
            return FAIL(p, "%.40s follows the expectation. Write one a line, and \\\" for a quote.",
                        text);
        expected_part *part = expectation_add_part(p, kind, time_ps);
        text = part ? parse_expected_levels(part, kind, rest, p->at, p->error) : NULL;
    }
    return text != NULL;
}

static bool parse_text(expect_parser *p, char *text, uint64_t time_ps) {
    bool declared = take_keyword(&text, "text");
    char *rest;
    if (!unquote(text, &rest, p->at, p->error))
        return false;
    if (!rest && (!*text || (!declared && strpbrk(text, BLANKS))))
        return FAIL(p,
                    "\"%.40s\" is no expectation. Write text in double quotes, or begin the line "
                    "with bytes, art, dark, brightness, at, then, a setting such as wiring, or # "
                    "for a comment.",
                    text);
    expected_part *part = expectation_add_part(p, PART_TEXT, time_ps);
    if (!part || !parse_expected_text(part, text, p->at, p->error))
        return false;
    p->made.lone_keyword = rest || declared ? NULL : lone_keyword(text);
    p->layout.view_chosen = true;
    return !rest || parse_levels(p, rest, time_ps);
}

static bool parse_content(expect_parser *p, char *text, uint64_t time_ps) {
    if (keyword_length(text, "brightness") || keyword_length(text, "scanned"))
        return parse_levels(p, text, time_ps);
    if (strcasecmp(text, "dark") == 0)
        return expectation_add_part(p, PART_BYTES, time_ps) != NULL;
    if (!take_keyword(&text, "bytes"))
        return parse_text(p, text, time_ps);
    expected_part *part = expectation_add_part(p, PART_BYTES, time_ps);
    return part && parse_expected_bytes(part, text, p->at, p->error);
}

// ---- Times and settings ----

static bool check_nothing_waits(const expect_parser *p) {
    return !p->when_line || FAIL_ON(p, p->when_line, "%s",
                                    "no expectation follows this time. Add one, or remove it.");
}

// Takes `at TIME` or a word of order off the text, if it is there.
static bool parse_when(expect_parser *p, char **text) {
    static const struct {
        const char *word;
        uint64_t time_ps;
        bool comes_next;
    } WHENS[] = {{"at", AT_THE_END, false},
                 {"then", IN_ITS_TURN, false},
                 {"next", IN_ITS_TURN, true},
                 {"finally", UNTIL_THE_END, true}};
    size_t i = 0;
    while (!take_keyword(text, WHENS[i].word))
        if (++i == sizeof WHENS / sizeof *WHENS)
            return true;
    if (!p->panel_room)
        return FAIL(p, "here an expectation holds where it stands. Remove `%s`.", WHENS[i].word);
    if (!check_nothing_waits(p))
        return false;
    p->when_line = p->at.line;
    p->when_is_next = WHENS[i].comes_next;
    p->when_ps = WHENS[i].time_ps;
    if (p->when_ps != AT_THE_END)
        return true;
    take_keyword(text, "the");
    if (take_keyword(text, "end"))
        return true;
    const char *end = parse_duration(*text, &p->when_ps);
    if (!end)
        return FAIL(p, "\"%.40s\" is no time. Write it with a unit, as in `at 1.5ms`, or `at end`.",
                    *text);
    *text += (size_t)(end - *text) + strspn(end, " \t:,");
    return true;
}

static bool parse_setting(expect_parser *p, const char *name, char *value) {
    char *rest;
    value += strspn(value, " \t:=");
    if (!unquote(value, &rest, p->at, p->error))
        return false;
    if (rest && *rest)
        return FAIL(p, "%.40s follows the setting. Write one a line.", rest);
    const char *takes = layout_set(&p->layout, name, value);
    return !takes || FAIL(p, "%s cannot be \"%.40s\". It takes %s.", name, value, takes);
}

static bool open_panel(expect_parser *p, char *text) {
    if (!p->panel_room || p->panel_room->count > 0)
        return FAIL(p, "%s",
                    "only an expectation file can hold a panel, and only one. Or give "
                    "a panel file with --panel.");
    p->in_panel = true;
    return panel_take_line(p->panel_room, text, p->at, p->error);
}

static bool close_panel(expect_parser *p) {
    p->in_panel = false;
    if (!panel_finish(p->panel_room, p->error))
        return false;
    layout_use_panel(&p->layout, p->panel_room);
    return true;
}

// ---- Lines ----

static bool parse_line(expect_parser *p, char *text, uint64_t time_ps) {
    art_row row;
    bool joins = take_keyword(&text, "and");
    if (joins && !p->is_open)
        return FAIL(p, "%s",
                    "`and` adds to the expectation directly before it, and there is none.");
    if (!joins && !parse_when(p, &text))
        return false;
    if (take_keyword(&text, "art"))
        return art_parse_line(p, text, time_ps);
    if (art_is_bare_row(p, text, &row)) {
        row.could_be_comment &= !joins;
        return art_add_row(p, &row, time_ps);
    }
    if (!*(text = line_without_comment(text)))
        return true;
    if (!joins && keyword_length(text, "panel"))
        return open_panel(p, text);
    char name[16];
    size_t length = strcspn(text, " \t:=");
    snprintf(name, sizeof name, "%.*s", (int)(length < sizeof name ? length : 0), text);
    if (!joins && layout_has_setting(name) && !lone_keyword(text))
        return parse_setting(p, name, text + length);
    return parse_content(p, text, time_ps);
}

static bool is_comment(const expect_parser *p, const char *text) {
    art_row row;
    return is_blank_line(text) && !art_is_bare_row(p, text, &row);
}

static bool continues_panel(const expect_parser *p, const char *text) {
    return keyword_length(text, "chip") || is_comment(p, text);
}

static bool continues_expectation(const expect_parser *p, const char *text) {
    return p->art_is_open || keyword_length(text, "and") || is_comment(p, text);
}

// Ends what this line does not continue. Returns true if that completes an expectation.
static bool close_before(expect_parser *p, const char *text) {
    if (p->in_panel && !(text && continues_panel(p, text)) && !close_panel(p))
        return false;
    if (p->art_is_open && !(text && art_continues(p, text)) && !art_close(p))
        return false;
    if (!p->is_open || (text && continues_expectation(p, text)))
        return false;
    p->is_open = false;
    p->when_line = 0;
    p->made.layout = p->layout;
    return true;
}

bool expect_parser_take(expect_parser *p, char *text, uint64_t line, uint64_t time_ps) {
    if (p->error->failed)
        return false;
    p->at.line = line;
    if (text) {
        line_use_plain_blanks(text);
        bool announced = take_keyword(&text, "expect");
        p->expect_line = !is_comment(p, text) ? 0 : announced ? line : p->expect_line;
    }
    if (close_before(p, text))
        return true;
    bool hides_art = text && art_hides_in_comment(text);
    if (hides_art && p->hidden_rows++ == 0)
        p->first_hidden_line = line;
    if (p->error->failed)
        return false;
    if (!text && p->expect_line)
        FAIL_ON(p, p->expect_line, "%s", NOTHING_FOLLOWS_EXPECT);
    else if (!text)
        check_nothing_waits(p);
    else if (p->in_panel)
        panel_take_line(p->panel_room, line_without_comment(text), p->at, p->error);
    else
        parse_line(p, text, time_ps);
    if (!hides_art && !p->art_is_open)
        art_check_comments(p);
    return false;
}
