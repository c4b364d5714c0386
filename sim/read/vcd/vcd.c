#include "sim/read/vcd/vcd.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/base/units.h"

// IEEE 1364's four values, and VHDL's nine. Bit 0 goes to a sample's `levels`, and bit 1 to its
// `unknown`.
enum { NOT_A_LEVEL, LOW = 4, HIGH, UNKNOWN, FLOATING };
static const uint8_t LEVELS[256] = {
    ['0'] = LOW,     ['l'] = LOW,     ['L'] = LOW,     ['1'] = HIGH,     ['h'] = HIGH,
    ['H'] = HIGH,    ['x'] = UNKNOWN, ['X'] = UNKNOWN, ['z'] = FLOATING, ['Z'] = FLOATING,
    ['u'] = UNKNOWN, ['U'] = UNKNOWN, ['w'] = UNKNOWN, ['W'] = UNKNOWN,  ['-'] = UNKNOWN,
};

// The states of a port in an extended VCD: as an input, as an output, or driven from both sides.
static const uint8_t PORT_LEVELS[256] = {
    ['D'] = LOW,      ['d'] = LOW,      ['L'] = LOW,      ['l'] = LOW,      ['0'] = LOW,
    ['U'] = HIGH,     ['u'] = HIGH,     ['H'] = HIGH,     ['h'] = HIGH,     ['1'] = HIGH,
    ['Z'] = FLOATING, ['T'] = FLOATING, ['F'] = FLOATING, ['f'] = FLOATING, ['N'] = UNKNOWN,
    ['X'] = UNKNOWN,  ['?'] = UNKNOWN,  ['A'] = UNKNOWN,  ['a'] = UNKNOWN,  ['B'] = UNKNOWN,
    ['b'] = UNKNOWN,  ['C'] = UNKNOWN,  ['c'] = UNKNOWN,
};

static inline vcd_slot *slot_of(const vcd_cursor *v, uint64_t id) {
    size_t at = (size_t)(id * UINT64_C(0x9E3779B97F4A7C15) >> 40);
    while (v->slots[at & v->slot_mask].id && v->slots[at & v->slot_mask].id != id)
        at++;
    return &v->slots[at & v->slot_mask];
}

static bool make_slots(reader *r, vcd_cursor *v) {
    size_t size = 1024;
    while (size < 2 * r->signals.count)
        size *= 2;
    v->slots = problems_alloc(&r->problems, size * sizeof *v->slots);
    if (!v->slots)
        return false;
    v->slot_mask = size - 1;
    for (size_t i = 0; i < r->signals.count; i++)
        slot_of(v, r->signals.entries[i].id)->id = r->signals.entries[i].id;
    v->unknown = r->watched;
    return true;
}

static bool vcd_watch(reader *r) {
    vcd *v = r->state;
    if (!v->at.slots && !make_slots(r, &v->at))
        return false;
    for (unsigned i = 0; i < READER_MAX_PROBES && r->signals.count > 0; i++) {
        vcd_slot *slot = slot_of(&v->at, r->signals.entries[r->probes[i].index].id);
        slot->probes = (slot->probes | 1u << i) & r->watched;
        v->bit_of_probe[i] = r->probes[i].bit;
    }
    return true;
}

// A bad word is an error, unless the end of the file cut it short.
static void refuse_word(reader *r, const char *word, const char *cause) {
    vcd *v = r->state;
    int length = 0;
    while (length < 40 && !vcd_is_blank(word[length]))
        length++;
    r->ended = true;
    if (v->unfinished)
        problems_cut_off(&r->problems, v->at.line);
    else
        problems_fail(&r->problems, v->at.line, "\"%.*s\" %s", length, word, cause);
}

static inline uint64_t time_ps(const vcd_cursor *v) {
    if (v->ps_per_step)
        return v->steps * v->ps_per_step;
    return v->steps / 1000 * v->fs_per_step + (v->steps % 1000 * v->fs_per_step + 500) / 1000;
}

// Ends an instant. Returns how many samples that gave.
static inline size_t close_instant(vcd_cursor *v, sample *out) {
    if (v->has_sample ? v->levels == v->last.levels && v->unknown == v->last.unknown
                      : !v->has_value)
        return 0;
    v->has_sample = true;
    *out = v->last = (sample){time_ps(v), v->levels, v->unknown};
    return 1;
}

