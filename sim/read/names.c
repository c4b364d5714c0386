#include "sim/read/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/read/lookup.h"

enum { MAX_NAMED = 8 };

static const struct {
    const char *name, *flag;
    const char *sure, *likely; // words, with a space on each side
} PINS[PIN_COUNT] = {
    {"DIN", "--din", " din mosi copi pico sdi sdin simo datain ",
     " data dat di si sda sdo sdata sdat "},
    {"CLK", "--clk", " sck sclk spiclk sclock ", " clk clock scl ck "},
    {"LOAD", "--load", " load cs ncs csn csb ss nss ssn ssel loadcs chipselect ",
     " latch ld le ce cen select sel enable strobe stb "},
};

// These make a likely word sure: spi_clk is not the system's clock.
static const char HINTS[] = " spi max serial ser led disp display matrix ";

const char *pin_name(int pin) {
    return PINS[pin].name;
}

const char *pin_flag(int pin) {
    return PINS[pin].flag;
}

// Words end at anything but a letter, and where a capital follows a small letter.
static bool has_word(const char *name, const char *words) {
    for (const unsigned char *p = (const unsigned char *)name; *p;) {
        char word[16] = " ";
        size_t length = 0;
        for (; isalpha(p[length]); length++) {
            if (length > 0 && isupper(p[length]) && islower(p[length - 1]))
                break;
            if (length < sizeof word - 3)
                word[length + 1] = (char)tolower(p[length]);
        }
        word[strlen(word)] = ' ';
        if (length > 0 && strstr(words, word))
            return true;
        p += length ? length : 1;
    }
    return false;
}

// 0 if the name says nothing of this pin.
static int rank_of(const signals *s, uint32_t index, int pin) {
    const signal_entry *e = &s->entries[index];
    const char *name = signals_name(s, index);
    if (e->width != 1)
        return 0;
    if (e->depth <= 1 && e->parent && strcmp(signals_name(s, e->parent - 1), "host") == 0 &&
        strcasecmp(name, PINS[pin].name) == 0)
        return pin == PIN_CLK ? 2 : 3; // as in our own waveforms; a user's host may have sclk too
    if (has_word(name, PINS[pin].sure))
        return 2;
    if (!has_word(name, PINS[pin].likely))
        return 0;
    for (int other = 0; other < PIN_COUNT; other++)
        if (has_word(name, PINS[other].sure))
            return 0;
    return has_word(name, HINTS) ? 2 : 1;
}

bool name_is_serial(const char *name) {
    bool found = has_word(name, HINTS) || has_word(name, " dout ");
    for (int pin = 0; pin < PIN_COUNT; pin++)
        found |= has_word(name, PINS[pin].sure) || has_word(name, PINS[pin].likely);
    return found;
}

// The probe that is on the same wire, as a set, or 0.
static uint32_t probe_on(const reader *r, const candidates *c, probe p) {
    const signal_entry *entries = r->signals.entries;
    for (size_t i = 0; i < c->count; i++)
        if (entries[r->probes[i].index].id == entries[p.index].id && r->probes[i].bit == p.bit)
            return 1u << i;
    return 0;
}

uint32_t candidates_add(reader *r, candidates *c, probe p) {
    uint32_t known = probe_on(r, c, p);
    if (known || c->count == READER_MAX_PROBES)
        return known;
    r->probes[c->count] = p;
    return 1u << c->count++;
}

bool candidates_fail(reader *r, const candidates *c, const char *remark) {
    char pins[32] = "", flags[32] = "", list[LOOKUP_LIST_SIZE];
    int missing = !c->named[PIN_DIN] + !c->named[PIN_CLK] + !c->named[PIN_LOAD], done = 0;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        if (c->named[pin])
            continue;
        bool last = ++done == missing;
        const char *comma = done == 1 ? "" : ", ";
        size_t used = strlen(pins);
        snprintf(pins + used, sizeof pins - used, "%s%s", last && done > 1 ? " or " : comma,
                 PINS[pin].name);
        used = strlen(flags);
        snprintf(flags + used, sizeof flags - used, "%s%s", last && done > 1 ? " and " : comma,
                 PINS[pin].flag);
    }
    lookup_list(&r->signals, list);
    return problems_fail(&r->problems, 0, "no signal looks like %s. Found: %s. Name %s with %s.%s",
                         pins, list, missing > 1 ? "them" : "it", flags, remark);
}

static bool take_flag(reader *r, candidates *c, int pin, const char *wanted) {
    const char *flag = PINS[pin].flag;
    probe found;
    if (!lookup_signal(r, flag, wanted, &found))
        return false;
    c->of_pin[pin] = candidates_add(r, c, found);
    if (c->of_pin[pin] & c->outputs)
        return problems_fail(&r->problems, 0,
                             "%s names a signal that is also given as an output. Give each its "
                             "own.",
                             flag);
    for (int other = 0; other < pin; other++)
        if (c->of_pin[other] == c->of_pin[pin])
            return problems_fail(&r->problems, 0,
                                 "%s and %s name the same signal. Give each its own.",
                                 PINS[other].flag, flag);
    return true;
}

