// sigrok's session files: a ZIP of `metadata`, and of raw samples in logic-1-1, logic-1-2 and so
// on.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/units.h"
#include "sim/read/reader.h"
#include "sim/read/sr/zip.h"

enum { MAX_METADATA = 1 << 16, MAX_UNIT_SIZE = 128, NAME_SIZE = 64 };

// sigrok writes members of up to 4 MiB.
enum { BUFFER_SIZE = (4 << 20) + MAX_UNIT_SIZE };

#define MAX_UNPACKED (UINT64_C(64) << 30)

typedef struct {
    uint64_t number; // from 1; or 0 in the first version of the format, which has one member
    archive_member member;
} chunk;

typedef struct {
    archive archive;
    char capture_file[NAME_SIZE];
    size_t unit_size;
    chunk *chunks;
    size_t chunk_count, chunk_capacity, chunks_begun;

    // The bytes of a sample that hold probes, and the probes that are high for each value.
    struct watched_byte {
        size_t offset;
        uint32_t levels[256];
    } bytes[READER_MAX_PROBES];
    size_t byte_count;
    uint32_t levels;
    uint64_t index; // of the sample at `next`
    size_t next, end;
    unsigned char buffer[BUFFER_SIZE];
} sr;

static bool take_setting(reader *r, sr *s, const char *key, const char *value) {
    char *end;
    if (strcmp(key, "capturefile") == 0) {
        snprintf(s->capture_file, sizeof s->capture_file, "%s", value);
    } else if (strcmp(key, "unitsize") == 0) {
        s->unit_size = strtoul(value, &end, 10);
    } else if (strcmp(key, "samplerate") == 0) {
        if (!parse_rate(value, &r->rate_hz))
            r->rate_hz = 0;
    } else if (strncmp(key, "probe", 5) == 0) {
        unsigned long number = strtoul(key + 5, &end, 10);
        if (!*end && number > 0)
            return signals_add(&r->signals, value, 1, number - 1, &r->problems, 0);
    }
    return true;
}

// Lines of `key=value`. Only the first device counts.
static bool take_metadata(reader *r, sr *s, char *text) {
    int devices = 0;
    for (char *rest, *line = strtok_r(text, "\r\n", &rest); line;
         line = strtok_r(NULL, "\r\n", &rest)) {
        devices += strncmp(line, "[device", 7) == 0;
        char *value = strchr(line, '=');
        if (!value || devices != 1)
            continue;
        *value++ = 0;
        line[strcspn(line, " ")] = 0;
        if (!take_setting(r, s, line, value + strspn(value, " ")))
            return false;
    }
    return true;
}

static bool refuse_session(reader *r, const sr *s, const char *cause) {
    return problems_fail(&r->problems, 0, "%s",
                         s->archive.is_truncated
                             ? "the archive is damaged, or truncated before its first sample."
                             : cause);
}

// What other ZIP archives are, by a member that they have.
static const char *advice_for_member(const char *name) {
    static const struct {
        const char *member, *advice;
    } others[] = {
        {"meta.json", "it is a Saleae Logic 2 capture (.sal). Export its raw data as CSV."},
        {"header", "it is a DSView capture (.dsl). Export it as VCD or CSV."},
        {"xl/workbook.xml", "it is a spreadsheet. Save it as CSV."},
        {"content.xml", "it is a spreadsheet. Save it as CSV."},
    };
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (strcmp(name, others[i].member) == 0)
            return others[i].advice;
    return NULL;
}

static bool read_metadata(reader *r, sr *s) {
    const char *advice = "this ZIP archive is not a sigrok session. Unpack it, or export the "
                         "capture as VCD or CSV.";
    char name[ARCHIVE_NAME_SIZE];
    archive_member member, metadata = {0};
    while (archive_list(&s->archive, name, &member)) {
        if (strcmp(name, "metadata") == 0)
            metadata = member;
        else if (advice_for_member(name))
            advice = advice_for_member(name);
    }
    if (metadata.size == 0 || !archive_select(&s->archive, &metadata))
        return refuse_session(r, s, advice);
    size_t size = archive_read(&s->archive, s->buffer, MAX_METADATA);
    s->buffer[size] = 0;
    if (size == MAX_METADATA)
        return refuse_session(r, s, "its metadata is longer than the limit of 64 KiB.");
    return !reader_failed(r) && take_metadata(r, s, (char *)s->buffer);
}

static int compare_chunks(const void *a, const void *b) {
    uint64_t first = ((const chunk *)a)->number, second = ((const chunk *)b)->number;
    return (first > second) - (first < second);
}

static bool add_chunk(reader *r, sr *s, chunk c) {
    if (s->chunk_count == s->chunk_capacity) {
        s->chunk_capacity = 2 * s->chunk_capacity + 64;
        chunk *chunks = realloc(s->chunks, s->chunk_capacity * sizeof *chunks);
        if (!chunks)
            return problems_no_memory(&r->problems);
        s->chunks = chunks;
    }
    s->chunks[s->chunk_count++] = c;
    return true;
}

