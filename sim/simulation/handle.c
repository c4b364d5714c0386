// Making a simulation, setting it up, and destroying it.
#include "sim/simulation/flags.h"
#include "sim/simulation/state.h"

#include <stdlib.h>
#include <string.h>

struct kept_text {
    struct kept_text *next;
    char text[];
};

max7219_sim *max7219_sim_create(void) {
    max7219_sim *sim = calloc(1, sizeof *sim);
    if (sim) {
        sim->settings = SETTINGS_DEFAULT;
        sim->findings = (findings){.settings = &sim->settings, .error = &sim->error};
    }
    return sim;
}

void max7219_sim_destroy(max7219_sim *sim) {
    if (!sim)
        return;
    for (size_t w = 0; w < WATCHER_COUNT; w++)
        if (sim->watching[w] && WATCHERS[w]->destroy)
            WATCHERS[w]->destroy(sim->watching[w]);
    outputs_close(&sim->outputs);
    if (sim->outcomes.spool)
        fclose(sim->outcomes.spool);
    findings_clear(&sim->findings);
    source_close(sim->source);
    for (struct kept_text *next; sim->texts; sim->texts = next) {
        next = sim->texts->next;
        free(sim->texts);
    }
    free(sim->chain.chips);
    free(sim->panel);
    free(sim->text);
    free(sim->art);
    free(sim);
}

const char *max7219_sim_version(void) {
    return MAX7219_SIM_VERSION;
}

const char *max7219_sim_error(const max7219_sim *sim) {
    return sim->error.failed ? sim->error.message : sim->refusal.message;
}

bool simulation_refuse(max7219_sim *sim, const char *why) {
    sim->refusal.failed = false;
    return error_set(&sim->refusal, "%s", why);
}

char *simulation_keep(max7219_sim *sim, const char *text) {
    size_t size = strlen(text) + 1;
    struct kept_text *kept = error_calloc(&sim->error, 1, sizeof *kept + size);
    if (!kept)
        return NULL;
    kept->next = sim->texts;
    sim->texts = kept;
    return memcpy(kept->text, text, size);
}

const max7219_sim_setting *max7219_sim_setting_at(size_t index) {
    const flag *f = SETTING_FLAGS;
    for (; f->about.name && index > 0; index--)
        f++;
    return f->about.name ? &f->about : NULL;
}

bool max7219_sim_set(max7219_sim *sim, const char *name, const char *value) {
    if (sim->stage != SIM_SETTING_UP || sim->source)
        return simulation_refuse(sim, "Settings must come before the first input.");
    if (value && !(value = simulation_keep(sim, value)))
        return false;
    settings changed = sim->settings;
    error why = {0};
    if (!settings_take(&changed, name, value, &why))
        return simulation_refuse(sim, why.message);
    sim->settings = changed;
    sim->given |= setting_bit(name);
    return true;
}

bool max7219_sim_is_set(const max7219_sim *sim, const char *name) {
    return sim->given & setting_bit(name);
}

bool max7219_sim_writes_stdout(const max7219_sim *sim) {
    const settings *s = &sim->settings;
    return output_is_stdout(s->png) || output_is_stdout(s->gif) || output_is_stdout(s->wave) ||
           output_is_stdout(s->record) || output_is_stdout(s->junit);
}

void max7219_sim_use_engine(max7219_sim *sim, const max7219_sim_engine *rtl) {
    sim->rtl = rtl;
}

void max7219_sim_log_to(max7219_sim *sim, FILE *out) {
    sim->log = out;
}

void max7219_sim_play_on(max7219_sim *sim, FILE *out) {
    sim->play = out;
}

void max7219_sim_on_progress(max7219_sim *sim, max7219_sim_progress *call, void *context) {
    sim->on_progress = call;
    sim->progress_context = context;
}

void max7219_sim_on_pins(max7219_sim *sim, max7219_sim_pins_seen *call, void *context) {
    sim->on_pins = call;
    sim->pins_context = context;
    sim->stops_after_event = true;
}

void max7219_sim_repeat_with(max7219_sim *sim, char *const *argv) {
    sim->command = argv;
}

void max7219_sim_protect(max7219_sim *sim, const char *path) {
    outputs_protect(&sim->outputs, path);
}

void max7219_sim_interrupt(max7219_sim *sim) {
    sim->interrupted = 1;
}

void max7219_sim_remove_drafts(const max7219_sim *sim) {
    outputs_remove_drafts(&sim->outputs);
}
