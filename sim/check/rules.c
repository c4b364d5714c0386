// The table of rules, what each needs of the input, and the tally that each keeps.
#include "explain.h"

#include "sim/host/timing.h"

const rule_row max7219_rule_rows[MAX7219_RULE_COUNT] = {
    {MAX7219_RULE_T_CP,
     NEEDS_EDGES,
     {"tCP", MAX7219_ERROR, "CLK's period is under 100 ns"},
     .explain = max7219_explain_timing,
     .limit_ps = T_CP_PS,
     .fewest_samples = 2},
    {MAX7219_RULE_T_CH,
     NEEDS_EDGES,
     {"tCH", MAX7219_ERROR, "CLK is high for under 50 ns"},
     .explain = max7219_explain_timing,
     .limit_ps = T_CH_PS,
     .fewest_samples = 1},
    {MAX7219_RULE_T_CL,
     NEEDS_EDGES,
     {"tCL", MAX7219_ERROR, "CLK is low for under 50 ns"},
     .explain = max7219_explain_timing,
     .limit_ps = T_CL_PS,
     .fewest_samples = 1},
    {MAX7219_RULE_T_DS,
     NEEDS_EDGES,
     {"tDS", MAX7219_ERROR, "DIN changes under 25 ns before CLK rises"},
     .explain = max7219_explain_timing,
     .limit_ps = T_DS_PS,
     .fewest_samples = 1},
    {MAX7219_RULE_EARLY_LOAD,
     NEEDS_EDGES | NEEDS_FRAMES,
     {"early-load", MAX7219_WARNING, "LOAD rises before a frame's last clocks"},
     .explain = max7219_explain_early_load},
    {MAX7219_RULE_T_CSS,
     NEEDS_7221 | NEEDS_EDGES,
     {"tCSS", MAX7219_ERROR, "CLK rises under 25 ns after CS falls (MAX7221)"},
     .explain = max7219_explain_timing,
     .limit_ps = T_CSS_PS,
     .fewest_samples = 0},
    {MAX7219_RULE_T_LDCK,
     NEEDS_7219 | NEEDS_EDGES,
     {"tLDCK", MAX7219_ERROR, "CLK rises under 50 ns after LOAD rises (MAX7219)"},
     .explain = max7219_explain_timing,
     .limit_ps = T_LDCK_PS,
     .fewest_samples = 1},
    {MAX7219_RULE_T_CSW,
     NEEDS_EDGES,
     {"tCSW", MAX7219_ERROR, "LOAD is high for under 50 ns"},
     .explain = max7219_explain_timing,
     .limit_ps = T_CSW_PS,
     .fewest_samples = 1},
    {MAX7219_RULE_CLONE_LIMIT,
     NEEDS_7221 | NEEDS_EDGES,
     {"clone-limit", MAX7219_WARNING, "a MAX7221 allows this timing, but the clone does not"},
     .explain = max7219_explain_clone_limit,
     .limit_ps = T_LDCK_PS,
     .fewest_samples = 1},
    {MAX7219_RULE_NO_LOAD,
     0,
     {"no-load", MAX7219_WARNING, "there are clocks, but no LOAD for them"},
     .explain = max7219_explain_no_load},
    {MAX7219_RULE_SPI_MODE,
     NEEDS_EDGES | NEEDS_FRAMES,
     {"spi-mode", MAX7219_WARNING, "DIN changes on the sampling edge"},
     .explain = max7219_explain_spi_mode},
    {MAX7219_RULE_BIT_ORDER,
     NEEDS_FRAMES,
     {"bit-order", MAX7219_WARNING,
      "the words make sense only LSB first, or with their bytes swapped"},
     .explain = max7219_explain_bit_order},
    {MAX7219_RULE_MISSING_LOAD,
     NEEDS_FRAMES,
     {"missing-load", MAX7219_WARNING, "words for several registers share one LOAD"},
     .explain = max7219_explain_missing_load},
    {MAX7219_RULE_PARTIAL_WORD,
     NEEDS_FRAMES,
     {"partial-word", MAX7219_WARNING, "a frame is not whole words"},
     .explain = max7219_explain_partial_word},
    {MAX7219_RULE_CHAIN_LENGTH,
     NEEDS_FRAMES,
     {"chain-length", MAX7219_WARNING, "a frame has fewer or more words than there are chips"},
     .explain = max7219_explain_chain_length},
    {MAX7219_RULE_TEST_LEFT_ON,
     NEEDS_WRITES,
     {"test-left-on", MAX7219_WARNING, "display test is still on at the end"},
     .explain = max7219_explain_test_left_on},
    {MAX7219_RULE_NEVER_WOKEN,
     NEEDS_WRITES,
     {"never-woken", MAX7219_WARNING, "a chip never leaves shutdown"},
     .explain = max7219_explain_never_woken},
    {MAX7219_RULE_UNDEFINED_REGISTER,
     NEEDS_FRAMES,
     {"undefined-register", MAX7219_WARNING, "a word has address D or E"},
     .explain = max7219_explain_undefined_register},
    {MAX7219_RULE_DECODE_ON_MATRIX,
     NEEDS_MATRIX | NEEDS_WRITES,
     {"decode-on-matrix", MAX7219_WARNING, "Code B decoding is on for an LED matrix"},
     .explain = max7219_explain_decode_on_matrix},
    {MAX7219_RULE_UNWRITTEN_DIGIT,
     NEEDS_WRITES | NEEDS_POWER_UP,
     {"unwritten-digit", MAX7219_WARNING, "a digit is shown before it is written"},
     .explain = max7219_explain_unwritten_digit},
    {MAX7219_RULE_BEYOND_SCAN_LIMIT,
     NEEDS_WRITES,
     {"beyond-scan-limit", MAX7219_WARNING, "data goes to a digit that is never scanned"},
     .explain = max7219_explain_beyond_scan_limit},
    {MAX7219_RULE_SCAN_LIMIT_MISMATCH,
     NEEDS_CHAIN | NEEDS_WRITES,
     {"scan-limit-mismatch", MAX7219_WARNING, "the chips of a chain have different scan limits"},
     .explain = max7219_explain_scan_limit_mismatch},
    {MAX7219_RULE_NO_TRAFFIC,
     0,
     {"no-traffic", MAX7219_WARNING, "no register is ever written"},
     .explain = max7219_explain_no_traffic},
    {MAX7219_RULE_IGNORED_BITS,
     NEEDS_FRAMES,
     {"ignored-bits", MAX7219_NOTE, "a word sets bits that the chip ignores"},
     .explain = max7219_explain_ignored_bits},
    {MAX7219_RULE_INTENSITY_MISMATCH,
     NEEDS_CHAIN | NEEDS_WRITES,
     {"intensity-mismatch", MAX7219_NOTE, "the chips of a chain have different intensities"},
     .explain = max7219_explain_intensity_mismatch},
    {MAX7219_RULE_TEST_NEVER_CLEARED,
     NEEDS_WRITES | NEEDS_POWER_UP,
     {"test-never-cleared", MAX7219_NOTE, "the set-up never turns display test off"},
     .explain = max7219_explain_test_never_cleared},
};

