// The course of a run. A pin event enters once: it goes to the checker, which drives the model,
// then to the engine, and then the watchers are told.
#include "sim/base/rng.h"
#include "sim/simulation/engine.h"
#include "sim/simulation/evidence.h"
#include "sim/simulation/length.h"
#include "sim/simulation/state.h"
#include "sim/simulation/watch_views.h"

const watcher *const WATCHERS[WATCHER_COUNT] = {
    [WATCH_INPUT] = &INPUT_WATCHER,       [WATCH_TRAFFIC] = &TRAFFIC_WATCHER,
    [WATCH_ENGINE] = &ENGINE_WATCHER,     [WATCH_PINS] = &PINS_WATCHER,
    [WATCH_EXPECT] = &EXPECT_WATCHER,     [WATCH_RECORD] = &RECORD_WATCHER,
    [WATCH_LOG] = &LOG_WATCHER,           [WATCH_GUESS] = &GUESS_WATCHER,
    [WATCH_FILM] = &FILM_WATCHER,         [WATCH_PNG] = &PNG_WATCHER,
    [WATCH_POWER] = &POWER_WATCHER,       [WATCH_WAVE] = &WAVE_WATCHER,
    [WATCH_EVIDENCE] = &EVIDENCE_WATCHER,
};

// Loops over the watchers of this run that have that function, until there is an error.
#define EACH_WITH(function, w)                                           \
    for (size_t w = 0; (w) < WATCHER_COUNT && !sim->error.failed; (w)++) \
        if (sim->watching[w] && WATCHERS[w]->function)

static bool power_up(max7219_sim *sim) {
    const settings *s = &sim->settings;
    max7219_chip *chips = error_calloc(&sim->error, sim->facts->chips, sizeof *chips);
    if (!chips)
        return false;
    max7219_chain_init(&sim->chain, chips, sim->facts->chips, s->part, MAX7219_DEFAULT_TICK_PS);
    rng garbage = {s->garbage_seed};
    for (size_t chip = 0; chip < sim->chain.count; chip++) {
        max7219_registers *r = &chips[chip].registers;
        *r = s->start;
        for (unsigned digit = 0; s->garbage && digit < 8; digit++)
            if (!(r->written >> digit & 1))
                r->digits[digit] = (uint8_t)rng_below(&garbage, 256);
    }
    return true;
}

bool simulation_prepare(max7219_sim *sim) {
    settings *s = &sim->settings;
    outputs_protect(&sim->outputs, s->expect);
    outputs_protect(&sim->outputs, s->panel);
    return !sim->error.failed &&
           settings_settle(s, sim->rtl != NULL, sim->play != NULL, &sim->error) &&
           display_prepare(sim);
}

bool simulation_start(max7219_sim *sim, const source_facts *facts) {
    settings *s = &sim->settings;
    sim->stage = SIM_RUNNING;
    sim->facts = facts;
    sim->pins = facts->first_pins;
    sim->length_ps = length_of_input(sim);
    if (!power_up(sim))
        return false;
    for (size_t w = 0; w < WATCHER_COUNT && !sim->error.failed; w++) {
        if (!(sim->watching[w] = WATCHERS[w]->start(sim)))
            continue;
        sim->stops_before_load |= WATCHERS[w]->before_load != NULL;
        sim->stops_after_event |= WATCHERS[w]->after_event != NULL;
    }
    if (s->junit && !sim->error.failed)
        sim->junit = output_open(&sim->outputs, s->junit, &sim->error);
    return !sim->error.failed && engine_start(sim);
}

static bool load_rises(uint8_t before, uint8_t after) {
    return after & ~before & MAX7219_LOAD;
}

