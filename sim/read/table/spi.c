// CSV of the bytes that an SPI analyzer decoded. Saleae's Logic 2 has rows for the select, and
// Logic 1 numbers the packets; other tables show frames only by their times. One table may hold the
// rows of several analyzers. Each gets a bus, and the survey chooses among them.
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "sim/read/table/analyzer.h"
#include "sim/read/table/table.h"
#include "sim/read/table/times.h"

enum { LABEL_SIZE = 64, MAX_BUSES = READER_MAX_PROBES / 3, FEWEST_ROWS_FOR_GAPS = 8 };

// LOAD is high on every bus.
#define IDLE_BUSES UINT32_C(04444444444)

typedef struct {
    char name[LABEL_SIZE], packet_id[LABEL_SIZE];
    uint64_t first_line;
    times times;
    bool has_rows, told_of_gaps, told_of_skipping;
    error fault; // which matters only if this bus is chosen
    analyzer analyzer;
} spi_bus;

typedef struct {
    table_plan plan;
    table_row row;
    int time, data, type, packet, name; // columns, or -1
    int time_scale;
    uint32_t levels;
    bool has_no_more_rows, was_cut;
    size_t bus_count;
    spi_bus buses[MAX_BUSES];
    // The first row that was no SPI analyzer's. It is a fault after all if one has that name.
    char stray_name[LABEL_SIZE];
    error stray_fault;
} spi;

static bool find_columns(reader *r, spi *s) {
    const table_row *header = &s->row;
    s->type = table_column(header, "type");
    s->packet = table_column(header, "packetid");
    s->name = s->type < 0 ? -1 : table_column(header, "name");
    s->time = -1;
    s->data = r->options.din || s->type >= 0 || s->packet >= 0 ? -1 : table_data_column(header);
    const char *wanted = r->options.din ? r->options.din : "mosi";
    for (int i = (int)header->count - 1; i >= 0; i--) {
        int scale;
        if (times_heading(header->cells[i], &scale) && (scale >= 0 || scale == TIMES_UNSTATED)) {
            s->time = i;
            s->time_scale = scale >= 0 ? scale : TIMES_IN_SECONDS;
        }
        if (strcasecmp(header->cells[i], wanted) == 0)
            s->data = i;
    }
    if (s->time < 0)
        return problems_fail(&r->problems, r->window.line, "no column holds the time.");
    if (s->data < 0)
        return problems_fail(&r->problems, r->window.line,
                             "no column is called \"%.40s\". Export an SPI analyzer's table, or "
                             "name the column with --din.",
                             wanted);
    r->buses = s->name < 0 ? 1 : MAX_BUSES;
    r->untimed = true;
    s->levels = IDLE_BUSES;
    return true;
}

// The header lies in the window already: that is how the format was told.
static bool spi_open(reader *r) {
    spi *s = r->state = problems_alloc(&r->problems, sizeof *s);
    if (!s)
        return false;
    s->plan = table_find(&r->window);
    char *line;
    do
        line = window_line(&r->window);
    while (line && r->window.line < s->plan.header_line);
    if (!line)
        return problems_fail(&r->problems, 0, "its header is not whole.");
    table_split(line, s->plan.separator, &s->row);
    if (s->row.count > TABLE_MAX_COLUMNS)
        return problems_fail(&r->problems, r->window.line,
                             "there are more columns than the limit of %d.", TABLE_MAX_COLUMNS);
    return find_columns(r, s);
}

static const char *cell_at(const spi *s, int column) {
    return column >= 0 && (size_t)column < s->row.count ? s->row.cells[column] : "";
}

// 0x0C01, 0b 0000 1100, or '12' (0x0C). Only these show how many bits were sent. Saleae writes bare
// digits for decimal, and the others for hex.
static bool parse_value(const char *text, bool bare_is_hex, transfer *row) {
    const char *bracket = strrchr(text, '(');
    text = bracket ? bracket + 1 : text;
    bool is_bare =
        bare_is_hex && (strlen(text) == 2 || strlen(text) == 4) && !text[strspn(text, HEX_DIGITS)];
    unsigned step =
        is_bare || strncasecmp(text, "0x", 2) == 0 ? 4 : strncasecmp(text, "0b", 2) == 0;
    for (text += is_bare || !step ? 0 : 2; step && *text && *text != ')'; text++) {
        if (*text == ' ')
            continue;
        if ((unsigned)hex_digit(*text) >= 1u << step || row->bits == 64)
            return false;
        row->value = row->value << step | (unsigned)hex_digit(*text);
        row->bits += step;
    }
    if (step == 4)
        row->bits += row->bits % 8;
    return row->bits > 0;
}

