#include "sim/read/table/csv.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/units.h"

static bool csv_watch(reader *r) {
    csv *c = r->state;
    c->probe_count = (size_t)(READER_MAX_PROBES - __builtin_clz(r->watched));
    bool may_be_plain = c->time_column <= 0 && !c->packing_radix && !(c->threshold.threshold_v > 0);
    c->plain_cells = may_be_plain ? c->columns - (c->time_column == 0) : 0;
    c->reads_volts = false;
    for (size_t i = 0; i < c->probe_count; i++) {
        c->column_of[i] = r->signals.entries[r->probes[i].index].id;
        c->reads_volts |= r->watched >> i & 1 && c->threshold.threshold_v > 0 &&
                          volts_are_in(&c->volts[c->column_of[i]]);
    }
    r->threshold_v = c->reads_volts && !(r->options.threshold_v > 0) ? c->threshold.threshold_v : 0;
    if (!c->reads_volts)
        r->row_gap_ps = 0;
    return true;
}

// libsigrok 0.5 adds a period that it has rounded down for each sample, the first too: 41, 82, 123
// at 24 MHz. Later versions begin at 0, and round each time down.
static bool take_sample_number(reader *r, csv *c, const char *cell) {
    uint64_t time;
    bool negative;
    const char *rest = parse_decimal(cell, 0, &time, &negative);
    const char *point = strchr(cell, '.'); // 500.0 is whole, but 500.000 may be in thousands
    if (!rest || *rest || negative || (point && strcmp(point, ".0") != 0 && !strpbrk(cell, "eE")))
        return table_refuse(
            &r->window, "\"%.40s\" is not a time. Here it is a whole number, with no separators.",
            cell);
    uint64_t step = c->unit_rate / c->rate_hz, index = time;
    if (c->rows == 0)
        c->counts_in_steps = c->channels_text && time > 0 && time % step == 0;
    if (c->counts_in_steps) {
        index = time / step - (time >= step);
    } else if (c->unit_rate != c->rate_hz) {
        double part = ((double)(time % c->unit_rate) + 0.49) / (double)c->unit_rate;
        index = time / c->unit_rate * c->rate_hz + (uint64_t)llround(part * (double)c->rate_hz);
    }
    if (index < c->index)
        return table_refuse(&r->window, "time goes backwards, to %.40s. Sort the rows by time.",
                            cell);
    c->index = index;
    return true;
}

static bool take_time(reader *r, csv *c, char *cell) {
    return c->rate_hz ? take_sample_number(r, c, cell) : times_take(&c->times, &r->window, cell);
}

static int state_in_packing(const csv *c, const char *cell, uint32_t bit) {
    uint64_t value = 0;
    size_t digits = 0;
    const char *rest = c->packing_radix == 16
                           ? parse_hex(cell, &value, &digits)
                           : parse_digits(cell, c->packing_radix, &value, &digits);
    return rest && !*rest ? (int)(value >> bit & 1) : TABLE_NO_STATE;
}

static int state_of_probe(const reader *r, csv *c, size_t number, const char *cell) {
    if (c->packing_radix)
        return state_in_packing(c, cell, r->probes[number].bit);
    volts_column *column = &c->volts[c->column_of[number]];
    int state = table_state(cell);
    if (c->threshold.threshold_v > 0 && state <= 1 && (state < 0 || volts_are_in(column)))
        return volts_level(column, c->threshold, cell);
    column->is_high = state == 1;
    return state;
}

static bool take_row(reader *r, csv *c, sample *now) {
    const table_row *row = &c->row;
    size_t most = c->header.count ? c->header.count : c->columns;
    if (row->count > most)
        return table_refuse(&r->window, "the row has %zu cells, where %zu belong.", row->count,
                            most);
    for (uint32_t left = r->watched; left; left &= left - 1) {
        size_t i = (size_t)__builtin_ctz(left), column = c->column_of[i];
        const char *cell = column < row->count ? row->cells[column] : "";
        int state = state_of_probe(r, c, i, cell);
        if (state == TABLE_NO_STATE && r->needed >> i & 1)
            return table_refuse(
                &r->window, "column %zu holds \"%.40s\", where %s belongs.", column + 1, cell,
                c->packing_radix || volts_are_in(&c->volts[column]) ? "a number" : "0 or 1");
        state = state == TABLE_NO_STATE ? TABLE_X : state;
        now->levels |= (uint32_t)(state & 1) << i;
        now->unknown |= (uint32_t)(state >> 1) << i;
    }
    if (c->time_column == NO_COLUMN) {
        c->index = c->rows;
        return true;
    }
    if ((size_t)c->time_column >= row->count)
        return table_refuse(&r->window, "the row has no time.");
    return take_time(r, c, row->cells[c->time_column]);
}