// How many of the events can be played before a watcher must see the chips.
static size_t undisturbed(max7219_sim *sim, const max7219_event *events, size_t count) {
    uint64_t due_ps = MAX7219_NEVER;
    EACH_WITH(before_events, w) {
        uint64_t own_ps = WATCHERS[w]->before_events(sim->watching[w], events[0].time_ps);
        due_ps = own_ps < due_ps ? own_ps : due_ps;
    }
    if (sim->stops_before_load && load_rises(sim->pins, events[0].pins)) {
        EACH_WITH(before_load, w) {
            WATCHERS[w]->before_load(sim->watching[w], events[0].time_ps);
        }
        return 1;
    }
    if (sim->stops_after_event)
        return 1;
    if (due_ps >= events[count - 1].time_ps && !sim->stops_before_load)
        return count;
    size_t n = 1;
    while (n < count && events[n].time_ps <= due_ps &&
           !load_rises(events[n - 1].pins, events[n].pins))
        n++;
    return n;
}

bool simulation_play(max7219_sim *sim, const max7219_event *events, size_t count) {
    evidence_keep(sim, events, count);
    while (count > 0 && !sim->error.failed) {
        size_t allowed = undisturbed(sim, events, count);
        if (sim->error.failed)
            break;
        size_t taken = engine_play(sim, events, allowed);
        max7219_event last = events[taken - 1];
        uint8_t before = sim->pins;
        sim->pins = last.pins;
        sim->now_ps = last.time_ps;
        sim->findings_are_current = false;
        if (sim->stops_after_event) {
            EACH_WITH(after_event, w) {
                WATCHERS[w]->after_event(sim->watching[w], last);
            }
        }
        if (sim->check.loaded) {
            EACH_WITH(after_load, w) {
                WATCHERS[w]->after_load(sim->watching[w], last.time_ps);
            }
        }
        if (sim->on_pins && !sim->error.failed)
            sim->on_pins(sim->pins_context, last.time_ps, before, last.pins);
        events += taken;
        count -= taken;
    }
    return !sim->error.failed;
}

void simulation_occurred(max7219_sim *sim, const char *rule, uint64_t time_ps) {
    EACH_WITH(on_occurrence, w) {
        WATCHERS[w]->on_occurrence(sim->watching[w], rule, time_ps);
    }
}

void simulation_pause(max7219_sim *sim) {
    EACH_WITH(pause, w) {
        WATCHERS[w]->pause(sim->watching[w]);
    }
}

void simulation_progress(const max7219_sim *sim, uint64_t time_ps) {
    const source_facts *f = sim->facts;
    if (!sim->on_progress)
        return;
    double done = sim->length_ps   ? (double)time_ps / (double)sim->length_ps
                  : f->total_bytes ? (double)f->bytes_read / (double)f->total_bytes
                                   : 0;
    sim->on_progress(sim->progress_context, time_ps, done < 1 ? done : 1);
}

void simulation_judge(max7219_sim *sim) {
    if (sim->findings_are_current)
        return;
    findings_clear(&sim->findings);
    if (sim->fault.rule) {
        findings_add_rule(&sim->findings, sim->fault.rule, NULL);
        findings_add(&sim->findings, &sim->fault);
    }
    EACH_WITH(judge, w) {
        WATCHERS[w]->judge(sim->watching[w], &sim->findings);
    }
    sim->findings_are_current = true;
}

bool max7219_sim_finish(max7219_sim *sim) {
    if (sim->stage == SIM_FINISHED)
        return !sim->error.failed;
    if ((sim->source && !input_finish(sim)) || !simulation_is_started(sim))
        return false;
    if (sim->facts->end_ps > sim->now_ps)
        sim->now_ps = sim->facts->end_ps;
    EACH_WITH(finish, w) {
        WATCHERS[w]->finish(sim->watching[w], sim->now_ps);
    }
    sim->stage = SIM_FINISHED;
    sim->findings_are_current = false;
    simulation_judge(sim);
    EACH_WITH(conclude, w) {
        WATCHERS[w]->conclude(sim->watching[w]);
    }
    return !sim->error.failed;
}

// The one place that decides what passes.
bool max7219_sim_passed(const max7219_sim *sim) {
    for (size_t i = 0; i < sim->findings.count; i++)
        if (finding_fails(&sim->findings, &sim->findings.list[i]))
            return false;
    return sim->stage == SIM_FINISHED && !sim->error.failed && sim->counts.mismatches == 0 &&
           sim->counts.expectations_failed == 0;
}
