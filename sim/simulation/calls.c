// Input that comes from a program's calls, not from a file.
#include "sim/base/text.h"
#include "sim/simulation/state.h"

enum { ALL_PINS = MAX7219_DIN | MAX7219_CLK | MAX7219_LOAD };

bool max7219_sim_start(max7219_sim *sim, const char *name, uint8_t first_pins) {
    if (sim->stage != SIM_SETTING_UP || sim->source)
        return simulation_refuse(sim, "The simulation has started already.");
    char *kept = simulation_keep(sim, name ? name : "host");
    if (!kept || !simulation_prepare(sim))
        return false;
    make_printable(kept);
    unsigned chips = sim->settings.source.chips;
    sim->own_facts = (source_facts){.name = kept,
                                    .format = "pins",
                                    .first_pins = first_pins & ALL_PINS,
                                    .timing_is_real = true,
                                    .chips = chips ? chips : 1};
    return simulation_start(sim, &sim->own_facts);
}

bool simulation_is_started(max7219_sim *sim) {
    if (sim->error.failed)
        return false;
    if (sim->stage == SIM_SETTING_UP && sim->source)
        return simulation_refuse(sim, "Too little has been fed to tell what the chain is.");
    return sim->stage != SIM_SETTING_UP || max7219_sim_start(sim, NULL, MAX7219_LOAD);
}

static bool takes_calls(max7219_sim *sim, uint64_t time_ps) {
    if (!simulation_is_started(sim))
        return false;
    if (sim->stage == SIM_FINISHED || sim->source)
        return simulation_refuse(sim, sim->source ? "This simulation's input is a file."
                                                  : "The simulation has finished.");
    return time_ps <= MAX_TIME_PS || simulation_refuse(sim, "A run may last 100 days at most.");
}

bool max7219_sim_advance(max7219_sim *sim, uint64_t time_ps) {
    if (!takes_calls(sim, time_ps))
        return false;
    if (time_ps > sim->now_ps) {
        sim->now_ps = time_ps;
        sim->findings_are_current = false;
    }
    return true;
}

bool max7219_sim_pins(max7219_sim *sim, uint64_t time_ps, uint8_t pins) {
    if (!takes_calls(sim, time_ps))
        return false;
    if (time_ps < sim->now_ps)
        return simulation_refuse(sim, "Time must not go backwards.");
    max7219_event event = {time_ps, pins & ALL_PINS};
    return event.pins == sim->pins ? max7219_sim_advance(sim, time_ps)
                                   : simulation_play(sim, &event, 1);
}

static void play_one(void *sim, max7219_event event) {
    simulation_play(sim, &event, 1);
}

static bool select_chips(max7219_sim *sim, host *h) {
    if (!takes_calls(sim, sim->now_ps))
        return false;
    if ((sim->pins & ~MAX7219_DIN) != MAX7219_LOAD)
        return simulation_refuse(sim,
                                 "A frame needs an idle bus: set LOAD high and CLK low first.");
    host_init(h, HOST_RELAXED, play_one, sim);
    h->pins = sim->pins;
    host_wait(h, sim->now_ps);
    host_select(h);
    return true;
}

static bool load_chips(max7219_sim *sim, host *h) {
    host_load(h);
    host_wait(h, 0);
    return !sim->error.failed;
}

bool max7219_sim_send(max7219_sim *sim, const uint16_t *words, size_t count) {
    host h;
    if (!select_chips(sim, &h))
        return false;
    for (size_t i = 0; i < count; i++)
        host_bits(&h, words[i], 16);
    return load_chips(sim, &h);
}

bool max7219_sim_transfer(max7219_sim *sim, const uint8_t *bytes, size_t count) {
    host h;
    if (!select_chips(sim, &h))
        return false;
    for (size_t i = 0; i < count; i++)
        host_bits(&h, bytes[i], 8);
    return load_chips(sim, &h);
}

bool max7219_sim_fail(max7219_sim *sim, const char *rule, const char *message) {
    if (!simulation_is_started(sim))
        return false;
    if (sim->stage == SIM_FINISHED)
        return simulation_refuse(sim, "The simulation has finished.");
    if (!sim->fault.rule)
        sim->fault = (max7219_sim_finding){.rule = simulation_keep(sim, rule),
                                           .severity = MAX7219_SIM_ERROR,
                                           .subject = MAX7219_SIM_TRAFFIC,
                                           .message = simulation_keep(sim, message),
                                           .count = 1,
                                           .time_ps = sim->now_ps,
                                           .chip = MAX7219_NO_CHIP};
    sim->findings_are_current = false;
    return !sim->error.failed;
}
