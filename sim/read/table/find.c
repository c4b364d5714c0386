// Tells from the start of a text whether it is a table, and of what.
#include <ctype.h>
#include <stdio.h>

#include "sim/read/lines.h"
#include "sim/read/stream/notation.h"
#include "sim/read/stream/title.h"
#include "sim/read/table/table.h"
#include "sim/read/table/times.h"
#include "sim/read/table/volts.h"

enum { MAX_TITLE_LINES = 100 };

typedef enum {
    LINE_EMPTY,
    LINE_TEXT,
    LINE_TIME_HEADER,
    LINE_UNITS,
    LINE_SPI_HEADER,
    LINE_OF_LEVELS,
    LINE_OF_BYTES, // one decoded byte
    LINE_OF_A_LOG, // a frame, with its time
} line_kind;

// What stands above the rows, if the cells are split at one separator.
typedef struct {
    uint64_t header_line, units_line;
    bool names_time, names_register, packs_channels;
    int time_column, data_column;
} heading;

static heading read_heading(const table_row *row, uint64_t line) {
    heading h = {.header_line = line,
                 .names_register = table_register_column(row) >= 0,
                 .data_column = table_data_column(row)};
    for (size_t i = 0; i < row->count && i < TABLE_MAX_COLUMNS; i++) {
        const char *cell = row->cells[i];
        if (!h.names_time && times_heading(cell, &(int){0})) {
            h.names_time = row->count > 1;
            h.time_column = (int)i;
        }

        h.packs_channels |= table_packing_radix(cell) != 0;
    }
    return h;
}

// `(ms),(V),(V)` or `Second,Volt,Volt`; or Rigol's `Sequence,Volt,Volt`.
static bool is_row_of_units(const table_row *row, const heading *above) {
    size_t time = above->names_time ? (size_t)above->time_column : 0;
    if (!above->header_line || above->units_line || time >= row->count ||
        !times_unit(row->cells[time], &(int){0}))
        return false;
    return above->names_time || (row->count > 1 && volts_per_unit(row->cells[1]) > 0);
}

// The cells of a row, but for its time.
typedef struct {
    size_t states; // 0, 1, X and Z
    size_t volts;  // other decimal numbers
    size_t hex;    // what only hex explains: 0x0C, C1, 07
    size_t words;
    bool has_point;
} cell_counts;

static cell_counts count_cells(const table_row *row, size_t time_column) {
    cell_counts n = {0};
    for (size_t i = 0; i < row->count && i < TABLE_MAX_COLUMNS; i++) {
        const char *cell = row->cells[i];
        if (i == time_column || !*cell)
            continue;
        bool is_padded = *cell == '0' && isdigit((unsigned char)cell[1]);
        n.has_point |= strchr(cell, '.') != NULL;
        if (table_state(cell) != TABLE_NO_STATE)
            n.states++;
        else if (!is_padded && volts_parse(cell, &(double){0}))
            n.volts++;
        else if (!cell[strspn(cell, HEX_DIGITS "xX ")])
            n.hex++;
        else
            n.words++;
    }
    return n;
}

// A byte or a word in hex, as a decoder writes it.
static bool is_one_value(const char *cell) {
    uint64_t value;
    size_t digits;
    const char *rest = parse_hex(cell, &value, &digits);
    return rest && !*rest && (digits == 2 || digits == 4 || rest > cell + digits);
}

static line_kind classify_timed_row(const table_row *row, const heading *h, char separator) {
    size_t time = (size_t)h->time_column, data = (size_t)h->data_column;
    cell_counts n = count_cells(row, time);
    bool has_time = time < row->count && strpbrk(row->cells[time], "0123456789");
    // Blanks separate the words of a title and of a stream file too, so they need more proof.
    if (separator == ' ' || !has_time) {
        bool has_levels = n.volts == 0 ? n.states > 0 : n.has_point;
        return has_levels && n.words + n.hex == 0 && !h->names_register ? LINE_OF_LEVELS
                                                                        : LINE_TEXT;
    }
    if (h->packs_channels)
        return LINE_OF_LEVELS;
    if (!h->names_register && data < row->count && is_one_value(row->cells[data]))
        return LINE_OF_BYTES;
    if (n.states + n.volts < 3 && (h->names_register || n.hex > 0))
        return LINE_OF_A_LOG;
    return n.states + n.volts > 0 ? LINE_OF_LEVELS : LINE_TEXT;
}

