// Stream files: one LOAD pulse a line.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/read/lines.h"
#include "sim/read/sender.h"
#include "sim/read/stream/bits.h"
#include "sim/read/stream/notation.h"
#include "sim/read/table/table.h"
#include "sim/read/table/times.h"

static const char SEPARATORS[] = STREAM_SEPARATORS;

enum { MAX_DOUBTFUL_TITLES = 8 };

typedef struct {
    host host;
    host_timing timing;
    notation notation;
    bool started;
    bool past_title;
    unsigned doubtful_titles;
    uint64_t flushed_ps; // the time that flushing has let pass since the last line

    // A log's times.
    times times;
    bool has_stamp;
    uint64_t stamp_ps, logged_ps;

    // The line being sent, highest bit first.
    bool sending, loads;
    size_t bits_sent;
    line_bits bits;
    uint8_t bytes[LINES_MAX_LENGTH / 2 + 1];
} stream;

// What follows `keyword`, or NULL if the text does not begin with it.
static char *after_keyword(char *text, const char *keyword) {
    if ((*text | 0x20) != *keyword)
        return NULL;
    size_t length = strlen(keyword);
    if (strncasecmp(text, keyword, length) != 0 || isalpha((unsigned char)text[length]))
        return NULL;
    return text + length + strspn(text + length, " \t");
}

// Takes one setting off `text`. NULL if it is none.
static char *parse_setting(host_timing *t, char *text) {
    const struct {
        const char *name;
        bool *flag, value;
    } choices[] = {{"idle=high", &t->clk_idles_high, true},
                   {"idle=low", &t->clk_idles_high, false},
                   {"din=spoil", &t->din_spoils, true},
                   {"din=hold", &t->din_spoils, false}};
    const struct {
        const char *name;
        uint64_t *value_ps, least_ps;
    } figures[] = {{"tCH", &t->t_ch_ps, 1},   {"tCL", &t->t_cl_ps, 1},    {"tDS", &t->t_ds_ps, 0},
                   {"tDH", &t->t_dh_ps, 0},   {"tCSS", &t->t_css_ps, 0},  {"tCSH", &t->t_csh_ps, 0},
                   {"tCSW", &t->t_csw_ps, 1}, {"tLDCK", &t->t_ldck_ps, 0}};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        char *rest = after_keyword(text, choices[i].name);
        if (rest) {
            *choices[i].flag = choices[i].value;
            return rest;
        }
    }
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        const char *rest = after_keyword(text, figures[i].name);
        if (!rest || *rest != '=')
            continue;
        uint64_t *value_ps = figures[i].value_ps;
        rest = parse_duration(rest + 1 + strspn(rest + 1, " \t"), value_ps);
        bool fits = rest && *value_ps >= figures[i].least_ps && *value_ps <= PS_PER_S;
        return fits ? text + (rest - text) : NULL;
    }
    return NULL;
}

static void set_timing(reader *r, stream *s, char *text) {
    do {
        char *rest = parse_setting(&s->timing, text);
        if (!rest) {
            problems_fail(
                &r->problems, r->window.line,
                "\"%.40s\" is not a timing. Write idle=high|low, din=spoil|hold, or as in "
                "tCH=50ns: tCH, tCL and tCSW above 0; tDS, tDH, tCSS, tCSH and tLDCK from "
                "0; all up to 1s.",
                text);
            return;
        }
        text = rest + strspn(rest, SEPARATORS);
    } while (*text);
    s->host.timing = s->timing;
}

static void pass_time(reader *r, stream *s, const char *text) {
    uint64_t duration_ps;
    const char *rest = parse_duration(text + strspn(text, SEPARATORS), &duration_ps);
    if (!rest || rest[strspn(rest, SEPARATORS)])
        problems_fail(&r->problems, r->window.line,
                      "\"%.40s\" is not a duration of up to 100 days. Write a number, then ps, ns, "
                      "us, ms, s, min, h or d, as in `wait 1.5ms`.",
                      text);
    else
        host_wait(&s->host, duration_ps - (duration_ps < s->flushed_ps ? 0 : s->flushed_ps));
}

static void begin_frame(reader *r, stream *s, char *text) {
    char *other = after_keyword(text, "other");
    char *bits = after_keyword(other ? other : text, "bits");
    s->bits = (line_bits){.bytes = s->bytes};
    s->bits_sent = 0;
    s->loads = !other;
    s->sending = bits ? line_bits_from_bits(&s->bits, bits)
                      : line_bits_from_values(&s->bits, other ? other : text, s->notation.radix);
    if (!s->sending)
        problems_fail(&r->problems, r->window.line, "\"%.40s\" %s", s->bits.culprit,
                      s->bits.complaint);
    else if (s->loads)
        host_select(&s->host);
}

static void send_some(stream *s) {
    size_t left = s->bits.count - s->bits_sent;
    unsigned count = left < 8 ? (unsigned)left : 8;
    if (count)
        host_bits(&s->host, s->bytes[s->bits_sent / 8], count);
    s->bits_sent += count;
    s->sending = s->bits_sent < s->bits.count;
    if (!s->sending && s->loads)
        host_load(&s->host);
}