static void add_instant(reader *r) {
    r->batch.count += close_instant(&((vcd *)r->state)->at, r->batch.samples + r->batch.count);
}

static inline void set_levels(vcd_cursor *v, uint32_t probes, uint32_t levels, uint32_t unknown) {
    v->levels = (v->levels & ~probes) | (levels & probes);
    v->unknown = (v->unknown & ~probes) | (unknown & probes);
    v->has_value = true;
}

// What these probes would be if `digits` were their signal's value. A short value is filled from
// the left with its x or z, or else with 0.
static struct vcd_value decode_value(const vcd *v, uint32_t probes, const uint8_t *table,
                                     const char *digits, size_t count) {
    struct vcd_value value = {.words_to_code = 1, .has_levels = true, .is_valid = count > 0};
    for (; probes && value.is_valid; probes &= probes - 1) {
        int n = __builtin_ctz(probes);
        size_t bit = v->bit_of_probe[n];
        uint32_t level = table[(unsigned char)digits[bit < count ? count - 1 - bit : 0]];
        level = level == HIGH && bit >= count ? LOW : level;
        value.is_valid = level != NOT_A_LEVEL;
        value.levels |= (level & 1) << n;
        value.unknown |= (level >> 1 & 1) << n;
    }
    return value;
}

static const char UNDECLARED[] = "changes a signal that no $var declares.";

static void take_code(reader *r, vcd *v, const char *code) {
    const char *cursor = code;
    const vcd_slot *slot = slot_of(&v->at, vcd_take_id(&cursor));
    if (!slot->id)
        refuse_word(r, code, UNDECLARED);
    else if (v->value.has_levels && v->value.is_valid)
        set_levels(&v->at, slot->probes, v->value.levels, v->value.unknown);
    else if (v->value.has_levels && slot->probes & r->needed)
        refuse_word(r, code, "is given a value that is not made of 0, 1, x and z.");
}

static void take_keyword(vcd *v, const char *word, size_t length) {
    static const char *const ignored[] = {"$end", "$dumpvars", "$dumpall", "$dumpon", "$dumpoff"};
    for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++)
        if (vcd_word_is(word, length, ignored[i]))
            return;
    if (strncasecmp(word, "$dumpports", strlen("$dumpports")) != 0)
        vcd_enter_section(v, word, length);
}

// Some tools write 12.0 or 1e3. False if it is no number, or too large a one.
static bool parse_odd_time(const char *word, uint64_t *steps) {
    bool negative;
    const char *rest = parse_decimal(word + 1, 0, steps, &negative);
    return rest && vcd_is_blank(*rest) && !negative;
}

static void take_odd_time(reader *r, vcd *v, const char *word) {
    uint64_t steps;
    if (!parse_odd_time(word, &steps)) {
        refuse_word(r, word, "is not a time that 64 bits can hold.");
    } else if (steps < v->at.steps) {
        refuse_word(r, word, "is earlier than the time before it. Time must not go backwards.");
    } else if (steps > v->at.max_steps) {
        problems_too_late(&r->problems, v->at.line);
    } else if (steps > v->at.steps) {
        add_instant(r);
        v->at.steps = steps;
    }
}

// Every word that take_common_words leaves.
static void take_rare_word(reader *r, vcd *v, const char *word, size_t length) {
    uint8_t level = LEVELS[(unsigned char)*word];
    char letter = (char)(*word | 0x20);
    if (*v->section.keyword) {
        if (vcd_add_to_section(v, word, length))
            *v->section.keyword = 0;
    } else if (v->value.words_to_code) {
        if (--v->value.words_to_code == 0)
            take_code(r, v, word);
    } else if (*word == '#') {
        take_odd_time(r, v, word);
    } else if (*word == '$') {
        take_keyword(v, word, length);
    } else if (letter == 'b') {
        v->value = decode_value(v, r->watched, LEVELS, word + 1, length - 1);
    } else if (letter == 'p') { // a port's state, then its two strengths
        v->value = decode_value(v, r->watched, PORT_LEVELS, word + 1, length - 1);
        v->value.words_to_code = 3;
    } else if (letter == 'r' || letter == 's') {
        v->value = (struct vcd_value){.words_to_code = 1};
    } else if (level) { // `1 !`, as a few tools write it, or else a code that is unknown
        v->value = decode_value(v, r->watched, LEVELS, word, 1);
        const char *code = word + 1;
        if (length > 1 && slot_of(&v->at, vcd_take_id(&code))->id)
            take_code(r, v, word + 1);
        else if (length > 1)
            refuse_word(r, word, UNDECLARED);
        v->value.words_to_code = length == 1;
    } else {
        refuse_word(r, word, "is neither a time nor a value change.");
    }
}

