// The report for a script. Keys may be added, but never renamed (docs/command.md).
#include "sim/report/parts.h"
#include "sim/simulation/engine.h"

#include <stdlib.h>

static void add_bytes(json object, const char *key, const uint8_t bytes[8]) {
    json array = json_array(object, key);
    for (unsigned i = 0; i < 8; i++)
        json_count(array, NULL, bytes[i]);
}

static void add_input(json top, const max7219_sim *sim) {
    const source_facts *f = sim->facts;
    json_text(top, "file", f->name);
    json_text(top, "format", f->format);
    if (f->din) {
        json signals = json_object(top, "signals");
        json_text(signals, "din", f->din);
        json_text(signals, "clk", f->clk);
        json_text(signals, "load", f->load);
        json_bool(signals, "inferred", f->signals_note != NULL);
    } else {
        json_text(top, "signals", NULL);
    }
    json_time(top, "duration_ns", sim->now_ps);
    json_count(top, "part", sim->settings.part);
    json_text(top, "engine", engine_name(sim->settings.engine));
    json_bool(top, "chips_inferred", f->chips_inferred);
    if (sim->interrupted)
        json_bool(top, "interrupted", true);
}

static void add_chips(json top, const engine_view *view, size_t count) {
    json chips = json_array(top, "chips");
    for (size_t i = 0; i < count; i++) {
        const max7219_registers *r = &view->registers[i];
        json chip = json_object(chips, NULL);
        add_bytes(chip, "digits", r->digits);
        json_count(chip, "decode", r->decode_mode);
        json_count(chip, "intensity", r->intensity);
        json_count(chip, "scan_limit", r->scan_limit);
        json_bool(chip, "shutdown", r->shutdown);
        json_bool(chip, "test", r->display_test);
        add_bytes(chip, "lit", view->pictures[i].lit);
    }
}

static void add_finding(json array, const max7219_sim_finding *f) {
    json object = json_object(array, NULL);
    json_text(object, "rule", f->rule);
    json_text(object, "severity", severity_name(f->severity));
    json_count(object, "count", f->count);
    json_time(object, "time_ns", f->time_ps);
    json_text(object, "message", f->message);
    json_text(object, "advice", f->advice);
    json_bool(object, "follows", f->follows);
    if (f->chip != MAX7219_NO_CHIP)
        json_count(object, "chip", (uint64_t)f->chip);
    if (f->unit) {
        json_count(object, "measured", f->measured);
        json_count(object, "limit", f->limit);
        json_text(object, "unit", f->unit);
    }
    if (f->pin) {
        json_text(object, "pin", f->pin);
        json_text(object, "expected", f->expected);
        json_text(object, "seen", f->seen);
    }
}

static void add_findings(json top, const findings *all) {
    json faults = json_array(top, "findings"), notes = json_array(top, "notes"),
         sentences = json_array(top, "input_warnings"),
         about_input = json_array(top, "input_findings");
    for (const max7219_sim_finding *f = all->list; f < all->list + all->count; f++) {
        if (f->severity == MAX7219_SIM_NOTE) {
            add_finding(notes, f);
        } else if (f->subject == MAX7219_SIM_INPUT) {
            json_text(sentences, NULL, f->message);
            add_finding(about_input, f);
        } else {
            add_finding(faults, f);
        }
    }
}

static void add_power(json top, const power_meter *m, uint64_t end_ps) {
    json power = json_object(top, "power");
    json_number(power, "segment_ma", m->segment_ma, 3);
    json_number(power, "mean_ma", power_meter_mean_ma(m, end_ps), 3);
    json_number(power, "peak_ma", m->peak_ma, 3);
    json_number(power, "end_ma", m->now_ma, 3);
    json_bool(power, "extrapolated", m->extrapolated);
}

bool max7219_sim_write_json(max7219_sim *sim, FILE *out) {
    if (!can_report(sim))
        return false;
    bool failed;
    json top = json_start(&failed);
    json_bool(top, "passed", max7219_sim_passed(sim));
    add_input(top, sim);
    json_count(top, "loads", sim->chain.loads);
    json_count(top, "mismatches", sim->counts.mismatches);
    char *story = mismatch_story(sim);
    if (story)
        json_text(top, "mismatch", story);
    free(story);
    add_chips(top, engine_look(sim), sim->chain.count);
    json_display(top, sim);
    add_findings(top, &sim->findings);
    json_expectations(top, sim);
    if (sim->watching[WATCH_POWER])
        add_power(top, &sim->power, sim->now_ps);
    json_pins(top, sim);
    failed |= sim->error.failed;
    return json_print(top, out) || error_set(&sim->error, "out of memory.");
}
