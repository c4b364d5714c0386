// All that follows a run: the views, the waveform, the expectations, the judges. The simulation
// tells each what happens, in the order of this list, and asks each what it has found.
#ifndef SIM_SIMULATION_WATCHERS_H
#define SIM_SIMULATION_WATCHERS_H

#include "sim/simulation/findings.h"

// Any function but `start` may be NULL. One that fails sets the simulation's error, which ends the
// run.
typedef struct {
    // Returns the state that the others get, or NULL if this run has no use for the watcher. The
    // chain is at power-up, and the RTL has not started yet.
    void *(*start)(max7219_sim *sim);

    // Before events, of which the first is at time_ps. Returns the last time up to which events may
    // be played before it is called again.
    uint64_t (*before_events)(void *state, uint64_t time_ps);
    // Each of the next two slows a run: the simulation must stop for it.
    void (*before_load)(void *state, uint64_t time_ps);
    void (*after_event)(void *state, max7219_event event);
    void (*after_load)(void *state, uint64_t time_ps);
    // The checker has just seen a fault.
    void (*on_occurrence)(void *state, const char *rule, uint64_t time_ps);
    // Live input has nothing more for now.
    void (*pause)(void *state);

    void (*finish)(void *state, uint64_t end_ps);
    // Adds its findings and its rules. May be called before `finish` too, and many times.
    void (*judge)(void *state, findings *all);
    // After the last `judge`.
    void (*conclude)(void *state);
    void (*destroy)(void *state);

    // The names of its findings, for --ignore. NULL past the last.
    const char *(*rule_name)(size_t index);
} watcher;

// Findings are listed in this order, so what explains others comes first.
enum {
    WATCH_WAVE, // which must reach the end before the others finish
    WATCH_INPUT,
    WATCH_TRAFFIC,
    WATCH_ENGINE,
    WATCH_PINS,
    WATCH_EXPECT,
    WATCH_RECORD,
    WATCH_LOG,
    WATCH_GUESS,
    WATCH_FILM,
    WATCH_PNG,
    WATCH_POWER,
    WATCH_EVIDENCE,
    WATCHER_COUNT
};

extern const watcher INPUT_WATCHER, TRAFFIC_WATCHER, ENGINE_WATCHER, PINS_WATCHER, EXPECT_WATCHER,
    RECORD_WATCHER, LOG_WATCHER, GUESS_WATCHER, FILM_WATCHER, PNG_WATCHER, POWER_WATCHER,
    WAVE_WATCHER, EVIDENCE_WATCHER;

extern const watcher *const WATCHERS[WATCHER_COUNT];

#endif
