// libFuzzer's target: any bytes are read to their end, and what source.h promises is checked. They
// are read twice, from a file and fed in small pieces, and must give the same result.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/read/source.h"

enum { CAPACITY = 61, MAX_EVENTS = 200000, PADDING = 1 << 16 };

#define REQUIRE(condition) require(condition, #condition)
static void require(bool holds, const char *condition) {
    if (holds)
        return;
    fprintf(stderr, "broken promise: %s\n", condition);
    abort();
}

static void check_text(const char *text) {
    char copy[MESSAGE_SIZE];
    REQUIRE(strlen(text) < sizeof copy);
    snprintf(copy, sizeof copy, "%s", text);
    make_printable(copy);
    REQUIRE(strcmp(copy, text) == 0);
}

static void check_message(const char *message) {
    REQUIRE(strncmp(message, "input:", strlen("input:")) == 0);
    check_text(message);
}

static void check_facts(const source_facts *facts) {
    REQUIRE(facts->chips >= 1 && facts->chips <= MAX_CHIPS);
    const char *const texts[] = {facts->din, facts->clk, facts->load, facts->signals_note};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        if (texts[i])
            check_text(texts[i]);
}

// All that a source has handed over.
typedef struct {
    max7219_event last;
    uint64_t earliest_ps, events, digest;
} history;

static void digest(history *h, uint64_t value) {
    h->digest = (h->digest ^ value) * UINT64_C(0x100000001B3);
}

static void check_item(history *h, const source_facts *facts, const source_item *item,
                       const max7219_event *events) {
    REQUIRE((item->count > 0) == (item->kind == SOURCE_EVENTS) && item->count <= CAPACITY);
    for (size_t i = 0; i < item->count; h->last = events[i++]) {
        REQUIRE(events[i].time_ps > h->last.time_ps && events[i].time_ps >= h->earliest_ps);
        REQUIRE(events[i].time_ps <= MAX_TIME_PS + MAX_EVENTS);
        REQUIRE(events[i].pins != h->last.pins && events[i].pins < 8);
        digest(h, events[i].time_ps << 3 | events[i].pins);
    }
    h->events += item->count;
    if (item->kind == SOURCE_BEGIN) {
        check_facts(facts);
        h->last.pins = facts->first_pins;
        digest(h, facts->chips);
    } else if (item->kind == SOURCE_EXPECT || item->kind == SOURCE_OUTPUTS) {
        output_levels o = item->outputs;
        REQUIRE(item->time_ps >= h->last.time_ps && item->time_ps >= h->earliest_ps);
        REQUIRE(!(o.high & o.floating) && !((o.high | o.floating) & o.unknown));
        REQUIRE(!((o.high | o.floating | o.unknown) & ~facts->recorded));
        h->earliest_ps = item->time_ps;
        digest(h, item->time_ps ^ o.high);
    }
    REQUIRE(facts->end_ps >= h->last.time_ps);
}

// Returns a digest of the traffic, or 0 if it was refused or is too long. Closes the source.
static uint64_t read_all(source *s, const uint8_t *data, size_t size, size_t piece) {
    history h = {.digest = 1};
    max7219_event events[CAPACITY];
    source_item item;
    do {
        item = source_next(s, events, CAPACITY);
        check_item(&h, source_facts_of(s), &item, events);
        if (item.kind == SOURCE_HUNGRY && piece) {
            size_t part = piece < size ? piece : size;
            source_feed(s, data, part, part == size);
            data += part;
            size -= part;
        }
    } while (item.kind < SOURCE_END && h.events < MAX_EVENTS);
    if (item.kind == SOURCE_ERROR)
        check_message(item.text);
    for (size_t i = 0; source_warning_at(s, i); i++)
        check_message(source_warning_at(s, i)->message);
    source_close(s);
    return item.kind == SOURCE_END && h.events < MAX_EVENTS ? h.digest : 0;
}

// The format is told from the first 64 KiB, which is more than the fuzzer makes. A blank line of
// that length in the middle lets the rest arrive in pieces.
static size_t with_long_blank_line(uint8_t *to, const uint8_t *data, size_t size) {
    const uint8_t *cut = memchr(data + size / 2, '\n', size - size / 2);
    size_t head = cut ? (size_t)(cut + 1 - data) : size;
    memcpy(to, data, head);
    memset(to + head, ' ', PADDING);
    to[head + PADDING - 1] = '\n';
    memcpy(to + head + PADDING, data + head, size - head);
    return size + PADDING;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const source_options choices[] = {
        {0},
        {.din_takes_new_value = true, .sample_rate_hz = 24000000, .chips = 3, .threshold_v = 1},
        {0},
        {.din = "port[0]", .clk = "tb.port[1]"},
        {.seg = "-,port[2:0]"},
    };
    static uint8_t padded[2 * PADDING];
    static FILE *file;
    const source_options *options = &choices[size % 5];
    if (size % 7 == 0 && size > 0 && size < PADDING) {
        size = with_long_blank_line(padded, data, size);
        data = padded;
    }
    file = file ? file : tmpfile();
    REQUIRE(file && ftruncate(fileno(file), (off_t)size) == 0);
    REQUIRE(pwrite(fileno(file), data, size, 0) == (ssize_t)size);

    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    source *s = source_create("input", options);
    source_read_file(s, path);
    uint64_t from_file = read_all(s, NULL, 0, 0);
    if (size > 0 && (data[0] == 0 || data[0] == 0xFE)) // FST, whose converter may take seconds
        return 0;
    size_t piece = size > PADDING ? 7 + size % 50 : 1 + size % 500;
    REQUIRE(read_all(source_create("input", options), data, size, piece) == from_file);
    return 0;
}
