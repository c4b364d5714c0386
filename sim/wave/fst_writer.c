// Writes FST, GTKWave's format. GTKWave's own library for it has no package, ignores failed writes
// and needs temporary files. The tests check this writer against GTKWave's reader.
//
// A file is a row of blocks, each a type byte and a 64-bit length that counts itself:
//     header
//     changes (any number)  every value at its start, each signal's changes, an index, the times
//     geometry              the signals' widths
//     hierarchy             scopes and names
// Fixed-size numbers are big-endian. The rest are varints: 7 bits a byte, lowest first.
#include "sim/wave/deflate.h"
#include "sim/wave/wave_file.h"

#include <errno.h>
#include <sys/types.h>

enum { HEADER = 0, GEOMETRY = 3, HIERARCHY = 4, CHANGES = 8 };         // blocks
enum { WIRE = 16, STRING = 21, SCOPE_BEGINS = 254, SCOPE_ENDS = 255 }; // in the hierarchy

// A block is written once it holds this many bytes, which bounds the memory in use.
enum { BLOCK_BYTES = 4 << 20 };
enum { VARINT_BYTES = 10 };

struct fst_blocks {
    deflater *deflater;
    off_t header_at; // negative in a pipe
    uint64_t first_time, count;

    // The block that is being filled.
    uint64_t start_time, last_time;
    uint32_t time_count;
    size_t change_bytes;
    wave_bytes start_values, times;

    wave_bytes packed, index;
    uint32_t *seen; // a hash table of signals by their changes: 1 + the signal's number, or 0
    size_t seen_size;
};

static uint8_t *put_varint(uint8_t *out, uint64_t number) {
    for (; number > 127; number >>= 7)
        *out++ = (uint8_t)(number | 128);
    *out++ = (uint8_t)number;
    return out;
}

static void add_varint(wave_bytes *b, uint64_t number) {
    if (bytes_reserve(b, VARINT_BYTES))
        b->size = (size_t)(put_varint(b->data + b->size, number) - b->data);
}

// In two's complement, with as many bytes as it takes for bit 6 of the last to be the sign.
static void add_signed_varint(wave_bytes *b, int64_t number) {
    for (; number > 63 || number < -64; number = (number - (number & 127)) / 128)
        bytes_add_byte(b, (unsigned)(number & 127) | 128);
    bytes_add_byte(b, (unsigned)(number & 127));
}

static void add_u64(wave_bytes *b, uint64_t number) {
    for (unsigned byte = 8; byte--;)
        bytes_add_byte(b, number >> 8 * byte & 255);
}

// Writes `pending` as a block.
static void write_block(wave_file *f, unsigned type) {
    wave_bytes head = {0};
    bytes_add_byte(&head, type);
    add_u64(&head, 8 + f->pending.size);
    wave_file_write(f, &head);
    wave_file_write(f, &f->pending);
    free(head.data);
}

// The bytes compressed, or themselves where that saves nothing: a reader tells by the size.
static const wave_bytes *packed(wave_file *f, const wave_bytes *b) {
    wave_bytes *out = &f->fst->packed;
    f->pending.lost |= b->lost;
    out->size = 0;
    if (b->size > 32 && bytes_reserve(out, b->size))
        out->size =
            deflater_pack(f->fst->deflater, DEFLATE_ZLIB, b->data, b->size, out->data, b->size - 1);
    return out->size ? out : b;
}

// With times of 0, a reader takes the times from the blocks. They stay so in a pipe.
static void write_header(wave_file *f, uint64_t first_time, uint64_t last_time) {
    const double byte_order = 2.7182818284590452354;
    const char version_and_date[128 + 119] = WAVE_WRITER;
    wave_bytes *out = &f->pending;
    add_u64(out, first_time);
    add_u64(out, last_time);
    bytes_add(out, &byte_order, sizeof byte_order);
    add_u64(out, BLOCK_BYTES);
    add_u64(out, f->scope_count);
    add_u64(out, f->signal_count); // names
    add_u64(out, f->signal_count); // distinct signals
    add_u64(out, f->fst->count);
    bytes_add_byte(out, (uint8_t)(f->unit_ps == 1 ? -12 : -9)); // the unit, as a power of ten
    bytes_add(out, version_and_date, sizeof version_and_date);
    bytes_add_byte(out, 0); // the language: Verilog
    add_u64(out, 0);        // an offset to all times
    write_block(f, HEADER);
}

// ---- Blocks of changes ----

