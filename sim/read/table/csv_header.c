#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/base/units.h"
#include "sim/read/table/csv.h"

// sigrok writes "; Channels (4/8): MISO, CS#, MOSI, CLK" and "; Samplerate: 2 MHz".
static void take_remark(reader *r, csv *c, char *line) {
    const char *found = table_find_text(line, "channels (");
    if (found && (found = strchr(found, ':')) && !c->channels_text)
        c->channels_text = strdup(found + 1);
    found = table_find_text(line, "samplerate:");
    if (!found && !(found = table_find_text(line, "sample rate:")))
        return;
    char *text = line + (found - line);
    text += strspn(text, " \t");
    size_t digits = strspn(text, "0123456789");
    if (text[digits] == ',' && digits > 0)
        text[digits] = '.';
    uint64_t rate_hz;
    if (parse_rate(text, &rate_hz))
        r->rate_hz = rate_hz;
}

static bool keep_row(reader *r, const csv *c, const char *line, char **copy, table_row *row) {
    if (!(*copy = strdup(line)))
        return problems_no_memory(&r->problems);
    table_split(*copy, c->plan.separator, row);
    return true;
}

// True once it has split the first row.
static bool read_preamble(reader *r, csv *c) {
    const table_plan *plan = &c->plan;
    for (char *line; (line = window_line(&r->window));) {
        uint64_t number = r->window.line;
        if (number == plan->header_line) {
            keep_row(r, c, line, &c->header_text, &c->header);
        } else if (number == plan->units_line) {
            keep_row(r, c, line, &c->units_text, &c->units);
        } else if (number < (plan->header_line ? plan->header_line : plan->first_line) ||
                   table_is_comment(line, plan->separator)) {
            take_remark(r, c, line);
        } else {
            table_split(line, plan->separator, &c->row);
            if (c->row.count > 0)
                return number >= plan->first_line ||
                       problems_fail(&r->problems, number,
                                     "this row is under the header, but holds neither levels nor "
                                     "units. Delete it.");
        }
    }
    return !r->window.starved &&
           problems_fail(&r->problems, 0, "it holds no samples: it ends with its header.");
}

// Rigol's oscilloscopes number their rows, and give the time between them under `Increment`.
static void take_increment(reader *r, const csv *c) {
    int column = table_column(&c->header, "increment");
    uint64_t period_fs;
    bool negative;
    if (column >= 0 && (size_t)column < c->units.count &&
        parse_decimal(c->units.cells[column], 15, &period_fs, &negative) && period_fs > 0)
        r->rate_hz = (1000 * PS_PER_S + period_fs / 2) / period_fs;
}

static bool find_time_column(reader *r, csv *c, int *scale) {
    c->time_column = NO_COLUMN;
    *scale = TIMES_UNSTATED;
    for (size_t i = 0; i < c->header.count; i++) {
        int found;
        // A column of sample numbers gives way to one of times.
        if (times_heading(c->header.cells[i], &found) &&
            (c->time_column == NO_COLUMN || *scale == TIMES_IN_SAMPLES)) {
            c->time_column = (int)i;
            *scale = found;
        }
    }
    if (c->units.count > 0) {
        c->time_column = c->time_column == NO_COLUMN ? 0 : c->time_column;
        if ((size_t)c->time_column < c->units.count)
            times_unit(c->units.cells[c->time_column], scale);
        take_increment(r, c);
    }
    const char *first = c->row.cells[0];
    if (c->header.count == 0 && *first && (table_level(first) < 0 || first[1]))
        c->time_column = 0;
    if (*scale == TIMES_UNKNOWN_UNIT)
        return problems_fail(&r->problems, 0,
                             "the unit of \"%.40s\" is unknown. Use s, ms, us, ns or ps.",
                             c->header.count ? c->header.cells[c->time_column] : "");
    return true;
}

