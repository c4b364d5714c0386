#include "sim/simulation/engine.h"

#include "sim/host/timing.h"
#include "sim/simulation/state.h"
#include "sim/simulation/watch_wave.h"

#include <stdlib.h>

#define LONGEST_EVERY_CLOCK_PS (3600 * PS_PER_S)

// Where idle time has a cost, it passes in steps, so that progress shows.
#define CLOCKED_STEP_PS (2 * PS_PER_MS)
#define WAVE_STEP_PS (200 * PS_PER_MS)

typedef struct {
    max7219_sim *sim;
    void *rtl; // NULL if the model runs alone
    engine_view view;
    engine_mismatches mismatches;
    uint64_t now_ps, looked_at_loads;
    uint64_t clk_free_ps; // CLK may rise from then on
    max7219_sim_finding broken_scan;
    char broken_scan_message[128];
} engine;

static void *start(max7219_sim *sim) {
    engine *e = error_calloc(&sim->error, 1, sizeof *e);
    if (!e)
        return NULL;
    *e = (engine){.sim = sim, .looked_at_loads = MAX7219_NEVER};
    e->mismatches.first_ps = MAX7219_NEVER;
    e->view.registers = error_calloc(&sim->error, sim->chain.count, sizeof(max7219_registers));
    e->view.pictures = error_calloc(&sim->error, sim->chain.count, sizeof(max7219_picture));
    return e;
}

wave_probe *engine_probes(max7219_sim *sim, size_t *count) {
    return sim->rtl->probes(&sim->settings, count, &sim->error);
}

static inline bool may_last(max7219_sim *sim, uint64_t time_ps) {
    return !sim->settings.every_clock || time_ps <= LONGEST_EVERY_CLOCK_PS ||
           error_set(
               &sim->error,
               "%s: lasts %s or more, and --every-clock takes an hour at most. Cut it shorter.",
               sim->facts->name, rounded_time(time_ps).text);
}

bool engine_start(max7219_sim *sim) {
    engine *e = sim->watching[WATCH_ENGINE];
    if (sim->rtl && sim->settings.engine != ENGINE_MODEL && may_last(sim, sim->length_ps))
        e->rtl = sim->rtl->open(&sim->settings, &sim->chain, sim->pins, wave_of(sim), &sim->error);
    return !sim->error.failed;
}

static void destroy(void *state) {
    engine *e = state;
    if (e->rtl)
        e->sim->rtl->close(e->rtl);
    free(e->view.registers);
    free(e->view.pictures);
    free(e);
}

// ---- Time and events ----

static void step_through(engine *e, uint64_t time_ps) {
    max7219_sim *sim = e->sim;
    const settings *s = &sim->settings;
    uint64_t step_ps = s->every_clock || s->wave_rtl ? CLOCKED_STEP_PS : WAVE_STEP_PS;
    uint64_t from_ps = s->every_clock || s->from_ps < e->now_ps ? e->now_ps : s->from_ps;
    uint64_t to_ps = s->every_clock || time_ps < s->to_ps ? time_ps : s->to_ps;
    while ((from_ps += step_ps) < to_ps && !sim->interrupted) {
        sim->rtl->advance(e->rtl, from_ps);
        simulation_progress(sim, from_ps);
    }
}

static inline bool approach(engine *e, uint64_t time_ps) {
    max7219_sim *sim = e->sim;
    if (!may_last(sim, time_ps))
        return false;
    if (time_ps - e->now_ps > CLOCKED_STEP_PS && (sim->settings.wave || sim->settings.every_clock))
        step_through(e, time_ps);
    e->now_ps = time_ps;
    return true;
}

// A coarse capture can show CLK rising sooner after LOAD or DIN than it did, and sooner than the
// RTL can follow. Unless the samples prove a violation, the edge is put at the datasheet's limit,
// within its sample.
static max7219_event retimed(engine *e, max7219_event event) {
    unsigned changes = event.pins ^ e->sim->chain.pins, rose = changes & event.pins;
    if (rose & MAX7219_CLK && event.time_ps < e->clk_free_ps &&
        e->clk_free_ps - event.time_ps < e->sim->facts->sample_period_ps)
        event.time_ps = e->clk_free_ps;
    if (event.time_ps <= e->now_ps)
        event.time_ps = e->now_ps + 1;
    if (rose & MAX7219_LOAD)
        e->clk_free_ps = event.time_ps + T_LDCK_PS;
    if (changes & MAX7219_DIN && e->sim->settings.sampled &&
        e->clk_free_ps < event.time_ps + T_DS_PS)
        e->clk_free_ps = event.time_ps + T_DS_PS;
    return event;
}

