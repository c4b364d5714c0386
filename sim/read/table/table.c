#include "sim/read/table/table.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool is_padding(char c, char separator) {
    return c == ' ' || (c == '\t' && separator != '\t');
}

// Moves a quoted cell's text to its start. Returns where that ends, and steps `*text` past it.
static char *unquote(char **text) {
    char *out = *text, *p = out + 1;
    for (; *p && (*p != '"' || *++p == '"'); p++)
        *out++ = *p;
    *text = p;
    return out;
}

static bool is_spreadsheet_error(const char *cell) {
    static const char *const errors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (strncmp(cell, errors[i], strlen(errors[i])) == 0)
            return true;
    return false;
}

bool table_is_comment(const char *line, char separator) {
    line += *line == '"';
    if (*line == ';')
        return separator != ';' || (line[1] == ' ' && isalpha((unsigned char)line[2]));
    return (*line == '#' && line[1] != separator && !is_spreadsheet_error(line)) ||
           (line[0] == '/' && line[1] == '/');
}

void table_split(char *line, char separator, table_row *row) {
    row->count = 0;
    if (table_is_comment(line, separator))
        return;
    for (size_t column = 0;; column++) {
        while (is_padding(*line, separator))
            line++;
        char *cell = line, *end = *line == '"' ? unquote(&line) : NULL;
        while (*line && *line != separator && (*line != '\t' || separator != ' '))
            line++;
        bool last = !*line;
        for (end = end ? end : line; end > cell && is_padding(end[-1], separator);)
            end--;
        *end = 0;
        while (*cell == ' ')
            cell++;
        if (column < TABLE_MAX_COLUMNS)
            row->cells[column] = cell;
        if (*cell)
            row->count = column + 1;
        if (last)
            return;
        line++;
    }
}

int table_level(const char *cell) {
    if (*cell == '0' || *cell == '1') {
        const char *rest = cell + 1;
        if (*rest == '.' || *rest == ',')
            rest += 1 + strspn(rest + 1, "0");
        if ((*rest | 0x20) == 'e' && strchr("+-", rest[1]) && rest[1]) // 1.00E+00
            rest += 2 + strspn(rest + 2, "0");
        return *rest ? -1 : *cell - '0';
    }
    static const char *const words[] = {"false", "true", "low", "high", "l", "h"};
    for (int i = 0; i < 6; i++)
        if (strcasecmp(cell, words[i]) == 0)
            return i % 2;
    return -1;
}

int table_state(const char *cell) {
    int letter = *cell && !cell[1] ? tolower((unsigned char)*cell) : 0;
    return letter == 'x' ? TABLE_X : letter == 'z' ? TABLE_Z : table_level(cell);
}

const char *table_find_text(const char *text, const char *part) {
    for (size_t length = strlen(part); *text; text++)
        if (strncasecmp(text, part, length) == 0)
            return text + length;
    return NULL;
}

static bool heading_is(const char *heading, const char *name) {
    for (; *heading; heading++)
        if (!strchr(" _-", *heading) && tolower((unsigned char)*heading) != *name++)
            return false;
    return !*name;
}

int table_column(const table_row *header, const char *name) {
    for (size_t i = 0; i < header->count && i < TABLE_MAX_COLUMNS; i++)
        if (heading_is(header->cells[i], name))
            return (int)i;
    return -1;
}

unsigned table_packing_radix(const char *heading) {
    if (heading_is(heading, "data[hex]"))
        return 16;
    return heading_is(heading, "data[dec]") ? 10 : heading_is(heading, "data[bin]") ? 2 : 0;
}

int table_data_column(const table_row *header) {
    static const char *const names[] = {"mosi", "copi", "data", "byte", "value"};
    size_t count = header->count < TABLE_MAX_COLUMNS ? header->count : TABLE_MAX_COLUMNS;
    for (size_t i = 0; i < count; i++)
        if (table_find_text(header->cells[i], "clk") || table_find_text(header->cells[i], "sck") ||
            table_find_text(header->cells[i], "clock"))
            return -1; // these are pins
    for (size_t name = 0; name < sizeof names / sizeof *names; name++)
        for (size_t i = 0; i < count; i++)
            if (table_find_text(header->cells[i], names[name]) &&
                !table_find_text(header->cells[i], "miso"))
                return (int)i;
    return -1;
}

int table_register_column(const table_row *header) {
    for (size_t i = 0; i < header->count && i < TABLE_MAX_COLUMNS; i++)
        if (strncasecmp(header->cells[i], "reg", 3) == 0 ||
            strncasecmp(header->cells[i], "addr", 4) == 0)
            return (int)i;
    return -1;
}

bool table_refuse(window *in, const char *format, ...) {
    if (in->line_is_unfinished) {
        problems_cut_off(in->problems, in->line);
        return false;
    }
    char cause[MESSAGE_SIZE / 4];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    return problems_fail(in->problems, in->line, "%s", cause);
}