// Plain times and single bits, which are nearly all of a file. Stops at any other word.
static size_t take_common_words(reader *r, sample *out, size_t room) {
    vcd_cursor v = ((vcd *)r->state)->at; // a copy, which the compiler can keep in registers
    const char *p = r->window.next;
    size_t count = 0;
    while (p < v.whole_end && count < room) {
        const char *end = p + 1;
        uint32_t level = LEVELS[(unsigned char)*p];
        if (*p == '#') {
            uint64_t steps = 0;
            for (unsigned digit; (digit = (unsigned)(*end - '0')) < 10; end++)
                steps = steps * 10 + digit;
            if (!vcd_is_blank(*end) || end - p > 20 || steps <= v.steps || steps > v.max_steps)
                break;
            count += close_instant(&v, out + count);
            v.steps = steps;
        } else if (level) {
            const vcd_slot *slot = slot_of(&v, vcd_take_id(&end));
            if (!slot->id)
                break;
            set_levels(&v, slot->probes, -(level & 1), -(level >> 1 & 1));
        } else if (vcd_is_blank(*p)) {
            end = p;
        } else if (*p == 'b') { // skipped here only if no probe watches it
            while (!vcd_is_blank(*end))
                end++;
            if (*end++ != ' ' || end == v.whole_end)
                break;
            const vcd_slot *slot = slot_of(&v, vcd_take_id(&end));
            if (!slot->id || slot->probes)
                break;
            v.has_value = true;
        } else {
            break;
        }
        v.line += *end == '\n';
        p = end + 1;
    }
    r->window.next += p - r->window.next;
    ((vcd *)r->state)->at = v;
    return count;
}

// A simulator that stops in a frame has not cut its file short.
static void finish_dump(reader *r, const vcd *v) {
    r->ended = true;
    if (*v->section.keyword || v->value.words_to_code)
        problems_cut_off(&r->problems, v->at.line);
    else
        r->is_whole |= r->simulated && !v->unfinished;
}

static void vcd_read(reader *r) {
    vcd *v = r->state;
    batch *b = &r->batch;
    const size_t room = READER_BATCH - 1; // the last instant may need one more
    // Returns now and then on a quiet bus too, so that progress can be shown.
    uint64_t until_bytes = r->window.bytes_read + (4 << 20);
    while (b->count < room && reader_can_go_on(r) && r->window.bytes_read < until_bytes) {
        size_t length;
        const char *word = NULL;
        if (!*v->section.keyword && !v->value.words_to_code)
            b->count += take_common_words(r, b->samples + b->count, room - b->count);
        if (b->count == room || (r->window.next == v->at.whole_end && vcd_refill(r)))
            continue;
        if (r->window.next != v->at.whole_end && (word = vcd_word(r, &length)))
            take_rare_word(r, v, word, length);
        if (!word && !r->window.starved)
            finish_dump(r, v);
    }
    if (r->ended)
        add_instant(r);
    r->now_ps = time_ps(&v->at);
}

// An instant ends only with the next time. One in which LOAD rose is what a viewer waits for.
static void vcd_flush(reader *r) {
    const vcd_cursor *v = &((vcd *)r->state)->at;
    if (r->window.stopped || v->levels & ~v->last.levels & r->loads)
        add_instant(r);
}

static bool vcd_open(reader *r) {
    if (!r->state && !(r->state = problems_alloc(&r->problems, sizeof(vcd))))
        return false;
    vcd_cursor *v = &((vcd *)r->state)->at;
    if (v->line == 0) {
        v->line = 1;
        v->whole_end = r->window.next;
    }
    return vcd_read_header(r);
}

static void vcd_close(reader *r) {
    free(((vcd *)r->state)->at.slots);
}

const format FORMAT_VCD = {"vcd", vcd_open, vcd_watch, vcd_read, vcd_flush, vcd_close};
