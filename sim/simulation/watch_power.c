// A real chain's supply current, for --rset.
#include "sim/simulation/state.h"

static void *start(max7219_sim *sim) {
    const settings *s = &sim->settings;
    if (s->rset_ohm == 0)
        return NULL;
    power_meter_init(&sim->power, s->rset_ohm, s->vled_v, s->part, &sim->chain, 0);
    return sim;
}

static void after_load(void *state, uint64_t time_ps) {
    max7219_sim *sim = state;
    power_meter_load(&sim->power, &sim->chain, time_ps);
}

const watcher POWER_WATCHER = {.start = start, .after_load = after_load};
