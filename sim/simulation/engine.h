// What runs the chips. The model always does, driven by the checker. A second engine, the RTL, may
// be plugged in beside it. That is compared with the same model, and the registers and pictures are
// then the RTL's.
#ifndef SIM_SIMULATION_ENGINE_H
#define SIM_SIMULATION_ENGINE_H

#include "sim/simulation/findings.h"
#include "sim/wave/wave.h"

// Time enough for the last write to land and for a whole scan to follow, at 800 Hz.
#define ENGINE_SCAN_PS (11 * 32 * MAX7219_DEFAULT_TICK_PS)

// The findings that are about the RTL.
#define ENGINE_CLK_TOO_SLOW "clk-too-slow"
#define ENGINE_BROKEN_SCAN "broken-scan"

typedef struct {
    uint64_t count, first_ps;
    int chip;           // of the first
    const char *report; // whole lines
} engine_mismatches;

struct max7219_sim_engine {
    // The signals inside the RTL, as one block that the caller frees. NULL with the error set.
    wave_probe *(*probes)(const settings *s, size_t *count, error *e);
    // `model` is at power-up, and `w` may be NULL. NULL with the error set.
    void *(*open)(const settings *s, max7219_chain *model, uint8_t first_pins, wave *w, error *e);
    void (*close)(void *rtl);

    // Each event comes before the model takes it, and is followed up after.
    void (*before_model)(void *rtl, max7219_event event);
    void (*after_model)(void *rtl);
    void (*advance)(void *rtl, uint64_t time_ps);
    void (*finish)(void *rtl, uint64_t time_ps);

    // Returns NULL, or what the pins did that no steady scan does.
    const char *(*look)(void *rtl, size_t chip, max7219_registers *registers,
                        max7219_picture *picture);
    engine_mismatches (*mismatches)(void *rtl);
    // Adds ENGINE_CLK_TOO_SLOW if samples this far apart prove the host too fast for the port.
    void (*judge_host)(void *rtl, uint64_t sample_period_ps, findings *all);
};

// One of each for every chip.
typedef struct {
    max7219_registers *registers;
    max7219_picture *pictures;
} engine_view;

// For --wave-rtl. One block, which the caller frees. NULL with the error set.
wave_probe *engine_probes(max7219_sim *sim, size_t *count);

// After the watchers have started.
bool engine_start(max7219_sim *sim);

// Stops after the first event on which LOAD rises, and returns how many it took: at least one.
size_t engine_play(max7219_sim *sim, const max7219_event *events, size_t count);

// Lets the RTL run with the pins still. A time that has passed changes nothing.
void engine_advance(max7219_sim *sim, uint64_t time_ps);

// What the chips will show if no more words come.
const engine_view *engine_look(max7219_sim *sim);

// Once the run has finished.
engine_mismatches engine_mismatches_of(const max7219_sim *sim);

#endif
