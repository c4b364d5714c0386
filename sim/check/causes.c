// Makes the lists of findings and notes, and marks the findings that are results of another.
#include "private.h"

#include <string.h>

bool max7219_garbles(const max7219_check *check, max7219_rule rule) {
    uint64_t count = (unsigned)rule < MAX7219_RULE_COUNT ? check->tallies[rule].count : 0;
    switch (rule) {
    case MAX7219_RULE_NO_LOAD:
    case MAX7219_RULE_BIT_ORDER:
    case MAX7219_RULE_MISSING_LOAD: // one such frame can lose the whole set-up
        return count > 0;
    case MAX7219_RULE_SPI_MODE:
        return max7219_sense_best(check) == ONE_BIT_LATER;
    case MAX7219_RULE_EARLY_LOAD:
    case MAX7219_RULE_PARTIAL_WORD:
    case MAX7219_RULE_CHAIN_LENGTH:
        return 2 * count > check->frames;
    default:
        return false;
    }
}

static bool is_about_frame_length(max7219_rule rule) {
    return rule == MAX7219_RULE_EARLY_LOAD || rule == MAX7219_RULE_MISSING_LOAD ||
           rule == MAX7219_RULE_PARTIAL_WORD || rule == MAX7219_RULE_CHAIN_LENGTH;
}

static bool results_from(const max7219_check *check, const max7219_finding *f,
                         const max7219_finding *cause) {
    bool garbled = max7219_garbles(check, cause->rule);
    bool same_frame = is_about_frame_length(cause->rule) && cause->time_ps == f->time_ps;
    switch (f->rule) {
    case MAX7219_RULE_T_CSS:
    case MAX7219_RULE_T_LDCK:
    case MAX7219_RULE_CLONE_LIMIT:
    case MAX7219_RULE_PARTIAL_WORD:
    case MAX7219_RULE_CHAIN_LENGTH:
        return same_frame || (garbled && cause->rule == MAX7219_RULE_EARLY_LOAD);
    case MAX7219_RULE_MISSING_LOAD:
    case MAX7219_RULE_UNDEFINED_REGISTER:
        return same_frame || garbled;
    case MAX7219_RULE_BEYOND_SCAN_LIMIT:
        // With the scan limit as at power-up too, the whole set-up is missing.
        return same_frame || garbled || (cause->rule == MAX7219_RULE_NEVER_WOKEN && f->limit == 1);
    default:
        return max7219_rule_row(f->rule)->needs & NEEDS_WRITES && (same_frame || garbled);
    }
}

static max7219_finding explained(const max7219_check *check, const rule_row *row) {
    const tally *t = &check->tallies[row->rule];
    max7219_finding f = {.rule = row->rule,
                         .name = row->info.name,
                         .severity = row->info.severity,
                         .time_ps = t->time_ps,
                         .count = t->count,
                         .chip = t->chip,
                         .measured = t->measured};
    row->explain(check, &f, t->detail);
    return f;
}

static void add_finding(max7219_check *check, const rule_row *row) {
    max7219_finding *f = &check->findings[check->finding_count++];
    *f = explained(check, row);
    for (const max7219_finding *cause = check->findings; cause < f; cause++)
        f->follows |= results_from(check, f, cause);
}

static bool is_reported(const max7219_check *check, max7219_rule rule) {
    return check->tallies[rule].count > 0 && !is_ignored(check, rule);
}

// Traffic that writes nothing always gets a warning. It is this one if no other says why.
static void judge_silence(max7219_check *check, uint64_t end_ps) {
    if (check->any_write)
        return;
    for (const rule_row *row = max7219_rule_rows; row->rule != MAX7219_RULE_NO_TRAFFIC; row++)
        if (row->info.severity == MAX7219_WARNING && is_reported(check, row->rule))
            return;
    max7219_tally(check, MAX7219_RULE_NO_TRAFFIC, end_ps, once(end_ps, MAX7219_NO_CHIP, 0, 0));
}

size_t max7219_check_finish(max7219_check *check, uint64_t end_ps) {
    max7219_early_finish(check, end_ps);
    max7219_frames_finish(check, end_ps);
    max7219_sense_finish(check, end_ps);
    max7219_chips_finish(check, end_ps);
    judge_silence(check, end_ps);

    check->finding_count = check->note_count = 0;
    bool garbled = false;
    for (size_t i = 0; i < MAX7219_RULE_COUNT; i++) {
        const rule_row *row = &max7219_rule_rows[i];
        garbled |= max7219_garbles(check, row->rule);
        if (!is_reported(check, row->rule))
            continue;
        if (row->info.severity != MAX7219_NOTE)
            add_finding(check, row);
        else if (!garbled)
            check->notes[check->note_count++] = explained(check, row);
    }
    return check->finding_count;
}

size_t max7219_check_preview(const max7219_check *check, uint64_t now_ps, max7219_check *copy) {
    memcpy(copy, check,
           offsetof(max7219_check, chips) + check->chain->count * sizeof *check->chips);
    copy->options.on_occurrence = NULL;
    return max7219_check_finish(copy, now_ps);
}

static const max7219_finding *find(const max7219_finding *list, size_t count, max7219_rule rule) {
    for (size_t i = 0; i < count; i++)
        if (list[i].rule == rule)
            return &list[i];
    return NULL;
}

const max7219_finding *max7219_check_found(const max7219_check *check, max7219_rule rule) {
    return find(check->findings, check->finding_count, rule);
}

const max7219_finding *max7219_check_noted(const max7219_check *check, max7219_rule rule) {
    return find(check->notes, check->note_count, rule);
}