_Static_assert(MAX7219_RULE_COUNT <= 32, "`ignored` has a bit for each rule");

const rule_row *max7219_rule_row(max7219_rule rule) {
    const rule_row *row = max7219_rule_rows;
    while (row->rule != rule)
        row++;
    return row;
}

const max7219_rule_info *max7219_rule_describe(max7219_rule rule) {
    return (unsigned)rule < MAX7219_RULE_COUNT ? &max7219_rule_row(rule)->info : NULL;
}

// Not tolower, which depends on the locale.
static int folded(char c) {
    if (c == '_')
        return '-';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool same_name(const char *a, const char *b) {
    for (; *a && folded(*a) == folded(*b); a++)
        b++;
    return !*a && !*b;
}

bool max7219_rule_named(const char *name, max7219_rule *rule) {
    for (max7219_rule each = 0; each < MAX7219_RULE_COUNT; each++) {
        if (same_name(name, max7219_rule_describe(each)->name)) {
            *rule = each;
            return true;
        }
    }
    return false;
}

const char *max7219_check_why_skipped(const max7219_check *check, max7219_rule rule) {
    if ((unsigned)rule >= MAX7219_RULE_COUNT)
        return "There is no such rule.";
    if (is_ignored(check, rule))
        return "The rule is turned off.";
    if (check->tallies[rule].count > 0)
        return NULL;

    bool any_matrix = false, any_from_power_up = false;
    for (size_t chip = 0; chip < check->chain->count; chip++) {
        any_matrix |= check->chips[chip].matrix;
        any_from_power_up |= !check->chips[chip].known;
    }
    const struct {
        unsigned need;
        bool met;
        const char *why;
    } needs[] = {
        {NEEDS_7219, !is_7221(check), "The rule is for the MAX7219 only."},
        {NEEDS_7221, is_7221(check), "The rule is for the MAX7221 only."},
        {NEEDS_MATRIX, any_matrix, "No module is said to be a matrix."},
        {NEEDS_CHAIN, check->chain->count > 1, "There is only one chip."},
        {NEEDS_EDGES, !check->options.untimed, "The input has words, but not the edges' times."},
        {NEEDS_EDGES, check->port.rise_ps != LONG_AGO_PS, "No rising edge of CLK was seen."},
        {NEEDS_FRAMES, check->frames > 0, "No frame was latched."},
        {NEEDS_WRITES, check->any_write, "No register was written."},
        {NEEDS_POWER_UP, any_from_power_up, "The chips were already set up at the start."},
    };
    const rule_row *row = max7219_rule_row(rule);
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++)
        if (row->needs & needs[i].need && !needs[i].met)
            return needs[i].why;
    // To prove a violation, the interval and one more sample must fit in the limit.
    if (row->limit_ps > 0 &&
        check->options.sample_period_ps > row->limit_ps / (row->fewest_samples + 1))
        return "The samples are too far apart to prove a violation.";
    return NULL;
}

void max7219_tally_merge(tally *sum, max7219_rule rule, tally more) {
    tally first = sum->count == 0 || more.time_ps < sum->time_ps ? more : *sum;
    if (sum->count > 0 && max7219_rule_row(rule)->limit_ps > 0)
        first.measured = more.measured < sum->measured ? more.measured : sum->measured;
    first.count = sum->count + more.count;
    *sum = first;
}

void max7219_tally(max7219_check *check, max7219_rule rule, uint64_t now_ps, tally more) {
    max7219_tally_merge(&check->tallies[rule], rule, more);
    const max7219_check_options *options = &check->options;
    if (!options->on_occurrence || is_ignored(check, rule) ||
        max7219_rule_describe(rule)->severity == MAX7219_NOTE)
        return;
    if (now_ps > check->announced_ps)
        check->announced_ps = now_ps;
    options->on_occurrence(options->context, rule, check->announced_ps, more.chip);
}
