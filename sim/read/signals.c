#include "sim/read/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(signals *s, size_t text_size) {
    if (s->count == s->capacity) {
        size_t capacity = 2 * s->capacity + 64;
        signal_entry *entries = realloc(s->entries, capacity * sizeof *entries);
        if (!entries)
            return false;
        s->entries = entries;
        s->capacity = capacity;
    }
    if (s->text_size + text_size > s->text_capacity) {
        size_t capacity = 2 * s->text_capacity + text_size;
        char *text = realloc(s->text, capacity);
        if (!text)
            return false;
        s->text = text;
        s->text_capacity = capacity;
    }
    return true;
}

// Moves a range that matches the width from the name to the entry.
static void take_range(signal_entry *e, char *name) {
    char *open = strrchr(name, '['), *end;
    if (!open || open == name)
        return;
    long long left = strtoll(open + 1, &end, 10);
    if (*end != ':' || left < -INT32_MAX || left > INT32_MAX)
        return;
    long long right = strtoll(end + 1, &end, 10);
    if (strcmp(end, "]") != 0 || right < -INT32_MAX || right > INT32_MAX ||
        llabs(left - right) + 1 != e->width)
        return;
    e->left = (int32_t)left;
    e->right = (int32_t)right;
    *open = 0;
}

bool signals_add(signals *s, const char *name, uint32_t width, uint64_t id, problems *p,
                 uint64_t line) {
    size_t size = strlen(name) + 1;
    if (size > SIGNALS_MAX_NAME + 1)
        return problems_fail(p, line, "a name is longer than the limit of %d bytes.",
                             SIGNALS_MAX_NAME);
    if (s->count == SIGNALS_MAX_COUNT || s->text_size + size > SIGNALS_MAX_TEXT)
        return problems_fail(p, line,
                             "there are more signals than the limit of %d, or of 128 MiB of "
                             "names. Dump fewer scopes.",
                             SIGNALS_MAX_COUNT);
    if (!make_room(s, size))
        return problems_no_memory(p);
    signal_entry *e = &s->entries[s->count++];
    *e = (signal_entry){
        .id = id,
        .name = (uint32_t)s->text_size,
        .parent = s->scope,
        .width = width,
        .left = (int32_t)width - 1,
        .depth = (uint16_t)(s->scope ? s->entries[s->scope - 1].depth + 1 : 0),
    };
    char *copy = memcpy(s->text + s->text_size, name, size);
    s->text_size += size;
    make_printable(copy);
    take_range(e, copy);
    return true;
}

bool signals_enter(signals *s, const char *scope, problems *p, uint64_t line) {
    if (!signals_add(s, scope, 0, 0, p, line))
        return false;
    if (s->entries[s->count - 1].depth == SIGNALS_MAX_DEPTH)
        return problems_fail(p, line, "scopes are nested deeper than the limit of %d.",
                             SIGNALS_MAX_DEPTH);
    s->scope = (uint32_t)s->count;
    return true;
}

void signals_leave(signals *s) {
    if (s->scope)
        s->scope = s->entries[s->scope - 1].parent;
}

void signals_free(signals *s) {
    free(s->entries);
    free(s->text);
}

static void path_with(const signals *s, uint32_t index, const char *suffix, char *path) {
    snprintf(path, SIGNALS_PATH_SIZE, "%.200s%s", signals_name(s, index), suffix);
    for (uint32_t at = s->entries[index].parent; at; at = s->entries[at - 1].parent) {
        const char *scope = signals_name(s, at - 1);
        size_t length = strlen(scope), used = strlen(path) + 1;
        if (length == 0 || used + length + 1 > SIGNALS_PATH_SIZE)
            break;
        memmove(path + length + 1, path, used);
        memcpy(path, scope, length + 1);
        path[length] = '.';
    }
    make_printable(path);
}

void signals_path(const signals *s, probe p, char path[SIGNALS_PATH_SIZE]) {
    const signal_entry *e = &s->entries[p.index];
    char suffix[32] = "";
    if (e->width > 1)
        snprintf(suffix, sizeof suffix, "[%d]",
                 e->left > e->right ? e->right + (int32_t)p.bit : e->right - (int32_t)p.bit);
    path_with(s, p.index, suffix, path);
}

void signals_whole_path(const signals *s, uint32_t index, char path[SIGNALS_PATH_SIZE]) {
    const signal_entry *e = &s->entries[index];
    char suffix[32] = "";
    if (e->width > 1)
        snprintf(suffix, sizeof suffix, "[%d:%d]", e->left, e->right);
    path_with(s, index, suffix, path);
}
