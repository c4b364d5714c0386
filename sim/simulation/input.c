// Input that comes from a stream file or a capture.
#include "sim/simulation/state.h"
#include "sim/simulation/watch_expect.h"
#include "sim/simulation/watch_pins.h"

#include <string.h>

// 16 kB of events, which stay in the fastest cache between the reader and the checker.
enum { BATCH = 1024 };

static void take_item(max7219_sim *sim, const source_item *item, const max7219_event *events) {
    bool is_running = sim->stage == SIM_RUNNING;
    if (item->kind == SOURCE_EVENTS) {
        simulation_progress(sim, events[0].time_ps);
        simulation_play(sim, events, item->count);
    } else if (item->kind == SOURCE_OUTPUTS) {
        pins_watch_outputs(sim, item);
    } else if (item->kind == SOURCE_EXPECT) {
        expect_stream_line(sim, item);
    } else if (item->kind == SOURCE_BEGIN) {
        simulation_start(sim, source_facts_of(sim->source));
    } else if (item->kind == SOURCE_BUSY && is_running) {
        simulation_progress(sim, sim->now_ps);
    } else if (item->kind == SOURCE_HUNGRY && is_running) {
        simulation_pause(sim);
    } else if (item->kind == SOURCE_ERROR) {
        error_set(&sim->error, "%s", item->text);
    }
}

// An interrupt ends a run where it has got to. If the run was waiting for input, all that has come
// is played first.
static bool replay(max7219_sim *sim, bool until_hungry) {
    max7219_event events[BATCH];
    source_item item = {.kind = SOURCE_BUSY};
    bool drains = false;
    while (!sim->error.failed && item.kind != SOURCE_END) {
        if (sim->interrupted) {
            drains |= item.kind == SOURCE_HUNGRY;
            source_stop(sim->source);
            if (!drains && sim->stage == SIM_RUNNING)
                break;
        } else if (until_hungry && item.kind == SOURCE_HUNGRY) {
            break;
        }
        item = source_next(sim->source, events, BATCH);
        take_item(sim, &item, events);
    }
    sim->findings_are_current = false;
    return !sim->error.failed;
}

static bool create_source(max7219_sim *sim, const char *name) {
    if (sim->stage != SIM_SETTING_UP || sim->source)
        return simulation_refuse(sim, "A file must be a simulation's first and only input.");
    if (!simulation_prepare(sim))
        return false;
    settings *s = &sim->settings;
    s->source.seg = s->seg;
    s->source.dig = s->dig;
    s->source.dout = s->dout;
    s->source.live = sim->log || sim->play;
    return (sim->source = error_if_null(&sim->error, source_create(name, &s->source)));
}

bool max7219_sim_read(max7219_sim *sim, const char *path) {
    if (!create_source(sim, path) || !(sim->path = simulation_keep(sim, path)))
        return false;
    if (strcmp(path, "-") == 0 && sim->settings.expect && strcmp(sim->settings.expect, "-") == 0)
        return error_set(&sim->error,
                         "The traffic and the expectations cannot both be standard input.");
    outputs_protect(&sim->outputs, path);
    source_read_file(sim->source, path);
    return replay(sim, false);
}

bool max7219_sim_feed(max7219_sim *sim, const void *bytes, size_t size) {
    bool is_feeding = sim->source && !sim->path && sim->stage != SIM_FINISHED;
    if (!is_feeding && !create_source(sim, "input"))
        return false;
    source_feed(sim->source, bytes, size, false);
    bool ok = replay(sim, true);
    source_feed(sim->source, NULL, 0, false);
    return ok;
}

bool input_finish(max7219_sim *sim) {
    if (sim->path)
        return !sim->error.failed;
    source_feed(sim->source, NULL, 0, true);
    return replay(sim, false);
}

static void *start(max7219_sim *sim) {
    return sim->source ? sim : NULL;
}

// Some faults of a host make its words nonsense, or leave clocks after its last LOAD. Where the
// checker has named such a fault, the file is not to blame.
static bool is_explained(const max7219_check *check, const source_warning *warning) {
    bool loads_early = max7219_check_found(check, MAX7219_RULE_EARLY_LOAD);
    if (warning->rule == SOURCE_UNREADABLE_TRAFFIC)
        return loads_early || max7219_check_found(check, MAX7219_RULE_BIT_ORDER) ||
               max7219_garbles(check, MAX7219_RULE_SPI_MODE);
    return warning->is_of_last_frame &&
           (loads_early || max7219_check_found(check, MAX7219_RULE_MISSING_LOAD));
}

static void add_findings(void *state, findings *all) {
    const max7219_sim *sim = state;
    findings_add_rule(all, "input", NULL);
    for (source_rule rule = 0; rule < SOURCE_RULE_COUNT; rule++) {
        const source_warning *w;
        for (size_t i = 0; (w = source_warning_at(sim->source, i)); i++) {
            if (w->rule != rule || is_explained(&sim->check, w))
                continue;
            bool is_note = source_rule_is_note(rule);
            findings_add(all, &(max7219_sim_finding){
                                  .rule = source_rule_name(rule),
                                  .severity = is_note ? MAX7219_SIM_NOTE : MAX7219_SIM_WARNING,
                                  .subject = MAX7219_SIM_INPUT,
                                  .message = w->message,
                                  .count = 1,
                                  .chip = MAX7219_NO_CHIP,
                              });
        }
    }
}

static const char *rule_name(size_t index) {
    return index < SOURCE_RULE_COUNT ? source_rule_name((source_rule)index) : NULL;
}

const watcher INPUT_WATCHER = {.start = start, .judge = add_findings, .rule_name = rule_name};
