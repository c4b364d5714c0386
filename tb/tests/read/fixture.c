#include "tb/tests/read/fixture.h"

static void append(char *text, const char *more, const char *end) {
    size_t used = strlen(text);
    snprintf(text + used, TEXT_SIZE - used, "%s%s", more, end);
}

static void end_frame(outcome *o, char *bits, uint64_t time_ps) {
    size_t count = strlen(bits);
    char hex[TEXT_SIZE] = "";
    for (size_t i = 0; i + 4 <= count; i += 4)
        hex[i / 4] = "0123456789ABCDEF"[(bits[i] & 1) << 3 | (bits[i + 1] & 1) << 2 |
                                        (bits[i + 2] & 1) << 1 | (bits[i + 3] & 1)];
    append(o->frames, count == 0 ? "-" : count % 8 ? "b" : "", count % 8 ? bits : hex);
    append(o->frames, " ", "");
    bits[0] = 0;
    if (o->loads++ == 0)
        o->first_load_ps = time_ps;
    o->last_load_ps = time_ps;
}

static void note_outputs(outcome *o, const source_item *item) {
    char change[80];
    snprintf(change, sizeof change, "%u@%u:%X/%X/%X", (unsigned)o->loads,
             (unsigned)(item->time_ps / PS_PER_NS), item->outputs.high, item->outputs.floating,
             item->outputs.unknown);
    append(o->outputs, change, " ");
}

static void read_events(source *s, outcome *o, const char *bytes, size_t size, size_t piece) {
    char bits[TEXT_SIZE] = "";
    max7219_event last = {0}, events[7];
    source_item item;
    while ((item = source_next(s, events, 7)).kind < SOURCE_END) {
        if (item.kind == SOURCE_HUNGRY && bytes) {
            size_t part = piece < size ? piece : size;
            source_feed(s, bytes, part, part == 0);
            bytes += part;
            size -= part;
        }
        if (item.kind == SOURCE_BEGIN)
            last.pins = source_facts_of(s)->first_pins;
        if (item.kind == SOURCE_OUTPUTS) {
            assert_true(item.time_ps >= last.time_ps);
            last.time_ps = item.time_ps;
            note_outputs(o, &item);
        }
        if (item.kind == SOURCE_EXPECT) {
            assert_true(item.time_ps >= last.time_ps);
            char line[32];
            snprintf(line, sizeof line, "<%u ", (unsigned)item.line);
            append(o->frames, line, "");
            append(o->frames, item.text, "> ");
        }
        for (size_t i = 0; i < item.count; last = events[i++]) {
            assert_true(events[i].time_ps > last.time_ps && events[i].pins != last.pins);
            unsigned rose = events[i].pins & ~(unsigned)last.pins;
            if (rose & MAX7219_CLK)
                append(bits, last.pins & MAX7219_DIN ? "1" : "0", "");
            if (rose & MAX7219_LOAD)
                end_frame(o, bits, events[i].time_ps);
        }
    }
    assert_int_equal(source_next(s, events, 7).kind, item.kind);
    if (item.kind == SOURCE_ERROR)
        snprintf(o->error, sizeof o->error, "%s", item.text);
}

static outcome read_source(source *s, const char *bytes, size_t size, size_t piece) {
    outcome o = {0};
    read_events(s, &o, bytes, size, piece);
    const source_facts *f = source_facts_of(s);
    o.facts = *f;
    o.has_note = f->signals_note != NULL;
    snprintf(o.format, sizeof o.format, "%s", f->format ? f->format : "");
    if (f->din)
        snprintf(o.signals, sizeof o.signals, "%s %s %s", f->din, f->clk, f->load);
    const source_warning *w;
    for (size_t i = 0; (w = source_warning_at(s, i)); i++) {
        char *list = source_rule_is_note(w->rule) ? o.notes : o.warnings;
        append(list, source_rule_name(w->rule), " ");
        append(list, w->message, "\n");
    }
    source_close(s);
    return o;
}

outcome read_with(const char *path, source_options options) {
    source *s = source_create(path, &options);
    source_read_file(s, path);
    return read_source(s, NULL, 0, 0);
}

outcome read_fed(const char *bytes, size_t size, size_t piece) {
    return read_source(source_create("input", NULL), bytes, size, piece);
}

outcome read_text(const char *text) {
    outcome o = read_with(scratch_file("input", text), (source_options){0});
    assert_string_equal(o.error, "");
    return o;
}

void assert_refused(const char *text, const char *message) {
    outcome o = read_with(scratch_file("input", text), (source_options){0});
    assert_contains(o.error, message);
}

trace traffic(void) {
    static const unsigned words[] = {0x0C01, 0x0B07, 0x01A5, 0x025A};
    trace t = {0};
    t.steps[t.count++] = (struct trace_step){0, 0, 1};
    for (size_t w = 0; w < sizeof words / sizeof *words; w++) {
        t.steps[t.count++] = (struct trace_step){0, 0, 1};
        t.steps[t.count++] = (struct trace_step){0, 0, 0};
        for (int i = 31; i >= 0; i--)
            t.steps[t.count++] = (struct trace_step){(int)(words[w] >> i / 2 & 1), i % 2 == 0, 0};
        t.steps[t.count++] = (struct trace_step){0, 0, 0};
        t.steps[t.count++] = (struct trace_step){0, 0, 1};
    }
    return t;
}

const char *write_traffic(const char *header, const char *row, double unit_ns) {
    const char *path = scratch_path("input");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(header, file);
    trace t = traffic();
    for (size_t i = 0; i < t.count; i++)
        fprintf(file, row, (double)i * TRAFFIC_STEP_NS / unit_ns, t.steps[i].din, t.steps[i].clk,
                t.steps[i].load);
    fclose(file);
    return path;
}

const char *write_vcd(const char *declarations) {
    char header[TEXT_SIZE];
    snprintf(header, sizeof header, "$timescale 1ns $end\n%s\n$enddefinitions $end\n",
             declarations);
    return write_traffic(header, "#%.0f\n%da\n%db\n%dc\n", 1);
}

outcome assert_traffic(const char *path) {
    outcome o = read_with(path, (source_options){0});
    assert_string_equal(o.error, "");
    assert_string_equal(o.warnings, "");
    assert_string_equal(o.frames, TRAFFIC);
    assert_int_equal(o.first_load_ps, TRAFFIC_FIRST_LOAD_PS);
    assert_int_equal(o.facts.chips, 1);
    return o;
}