// The number of the first signal in this block whose changes are the same bytes as signal n's.
static uint32_t first_alike(const wave_file *f, uint32_t n) {
    const wave_bytes *changes = &f->signals[n].changes;
    uint64_t hash = changes->size;
    for (size_t i = 0; i < changes->size; i += 1 + i / 64)
        hash = (hash ^ changes->data[i]) * UINT64_C(0x100000001B3);
    for (size_t slot = (size_t)(hash >> 20);; slot++) {
        uint32_t *seen = &f->fst->seen[slot % f->fst->seen_size];
        if (!*seen)
            *seen = n + 1;
        const wave_bytes *other = &f->signals[*seen - 1].changes;
        if (other == changes ||
            (other->size == changes->size && memcmp(other->data, changes->data, other->size) == 0))
            return *seen - 1;
    }
}

// Adds each signal's changes, and then the index. An even entry there skips signals that did not
// change. An odd one is the distance from the previous signal's changes or, if negative, the signal
// whose changes this one shares: so RTL and model, where they agree, are stored once.
static void add_changes(wave_file *f) {
    wave_bytes *out = &f->pending, *index = &f->fst->index;
    size_t previous = out->size;
    bytes_add_byte(out, 'Z'); // zlib
    memset(f->fst->seen, 0, f->fst->seen_size * sizeof *f->fst->seen);
    index->size = 0;
    uint64_t unchanged = 0;
    for (uint32_t n = 0; n < f->signal_count; n++) {
        const wave_bytes *changes = &f->signals[n].changes;
        out->lost |= changes->lost;
        if (!changes->size) {
            unchanged++;
            continue;
        }
        if (unchanged)
            add_varint(index, unchanged << 1);
        unchanged = 0;
        uint32_t first = first_alike(f, n);
        int64_t entry = first < n ? -1 - (int64_t)first : (int64_t)(out->size - previous);
        add_signed_varint(index, 2 * entry + 1);
        if (first < n)
            continue;
        previous = out->size;
        const wave_bytes *stored = packed(f, changes);
        add_varint(out, stored == changes ? 0 : changes->size);
        bytes_add(out, stored->data, stored->size);
    }
    if (unchanged)
        add_varint(index, unchanged << 1);
    out->lost |= index->lost;
    bytes_add(out, index->data, index->size);
    add_u64(out, index->size);
}

static void write_changes(wave_file *f) {
    struct fst_blocks *b = f->fst;
    wave_bytes *out = &f->pending;
    add_u64(out, b->start_time);
    add_u64(out, b->last_time);
    add_u64(out, b->change_bytes);

    const wave_bytes *stored = packed(f, &b->start_values);
    add_varint(out, b->start_values.size);
    add_varint(out, stored->size);
    add_varint(out, f->signal_count);
    bytes_add(out, stored->data, stored->size);

    add_varint(out, f->signal_count);
    add_changes(f);

    stored = packed(f, &b->times);
    bytes_add(out, stored->data, stored->size);
    add_u64(out, b->times.size);
    add_u64(out, stored->size);
    add_u64(out, b->time_count);
    write_block(f, CHANGES);
    b->count++;
}

// A buffer that the last block hardly used is freed, so that together they stay near a block's
// size.
static void forget_changes(wave_file *f) {
    for (wave_signal *s = f->signals; s < f->signals + f->signal_count; s++) {
        if (s->changes.size < s->changes.capacity / 4) {
            free(s->changes.data);
            s->changes = (wave_bytes){0};
        }
        s->changes.size = s->time_index = 0;
    }
}

// Blocks overlap by an instant, so that every time lies in one.
static void start_block(wave_file *f, uint64_t time) {
    struct fst_blocks *b = f->fst;
    forget_changes(f);
    b->start_values.size = b->times.size = b->change_bytes = 0;
    for (uint32_t n = 0; n < f->signal_count; n++)
        wave_file_spell(&f->signals[n], &b->start_values);
    b->start_time = b->last_time = time;
    add_varint(&b->times, time);
    b->time_count = 1;
}

static void fst_time(wave_file *f, uint64_t time) {
    struct fst_blocks *b = f->fst;
    if (!b->time_count) {
        start_block(f, b->first_time = time);
        return;
    }
    if (b->change_bytes + b->times.size >= BLOCK_BYTES) {
        write_changes(f);
        start_block(f, b->last_time);
    }
    add_varint(&b->times, time - b->last_time);
    b->last_time = time;
    b->time_count++;
}

