#include "sim/simulation/watch_expect.h"

#include "sim/expect/recording.h"
#include "sim/simulation/outcomes.h"
#include "sim/simulation/state.h"
#include "sim/simulation/watch_views.h"

#include <stdlib.h>

// ---- Judging ----

typedef struct {
    expectations *expectations;
    // What max7219_sim_compare last returned.
    unmet *compared;
    char *drawing;
    max7219_sim_failure failure;
} judging;

void draw_unmet(FILE *out, terminal_style style, const unmet *u) {
    if (u->expected.chips)
        terminal_compare(out, style, &u->expected, &u->actual);
    else if (u->actual.chips && u->actual.count <= MOST_CHIPS_QUOTED)
        terminal_draw(out, style, &u->actual);
}

// The caller frees `*drawing`.
static max7219_sim_failure failure_of(const unmet *u, char **drawing, error *e) {
    size_t size;
    FILE *out = error_if_null(e, open_memstream(drawing, &size));
    if (out) {
        draw_unmet(out, TERMINAL_ASCII, u);
        fclose(out);
    }
    return (max7219_sim_failure){u->at.file, u->at.line, u->time_ps, u->message, *drawing};
}

static display look(void *sim) {
    return display_of(sim);
}

static void on_judged(void *context, const expectation *e, const unmet *u) {
    max7219_sim *sim = context;
    char *drawing = NULL;
    max7219_sim_failure outcome = {.file = e->at.file, .line = e->at.line};
    if (u)
        outcome = failure_of(u, &drawing, &sim->error);
    outcome_add(sim, &outcome);
    free(drawing);
}

// The expectation file may say which digits are fitted, so the checker cannot be told sooner.
static void name_absent_digits(max7219_sim *sim, layout l) {
    for (size_t chip = 0; chip < sim->chain.count; chip++) {
        uint8_t fitted[8], absent = 0;
        module_fitted(layout_wiring_of(&l, chip), fitted);
        for (unsigned digit = 0; digit < 8; digit++)
            absent |= (uint8_t)(!fitted[digit] << digit);
        max7219_check_absent_digits(&sim->check, chip, absent);
    }
}

static void *start_judging(max7219_sim *sim) {
    judging *j = error_calloc(&sim->error, 1, sizeof *j);
    if (!j)
        return NULL;
    j->expectations =
        expectations_open(sim->settings.expect, sim->facts->name, sim->settings.layout,
                          (expect_hooks){&sim->chain, look, on_judged, sim, &sim->error});
    if (j->expectations)
        name_absent_digits(
            sim, layout_for_chain(expectations_layout(j->expectations), sim->chain.count));
    return j;
}

static uint64_t judge_before(void *state, uint64_t time_ps) {
    return expectations_before(((judging *)state)->expectations, time_ps);
}

static void judge_after_load(void *state, uint64_t time_ps) {
    expectations_after_load(((judging *)state)->expectations, time_ps);
}

static void finish_judging(void *state, uint64_t end_ps) {
    expectations_finish(((judging *)state)->expectations, end_ps);
}

static void forget_comparison(judging *j) {
    unmet_destroy(j->compared);
    free(j->drawing);
    j->compared = NULL;
    j->drawing = NULL;
}

static void destroy_judging(void *state) {
    judging *j = state;
    forget_comparison(j);
    expectations_close(j->expectations);
    free(j);
}

const watcher EXPECT_WATCHER = {.start = start_judging,
                                .before_events = judge_before,
                                .after_load = judge_after_load,
                                .finish = finish_judging,
                                .destroy = destroy_judging};

expectations *expectations_of(const max7219_sim *sim) {
    return ((const judging *)sim->watching[WATCH_EXPECT])->expectations;
}

void expect_stream_line(max7219_sim *sim, const source_item *item) {
    expectations_stream_line(expectations_of(sim), item->text, item->line, item->time_ps);
}

bool max7219_sim_expect(max7219_sim *sim, const char *lines) {
    if (!simulation_is_started(sim))
        return false;
    if (sim->stage == SIM_FINISHED)
        return simulation_refuse(sim, "The verdict is made. Use max7219_sim_compare.");
    error refusal = {0};
    if (!expectations_judge_lines(expectations_of(sim), lines, sim->now_ps, &refusal))
        return simulation_refuse(sim, refusal.message);
    return !sim->error.failed;
}

bool max7219_sim_compare(max7219_sim *sim, const char *lines, const max7219_sim_failure **failure) {
    *failure = NULL;
    if (!simulation_is_started(sim))
        return false;
    judging *j = sim->watching[WATCH_EXPECT];
    forget_comparison(j);
    error refusal = {0};
    if (!expectations_try_lines(j->expectations, lines, sim->now_ps, &j->compared, &refusal))
        return simulation_refuse(sim, refusal.message);
    if (j->compared) {
        j->failure = failure_of(j->compared, &j->drawing, &sim->error);
        *failure = &j->failure;
    }
    return !sim->error.failed;
}

// ---- Recording ----

typedef struct {
    max7219_sim *sim;
    recording *recording;
} recorded;

static bool check_record_times(max7219_sim *sim, uint64_t end_ps) {
    const settings *s = &sim->settings;
    for (size_t i = 0; i < s->record_times; i++)
        if (s->record_at_ps[i] > end_ps && s->record_at_ps[i] != AT_THE_END)
            return error_set(&sim->error,
                             "--record-at names a time after the capture's end, at %s.",
                             rounded_time(end_ps).text);
    return true;
}

static void *start_recording(max7219_sim *sim) {
    const settings *s = &sim->settings;
    if (sim->length_ps > 0 && !check_record_times(sim, sim->length_ps))
        return NULL;
    const output *file = s->record ? output_open(&sim->outputs, s->record, &sim->error) : NULL;
    recorded *r = file ? error_calloc(&sim->error, 1, sizeof *r) : NULL;
    if (r)
        *r = (recorded){sim, recording_start((recording_options){.out = file->file,
                                                                 .chain = &sim->chain,
                                                                 .layout = layout_of(sim),
                                                                 .times_ps = s->record_at_ps,
                                                                 .time_count = s->record_times,
                                                                 .untimed = s->untimed,
                                                                 .error = &sim->error})};
    return r;
}

static void record_before(void *state, uint64_t time_ps) {
    recorded *r = state;
    if (recording_wants(r->recording, time_ps)) {
        display d = display_of(r->sim);
        recording_take(r->recording, &d, time_ps);
    }
}

static void record_after(void *state, uint64_t time_ps) {
    recording_after_load(((recorded *)state)->recording, time_ps);
}

static void finish_recording(void *state, uint64_t end_ps) {
    recorded *r = state;
    display d = display_of(r->sim);
    if (check_record_times(r->sim, end_ps))
        recording_finish(r->recording, &d, end_ps);
}

static void destroy_recording(void *state) {
    free(((recorded *)state)->recording);
    free(state);
}

const watcher RECORD_WATCHER = {.start = start_recording,
                                .before_load = record_before,
                                .after_load = record_after,
                                .finish = finish_recording,
                                .destroy = destroy_recording};
