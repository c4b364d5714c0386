// A module's settings, to and from text.
#include "sim/base/numbers.h"
#include "sim/panel/module.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

// Where digit 0 is, then where bit 7 is; and the module that is sold that way.
static const struct {
    const char *name, *sold_as;
} WIRINGS[MODULE_WIRINGS] = {
    {"top-left", "fc16"},          {"top-right", "parola"}, {"bottom-left", NULL},
    {"bottom-right", "icstation"}, {"left-top", NULL},      {"left-bottom", NULL},
    {"right-top", "generic"},      {"right-bottom", NULL},
};

static const char *const VIEW_NAMES[][3] = {[VIEW_DIGITS] = {"digits", "7seg", "7segment"},
                                            [VIEW_BARS] = {"bars", "bar", "bargraph"},
                                            [VIEW_MATRIX] = {"matrix", "8x8"}};

// By their bits, from bit 0.
static const char SEGMENT_LETTERS[] = "GFEDCBAP";

const char *view_name(view_kind view) {
    return VIEW_NAMES[view][0];
}

const char *wiring_name(unsigned wiring) {
    return WIRINGS[wiring].sold_as ? WIRINGS[wiring].sold_as : WIRINGS[wiring].name;
}

// FC-16, fc16 and FC_16 are one name. `b` is in lower case, or NULL.
static bool same_name(const char *a, const char *b) {
    for (; b; a++, b++) {
        a += strspn(a, "-_ ");
        b += strspn(b, "-_ ");
        if (tolower((unsigned char)*a) != *b)
            break;
        if (!*a)
            return true;
    }
    return false;
}

bool parse_side(const char *value, bool *left) {
    if (!same_name(value, "left") && !same_name(value, "right"))
        return false;
    *left = same_name(value, "left");
    return true;
}

bool parse_yes_or_no(const char *value, bool *yes) {
    static const char *const WORDS[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++) {
        if (same_name(value ? value : "yes", WORDS[i])) {
            *yes = i % 2;
            return true;
        }
    }
    return false;
}

static bool set_view(module *m, const char *value) {
    for (unsigned i = 0; i < 3 * 3; i++) {
        if (same_name(value, VIEW_NAMES[i / 3][i % 3])) {
            m->view = (view_kind)(i / 3);
            return true;
        }
    }
    return false;
}

static bool set_wiring(module *m, const char *value) {
    for (unsigned i = 0; i < MODULE_WIRINGS; i++) {
        if (same_name(value, WIRINGS[i].name) || same_name(value, WIRINGS[i].sold_as)) {
            m->wiring = i;
            return true;
        }
    }
    return false;
}

static bool set_turn(module *m, const char *value) {
    uint64_t degrees;
    if (!parse_number(value, 0, 270, &degrees) || degrees % 90 != 0)
        return false;
    m->turn = (unsigned)degrees / 90;
    return true;
}

static bool set_digit0(module *m, const char *value) {
    return parse_side(value, &m->digit0_left);
}

static bool set_digits(module *m, const char *value) {
    uint64_t digits;
    if (!parse_number(value, 1, 8, &digits))
        return false;
    m->digits = (unsigned)digits;
    return true;
}

static bool set_anode(module *m, const char *value) {
    return parse_yes_or_no(value, &m->anode);
}

// The point may be P, a full stop, or DP where that leaves eight names.
static bool set_segments(module *m, const char *value) {
    char letters[16] = "";
    size_t count = 0;
    for (; *value && count < sizeof letters - 1; value++)
        if (!strchr(" ,;-_", *value))
            letters[count++] = (char)(*value == '.' ? 'P' : toupper((unsigned char)*value));
    char *dp = count == 9 ? strstr(letters, "DP") : NULL;
    if (dp)
        memmove(dp, dp + 1, strlen(dp));
    if (strlen(letters) != 8 || strspn(SEGMENT_LETTERS, letters) != 8)
        return false;
    for (unsigned segment = 0; segment < 8; segment++)
        m->data_bit[segment] = (uint8_t)(7 - (strchr(letters, SEGMENT_LETTERS[segment]) - letters));
    return true;
}

static short_text word(const char *text) {
    short_text t;
    snprintf(t.text, sizeof t.text, "%s", text);
    return t;
}

static short_text get_view(const module *m) {
    return word(view_name(m->view));
}

static short_text get_wiring(const module *m) {
    return word(wiring_name(m->wiring));
}

static short_text get_turn(const module *m) {
    return word((const char *[]){"0", "90", "180", "270"}[m->turn]);
}

static short_text get_digit0(const module *m) {
    return word(m->digit0_left ? "left" : "right");
}

static short_text get_digits(const module *m) {
    return (short_text){{(char)('0' + m->digits)}};
}

static short_text get_anode(const module *m) {
    return word(m->anode ? "yes" : "no");
}

static short_text get_segments(const module *m) {
    short_text t = {0};
    for (unsigned segment = 0; segment < 8; segment++)
        t.text[7 - m->data_bit[segment]] = SEGMENT_LETTERS[segment];
    return t;
}

enum { DIGITS = 1 << VIEW_DIGITS, BARS = 1 << VIEW_BARS, MATRIX = 1 << VIEW_MATRIX };

const module_setting MODULE_SETTINGS[] = {
    {"view", "digits, bars or matrix", DIGITS | BARS | MATRIX, set_view, get_view},
    {"wiring",
     "fc16, generic, parola, icstation, or where digit 0 and bit 7 are: top-left, top-right, "
     "bottom-left, bottom-right, left-top, left-bottom, right-top or right-bottom",
     MATRIX, set_wiring, get_wiring},
    {"digits", "a number from 1 to 8", DIGITS, set_digits, get_digits},
    {"segments", "each of A to G and P (the point) once, bit 7 first, as in PGFEDCBA", DIGITS,
     set_segments, get_segments},
    {"anode", "yes or no", DIGITS, set_anode, get_anode},
    {"digit0", "right or left", DIGITS | BARS, set_digit0, get_digit0},
    {"rotate", "0, 90, 180 or 270", DIGITS | BARS | MATRIX, set_turn, get_turn},
    {0},
};

const module_setting *module_setting_named(const char *name) {
    for (const module_setting *s = MODULE_SETTINGS; s->name; s++)
        if (strcasecmp(name, s->name) == 0)
            return s;
    return NULL;
}

bool module_setting_differs(const module_setting *s, const module *a, const module *b) {
    return strcmp(s->get(a).text, s->get(b).text) != 0;
}

const module_setting *module_stray_setting(const module *m) {
    for (const module_setting *s = MODULE_SETTINGS; s->name; s++)
        if (!(s->views >> m->view & 1) && module_setting_differs(s, m, &MODULE_DEFAULT))
            return s;
    return NULL;
}
