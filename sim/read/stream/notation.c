#include "sim/read/stream/notation.h"

#include <ctype.h>
#include <strings.h>

#include "sim/base/units.h"
#include "sim/read/lines.h"
#include "sim/read/stream/bits.h"
#include "sim/read/table/table.h"
#include "sim/read/table/times.h"

enum { LINES_TRIED = 200 };

// A time of day, or in brackets a number of seconds. Returns what follows it, or NULL.
static char *parse_stamp(char *text, bool bracketed, uint64_t *stamp_ps) {
    uint64_t seconds = 0, part, fraction_ps = 0;
    size_t digits, parts = 0;
    const char *p = text;
    do {
        if (!(p = parse_digits(p + (parts > 0), 10, &part, &digits)) || digits > (parts ? 2 : 6))
            return NULL;
        seconds = 60 * seconds + part;
    } while (++parts < 3 && *p == ':');
    bool has_fraction =
        (*p == '.' || (parts == 3 && (*p == ',' || *p == ':'))) && isdigit((unsigned char)p[1]);
    if (parts < 3 && !(bracketed && has_fraction))
        return NULL;
    uint64_t step_ps = PS_PER_S;
    for (p += has_fraction; has_fraction && isdigit((unsigned char)*p); p++)
        fraction_ps += (step_ps /= 10) * (uint64_t)(*p - '0');
    *stamp_ps = seconds * PS_PER_S + fraction_ps;
    return seconds < MAX_TIME_PS / PS_PER_S ? text + (p - text) : NULL;
}

// `12:00:01.250 -> `, `12:00:01.250 > `, `[2026-01-31 12:00:01.250] ` or `[  12.345678] `.
static char *without_stamp(char *line, uint64_t *stamp_ps) {
    char *text = line + strspn(line, " \t");
    bool bracketed = *text == '[';
    text += bracketed + strspn(text + bracketed, " ");
    if (strspn(text, "0123456789-") == strlen("2026-01-31") && text[4] == '-' && text[10])
        text += strlen("2026-01-31 ");
    char *rest = parse_stamp(text, bracketed, stamp_ps);
    if (rest && (bracketed ? *rest == ']' : strchr(" \t->", *rest) != NULL))
        return rest + strspn(rest, "] \t->:");
    *stamp_ps = NOTATION_NO_STAMP;
    return line;
}

// sigrok-cli prints a decoded frame as "spi-1: 0C 01", and PulseView exports it as
// "120-480 SPI: MOSI transfer: 0C 01". Returns what is left to parse, or NULL for another row.
static char *without_decoder_label(char *text) {
    char *label = text + strspn(text, "0123456789-");
    label += strspn(label, " ");
    char *colon = strchr(label, ':'), *last = strrchr(label, ':');
    if (!colon || strncasecmp(label, "spi", 3) != 0)
        return text;
    const char *row = colon + 1 + strspn(colon + 1, " ");
    return last == colon || strncasecmp(row, "MOSI transfer", 13) == 0 ? last + 1 : NULL;
}

char *notation_text_of(char *line, uint64_t *stamp_ps) {
    line_use_plain_blanks(line);
    char *text = line_without_comment(without_stamp(line, stamp_ps));
    text += strspn(text, STREAM_SEPARATORS);
    return *text ? without_decoder_label(text) : NULL;
}

bool notation_cut_column(const notation *n, char *text, char cell[NOTATION_CELL_SIZE]) {
    size_t length = 0;
    for (int column = 0; column <= n->time_column; column++) {
        text += length + strspn(text + length, STREAM_SEPARATORS);
        length = strcspn(text, STREAM_SEPARATORS);
    }
    if (length == 0 || length >= NOTATION_CELL_SIZE || strspn(text, "0123456789.eE+-") < length ||
        (!isdigit((unsigned char)*text) && *text != '-'))
        return false;
    memcpy(cell, text, length);
    cell[length] = 0;
    memset(text, ' ', length);
    return true;
}

static bool parse_frame(char *text, unsigned radix, frame_sense *sense) {
    uint8_t bytes[WINDOW_PEEK_SIZE / 2 + 1];
    line_bits bits = {.bytes = bytes};
    bool valid = line_bits_from_values(&bits, text, radix);
    *sense = line_bits_sense(&bits);
    sense->odd |= !valid;
    return valid && bits.count > 0;
}

stream_line_kind notation_line_kind(char *line) {
    uint64_t stamp_ps;
    frame_sense sense;
    bool has_arrow = strchr(line, '>') || *line == '[';
    char *text = notation_text_of(line, &stamp_ps);
    if (!text || is_statement(text))
        return text ? STREAM_MAY_BE : STREAM_OTHER;
    bool is_marked =
        strpbrk(text, "ABCDEFabcdefxX") || (has_arrow && stamp_ps != NOTATION_NO_STAMP);
    if (!parse_frame(text, 16, &sense))
        return isdigit((unsigned char)*text) && !is_title(text) ? STREAM_MAY_BE : STREAM_OTHER;
    return is_marked && frame_sense_writes(sense) ? STREAM_SURELY : STREAM_MAY_BE;
}

