// What a client may ask at any time.
#include "sim/simulation/engine.h"
#include "sim/simulation/state.h"

const max7219_sim_counts *max7219_sim_totals(max7219_sim *sim) {
    if (!simulation_is_started(sim))
        return NULL;
    sim->counts.chips = sim->chain.count;
    sim->counts.time_ps = sim->now_ps;
    sim->counts.loads = sim->chain.loads;
    return &sim->counts;
}

static bool has_chip(max7219_sim *sim, size_t chip) {
    return simulation_is_started(sim) &&
           (chip < sim->chain.count || simulation_refuse(sim, "The chain has no such chip."));
}

const max7219_registers *max7219_sim_registers(max7219_sim *sim, size_t chip) {
    return has_chip(sim, chip) ? &engine_look(sim)->registers[chip] : NULL;
}

const max7219_picture *max7219_sim_picture(max7219_sim *sim, size_t chip) {
    return has_chip(sim, chip) ? &engine_look(sim)->pictures[chip] : NULL;
}

uint16_t max7219_sim_word(max7219_sim *sim, size_t chip) {
    return has_chip(sim, chip) ? max7219_chain_word(&sim->chain, chip) : 0;
}

max7219_outputs max7219_sim_outputs(max7219_sim *sim, size_t chip) {
    return has_chip(sim, chip) ? max7219_chip_outputs(&sim->chain.chips[chip], sim->now_ps)
                               : (max7219_outputs){.dig_n = 0xFF};
}

bool max7219_sim_dout(max7219_sim *sim, size_t chip) {
    return has_chip(sim, chip) && max7219_chain_dout(&sim->chain, chip);
}

uint64_t max7219_sim_next_change(max7219_sim *sim) {
    uint64_t first_ps = MAX7219_NEVER;
    for (size_t chip = 0; simulation_is_started(sim) && chip < sim->chain.count; chip++) {
        uint64_t time_ps = max7219_chip_next_change(&sim->chain.chips[chip], sim->now_ps);
        first_ps = time_ps < first_ps ? time_ps : first_ps;
    }
    return first_ps;
}

const max7219_sim_finding *max7219_sim_finding_at(max7219_sim *sim, size_t index) {
    if (!simulation_is_started(sim))
        return NULL;
    simulation_judge(sim);
    return !sim->error.failed && index < sim->findings.count ? &sim->findings.list[index] : NULL;
}
