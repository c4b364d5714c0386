#include "sim/read/tape.h"

#include <stdlib.h>
#include <unistd.h>

#include "sim/base/temporary.h"

// A batch is kept as this, its samples, and the text of its `expect` line. A sample is two numbers
// of 7 bits a byte: the time since the one before, and the probes that changed.
typedef struct {
    uint32_t samples_size, expect_size;
    uint64_t expect_ps, expect_line;
} batch_head;

enum { MAX_SAMPLES_SIZE = READER_BATCH * 2 * 10 };

void tape_free(tape *t) {
    free(t->memory);
    free(t->expect);
    if (t->file)
        fclose(t->file);
}

static size_t part_in_memory(uint64_t at, size_t size) {
    return at >= TAPE_MEMORY ? 0 : size < TAPE_MEMORY - at ? size : (size_t)(TAPE_MEMORY - at);
}

static bool put_bytes(tape *t, problems *p, const void *bytes, size_t size) {
    if (!t->memory && !(t->memory = malloc(TAPE_MEMORY)))
        return problems_no_memory(p);
    size_t part = part_in_memory(t->size, size);
    if (part > 0)
        memcpy(t->memory + t->size, bytes, part);
    t->position = t->size += size;
    if (part == size)
        return true;
    if (!t->file && !(t->file = temporary_file(&p->error)))
        return false;
    return (fwrite((const char *)bytes + part, 1, size - part, t->file) == size - part &&
            fflush(t->file) == 0) ||
           temporary_failed(&p->error);
}

static bool get_bytes(tape *t, problems *p, void *to, size_t size) {
    size_t part = part_in_memory(t->position, size), rest = size - part;
    if (part > 0)
        memcpy(to, t->memory + t->position, part);
    t->position += size;
    return rest == 0 ||
           pread(fileno(t->file), (char *)to + part, rest,
                 (off_t)(t->position - rest - TAPE_MEMORY)) == (ssize_t)rest ||
           temporary_failed(&p->error);
}

static uint8_t *put_number(uint8_t *out, uint64_t number) {
    for (; number >= 0x80; number >>= 7)
        *out++ = (uint8_t)(number | 0x80);
    *out++ = (uint8_t)number;
    return out;
}

static uint64_t get_number(const uint8_t **in) {
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        uint8_t byte = *(*in)++;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return number;
    }
}

static bool keep_batch(tape *t, problems *p, const batch *b) {
    uint8_t bytes[MAX_SAMPLES_SIZE], *end = bytes;
    sample last = {0};
    for (size_t i = 0; i < b->count; last = b->samples[i++]) {
        sample s = b->samples[i];
        end = put_number(end, s.time_ps - last.time_ps);
        end =
            put_number(end, (uint64_t)(s.unknown ^ last.unknown) << 32 | (s.levels ^ last.levels));
    }
    batch_head head = {(uint32_t)(end - bytes), b->expect ? (uint32_t)strlen(b->expect) + 1 : 0,
                       b->expect_ps, b->expect_line};
    return put_bytes(t, p, &head, sizeof head) && put_bytes(t, p, bytes, head.samples_size) &&
           put_bytes(t, p, b->expect, head.expect_size);
}

static bool replay_batch(tape *t, problems *p, batch *b) {
    batch_head head = {0};
    uint8_t bytes[MAX_SAMPLES_SIZE] = {0};
    if (!get_bytes(t, p, &head, sizeof head) || !get_bytes(t, p, bytes, head.samples_size))
        return false;
    sample s = {0};
    for (const uint8_t *in = bytes; in < bytes + head.samples_size; b->samples[b->count++] = s) {
        s.time_ps += get_number(&in);
        uint64_t changed = get_number(&in);
        s.levels ^= (uint32_t)changed;
        s.unknown ^= (uint32_t)(changed >> 32);
    }
    if (head.expect_size == 0)
        return true;
    free(t->expect);
    b->expect = t->expect = problems_alloc(p, head.expect_size);
    b->expect_ps = head.expect_ps;
    b->expect_line = head.expect_line;
    return t->expect && get_bytes(t, p, t->expect, head.expect_size);
}

bool tape_next(tape *t, reader *r, const format *f, bool hurried) {
    batch *b = &r->batch;
    b->count = 0;
    b->expect = NULL;
    r->window.starved = false;
    if (t->position < t->size)
        return replay_batch(t, &r->problems, b);
    if (r->ended)
        return false;
    uint64_t bytes_before = r->window.bytes_read;
    f->read(r);
    if (b->count == 0 && r->window.starved && r->window.bytes_read == bytes_before) {
        if (hurried && f->flush)
            f->flush(r);
        r->ended |= b->count == 0 && r->window.stopped;
    }
    if (reader_failed(r))
        return false;
    if (b->count == 0 && !b->expect)
        return !r->ended && (!r->window.starved || r->window.bytes_read > bytes_before);
    return t->is_last_pass || keep_batch(t, &r->problems, b);
}
