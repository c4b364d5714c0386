#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/base/units.h"
#include "sim/read/lines.h"
#include "sim/read/vcd/vcd.h"

static char *after_word(char *text) {
    text += strcspn(text, " ");
    return text + (*text == ' ');
}

// Drops the last space, and one before a range. The backslash of an escaped name goes too.
static char *as_name(char *text) {
    char *out = text;
    for (const char *p = text; *p; p++)
        if (*p != ' ' || (p[1] && p[1] != '['))
            *out++ = *p;
    *out = 0;
    return text + (*text == '\\');
}

static bool take_timescale(reader *r, vcd_section *s) {
    vcd_cursor *v = &((vcd *)r->state)->at;
    uint64_t step_fs = 0;
    bool negative;
    int scale;
    const char *text = as_name(s->text), *unit = parse_decimal(text, 0, &step_fs, &negative);
    if (unit && !negative && parse_time_unit(unit, &scale) &&
        parse_decimal(text, scale + 3, &step_fs, &negative) && step_fs > 0) {
        v->ps_per_step = step_fs % 1000 ? 0 : step_fs / 1000;
        v->fs_per_step = step_fs % 1000 ? step_fs : 0;
        r->resolution_ps = step_fs > 1000 ? (step_fs - 1) / 1000 + 1 : 0;
        if (v->ps_per_step)
            v->max_steps = MAX_TIME_PS / v->ps_per_step;
        else if (__builtin_mul_overflow(MAX_TIME_PS / step_fs, 1000u, &v->max_steps))
            v->max_steps = UINT64_MAX;
        return true;
    }
    return problems_fail(&r->problems, s->line,
                         "\"%.40s\" is not a time scale. Write it as in `$timescale 1 ns $end`.",
                         text);
}

// A number, or in an extended VCD a range such as [7:0]. False if it is neither.
static bool parse_width(const char *text, unsigned long *width) {
    char *end;
    *width = strtoul(text + (*text == '['), &end, 10);
    if (*text == '[' && *end == ':') {
        unsigned long right = strtoul(end + 1, &end, 10);
        *width = (*width > right ? *width - right : right - *width) + 1;
        end += *end == ']';
    }
    return end > text && *end == ' ' && *text != '-';
}

static bool take_variable(reader *r, vcd_section *s) {
    char *size = after_word(s->text), *code = after_word(size), *name = after_word(code);
    unsigned long width;
    if (!parse_width(size, &width) || !*name || strstr(name, " $var "))
        return problems_fail(&r->problems, s->line,
                             "this $var is not `$var TYPE WIDTH CODE NAME $end`.");
    const char *cursor = code;
    uint64_t id = vcd_take_id(&cursor);
    // A signal with no levels is listed with no width, as a scope is, so that its code is known.
    bool has_levels =
        strncasecmp(s->text, "real", 4) != 0 && width <= LINES_MAX_LENGTH &&
        strncasecmp(s->text, "string", 6) != 0 && strncasecmp(s->text, "shortreal", 9) != 0 &&
        strncasecmp(s->text, "event", 5) != 0 && strncasecmp(s->text, "parameter", 9) != 0;
    return signals_add(&r->signals, as_name(name), has_levels ? (uint32_t)width : 0, id,
                       &r->problems, s->line);
}

// sigrok writes "Acquisition with 4/8 channels at 2 MHz".
static void take_remark(reader *r, const vcd_section *s) {
    const char *at = strstr(s->text, " channels at ");
    uint64_t rate_hz;
    if (at && parse_rate(at + strlen(" channels at "), &rate_hz))
        r->rate_hz = rate_hz;
    r->sampled |= at || strstr(s->text, "sigrok") || strstr(s->text, "Saleae");
}

static bool finish_header(reader *r, vcd_section *s) {
    const vcd *v = r->state;
    r->simulated = v->names_its_writer && !r->sampled; // simulators give their names
    if (v->at.ps_per_step || v->at.fs_per_step)
        return true;
    problems_warn(&r->problems, SOURCE_NO_TIMESCALE, 0,
                  "it has no $timescale, so times were taken as nanoseconds.");
    strcpy(s->text, "1 ns");
    return take_timescale(r, s);
}

static bool take_section(reader *r, vcd *v) {
    vcd_section *s = &v->section;
    if (strcasecmp(s->keyword, "$var") == 0)
        return take_variable(r, s);
    if (strcasecmp(s->keyword, "$scope") == 0)
        return signals_enter(&r->signals, as_name(after_word(s->text)), &r->problems, s->line);
    if (strcasecmp(s->keyword, "$timescale") == 0)
        return take_timescale(r, s);
    if (strcasecmp(s->keyword, "$upscope") == 0)
        signals_leave(&r->signals);
    v->names_its_writer |= strcasecmp(s->keyword, "$version") == 0;
    take_remark(r, s);
    return true;
}

bool vcd_read_header(reader *r) {
    vcd *v = r->state;
    vcd_section *s = &v->section;
    size_t length;
    for (const char *word; (word = vcd_word(r, &length));) {
        if (*s->keyword) {
            if (!vcd_add_to_section(v, word, length))
                continue;
            bool is_last = strcasecmp(s->keyword, "$enddefinitions") == 0;
            bool ok = is_last ? finish_header(r, s) : take_section(r, v);
            *s->keyword = 0;
            if (is_last || !ok)
                return ok;
        } else if (*word == '$') {
            v->has_begun = true;
            if (!vcd_word_is(word, length, "$end"))
                vcd_enter_section(v, word, length);
        } else if (v->has_begun) { // before that, it is a title or a simulator's output
            return problems_fail(&r->problems, v->at.line,
                                 "\"%.*s\" stands before $enddefinitions, where only sections such "
                                 "as $var belong.",
                                 length < 40 ? (int)length : 40, word);
        }
    }
    if (r->window.starved)
        return false;
    return problems_fail(&r->problems, *s->keyword ? s->line : v->at.line,
                         "%s: the file is truncated before its first value.",
                         *s->keyword ? "this section has no $end" : "there is no $enddefinitions");
}