static line_kind classify(const table_row *row, const heading *above, char separator) {
    if (row->count == 0)
        return LINE_EMPTY;
    if (table_column(row, "packetid") >= 0 ||
        (table_column(row, "type") >= 0 && table_column(row, "starttime") >= 0))
        return LINE_SPI_HEADER;
    if (is_row_of_units(row, above))
        return LINE_UNITS;
    size_t levels = 0, times = 0, words = 0;
    for (size_t i = 0; i < row->count && i < TABLE_MAX_COLUMNS; i++) {
        const char *cell = row->cells[i];
        times += times_heading(cell, &(int){0});
        levels += table_level(cell) >= 0;
        words += isalpha((unsigned char)cell[strspn(cell, ",;|")]) && table_level(cell) < 0;
    }
    if (separator == ' ' && words >= levels) // names such as "SPI 1 MOSI", cut at their blanks
        levels = 0;
    if (times > 0 && row->count > (separator == ' ' ? 2 : 1) && levels < 3)
        return LINE_TIME_HEADER;
    line_kind kind = above->names_time ? classify_timed_row(row, above, separator) : LINE_TEXT;
    return kind == LINE_TEXT && levels >= 3 ? LINE_OF_LEVELS : kind;
}

// True if this line settles the plan.
static bool weigh_line(const char *text, uint64_t number, char separator, heading *above,
                       table_plan *plan) {
    char line[WINDOW_PEEK_SIZE];
    table_row row;
    snprintf(line, sizeof line, "%s", text);
    // It may be a stream file's, with a comment.
    if (isxdigit((unsigned char)line[strspn(line, " \t{[(")]))
        line_without_comment(line);
    table_split(line, separator, &row);
    line_kind kind = classify(&row, above, separator);
    if (kind == LINE_UNITS) {
        above->units_line = number;
        above->names_time = true;
    } else if (kind == LINE_TIME_HEADER || kind == LINE_SPI_HEADER ||
               (kind == LINE_TEXT && !above->names_time)) {
        *above = read_heading(&row, number);
        above->names_time = kind == LINE_TIME_HEADER;
    }
    // A header with no rows is still a table's.
    if (kind == LINE_TIME_HEADER && separator != ' ' && row.count > 2 && !above->names_register)
        *plan = (table_plan){TABLE_PINS, separator, number, 0, number + 1, false};
    if (kind < LINE_SPI_HEADER)
        return false;
    table_kind found = kind == LINE_OF_LEVELS ? TABLE_PINS : TABLE_SPI;
    *plan = (table_plan){kind == LINE_OF_A_LOG ? TABLE_NONE : found,
                         separator,
                         above->header_line,
                         above->units_line,
                         number,
                         true};
    return true;
}

table_plan table_find(const window *in) {
    heading above[sizeof TABLE_SEPARATORS] = {{0}};
    table_plan plan = {.kind = TABLE_NONE};
    char line[WINDOW_PEEK_SIZE];
    const char *cursor = in->next;
    for (uint64_t number = 1, seen = 0; seen < MAX_TITLE_LINES && window_peek(in, &cursor, line);
         number++) {
        if (is_statement(line) || !line[strspn(line, " \t,;|\"")] ||
            table_is_comment(line + strspn(line, " \t"), ';'))
            continue;
        seen++;
        char copy[WINDOW_PEEK_SIZE];
        memcpy(copy, line, strlen(line) + 1);
        bool is_under_header = false;
        for (size_t i = 0; TABLE_SEPARATORS[i]; i++)
            is_under_header |= above[i].names_time && TABLE_SEPARATORS[i] != ' ';
        if (!is_under_header && notation_line_kind(copy) == STREAM_SURELY)
            break;
        for (size_t i = 0; TABLE_SEPARATORS[i]; i++)
            if (weigh_line(line, number, TABLE_SEPARATORS[i], &above[i], &plan))
                return plan;
    }
    return plan;
}