static void skip_title(reader *r, stream *s, const char *text) {
    if (!title_looks_like_a_statement(text))
        return;
    if (++s->doubtful_titles > MAX_DOUBTFUL_TITLES)
        problems_fail(&r->problems, r->window.line,
                      "\"%.60s\" is not a statement, and nor are the lines above it. Write hex "
                      "words such as 0C01, or begin such lines with #.",
                      text);
    problems_warn(&r->problems, SOURCE_SKIPPED_LINE, r->window.line,
                  "\"%.60s\" is not a statement, so it was skipped as a title. Write a hex word "
                  "such as 0C01, or begin the line with #.",
                  text);
}

// Stamps count from the first. A clock that goes back by most of a day has passed midnight.
static void wait_for_stamp(stream *s, uint64_t stamp_ps) {
    const uint64_t day_ps = 86400 * PS_PER_S;
    if (s->has_stamp && stamp_ps >= s->stamp_ps)
        s->logged_ps += stamp_ps - s->stamp_ps;
    else if (s->has_stamp && s->stamp_ps - stamp_ps > day_ps / 2 && s->stamp_ps < day_ps)
        s->logged_ps += stamp_ps + day_ps - s->stamp_ps;
    s->has_stamp = true;
    s->stamp_ps = stamp_ps;
    sender_wait_until(&s->host, s->logged_ps);
}

static bool wait_for_column(reader *r, stream *s, char *text) {
    char cell[NOTATION_CELL_SIZE];
    if (!notation_cut_column(&s->notation, text, cell))
        return problems_fail(&r->problems, r->window.line,
                             "column %d holds no number, where the time belongs.",
                             s->notation.time_column + 1);
    if (s->notation.time_scale < 0)
        return true;
    if (!times_take(&s->times, &r->window, cell))
        return false;
    sender_wait_until(&s->host, s->times.now_ps);
    return true;
}

static void take_event(void *context, max7219_event event) {
    batch *b = context;
    b->samples[b->count++] = (sample){.time_ps = event.time_ps, .levels = event.pins};
}

static void start_host(reader *r, stream *s) {
    host_init(&s->host, s->timing, take_event, &r->batch);
    take_event(&r->batch, (max7219_event){.pins = s->host.pins});
    s->started = true;
}

static void take_line(reader *r, stream *s, char *line) {
    if (s->notation.header_line && *line == '#' && !table_is_comment(line, '\n'))
        problems_fail(&r->problems, r->window.line, "\"%.40s\" is a spreadsheet's error.", line);
    uint64_t stamp_ps;
    char *text = notation_text_of(line, &stamp_ps), *rest;
    if (!text)
        return;
    if (!s->past_title && (r->window.line == s->notation.header_line || is_title(text))) {
        skip_title(r, s, text);
        return;
    }
    s->past_title = true;
    if ((rest = after_keyword(text, "timing"))) {
        set_timing(r, s, rest);
        return;
    }
    if (!s->started)
        start_host(r, s);
    if (stamp_ps != NOTATION_NO_STAMP)
        wait_for_stamp(s, stamp_ps);
    if ((rest = after_keyword(text, "wait"))) {
        pass_time(r, s, rest);
    } else if ((rest = after_keyword(text, "expect"))) {
        host_wait(&s->host, 0);
        r->batch.expect = rest;
        r->batch.expect_ps = s->host.now_ps;
        r->batch.expect_line = r->window.line;
    } else if (s->notation.time_column < 0 || is_statement(text) || wait_for_column(r, s, text)) {
        begin_frame(r, s, text);
    }
    s->flushed_ps = 0;
}

static void stream_flush(reader *r) {
    stream *s = r->state;
    uint64_t before_ps = s->host.now_ps;
    if (s->started)
        host_wait(&s->host, 0);
    s->flushed_ps += s->host.now_ps - before_ps;
}

static void finish_stream(reader *r, const stream *s) {
    r->ended = true;
    stream_flush(r);
    if (!s->started)
        problems_fail(&r->problems, 0,
                      "it holds no traffic. Write hex words such as 0C01, or export an SPI "
                      "decoder's MOSI transfers.");
}

static void stream_read(reader *r) {
    stream *s = r->state;
    while (sender_has_room(&r->batch) && !r->batch.expect && reader_can_go_on(r)) {
        char *line;
        if (s->sending)
            send_some(s);
        else if ((line = window_line(&r->window)))
            take_line(r, s, line);
        else if (!r->window.starved)
            finish_stream(r, s);
        r->now_ps = s->host.now_ps;
        if (r->now_ps > MAX_TIME_PS)
            problems_too_late(&r->problems, r->window.line);
    }
}

static bool stream_open(reader *r) {
    stream *s = r->state = problems_alloc(&r->problems, sizeof *s);
    if (!s)
        return false;
    s->timing = HOST_RELAXED;
    s->notation = notation_find(&r->window);
    s->times = (times){
        .scale = s->notation.time_scale, .separator = s->notation.separator, .is_counter = true};
    r->buses = 1;
    r->untimed = s->notation.is_log;
    return !reader_failed(r);
}

const format FORMAT_STREAM = {"stream", stream_open, NULL, stream_read, stream_flush, NULL};