// sigrok's time column is a count of samples in disguise, so its rate is trusted instead.
static bool plan_times(reader *r, csv *c) {
    int scale;
    if (!find_time_column(r, c, &scale))
        return false;
    if (c->time_column == NO_COLUMN || scale == TIMES_IN_SAMPLES) {
        c->rate_hz = c->unit_rate =
            r->options.sample_rate_hz ? r->options.sample_rate_hz : r->rate_hz;
        return c->rate_hz || problems_fail(&r->problems, 0,
                                           "it has no column of times, and states no sample rate. "
                                           "Give one, as in --sample-rate 24MHz.");
    }
    if (r->rate_hz && c->channels_text && scale != TIMES_IN_SECONDS) {
        c->rate_hz = r->rate_hz;
        c->unit_rate = 1;
        for (int s = TIMES_IN_SECONDS; s > 0 && s > scale; s -= 3)
            if (scale != TIMES_UNSTATED || c->unit_rate < c->rate_hz)
                c->unit_rate *= 1000;
        if (c->unit_rate >= c->rate_hz)
            return true;
        c->rate_hz = 0;
    }
    c->times.scale = scale == TIMES_UNSTATED ? TIMES_IN_SECONDS : scale;
    c->times.separator = c->plan.separator;
    r->resolution_ps = 1000;
    return true;
}

static char *next_channel(char **list) {
    char *name = *list + strspn(*list, " \t\",;|"), *end = name + strcspn(name, "\t\",;|");
    *list = *end ? end + 1 : end;
    while (end > name && end[-1] == ' ')
        end--;
    *end = 0;
    return name;
}

// A name that repeats becomes NAME#2, NAME#3 and so on.
static bool add_column(reader *r, const char *name, size_t column) {
    char unique[SIGNALS_PATH_SIZE];
    size_t length = (size_t)snprintf(unique, sizeof unique, "%.200s", name), uses = 1;
    if (length == 0)
        length = (size_t)snprintf(unique, sizeof unique, "column%zu", column + 1);
    make_printable(unique);
    for (size_t i = 0; i < r->signals.count; i++)
        if (strcmp(signals_name(&r->signals, i), unique) == 0)
            snprintf(unique + length, sizeof unique - length, "#%zu", ++uses);
    return signals_add(&r->signals, unique, 1, column, &r->problems, r->window.line);
}

static bool name_columns(reader *r, csv *c) {
    char *channels = c->channels_text;
    for (size_t i = 0; i < c->columns; i++) {
        if ((int)i == c->time_column)
            continue;
        const char *heading = i < c->header.count ? c->header.cells[i] : "";
        if (!*heading && !*c->row.cells[i])
            continue;
        const char *listed = channels ? next_channel(&channels) : "";
        bool says_nothing = !*heading || strncasecmp(heading, "logic", 5) == 0;
        bool has_levels =
            table_state(c->row.cells[i]) != TABLE_NO_STATE ||
            (c->threshold.threshold_v > 0 && volts_parse(c->row.cells[i], &(double){0}));
        if (has_levels && !times_heading(heading, &(int){0}) &&
            !add_column(r, says_nothing && *listed ? listed : heading, i))
            return false;
    }
    return true;
}

static bool find_signals(reader *r, csv *c) {
    for (size_t i = 0; i < c->header.count; i++) {
        if ((c->packing_radix = table_packing_radix(c->header.cells[i])))
            return signals_add(&r->signals, "Data", PACKED_CHANNELS, i, &r->problems, 0);
        c->volts[i].unit_v =
            volts_per_unit(i < c->units.count ? c->units.cells[i] : c->header.cells[i]);
    }
    c->threshold = volts_survey(c->volts, &c->row, c->time_column, &r->window, c->plan.separator,
                                r->options.threshold_v);
    return name_columns(r, c);
}

bool csv_open(reader *r) {
    csv *c = r->state;
    if (!c && (c = r->state = problems_alloc(&r->problems, sizeof *c)))
        c->plan = table_find(&r->window);
    if (!c || !read_preamble(r, c))
        return false;
    if (c->row.count > TABLE_MAX_COLUMNS || c->header.count > TABLE_MAX_COLUMNS)
        return problems_fail(&r->problems, r->window.line,
                             "there are more columns than the limit of %d.", TABLE_MAX_COLUMNS);
    if (c->header.count < 2) // a title
        c->header.count = 0;
    if (c->header.count && c->row.count > c->header.count)
        return problems_fail(&r->problems, r->window.line,
                             "the row has %zu cells, but the header above it has %zu.",
                             c->row.count, c->header.count);
    c->columns = c->row.count;
    c->row_is_waiting = r->sampled = true;
    return plan_times(r, c) && find_signals(r, c);
}
