#include "sim/simulation/outcomes.h"

#include "sim/base/temporary.h"
#include "sim/simulation/state.h"

#include <stdlib.h>
#include <string.h>

enum { TEXTS = 3 };

// In the spool: the line and the time, and then each text with its 0.
static void spool(max7219_sim *sim, const max7219_sim_failure *o) {
    FILE **file = &sim->outcomes.spool;
    if (!*file && !(*file = temporary_file(&sim->error)))
        return;
    const char *texts[TEXTS] = {o->file, o->message ? o->message : "", o->drawing};
    fwrite((uint64_t[]){o->line, o->time_ps}, sizeof(uint64_t), 2, *file);
    for (size_t i = 0; i < TEXTS; i++)
        fwrite(texts[i], 1, strlen(texts[i]) + 1, *file);
}

void outcome_add(max7219_sim *sim, const max7219_sim_failure *outcome) {
    max7219_sim_failure o = *outcome;
    if (o.time_ps == MAX7219_NEVER)
        o.time_ps = sim->now_ps;
    if (!o.drawing)
        o.drawing = "";
    if (sim->settings.junit)
        spool(sim, &o);
    ++*(o.message ? &sim->counts.expectations_failed : &sim->counts.expectations_met);
    if (o.message && sim->outcomes.kept_count < OUTCOMES_MAX_KEPT)
        sim->outcomes.kept[sim->outcomes.kept_count++] =
            (max7219_sim_failure){simulation_keep(sim, o.file), o.line, o.time_ps,
                                  simulation_keep(sim, o.message), simulation_keep(sim, o.drawing)};
}

bool outcomes_replay(max7219_sim *sim, void (*take)(void *context, const max7219_sim_failure *),
                     void *context) {
    FILE *file = sim->outcomes.spool;
    if (!file)
        return true;
    bool whole = fseek(file, 0, SEEK_SET) == 0 && !ferror(file);
    char *texts[TEXTS] = {0};
    size_t sizes[TEXTS] = {0};
    for (uint64_t numbers[2]; whole && fread(numbers, sizeof *numbers, 2, file) == 2;) {
        for (size_t i = 0; i < TEXTS; i++)
            whole = whole && getdelim(&texts[i], &sizes[i], '\0', file) > 0;
        if (whole)
            take(context, &(max7219_sim_failure){texts[0], numbers[0], numbers[1],
                                                 *texts[1] ? texts[1] : NULL, texts[2]});
    }
    for (size_t i = 0; i < TEXTS; i++)
        free(texts[i]);
    return (whole && !ferror(file)) || temporary_failed(&sim->error);
}

const max7219_sim_failure *max7219_sim_failure_at(max7219_sim *sim, size_t index) {
    return !sim->error.failed && index < sim->outcomes.kept_count ? &sim->outcomes.kept[index]
                                                                  : NULL;
}
