#include "sim/read/lookup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Adds to a list with commas. False once it is full.
static bool list_add(char list[LOOKUP_LIST_SIZE], const char *item) {
    size_t used = strlen(list);
    bool fits = used + strlen(item) + 16 < LOOKUP_LIST_SIZE;
    snprintf(list + used, LOOKUP_LIST_SIZE - used, "%s%s", used ? ", " : "",
             fits ? item : "and more");
    return fits;
}

void lookup_list(const signals *s, char list[LOOKUP_LIST_SIZE]) {
    char path[SIGNALS_PATH_SIZE];
    list[0] = 0;
    for (uint32_t i = 0; i < s->count; i++) {
        if (s->entries[i].width == 0)
            continue;
        signals_whole_path(s, i, path);
        if (!list_add(list, path))
            return;
    }
    if (!list[0])
        list_add(list, "none");
}

// How well the first `length` bytes of `wanted` name a signal: 0 not at all, and higher for its
// whole path than for the end of it, and for the same case than for another.
static int match_path(const signals *s, uint32_t index, const char *wanted, size_t length) {
    bool same_case = true;
    for (uint32_t at = index + 1; at; length--) {
        const char *name = signals_name(s, at - 1);
        size_t size = strlen(name);
        if (size > length || strncasecmp(wanted + length - size, name, size) != 0)
            return 0;
        length -= size;
        same_case &= strncmp(wanted + length, name, size) == 0;
        at = s->entries[at - 1].parent;
        if (length == 0)
            return 1 + same_case + 2 * (at == 0);
        if (wanted[length - 1] != '.' && wanted[length - 1] != '/')
            return 0;
    }
    return 0;
}

// Reads the number of one of a signal's bits. Returns what follows it, or NULL.
static const char *take_bit(const signal_entry *e, const char *text, uint32_t *bit) {
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || (number < e->left && number < e->right) ||
        (number > e->left && number > e->right))
        return NULL;
    *bit = (uint32_t)labs(number - e->right);
    return end;
}

// The same for `name`, `name[3]` or `name[7:0]`.
static int match_slice(const signals *s, const char *wanted, slice *p) {
    const signal_entry *e = &s->entries[p->index];
    if (!e->width)
        return 0;
    int quality = match_path(s, p->index, wanted, strlen(wanted));
    p->first = e->width - 1;
    const char *open = strrchr(wanted, '[');
    if (quality || !open)
        return quality;
    const char *end = take_bit(e, open + 1, &p->first);
    p->last = p->first;
    if (end && *end == ':')
        end = take_bit(e, end + 1, &p->last);
    return end && strcmp(end, "]") == 0 ? match_path(s, p->index, wanted, (size_t)(open - wanted))
                                        : 0;
}

bool lookup_slice(reader *r, const char *flag, const char *wanted, slice *found) {
    const signals *s = &r->signals;
    char list[LOOKUP_LIST_SIZE] = "", path[SIGNALS_PATH_SIZE];
    slice best = {0};
    int best_quality = 0;
    bool ambiguous = false, room = true;
    for (uint32_t i = 0; i < s->count; i++) {
        slice p = {.index = i};
        int quality = match_slice(s, wanted, &p);
        if (quality == 0 || quality < best_quality)
            continue;
        if (quality > best_quality) {
            best = p;
            best_quality = quality;
            list[0] = 0;
            ambiguous = false;
            room = true;
        }
        ambiguous |= s->entries[i].id != s->entries[best.index].id || p.first != best.first;
        if (room) {
            signals_whole_path(s, i, path);
            room = list_add(list, path);
        }
    }
    if (best_quality == 0) {
        lookup_list(s, list);
        return problems_fail(&r->problems, 0,
                             "no signal is called \"%.100s\". Found: %s. Give %s one of them.",
                             wanted, list, flag);
    }
    if (ambiguous)
        return problems_fail(&r->problems, 0, "\"%.100s\" could be %s. Give %s the whole path.",
                             wanted, list, flag);
    *found = best;
    return true;
}

bool lookup_signal(reader *r, const char *flag, const char *wanted, probe *found) {
    slice bits = {0};
    if (!lookup_slice(r, flag, wanted, &bits))
        return false;
    *found = (probe){bits.index, bits.last};
    char path[SIGNALS_PATH_SIZE], example[SIGNALS_PATH_SIZE];
    signals_whole_path(&r->signals, bits.index, path);
    signals_path(&r->signals, *found, example);
    return bits.first == bits.last ||
           problems_fail(&r->problems, 0, "%s is a vector. Name one bit, as in %s '%s'.", path,
                         flag, example);
}