void engine_advance(max7219_sim *sim, uint64_t time_ps) {
    engine *e = sim->watching[WATCH_ENGINE];
    if (e->rtl && time_ps > e->now_ps && approach(e, time_ps))
        sim->rtl->advance(e->rtl, time_ps);
}

size_t engine_play(max7219_sim *sim, const max7219_event *events, size_t count) {
    engine *e = sim->watching[WATCH_ENGINE];
    if (!e->rtl)
        return max7219_check_play(&sim->check, events, count);
    size_t taken = 0;
    do {
        max7219_event event = retimed(e, events[taken]);
        if (!approach(e, event.time_ps))
            return count;
        sim->rtl->before_model(e->rtl, event);
        max7219_check_play(&sim->check, &events[taken++], 1);
        sim->rtl->after_model(e->rtl);
    } while (taken < count && !sim->check.loaded);
    simulation_progress(sim, e->now_ps);
    return taken;
}

// ---- Results ----

static void look_at_rtl(engine *e, size_t chip) {
    const char *fault =
        e->sim->rtl->look(e->rtl, chip, &e->view.registers[chip], &e->view.pictures[chip]);
    if (!fault || e->broken_scan.count++)
        return;
    snprintf(e->broken_scan_message, sizeof e->broken_scan_message, "At the RTL's pins, %s.",
             fault);
    e->broken_scan = (max7219_sim_finding){
        .rule = ENGINE_BROKEN_SCAN,
        .severity = MAX7219_SIM_ERROR,
        .subject = MAX7219_SIM_PINS,
        .message = e->broken_scan_message,
        .advice = "Run without --engine rtl to see where the RTL first differs from the model.",
        .count = 1,
        .time_ps = e->now_ps,
        .chip = (int)chip};
}

const engine_view *engine_look(max7219_sim *sim) {
    engine *e = sim->watching[WATCH_ENGINE];
    if (e->looked_at_loads == sim->chain.loads)
        return &e->view;
    e->looked_at_loads = sim->chain.loads;
    for (size_t chip = 0; chip < sim->chain.count; chip++) {
        if (e->rtl) {
            look_at_rtl(e, chip);
        } else {
            e->view.registers[chip] = sim->chain.chips[chip].registers;
            e->view.pictures[chip] = max7219_chip_picture(&sim->chain.chips[chip]);
        }
    }
    return &e->view;
}

// Runs one more scan, so that the last write is compared too, and measures the last picture.
static void finish(void *state, uint64_t end_ps) {
    engine *e = state;
    max7219_sim *sim = e->sim;
    if (!e->rtl || !approach(e, end_ps > e->now_ps ? end_ps : e->now_ps))
        return;
    sim->rtl->advance(e->rtl, e->now_ps);
    sim->rtl->finish(e->rtl, e->now_ps + ENGINE_SCAN_PS);
    e->looked_at_loads = MAX7219_NEVER;
    engine_look(sim);
    e->mismatches = sim->rtl->mismatches(e->rtl);
    sim->counts.mismatches = e->mismatches.count;
}

engine_mismatches engine_mismatches_of(const max7219_sim *sim) {
    return ((const engine *)sim->watching[WATCH_ENGINE])->mismatches;
}

// The default port meets the datasheet, and beside the model a broken scan is a mismatch.
static void judge(void *state, findings *all) {
    engine *e = state;
    const max7219_sim *sim = e->sim;
    if (e->rtl && (sim->settings.sampled || sim->settings.clk_hz)) {
        bool timed = sim->facts->timing_is_real;
        findings_add_rule(all, ENGINE_CLK_TOO_SLOW, timed ? NULL : "the input has no edge times");
        if (timed)
            sim->rtl->judge_host(e->rtl, sim->facts->sample_period_ps, all);
    }
    if (e->rtl && sim->settings.engine == ENGINE_RTL) {
        findings_add_rule(all, ENGINE_BROKEN_SCAN, NULL);
        if (e->broken_scan.count)
            findings_add(all, &e->broken_scan);
    }
}

static const char *rule_name(size_t index) {
    return index == 0 ? ENGINE_CLK_TOO_SLOW : index == 1 ? ENGINE_BROKEN_SCAN : NULL;
}

const watcher ENGINE_WATCHER = {
    .start = start, .finish = finish, .judge = judge, .destroy = destroy, .rule_name = rule_name};
