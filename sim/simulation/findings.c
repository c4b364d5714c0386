#include "sim/simulation/findings.h"

#include "sim/base/text.h"
#include "sim/simulation/watchers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *rule_name_at(size_t index) {
    for (size_t w = 0; w < WATCHER_COUNT; w++)
        for (size_t i = 0; WATCHERS[w]->rule_name && WATCHERS[w]->rule_name(i); i++)
            if (index-- == 0)
                return WATCHERS[w]->rule_name(i);
    return NULL;
}

static int plain_letter(char c) {
    return c == '_' ? '-' : tolower((unsigned char)c);
}

const char *rule_named(const char *text, size_t length) {
    const char *name;
    for (size_t i = 0; (name = rule_name_at(i)); i++) {
        size_t same = 0;
        while (same < length && plain_letter(text[same]) == plain_letter(name[same]))
            same++;
        if (same == length && !name[same])
            break;
    }
    return name;
}

static const char *kept(findings *all, const char *text) {
    return text ? error_if_null(all->error, printable_copy(text)) : NULL;
}

// Does the same to each text of a finding.
static void map_texts(findings *all, max7219_sim_finding *f,
                      const char *(*map)(findings *, const char *)) {
    const char **texts[] = {&f->rule, &f->message,  &f->advice, &f->unit,
                            &f->pin,  &f->expected, &f->seen};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        *texts[i] = map(all, *texts[i]);
}

static const char *freed(findings *all, const char *text) {
    (void)all;
    free((char *)text);
    return NULL;
}

void findings_add(findings *all, const max7219_sim_finding *f) {
    if (settings_ignore(all->settings, f->rule))
        return;
    max7219_sim_finding *list = realloc(all->list, (all->count + 1) * sizeof *list);
    if (!error_if_null(all->error, list))
        return;
    all->list = list;
    max7219_sim_finding *added = &list[all->count++];
    *added = *f;
    if (!added->advice)
        added->advice = "";
    map_texts(all, added, kept);
}

void findings_add_rule(findings *all, const char *name, const char *why_skipped) {
    rule_outcome *rules = realloc(all->rules, (all->rule_count + 1) * sizeof *rules);
    if (!error_if_null(all->error, rules))
        return;
    all->rules = rules;
    if (settings_ignore(all->settings, name))
        why_skipped = "Turned off by --ignore.";
    rules[all->rule_count++] = (rule_outcome){kept(all, name), kept(all, why_skipped)};
}

void findings_clear(findings *all) {
    for (size_t i = 0; i < all->count; i++)
        map_texts(all, &all->list[i], freed);
    for (size_t i = 0; i < all->rule_count; i++) {
        freed(all, all->rules[i].name);
        freed(all, all->rules[i].why_skipped);
    }
    free(all->list);
    free(all->rules);
    *all = (findings){.settings = all->settings, .error = all->error};
}

size_t findings_count(const findings *all, max7219_sim_severity severity) {
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++)
        count += all->list[i].severity == severity;
    return count;
}

bool finding_fails(const findings *all, const max7219_sim_finding *f) {
    return f->severity == MAX7219_SIM_ERROR ||
           (f->severity == MAX7219_SIM_WARNING && all->settings->strict);
}