// How the first lines read in one notation.
typedef struct {
    unsigned lines, valid, even; // `even` lines hold no odd word
    bool writes, has_stamps;
    bool column_rises; // as a count in decimal does
} reading;

static reading try_notation(const window *in, const notation *n) {
    reading found = {.column_rises = true};
    char line[WINDOW_PEEK_SIZE], cell[NOTATION_CELL_SIZE];
    uint64_t number = 0, first = 0, last = 0, stamp_ps;
    for (const char *at = in->next; found.lines < LINES_TRIED && window_peek(in, &at, line);) {
        char *text = notation_text_of(line, &stamp_ps);
        if (++number <= n->header_line || !text || is_statement(text) || is_title(text))
            continue;
        found.has_stamps |= stamp_ps != NOTATION_NO_STAMP;
        found.lines++;
        if (n->time_column >= 0) {
            uint64_t count = 0;
            if (!notation_cut_column(n, text, cell))
                continue;
            const char *rest = parse_decimal(cell, 6, &count, &(bool){false});
            found.column_rises &= rest && !*rest && count >= last &&
                                  !(*cell == '0' && isdigit((unsigned char)cell[1]));
            first = found.lines == 1 ? count : first;
            last = count;
        }
        frame_sense sense;
        found.valid += parse_frame(text, n->radix, &sense);
        found.even += !sense.odd;
        found.writes |= frame_sense_writes(sense);
    }
    found.column_rises &= n->time_column < 0 || last > first;
    return found;
}

// With only blanks between them, the words may be a title, unless one gives a unit.
static bool names_a_time(const char *text, notation *n) {
    for (const char *separator = TABLE_SEPARATORS; *separator; separator++) {
        char line[WINDOW_PEEK_SIZE];
        table_row row;
        snprintf(line, sizeof line, "%s", text);
        table_split(line, *separator, &row);
        for (size_t i = 0; row.count > 1 && i < row.count && i < TABLE_MAX_COLUMNS; i++) {
            int scale;
            if (times_heading(row.cells[i], &scale) && (*separator != ' ' || scale >= 0)) {
                n->time_column = (int)i;
                n->time_scale = scale;
                n->separator = *separator;
                int value = table_data_column(&row);
                n->value_comes_first = value >= 0 && value < table_register_column(&row);
                return true;
            }
        }
    }
    return false;
}

static void find_header(const window *in, notation *n) {
    char line[WINDOW_PEEK_SIZE];
    uint64_t number = 0;
    for (const char *at = in->next; number++ < LINES_TRIED && window_peek(in, &at, line);) {
        const char *text = line_without_comment(line);
        if (names_a_time(text, n))
            n->header_line = number;
        else if (text[strspn(text, STREAM_SEPARATORS)] && !is_title(text))
            return;
    }
}

static void warn_of_notation(problems *p, const notation *n) {
    if (n->value_comes_first)
        problems_fail(p, n->header_line,
                      "the value comes before the register. Put the columns in the order in which "
                      "they are sent.");
    if (n->radix != 16)
        problems_warn(p, SOURCE_GUESSED_RADIX, 0,
                      "its values were read as %s, because in hex they make no sense. Print them "
                      "in hex.",
                      n->radix == 2 ? "binary" : "decimal");
    uint64_t unit_ps = 1;
    for (int scale = 0; scale < n->time_scale; scale++)
        unit_ps *= 10;
    if (n->header_line && n->time_scale >= 0)
        problems_warn(p, SOURCE_READ_AS, n->header_line,
                      "column %d was read as the time, in units of %s, and not as traffic.",
                      n->time_column + 1, exact_time(unit_ps).text);
    else if (n->header_line)
        problems_warn(p, SOURCE_READ_AS, n->header_line,
                      "column %d was left out, as it is a time with no unit. Give one, as in "
                      "time_ms.",
                      n->time_column + 1);
    else if (n->time_column >= 0)
        problems_warn(p, SOURCE_SKIPPED_COLUMN, 0,
                      "its first column counts up like a time, so it was left out. Name it in a "
                      "header, as in `millis,register,value`.");
}

// Plain hex stands unless another notation makes sense of more lines, and of nearly all.
notation notation_find(window *in) {
    static const unsigned radices[] = {16, 2, 10};
    const notation plain = {.radix = 16, .time_column = -1, .time_scale = TIMES_UNSTATED};
    notation best = plain, with_column = plain;
    with_column.time_column = 0;
    find_header(in, &with_column);
    reading best_reading = try_notation(in, &best);
    if (with_column.header_line) {
        reading headed = try_notation(in, &with_column);
        if (2 * headed.valid > headed.lines && headed.even >= best_reading.even) {
            best = with_column;
            best_reading = headed;
        }
    }
    for (size_t i = 1; i < 6 && best_reading.even < best_reading.lines; i++) {
        notation n = i < 3 ? plain : with_column;
        n.radix = radices[i % 3];
        reading other = try_notation(in, &n);
        if (other.writes && other.even > best_reading.even && 4 * other.even > 3 * other.lines &&
            (other.column_rises || n.header_line)) {
            best = n;
            best_reading = other;
        }
    }
    best.is_log = best_reading.has_stamps || best.time_column >= 0;
    warn_of_notation(in->problems, &best);
    return best;
}
