#include "sim/wave/wave_file.h"

#include "sim/base/time.h"

#include <errno.h>

bool wave_file_open(wave_file *f, FILE *out, const wave_options *options, size_t most_signals) {
    *f = (wave_file){.out = out,
                     .writer = options->format == WAVE_VCD ? &VCD_WRITER : &FST_WRITER,
                     .signals = calloc(most_signals, sizeof *f->signals),
                     .unit_ps = options->plain ? PS_PER_NS : 1,
                     .from_ps = options->from_ps,
                     .to_ps = options->to_ps ? options->to_ps : MAX7219_NEVER,
                     .now_ps = options->from_ps};
    return f->signals != NULL;
}

void wave_file_scope(wave_file *f, const char *name) {
    f->scope_count++;
    f->writer->scope(f, name);
}

void wave_file_end_scope(wave_file *f) {
    f->writer->scope(f, NULL);
}

wave_signal *wave_file_signal(wave_file *f, const char *name, unsigned width) {
    char with_range[300];
    snprintf(with_range, sizeof with_range, width > 1 ? "%s [%u:0]" : "%s", name, width - 1);
    f->writer->declare(f, with_range, width);
    wave_signal *s = &f->signals[f->signal_count++];
    *s = (wave_signal){.value = width ? 0 : UINT64_MAX, .text = "none", .width = width};
    return s;
}

// Rounds up, so that a change a few picoseconds after an edge stays after it.
static uint64_t now_in_units(const wave_file *f) {
    return f->unit_ps == 1 ? f->now_ps : (f->now_ps + f->unit_ps - 1) / f->unit_ps;
}

static void write_time(wave_file *f) {
    f->time_is_due = false;
    uint64_t time = now_in_units(f);
    if (time > f->written_time)
        f->writer->time(f, time);
    f->written_time = time;
}

// The file starts with the values that the signals have at the end of the window's first instant.
static void begin(wave_file *f) {
    f->stage = IN_WINDOW;
    f->written_time = now_in_units(f);
    f->writer->begin(f);
    if (!f->failure)
        f->writer->time(f, f->written_time);
    for (uint32_t i = 0; i < f->signal_count && !f->failure; i++)
        f->writer->change(f, &f->signals[i]);
}

void wave_file_time(wave_file *f, uint64_t time_ps) {
    if (time_ps <= f->now_ps)
        return;
    if (f->stage == BEFORE_WINDOW)
        begin(f);
    if (time_ps > f->to_ps || f->failure)
        f->stage = AFTER_WINDOW;
    f->now_ps = time_ps < f->to_ps ? time_ps : f->to_ps;
    f->time_is_due = true;
}

void wave_file_change(wave_file *f, wave_signal *s, uint64_t value, const char *text) {
    // A time is written only once something happens at it.
    if (f->stage == IN_WINDOW && f->time_is_due)
        write_time(f);
    s->value = value;
    s->text = text;
    if (f->stage == IN_WINDOW)
        f->writer->change(f, s);
}

// Takes the result of a call to the C library, before which errno was 0.
static void note_failure(wave_file *f, bool failed) {
    if (failed && !f->failure)
        f->failure = errno ? errno : EIO;
}

void wave_file_write(wave_file *f, wave_bytes *b) {
    errno = b->lost ? ENOMEM : 0;
    if (!f->failure)
        note_failure(f, b->lost || (b->size && fwrite(b->data, b->size, 1, f->out) != 1));
    b->size = 0;
}

void wave_file_spell(const wave_signal *s, wave_bytes *out) {
    if (!bytes_reserve(out, s->width))
        return;
    uint8_t *next = out->data + out->size;
    for (unsigned bit = s->width; bit--;)
        *next++ = (uint8_t) "01xz"[s->width == 1 ? s->value : s->value >> bit & 1];
    out->size += s->width;
}

int wave_file_close(wave_file *f) {
    if (f->stage == BEFORE_WINDOW)
        begin(f);
    if (!f->failure)
        write_time(f);
    f->writer->end(f);
    errno = 0;
    note_failure(f, fflush(f->out) != 0 || ferror(f->out));
    free(f->declarations.data);
    free(f->pending.data);
    free(f->signals);
    return f->failure;
}