static bool take_value(reader *r, const spi *s, transfer *row) {
    const char *text = cell_at(s, s->data);
    bool may_be_cut =
        r->window.line_is_unfinished && (size_t)s->data + 1 == s->row.count && strlen(text) % 2;
    if (!may_be_cut && parse_value(text, s->type < 0 && s->packet < 0, row))
        return true;
    return table_refuse(&r->window,
                        *text ? "\"%.40s\" is not a value such as 0x0C. Set the analyzer's radix "
                                "to hexadecimal, and export again."
                              : "%sthe row has no data. If it is in another column, name that "
                                "with --din.",
                        text);
}

static bool refuse_type(reader *r, const char *type) {
    return table_refuse(&r->window,
                        strcasecmp(type, "error") == 0
                            ? "the analyzer reports an %s. Check its clock polarity, or export "
                              "the pins' levels instead."
                            : "the type \"%.40s\" is none of enable, result and disable.",
                        type);
}

// False if it is the type of no SPI traffic.
static bool take_type(const spi *s, transfer *row) {
    const char *type = s->type < 0 ? "result" : cell_at(s, s->type);
    row->kind = strcasecmp(type, "enable") == 0    ? TRANSFER_SELECT
                : strcasecmp(type, "disable") == 0 ? TRANSFER_LOAD
                                                   : TRANSFER_DATA;
    return row->kind != TRANSFER_DATA || strcasecmp(type, "result") == 0;
}

static bool decide_frames(reader *r, spi_bus *bus) {
    return analyzer_decide(&bus->analyzer, r->options.chips) ||
           problems_fail(&r->problems, 0,
                         "nothing in it shows where LOAD rises. Give the analyzer LOAD as its "
                         "Enable channel, give the chain's length with --chips, or export the "
                         "pins' levels instead.");
}

static bool take_transfer(reader *r, spi *s, spi_bus *bus) {
    transfer row = {0};
    char time[LABEL_SIZE];
    snprintf(time, sizeof time, "%s", cell_at(s, s->time));
    if (!take_type(s, &row))
        return refuse_type(r, cell_at(s, s->type));
    if ((row.kind == TRANSFER_DATA && !take_value(r, s, &row)) ||
        !times_take(&bus->times, &r->window, time))
        return false;
    const char *id = cell_at(s, s->packet);
    row.time_ps = bus->times.now_ps;
    row.begins_packet = bus->has_rows && strncmp(id, bus->packet_id, LABEL_SIZE - 1) != 0;
    snprintf(bus->packet_id, sizeof bus->packet_id, "%s", id);
    bus->has_rows = true;
    return analyzer_add(&bus->analyzer, row) || decide_frames(r, bus);
}

// Takes back the error that has just been set, and keeps it if it is the first.
static void defer_error(reader *r, error *kept) {
    if (reader_failed(r) && !kept->failed)
        *kept = r->problems.error;
    r->problems.error.failed = false;
}

// NULL for a row of another kind of analyzer, and after an error.
static spi_bus *bus_of_row(reader *r, spi *s) {
    const char *name = cell_at(s, s->name), *type = cell_at(s, s->type);
    for (size_t i = 0; i < s->bus_count; i++)
        if (strncasecmp(name, s->buses[i].name, LABEL_SIZE - 1) == 0)
            return &s->buses[i];
    if (s->name >= 0 && !take_type(s, &(transfer){0}) && strcasecmp(type, "error") != 0) {
        if (!s->stray_fault.failed)
            snprintf(s->stray_name, sizeof s->stray_name, "%s", name);
        refuse_type(r, type);
        s->was_cut = !reader_failed(r);
        if (*type)
            defer_error(r, &s->stray_fault);
        return NULL;
    }
    if (s->bus_count == MAX_BUSES) {
        problems_fail(&r->problems, r->window.line,
                      "there are more SPI analyzers than the limit of %d.", MAX_BUSES);
        return NULL;
    }
    spi_bus *bus = &s->buses[s->bus_count];
    snprintf(bus->name, sizeof bus->name, "%s", name);
    bus->first_line = r->window.line;
    bus->times = (times){.scale = s->time_scale, .separator = s->plan.separator};
    if (strcasecmp(bus->name, s->stray_name) == 0)
        bus->fault = s->stray_fault;
    analyzer_start(&bus->analyzer, r, (unsigned)s->bus_count++, &s->levels);
    return bus;
}

