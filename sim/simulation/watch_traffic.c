// The checker's part in a run: what is wrong with the host's traffic.
#include "sim/simulation/state.h"

#include <stdlib.h>

static const char *rule_name(size_t index) {
    return index < MAX7219_RULE_COUNT ? max7219_rule_describe((max7219_rule)index)->name : NULL;
}

static void on_occurrence(void *sim, max7219_rule rule, uint64_t time_ps, int chip) {
    (void)chip;
    simulation_occurred(sim, rule_name(rule), time_ps);
}

// Only where the user has said so: a guess at the view is no ground for a warning.
static bool is_matrix(const max7219_sim *sim, size_t chip) {
    const layout *l = &sim->settings.layout;
    return l->view_chosen && layout_wiring_of(l, chip)->view == VIEW_MATRIX;
}

static void *start(max7219_sim *sim) {
    bool matrices[MAX7219_CHECK_MAX_CHIPS];
    for (size_t chip = 0; chip < sim->chain.count; chip++)
        matrices[chip] = is_matrix(sim, chip);
    max7219_check_options options = {.sample_period_ps = sim->facts->sample_period_ps,
                                     .untimed = !sim->facts->timing_is_real,
                                     .on_occurrence = sim->settings.wave ? on_occurrence : NULL,
                                     .context = sim,
                                     .matrices = matrices};
    for (max7219_rule rule = 0; rule < MAX7219_RULE_COUNT; rule++)
        options.ignored |= (uint32_t)settings_ignore(&sim->settings, rule_name(rule)) << rule;
    max7219_check_init(&sim->check, &sim->chain, &options);
    max7219_check_first_levels(&sim->check, sim->facts->first_pins);
    return sim;
}

static void finish(void *state, uint64_t end_ps) {
    max7219_check_finish(&((max7219_sim *)state)->check, end_ps);
}

static void add_finding(findings *all, const max7219_finding *f) {
    static const max7219_sim_severity severities[] = {[MAX7219_NOTE] = MAX7219_SIM_NOTE,
                                                      [MAX7219_WARNING] = MAX7219_SIM_WARNING,
                                                      [MAX7219_ERROR] = MAX7219_SIM_ERROR};
    findings_add(all, &(max7219_sim_finding){.rule = f->name,
                                             .severity = severities[f->severity],
                                             .subject = MAX7219_SIM_TRAFFIC,
                                             .message = f->message,
                                             .advice = f->advice,
                                             .count = f->count,
                                             .time_ps = f->time_ps,
                                             .chip = f->chip,
                                             .follows = f->follows,
                                             .measured = f->measured,
                                             .limit = f->limit,
                                             .unit = f->unit});
}

static void add_all(findings *all, const max7219_check *finished) {
    for (size_t i = 0; i < finished->finding_count; i++)
        add_finding(all, &finished->findings[i]);
    for (size_t i = 0; i < finished->note_count; i++)
        add_finding(all, &finished->notes[i]);
    for (max7219_rule rule = 0; rule < MAX7219_RULE_COUNT; rule++)
        findings_add_rule(all, rule_name(rule), max7219_check_why_skipped(finished, rule));
}

// A checker can be finished only once, so in the middle of a run that is done to a copy.
static void judge(void *state, findings *all) {
    max7219_sim *sim = state;
    if (sim->stage == SIM_FINISHED) {
        add_all(all, &sim->check);
        return;
    }
    max7219_check *copy = error_if_null(&sim->error, malloc(sizeof *copy));
    if (!copy)
        return;
    max7219_check_preview(&sim->check, sim->now_ps, copy);
    add_all(all, copy);
    free(copy);
}

const watcher TRAFFIC_WATCHER = {
    .start = start, .finish = finish, .judge = judge, .rule_name = rule_name};