// An outer scope comes before an inner one, and `load` before `load_delayed`.
static size_t remoteness(const signals *s, uint32_t index) {
    return (size_t)s->entries[index].depth * SIGNALS_MAX_NAME + strlen(signals_name(s, index));
}

// The least remote signals of the best rank. False if that is a second choice, or there is none.
static bool take_usual_names(reader *r, candidates *c, int pin, uint32_t taken) {
    const signals *s = &r->signals;
    uint32_t best[MAX_NAMED];
    size_t count = 0;
    int best_rank = 1;
    for (uint32_t i = 0; i < s->count; i++) {
        int rank = rank_of(s, i, pin);
        if (rank < best_rank || probe_on(r, c, (probe){i, 0}) & taken)
            continue;
        count = rank > best_rank ? 0 : count;
        best_rank = rank;
        size_t at = 0;
        bool known = false;
        for (; at < count && remoteness(s, best[at]) <= remoteness(s, i); at++)
            known |= s->entries[best[at]].id == s->entries[i].id;
        if (known || at == MAX_NAMED)
            continue;
        count += count < MAX_NAMED;
        memmove(best + at + 1, best + at, (count - 1 - at) * sizeof *best);
        best[at] = i;
    }
    // Each pin gets its share of the probes that the outputs have left.
    size_t share = (size_t)(READER_MAX_PROBES - __builtin_popcount(c->outputs)) / PIN_COUNT;
    for (size_t i = 0; i < count && i < share; i++)
        c->of_pin[pin] |= candidates_add(r, c, (probe){best[i], 0});
    return best_rank > 1;
}

static bool shares_a_scope(const reader *r, size_t probes, const signal_entry *e) {
    for (size_t i = 0; i < probes; i++)
        if (r->signals.entries[r->probes[i].index].parent == e->parent)
            return true;
    return false;
}

// Adds single wires: those with a serial name, those beside the probes so far, and the rest. False
// if they do not all fit.
static bool take_wires(reader *r, candidates *c) {
    const signals *s = &r->signals;
    size_t named = c->count;
    for (int round = 0; round < 3; round++) {
        for (uint32_t i = 0; i < s->count; i++) {
            if (s->entries[i].width != 1 || (round == 0 && !name_is_serial(signals_name(s, i))) ||
                (round == 1 && !shares_a_scope(r, named, &s->entries[i])))
                continue;
            if (!candidates_add(r, c, (probe){i, 0}))
                return false;
        }
    }
    return true;
}

static void take_ports(reader *r, candidates *c) {
    for (uint32_t i = 0; i < r->signals.count; i++) {
        uint32_t width = r->signals.entries[i].width;
        if (width > 1 && c->count + width <= READER_MAX_PROBES)
            for (uint32_t bit = 0; bit < width; bit++)
                candidates_add(r, c, (probe){i, bit});
    }
}

static void take_buses(const reader *r, candidates *c) {
    c->in_threes = true;
    for (c->count = 0; c->count < (size_t)r->buses * PIN_COUNT; c->count++) {
        c->of_pin[c->count % PIN_COUNT] |= 1u << c->count;
        c->named[c->count % PIN_COUNT] = true;
    }
}

bool candidates_find(reader *r, candidates *c) {
    if (r->buses) {
        take_buses(r, c);
        return true;
    }
    const char *flags[PIN_COUNT] = {r->options.din, r->options.clk, r->options.load};
    uint32_t taken = c->outputs, surely_taken = c->outputs;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        if (flags[pin] && !take_flag(r, c, pin, flags[pin]))
            return false;
        taken |= c->of_pin[pin];
    }
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        c->sure[pin] = flags[pin] || take_usual_names(r, c, pin, taken);
        c->named[pin] = c->of_pin[pin] != 0;
        if (__builtin_popcount(c->of_pin[pin]) == 1) {
            taken |= c->of_pin[pin];
            surely_taken |= c->sure[pin] ? c->of_pin[pin] : 0;
        }
    }
    if (flags[PIN_DIN] && flags[PIN_CLK] && flags[PIN_LOAD])
        return true;
    bool all_named = c->named[PIN_DIN] && c->named[PIN_CLK] && c->named[PIN_LOAD];
    bool all_fit = take_wires(r, c);
    take_ports(r, c);
    uint32_t others = (uint32_t)((UINT64_C(1) << c->count) - 1) & ~surely_taken;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        // Where a pin has no usual name, a `clk` or an `enable` is often another circuit's.
        if (!all_named && all_fit && !c->sure[pin])
            c->of_pin[pin] |= others;
        if (!c->of_pin[pin])
            return candidates_fail(r, c, "");
        c->spares[pin] = flags[pin] ? 0 : others & ~c->of_pin[pin];
    }
    return true;
}

bool candidates_leave_a_choice(const candidates *c) {
    for (int pin = 0; pin < PIN_COUNT; pin++)
        if (!c->named[pin] || __builtin_popcount(c->of_pin[pin]) > 1)
            return true;
    return false;
}
