// Writes VCD (IEEE 1364), with GTKWave's extension for strings.
#include "sim/wave/wave_file.h"

enum { BUFFER_SIZE = 1 << 16 };

// A signal's identifier is its number, written in the 94 printable characters.
static void add_code(wave_bytes *out, size_t number) {
    do
        bytes_add_byte(out, '!' + (unsigned)(number % 94));
    while (number /= 94);
}

static void add_decimal(wave_bytes *out, uint64_t number) {
    char digits[20], *first = digits + sizeof digits;
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    bytes_add(out, first, (size_t)(digits + sizeof digits - first));
}

// A space or a control character would end the value, so those are written as in C.
static void add_string(wave_bytes *out, const char *text) {
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c > ' ' && *c <= '~' && *c != '\\') {
            bytes_add_byte(out, *c);
            continue;
        }
        char escape[8];
        snprintf(escape, sizeof escape, "\\%03o", *c);
        bytes_add_text(out, escape);
    }
}

static void vcd_scope(wave_file *f, const char *name) {
    bytes_add_text(&f->declarations, name ? "$scope module " : "$upscope");
    bytes_add_text(&f->declarations, name ? name : "");
    bytes_add_text(&f->declarations, " $end\n");
}

static void vcd_declare(wave_file *f, const char *name, unsigned width) {
    wave_bytes *out = &f->declarations;
    bytes_add_text(out, width ? "$var wire " : "$var string ");
    add_decimal(out, width ? width : 1);
    bytes_add_byte(out, ' ');
    add_code(out, f->signal_count);
    bytes_add_byte(out, ' ');
    bytes_add_text(out, name);
    bytes_add_text(out, " $end\n");
}

static void vcd_begin(wave_file *f) {
    bytes_add_text(&f->pending, "$version " WAVE_WRITER " $end\n");
    bytes_add_text(&f->pending,
                   f->unit_ps == 1 ? "$timescale 1ps $end\n" : "$timescale 1ns $end\n");
    wave_file_write(f, &f->pending);
    bytes_add_text(&f->declarations, "$enddefinitions $end\n");
    wave_file_write(f, &f->declarations);
}

static void vcd_time(wave_file *f, uint64_t time) {
    if (f->pending.size >= BUFFER_SIZE)
        wave_file_write(f, &f->pending);
    bytes_add_byte(&f->pending, '#');
    add_decimal(&f->pending, time);
    bytes_add_byte(&f->pending, '\n');
}

static void vcd_change(wave_file *f, wave_signal *s) {
    wave_bytes *out = &f->pending;
    if (s->width != 1)
        bytes_add_byte(out, s->width ? 'b' : 's');
    if (s->width == WAVE_TEXT)
        add_string(out, s->text);
    else
        wave_file_spell(s, out);
    if (s->width != 1)
        bytes_add_byte(out, ' ');
    add_code(out, (size_t)(s - f->signals));
    bytes_add_byte(out, '\n');
}

static void vcd_end(wave_file *f) {
    wave_file_write(f, &f->pending);
}

const wave_writer VCD_WRITER = {vcd_scope, vcd_declare, vcd_begin, vcd_time, vcd_change, vcd_end};
