// Inside the opaque handle. Only sim/simulation/ and sim/report/ see this.
#ifndef SIM_SIMULATION_STATE_H
#define SIM_SIMULATION_STATE_H

#include "sim/base/output.h"
#include "sim/host/host.h"
#include "sim/power/power.h"
#include "sim/simulation/outcomes.h"
#include "sim/simulation/watchers.h"

#include <max7219_check.h>

typedef enum { SIM_SETTING_UP, SIM_RUNNING, SIM_FINISHED } sim_stage;

struct max7219_sim {
    sim_stage stage;
    error error;   // final
    error refusal; // of the last call that changed nothing
    volatile sig_atomic_t interrupted;

    // From the client.
    settings settings;
    uint64_t given;          // bit n: setting n
    struct kept_text *texts; // what the settings point into
    const max7219_sim_engine *rtl;
    FILE *log, *play;
    max7219_sim_progress *on_progress;
    void *progress_context;
    max7219_sim_pins_seen *on_pins;
    void *pins_context;
    char *const *command;
    max7219_sim_finding fault; // of max7219_sim_fail

    // The input: a file's source, or else the client's calls.
    source *source;
    const char *path;          // of max7219_sim_read
    const source_facts *facts; // the source's, or own_facts
    source_facts own_facts;
    uint64_t length_ps; // if it is known before the run, and otherwise 0

    // The one model chain, driven by the checker.
    max7219_chain chain;
    max7219_check check;
    uint8_t pins;
    uint64_t now_ps; // once finished, the end

    void *watching[WATCHER_COUNT]; // each watcher's state, or NULL
    bool stops_before_load, stops_after_event;

    struct panel *panel; // of --panel
    power_meter power;
    outputs outputs;
    const output *junit;
    outcomes outcomes;
    findings findings;
    bool findings_are_current;
    max7219_sim_counts counts;
    char *text, *art;
};

// Settles the settings. Call it before the input is opened.
bool simulation_prepare(max7219_sim *sim);

// Starts the chain and the watchers. `facts` must outlast the simulation.
bool simulation_start(max7219_sim *sim, const source_facts *facts);

// Starts a simulation that has had no input yet, for the client's calls. False after a final error.
bool simulation_is_started(max7219_sim *sim);

// Gives events to the checker, the engine and the watchers. False after an error.
bool simulation_play(max7219_sim *sim, const max7219_event *events, size_t count);

// Tells the watchers of a fault as it happens.
void simulation_occurred(max7219_sim *sim, const char *rule, uint64_t time_ps);

// Live input has nothing more for now.
void simulation_pause(max7219_sim *sim);

// Tells the client how far the work has come.
void simulation_progress(const max7219_sim *sim, uint64_t time_ps);

// Brings sim->findings up to date.
void simulation_judge(max7219_sim *sim);

// For a call that is refused and changes nothing. Returns false.
bool simulation_refuse(max7219_sim *sim, const char *why);

// A copy that lasts as long as the simulation. NULL with the error set.
char *simulation_keep(max7219_sim *sim, const char *text);

// Ends what max7219_sim_feed began.
bool input_finish(max7219_sim *sim);

#endif
