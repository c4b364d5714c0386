#include "sim/read/problems.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *source_rule_name(source_rule rule) {
    static const char *const names[SOURCE_RULE_COUNT] = {
        [SOURCE_UNREADABLE_TRAFFIC] = "unreadable-traffic",
        [SOURCE_TRUNCATED] = "truncated",
        [SOURCE_ENDS_MID_FRAME] = "ends-mid-frame",
        [SOURCE_DEAD_WIRE] = "dead-wire",
        [SOURCE_UNKNOWN_LEVEL] = "unknown-level",
        [SOURCE_NO_TIMESCALE] = "no-timescale",
        [SOURCE_SAMPLE_RATE] = "sample-rate",
        [SOURCE_SKIPPED_LINE] = "skipped-line",
        [SOURCE_SKIPPED_COLUMN] = "skipped-column",
        [SOURCE_SKIPPED_ANALYZER] = "skipped-analyzer",
        [SOURCE_GUESSED_RADIX] = "guessed-radix",
        [SOURCE_GUESSED_SIGNAL] = "guessed-signal",
        [SOURCE_GUESSED_FRAMES] = "guessed-frames",
        [SOURCE_GUESSED_CHIPS] = "guessed-chips",
        [SOURCE_READ_AS] = "read-as",
    };
    return names[rule];
}

void problems_init(problems *p, const char *path) {
    size_t length = strlen(path), room = sizeof p->name - 4;
    if (length > room)
        snprintf(p->name, sizeof p->name, "...%s", path + length - room);
    else
        snprintf(p->name, sizeof p->name, "%s", strcmp(path, "-") == 0 ? "stdin" : path);
    make_printable(p->name);
}

void problems_free(problems *p) {
    while (p->warning_count > 0)
        free(p->warnings[--p->warning_count].message);
}

static void compose(const problems *p, char *out, uint64_t line, const char *format,
                    va_list values) {
    int used = line && !p->hides_lines
                   ? snprintf(out, MESSAGE_SIZE, "%s:%" PRIu64 ": ", p->name, line)
                   : snprintf(out, MESSAGE_SIZE, "%s: ", p->name);
    vsnprintf(out + used, (size_t)(MESSAGE_SIZE - used), format, values);
}

bool problems_fail(problems *p, uint64_t line, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    compose(p, message, line, format, values);
    va_end(values);
    return error_set(&p->error, "%s", message);
}

void problems_warn(problems *p, source_rule rule, uint64_t line, const char *format, ...) {
    if (p->warning_count == PROBLEMS_MAX_WARNINGS)
        return;
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    compose(p, message, line, format, values);
    va_end(values);
    char *copy = printable_copy(message);
    if (copy)
        p->warnings[p->warning_count++] = (source_warning){.rule = rule, .message = copy};
    else
        problems_no_memory(p);
}

bool problems_too_late(problems *p, uint64_t line) {
    return problems_fail(p, line, "time passes the limit of 100 days. Check its unit.");
}

bool problems_no_memory(problems *p) {
    return problems_fail(p, 0, "there is not enough memory to read it.");
}

void problems_cut_off(problems *p, uint64_t line) {
    problems_warn(p, SOURCE_TRUNCATED, line,
                  "the file is truncated. What it holds up to there was used.");
}

void *problems_alloc(problems *p, size_t size) {
    void *memory = calloc(1, size);
    if (!memory)
        problems_no_memory(p);
    return memory;
}