static bool next_row(reader *r, csv *c) {
    do {
        char *line = window_line(&r->window);
        if (!line)
            return false;
        table_split(line, c->plan.separator, &c->row);
    } while (c->row.count == 0);
    return true;
}

// Whether `p` begins with `count` single digits 0 or 1, separated, and the line's end.
static bool are_plain_levels(const char *p, size_t count, char separator) {
    for (; count > 0; count--, p += 2)
        if ((*p | 1) != '1' || p[1] != (count > 1 ? separator : '\n'))
            return false;
    return true;
}

// The fast way, for a row in the window that is just as an analyzer writes it: `0,1,0`, perhaps
// after a time. False for any other, which it leaves, and once r->ended is set.
static bool take_plain_row(reader *r, csv *c, sample *now) {
    window *in = &r->window;
    char *row = in->next, *p = row;
    size_t first = c->time_column == 0, count = c->plain_cells, size = 2 * count;
    if (count == 0)
        return false;
    while (first && p < in->end && ((*p >= '0' && *p <= '9') || *p == '.'))
        p++;
    if ((size_t)(in->end - p) < size + first ||
        (first && (p == row || *p++ != c->plan.separator)) ||
        !are_plain_levels(p, count, c->plan.separator))
        return false;
    uint32_t levels = 0;
    for (size_t i = c->probe_count; i-- > 0;)
        levels = 2 * levels + (uint32_t)(p[2 * (c->column_of[i] - first)] & 1);
    now->levels = levels & r->watched;
    in->searched = 0;
    in->next = p + size;
    in->line++;
    if (first) {
        p[-1] = 0;
        r->ended = !take_time(r, c, row);
        return !r->ended;
    }
    c->index = c->rows;
    // With a row for each sample, nearly every row repeats the last.
    size_t same = window_repeats(in->next, (size_t)(in->end - in->next), size) / size;
    in->next += same * size;
    in->line += same;
    c->repeats = same;
    return true;
}

static uint64_t now_ps(reader *r, const csv *c, uint64_t samples_on) {
    uint64_t time_ps = c->rate_hz ? time_of_sample(c->index, c->rate_hz) : c->times.now_ps;
    if (c->rate_hz && time_ps != UINT64_MAX && samples_on)
        time_ps = time_of_sample(c->index + samples_on, c->rate_hz);
    if (time_ps != UINT64_MAX)
        return time_ps;
    problems_too_late(&r->problems, r->window.line);
    return 0;
}

static bool take_any_row(reader *r, csv *c, sample *now) {
    c->rows += c->repeats;
    c->index += c->repeats;
    c->repeats = 0;
    bool is_split = c->row_is_waiting;
    c->row_is_waiting = false;
    if (!is_split && take_plain_row(r, c, now))
        return true;
    if (!r->ended && !is_split && !next_row(r, c)) {
        r->ended = !r->window.starved;
        return false;
    }
    uint64_t before_ps = c->times.now_ps;
    r->ended = r->ended || !take_row(r, c, now);
    // An oscilloscope rounds its times, so the edges alone would suggest too short a period.
    uint64_t gap_ps = c->times.now_ps - before_ps;
    if (c->reads_volts && c->rows > 0 && gap_ps && (!r->row_gap_ps || gap_ps < r->row_gap_ps))
        r->row_gap_ps = gap_ps;
    return !r->ended;
}

static void csv_read(reader *r) {
    csv *c = r->state;
    for (int rows = 0; rows < READER_BATCH; rows++) {
        sample now = {0};
        if (!take_any_row(r, c, &now))
            break;
        if (c->rows++ > 0 && now.levels == c->last.levels && now.unknown == c->last.unknown)
            continue;
        now.time_ps = now_ps(r, c, 0);
        while (r->resolution_ps > 1 && now.time_ps % r->resolution_ps)
            r->resolution_ps /= 10;
        r->batch.samples[r->batch.count++] = c->last = now;
    }
    r->now_ps = now_ps(r, c, r->ended);
}

static void csv_close(reader *r) {
    csv *c = r->state;
    free(c->header_text);
    free(c->units_text);
    free(c->channels_text);
}

const format FORMAT_CSV = {"csv", csv_open, csv_watch, csv_read, NULL, csv_close};