static bool find_chunks(reader *r, sr *s) {
    char name[ARCHIVE_NAME_SIZE];
    size_t length = strlen(s->capture_file);
    uint64_t total = 0;
    for (chunk c = {0}; length > 0 && archive_list(&s->archive, name, &c.member); c.number = 0) {
        if (strncmp(name, s->capture_file, length) != 0 ||
            (name[length] &&
             (name[length] != '-' || !parse_number(name + length + 1, 1, UINT64_MAX, &c.number))))
            continue;
        if (c.member.size > MAX_UNPACKED || (total += c.member.size) > MAX_UNPACKED)
            return problems_fail(&r->problems, 0,
                                 "it unpacks to more than the limit of 64 GiB. Save a part of it.");
        if (!add_chunk(r, s, c))
            return false;
    }
    if (s->chunk_count == 0)
        return refuse_session(r, s, "it holds no logic samples. Record with logic channels on.");
    qsort(s->chunks, s->chunk_count, sizeof *s->chunks, compare_chunks);
    for (size_t i = 0; i < s->chunk_count && (s->chunk_count > 1 || s->chunks[0].number); i++)
        if (s->chunks[i].number != i + 1)
            return problems_fail(&r->problems, 0, "the archive is damaged: %s-%zu is missing.",
                                 s->capture_file, i + 1);
    return true;
}

static bool select_next_chunk(sr *s) {
    return s->chunks_begun < s->chunk_count &&
           archive_select(&s->archive, &s->chunks[s->chunks_begun++].member);
}

static bool sr_open(reader *r) {
    int fd = window_seekable(&r->window);
    sr *s = r->state = fd < 0 ? NULL : problems_alloc(&r->problems, sizeof *s);
    if (!s || !archive_open(&s->archive, fd, &r->problems) || !read_metadata(r, s) ||
        !find_chunks(r, s))
        return false;
    if (s->unit_size < 1 || s->unit_size > MAX_UNIT_SIZE)
        return refuse_session(r, s, "its metadata gives no unitsize from 1 to the limit of 128.");
    if (r->options.sample_rate_hz)
        r->rate_hz = r->options.sample_rate_hz;
    if (!r->rate_hz)
        return refuse_session(r, s,
                              "it states no sample rate. Give one, as in --sample-rate 24MHz.");
    return select_next_chunk(s) || refuse_session(r, s, "the archive is damaged.");
}

static void watch_channel(sr *s, uint64_t channel, unsigned number) {
    struct watched_byte *byte = s->bytes;
    while (byte < s->bytes + s->byte_count && byte->offset != channel / 8)
        byte++;
    if (byte == s->bytes + s->byte_count)
        s->bytes[s->byte_count++] = (struct watched_byte){.offset = (size_t)channel / 8};
    for (uint32_t value = 0; value < 256; value++)
        byte->levels[value] |= (value >> channel % 8 & 1) << number;
}

static bool sr_watch(reader *r) {
    sr *s = r->state;
    s->byte_count = 0;
    for (unsigned i = 0; i < READER_MAX_PROBES; i++) {
        if (!(r->watched >> i & 1))
            continue;
        uint64_t channel = r->signals.entries[r->probes[i].index].id;
        if (channel / 8 < s->unit_size)
            watch_channel(s, channel, i);
        else if (r->needed >> i & 1)
            return problems_fail(&r->problems, 0,
                                 "its metadata names %.40s, but no sample holds it.",
                                 signals_name(&r->signals, r->probes[i].index));
    }
    return true;
}

static void refill(reader *r, sr *s) {
    s->end -= s->next; // a sample may straddle two members
    memmove(s->buffer, s->buffer + s->next, s->end);
    s->next = 0;
    size_t got = archive_read(&s->archive, s->buffer + s->end, BUFFER_SIZE - s->end);
    s->end += got;
    r->window.bytes_read = s->archive.position;
    if (got > 0 || reader_failed(r) || select_next_chunk(s))
        return;
    r->ended = true;
    r->is_whole = !s->archive.is_truncated && s->end == 0;
    if (!r->is_whole)
        problems_cut_off(&r->problems, 0);
}

// Steps over the samples that repeat the one before them, which is nearly all.
static void skip_repeats(sr *s) {
    size_t same = window_repeats(s->buffer + s->next, s->end - s->next, s->unit_size);
    size_t samples = s->unit_size == 1 ? same : same / s->unit_size;
    s->next += samples * s->unit_size;
    s->index += samples;
}

static void sr_read(reader *r) {
    sr *s = r->state;
    if (s->end - s->next < s->unit_size)
        refill(r, s);
    sample *out = r->batch.samples;
    size_t count = 0;
    while (count < READER_BATCH && s->end - s->next >= s->unit_size) {
        const unsigned char *unit = s->buffer + s->next;
        uint32_t levels = 0;
        for (size_t i = 0; i < s->byte_count; i++)
            levels |= s->bytes[i].levels[unit[s->bytes[i].offset]];
        if (levels != s->levels || s->index == 0)
            out[count++] = (sample){time_of_sample(s->index, r->rate_hz), levels, 0};
        s->levels = levels;
        s->next += s->unit_size;
        s->index++;
        skip_repeats(s);
    }
    r->now_ps = time_of_sample(s->index, r->rate_hz);
    if (r->now_ps == UINT64_MAX)
        problems_too_late(&r->problems, 0);
    r->batch.count = count;
    r->ended |= r->window.stopped;
}

static void sr_close(reader *r) {
    sr *s = r->state;
    archive_close(&s->archive);
    free(s->chunks);
}

const format FORMAT_SR = {"sr", sr_open, sr_watch, sr_read, NULL, sr_close};