static bool is_watched(const reader *r, const spi *s, const spi_bus *bus) {
    return r->watched >> 3 * (bus - s->buses) & 1;
}

// Once one bus has been chosen, its faults and guesses count, and the others are left out.
static bool spi_watch(reader *r) {
    spi *s = r->state;
    if (__builtin_popcount(r->watched) != 3)
        return true;
    spi_bus *chosen = &s->buses[__builtin_ctz(r->watched) / 3];
    if (chosen->fault.failed)
        return error_set(&r->problems.error, "%s", chosen->fault.message);
    for (spi_bus *bus = s->buses; bus < s->buses + s->bus_count; bus++) {
        if (bus != chosen && !bus->told_of_skipping)
            problems_warn(&r->problems, SOURCE_SKIPPED_ANALYZER, bus->first_line,
                          "the rows of \"%.40s\" were left out, and those of \"%.40s\" used.",
                          bus->name, chosen->name);
        bus->told_of_skipping = true;
    }
    const gap_rule *gaps = &chosen->analyzer.gaps;
    if (chosen->analyzer.frames != FRAMES_BY_GAPS || chosen->told_of_gaps)
        return true;
    chosen->told_of_gaps = true;
    problems_warn(&r->problems, SOURCE_GUESSED_FRAMES, 0,
                  "it does not show where LOAD rises, so frames were told from %s. Export the "
                  "pins' levels to have LOAD checked.",
                  gaps->by_count ? "--chips, as its gaps in time show none" : "the gaps in time");
    return true;
}

static void take_row(reader *r, spi *s, char *line) {
    table_split(line, s->plan.separator, &s->row);
    spi_bus *bus =
        s->row.count > 0 && r->window.line != s->plan.units_line ? bus_of_row(r, s) : NULL;
    if (!bus)
        return;
    if (is_watched(r, s, bus) && !take_transfer(r, s, bus)) {
        s->was_cut = !reader_failed(r);
        defer_error(r, &bus->fault);
    }
    spi_watch(r);
}

static void end_rows(reader *r, spi *s) {
    s->has_no_more_rows = true;
    if (s->bus_count == 0)
        problems_fail(&r->problems, 0, "it holds no SPI traffic after its header.");
    for (spi_bus *bus = s->buses; bus < s->buses + s->bus_count && !reader_failed(r); bus++) {
        decide_frames(r, bus);
        defer_error(r, &bus->fault);
    }
    spi_watch(r);
}

static bool send_a_row(spi *s) {
    for (size_t i = 0; i < s->bus_count; i++)
        if (analyzer_send(&s->buses[i].analyzer))
            return true;
    return false;
}

// With no row for the select, the end of the file ends the last frame. So does a pause after a
// frame of the usual length.
static void spi_flush(reader *r) {
    spi *s = r->state;
    for (size_t i = 0; i < s->bus_count; i++) {
        analyzer *a = &s->buses[i].analyzer;
        bool by_gaps = a->frames == FRAMES_BY_GAPS;
        analyzer_flush(a, r->ended ? !s->was_cut && (by_gaps || s->packet >= 0)
                                   : by_gaps && a->frame_bits == a->gaps.bits);
        if (a->queued >= FEWEST_ROWS_FOR_GAPS || r->window.stopped)
            analyzer_decide(a, r->options.chips);
    }
    spi_watch(r);
    if (sender_has_room(&r->batch))
        send_a_row(s);
}

static void spi_read(reader *r) {
    spi *s = r->state;
    while (sender_has_room(&r->batch) && reader_can_go_on(r)) {
        char *line;
        if (send_a_row(s))
            continue;
        if (s->has_no_more_rows) {
            r->ended = true;
            spi_flush(r);
        } else if ((line = window_line(&r->window))) {
            take_row(r, s, line);
        } else if (!r->window.starved && !reader_failed(r)) {
            end_rows(r, s);
        }
    }
    r->now_ps = 0;
    for (const spi_bus *bus = s->buses; bus < s->buses + s->bus_count; bus++)
        if (is_watched(r, s, bus) && bus->analyzer.host.now_ps > r->now_ps)
            r->now_ps = bus->analyzer.host.now_ps;
    if (r->now_ps > MAX_TIME_PS)
        problems_too_late(&r->problems, r->window.line);
}

const format FORMAT_SPI = {"spi", spi_open, spi_watch, spi_read, spi_flush, NULL};
