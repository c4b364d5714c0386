#include "sim/read/table/times.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

#include "sim/base/units.h"
#include "sim/read/lines.h"
#include "sim/read/table/table.h"

static int scale_of(const char *unit) {
    int scale;
    if (parse_time_unit(unit, &scale) && scale >= 0)
        return scale;
    if (strcmp(unit, "samples") == 0 || strcmp(unit, "sample") == 0 ||
        strcmp(unit, "sequence") == 0)
        return TIMES_IN_SAMPLES;
    return *unit ? TIMES_UNKNOWN_UNIT : TIMES_UNSTATED;
}

enum { MAX_LETTERS = 31 };

// Keeps only letters and digits, in lower case. Returns how many.
static size_t take_letters(const char *text, char letters[MAX_LETTERS + 1]) {
    size_t length = 0;
    for (const unsigned char *p = (const unsigned char *)text; *p && length < MAX_LETTERS; p++)
        if (isalnum(*p) || *p >= 0x80)
            letters[length++] = (char)tolower(*p);
    letters[length] = 0;
    return length;
}

bool times_unit(const char *cell, int *scale) {
    char letters[MAX_LETTERS + 1] = "";
    take_letters(cell, letters);
    *scale = scale_of(letters);
    return *scale >= TIMES_IN_SAMPLES;
}

bool times_heading(const char *heading, int *scale) {
    char letters[MAX_LETTERS + 1] = "";
    size_t length = take_letters(heading, letters);
    static const char *const names[] = {"timestamp", "starttime", "time"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strncmp(letters, names[i], strlen(names[i])) == 0) {
            *scale = scale_of(letters + strlen(names[i]));
            return *scale != TIMES_UNKNOWN_UNIT || strpbrk(heading, "[(");
        }
    }
    if (letters[0] == 't' && (!letters[1] || !isalnum((unsigned char)heading[1])))
        *scale = scale_of(letters + 1);
    else
        *scale = length > 5 ? scale_of(letters) : TIMES_UNKNOWN_UNIT;
    return *scale != TIMES_UNKNOWN_UNIT;
}

// 2026-01-31T12:00:00.000000125+00:00, which Logic 2 writes on request. The zone is taken to stay.
static bool parse_date(const char *cell, uint64_t *time_ns) {
    struct tm t = {0};
    const char *rest = strptime(cell, "%Y-%m-%d", &t);
    rest = rest && *rest ? strptime(rest + 1, "%H:%M:", &t) : NULL;
    bool negative;
    rest = rest ? parse_decimal(rest, 9, time_ns, &negative) : NULL;
    if (!rest || !strchr("Z+-", *rest) || t.tm_year < 1 || t.tm_year > 300)
        return false;
    int days = t.tm_year * 365 + (t.tm_year - 1) / 4 + t.tm_yday;
    *time_ns += (uint64_t)((days * 24 + t.tm_hour) * 60 + t.tm_min) * 60 * 1000000000;
    return true;
}

// ScanaStudio writes 4.860 530 ms. Leaves the number, and returns the scale of its unit, or -1.
static int take_unit_off(char *cell) {
    line_use_plain_blanks(cell);
    char *unit = cell + strlen(cell);
    while (unit > cell && !isdigit((unsigned char)unit[-1]))
        unit--;
    int scale;
    if (!parse_time_unit(unit, &scale) || scale < 0)
        return -1;
    *unit = 0;
    char *out = cell;
    for (const char *p = cell; *p; p++)
        if (*p != ' ')
            *out++ = *p;
    *out = 0;
    return scale;
}

// In picoseconds; or for a date, written out or as seconds since 1970, in nanoseconds.
static bool parse_time(const times *t, const char *cell, int scale, uint64_t *size,
                       bool *negative) {
    const char *rest = parse_decimal(cell, scale - (t->is_date ? 3 : 0), size, negative);
    if (rest && !*rest)
        return t->is_date || *size <= MAX_TIME_PS;
    *negative = false;
    return t->is_date && parse_date(cell, size);
}

// 1,500 ns may be 1500 or 1.5, where the file's separator suggests the other decimal mark and no
// earlier row has settled it.
static bool is_ambiguous(times *t, const char *cell, int scale) {
    if (t->has_decimals || scale > (t->is_counter ? 9 : 6))
        return false;
    cell += *cell == '-';
    size_t whole = strspn(cell, "0123456789");
    char mark = cell[whole];
    if (mark != '.' && mark != ',')
        return false;
    t->has_decimals = mark == (t->separator == ';' ? ',' : '.') || *cell == '0' || whole > 3 ||
                      strlen(cell + whole + 1) != 3;
    return !t->has_decimals;
}

bool times_take(times *t, window *in, char *cell) {
    size_t length = strlen(cell);
    bool has_unit = length > 0 && isalpha((unsigned char)cell[length - 1]);
    int scale = has_unit ? take_unit_off(cell) : -1;
    // A unit that changes from row to row leaves no thousands to separate.
    t->has_decimals |= scale >= 0 && t->last_scale && scale + 1 != t->last_scale;
    t->last_scale = scale + 1;
    scale = scale >= 0 ? scale : t->scale;
    if (is_ambiguous(t, cell, scale))
        return table_refuse(in,
                            "\"%.40s\" could hold a decimal mark or a thousands separator. Save "
                            "the times with no such separator, or with more decimals.",
                            cell);
    char *comma = strchr(cell, ',');
    if (comma)
        *comma = '.';
    uint64_t size;
    bool negative, valid = parse_time(t, cell, scale, &size, &negative);
    if (!valid && !t->begun) {
        t->is_date = true;
        valid = parse_time(t, cell, scale, &size, &negative);
    }
    if (comma)
        *comma = ',';
    if (!valid)
        return table_refuse(in, "\"%.40s\" is not a time of up to 100 days.", cell);
    negative &= size > 0;
    if (!t->begun && (negative || t->is_date)) {
        t->origin = size;
        t->origin_negative = negative;
    }
    t->begun = true;

    bool before_origin =
        t->origin_negative ? negative && size > t->origin : negative || size < t->origin;
    uint64_t time = !t->origin_negative ? size - t->origin
                    : negative          ? t->origin - size
                                        : t->origin + size;
    if (!before_origin && time > MAX_TIME_PS / (t->is_date ? 1000 : 1))
        return problems_too_late(in->problems, in->line);
    time *= t->is_date ? 1000 : 1;
    if (before_origin || time < t->now_ps)
        return table_refuse(in, "time goes backwards, to %.40s. Sort the rows by time.", cell);
    t->now_ps = time;
    return true;
}
