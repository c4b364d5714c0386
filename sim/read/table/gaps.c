#include "sim/read/table/gaps.h"

#include <stdlib.h>

// What one length of gap makes of the rows.
typedef struct {
    uint64_t gap_ps, bits;
    size_t frames;
    size_t rows; // in the frames of `bits` bits
} framing;

typedef struct {
    const transfer *rows;
    size_t count;
    uint64_t wanted_bits;    // or 0
    bool needs_one_register; // in each frame, apart from no-ops, as drivers of chains send them
} gap_search;

// Steps over the frame that begins at *at. Returns its bits, or 0 if it is no use.
static uint64_t next_frame(const gap_search *s, uint64_t gap_ps, size_t *at) {
    uint64_t bits = 0;
    unsigned address = 0;
    bool is_mixed = false;
    do {
        const transfer *row = &s->rows[*at];
        for (unsigned left = row->bits; left >= 8; left -= 8, bits += 8) {
            unsigned byte = bits % 16 == 0 ? row->value >> (left - 8) & 0xFF : 0;
            is_mixed |= byte && address && byte != address;
            address = byte ? byte : address;
        }
    } while (++*at < s->count && s->rows[*at].time_ps - s->rows[*at - 1].time_ps < gap_ps);
    return bits % 16 || (is_mixed && s->needs_one_register) ? 0 : bits;
}

static framing try_gap(const gap_search *s, uint64_t gap_ps) {
    framing f = {gap_ps, s->wanted_bits, 0, 0};
    // The length of most frames, by Boyer and Moore's majority vote.
    for (size_t at = 0, lead = 0; at < s->count && !s->wanted_bits;) {
        uint64_t bits = next_frame(s, gap_ps, &at);
        f.bits = lead == 0 ? bits : f.bits;
        lead = bits == f.bits ? lead + 1 : lead - 1;
    }
    for (size_t at = 0; at < s->count && f.bits;) {
        size_t from = at;
        if (next_frame(s, gap_ps, &at) == f.bits) {
            f.frames++;
            f.rows += at - from;
        }
    }
    return f;
}

static int compare_gaps(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

// The gaps fall into classes: between bytes, words, frames and pictures. A chain's frames cut into
// words make sense too, so the longest gap wins that explains nearly as many rows as any.
static bool search_gaps(const gap_search *s, const uint64_t *sorted, gap_rule *rule) {
    framing best = try_gap(s, 0);
    size_t most_rows = best.rows;
    for (size_t i = 1; i + 1 < s->count; i++) {
        if (sorted[i] <= sorted[i - 1] + sorted[i - 1] / 8)
            continue;
        framing f = try_gap(s, sorted[i - 1] + (sorted[i] - sorted[i - 1] + 1) / 2);
        most_rows = f.rows > most_rows ? f.rows : most_rows;
        if (5 * f.rows >= 4 * most_rows && f.frames >= 2)
            best = f;
    }
    if (2 * best.rows <= s->count && s->needs_one_register)
        best = try_gap(s, UINT64_MAX);
    *rule = (gap_rule){best.gap_ps, best.bits, false};
    return 2 * best.rows > s->count;
}

bool gaps_find(const transfer *rows, size_t count, unsigned chips, gap_rule *rule) {
    uint64_t gaps[GAPS_MAX_TRANSFERS];
    if (count == 0)
        return false;
    for (size_t i = 1; i < count; i++)
        gaps[i - 1] = rows[i].time_ps - rows[i - 1].time_ps;
    qsort(gaps, count - 1, sizeof *gaps, compare_gaps);
    gap_search s = {rows, count, 16 * (uint64_t)chips, true};
    if (search_gaps(&s, gaps, rule))
        return true;
    s.needs_one_register = false;
    if (search_gaps(&s, gaps, rule))
        return true;
    *rule = (gap_rule){UINT64_MAX, s.wanted_bits, true};
    return chips > 0;
}