// A change starts with how many of the block's times have passed since the signal's last.
static void fst_change(wave_file *f, wave_signal *s) {
    size_t length = s->width == WAVE_TEXT ? strlen(s->text) : 0;
    if (!bytes_reserve(&s->changes, 2 * VARINT_BYTES + length))
        return;
    uint64_t passed = f->fst->time_count - 1 - s->time_index;
    s->time_index = f->fst->time_count - 1;

    uint8_t *start = s->changes.data + s->changes.size, *end = NULL;
    if (s->width == 1) {
        uint64_t level = (s->value & 1) << 1; // or, if bit 0 is set, x or z
        end = put_varint(start,
                         s->value < WAVE_UNKNOWN ? passed << 2 | level : passed << 4 | level | 1);
    } else if (s->width == WAVE_TEXT) {
        end = put_varint(put_varint(start, passed << 1), length);
        memcpy(end, s->text, length); // NOLINT(bugprone-not-null-terminated-result)
        end += length;
    } else {
        end = put_varint(start, passed << 1);
        uint64_t bits = s->value << (64 - s->width);
        for (unsigned done = 0; done < s->width; done += 8, bits <<= 8)
            *end++ = (uint8_t)(bits >> 56);
    }
    s->changes.size += (size_t)(end - start);
    f->fst->change_bytes += (size_t)(end - start);
}

// ---- Declarations, which are written last ----

static void fst_scope(wave_file *f, const char *name) {
    wave_bytes *out = &f->declarations;
    bytes_add_byte(out, name ? SCOPE_BEGINS : SCOPE_ENDS);
    if (!name)
        return;
    bytes_add_byte(out, 0); // a module
    bytes_add(out, name, strlen(name) + 1);
    bytes_add_byte(out, 0); // of no named type
}

static void fst_declare(wave_file *f, const char *name, unsigned width) {
    wave_bytes *out = &f->declarations;
    bytes_add_byte(out, width == WAVE_TEXT ? STRING : WIRE);
    bytes_add_byte(out, 0); // no direction
    bytes_add(out, name, strlen(name) + 1);
    add_varint(out, width);
    add_varint(out, 0); // no alias of another signal
}

static void write_declarations(wave_file *f) {
    wave_bytes *out = &f->pending, widths = {0};
    for (const wave_signal *s = f->signals; s < f->signals + f->signal_count; s++)
        add_varint(&widths, s->width == WAVE_TEXT ? UINT32_MAX : s->width);
    const wave_bytes *stored = packed(f, &widths);
    add_u64(out, widths.size);
    add_u64(out, f->signal_count);
    bytes_add(out, stored->data, stored->size);
    write_block(f, GEOMETRY);
    free(widths.data);

    const wave_bytes *names = &f->declarations;
    size_t room = 2 * names->size + 256, size = 0;
    add_u64(out, names->size);
    if (bytes_reserve(out, room))
        size = deflater_pack(f->fst->deflater, DEFLATE_GZIP, names->data, names->size,
                             out->data + out->size, room);
    out->size += size;
    out->lost |= names->lost || !size;
    write_block(f, HIERARCHY);
}

static void fst_begin(wave_file *f) {
    struct fst_blocks *b = f->fst = calloc(1, sizeof *b);
    if (b) {
        b->deflater = deflater_create();
        b->seen_size = 2 * (size_t)f->signal_count + 1;
        b->seen = calloc(b->seen_size, sizeof *b->seen);
    }
    if (!b || !b->deflater || !b->seen) {
        f->failure = ENOMEM;
        return;
    }
    b->header_at = ftello(f->out);
    write_header(f, 0, 0);
}

static void fst_end(wave_file *f) {
    struct fst_blocks *b = f->fst;
    if (!b)
        return;
    if (!f->failure) {
        write_changes(f);
        write_declarations(f);
    }
    if (!f->failure && b->header_at >= 0) {
        if (fseeko(f->out, b->header_at, SEEK_SET) != 0)
            f->failure = errno;
        write_header(f, b->first_time, b->last_time);
    }
    for (uint32_t n = 0; n < f->signal_count; n++)
        free(f->signals[n].changes.data);
    deflater_destroy(b->deflater);
    free(b->start_values.data);
    free(b->times.data);
    free(b->packed.data);
    free(b->index.data);
    free(b->seen);
    free(b);
}

const wave_writer FST_WRITER = {fst_scope, fst_declare, fst_begin, fst_time, fst_change, fst_end};
