#include "sim/simulation/evidence.h"

#include "sim/base/temporary.h"
#include "sim/simulation/engine.h"
#include "sim/simulation/length.h"
#include "sim/simulation/state.h"
#include "sim/simulation/watch_wave.h"

#include <stdlib.h>
#include <string.h>

#define EVIDENCE_PATH "max7219-mismatch.fst"
#define EVIDENCE_LAYOUT_PATH "max7219-mismatch.gtkw"

// The window: more than a scan before the mismatch, and two slots after it.
#define BEFORE_PS ENGINE_SCAN_PS
#define AFTER_PS (64 * MAX7219_DEFAULT_TICK_PS)

enum { MOST_SPOOLED = 1 << 22, BATCH = 256 };
enum { MOST_CHIPS_INSIDE = 4 }; // a longer chain would take too long with --wave-rtl

typedef struct {
    max7219_sim *sim;
    bool rereadable;
    FILE *spool; // the first events of a pipe, which cannot be read again
    uint64_t spooled, complete_before_ps;
    mismatch_waveform written;
} evidence;

static void *start(max7219_sim *sim) {
    const settings *s = &sim->settings;
    if (s->engine != ENGINE_BOTH || (s->wave && s->from_ps == 0 && s->to_ps == MAX7219_NEVER))
        return NULL;
    evidence *e = error_calloc(&sim->error, 1, sizeof *e);
    if (!e)
        return NULL;
    *e = (evidence){
        .sim = sim, .rereadable = input_is_rereadable(sim), .complete_before_ps = MAX7219_NEVER};
    if (!e->rereadable && !(e->spool = temporary_file(&(error){0})))
        e->complete_before_ps = 0;
    return e;
}

void evidence_keep(max7219_sim *sim, const max7219_event *events, size_t count) {
    evidence *e = sim->watching[WATCH_EVIDENCE];
    if (!e || !e->spool || e->complete_before_ps != MAX7219_NEVER)
        return;
    if (e->spooled < MOST_SPOOLED && fwrite(events, sizeof *events, count, e->spool) == count)
        e->spooled += count;
    else
        e->complete_before_ps = events[0].time_ps;
}

// Returns 0 at the end.
static size_t read_again(const evidence *e, source *again, max7219_event events[BATCH]) {
    if (!again)
        return fread(events, sizeof *events, BATCH, e->spool);
    source_item item;
    do
        item = source_next(again, events, BATCH);
    while (item.kind != SOURCE_EVENTS && item.kind < SOURCE_END);
    return item.kind == SOURCE_EVENTS ? item.count : 0;
}

static bool replay_until(const evidence *e, source *again, max7219_sim *second, uint64_t end_ps) {
    max7219_event events[BATCH];
    for (size_t count; (count = read_again(e, again, events)) > 0;) {
        size_t wanted = 0;
        while (wanted < count && events[wanted].time_ps <= end_ps)
            wanted++;
        if (!simulation_play(second, events, wanted) || wanted < count)
            break;
    }
    return max7219_sim_finish(second) && outputs_save(&second->outputs, &second->error);
}

// The same chips, and no output but the waveform.
static settings settings_for(const max7219_sim *sim, uint64_t mismatch_ps) {
    const settings *first = &sim->settings;
    settings s = SETTINGS_DEFAULT;
    s.part = first->part;
    s.engine = first->engine;
    s.every_clock = first->every_clock;
    s.sampled = first->sampled;
    s.clk_hz = first->clk_hz;
    s.start = first->start;
    s.garbage = first->garbage;
    s.garbage_seed = first->garbage_seed;
    memcpy(s.ignored, first->ignored, sizeof s.ignored);
    s.ignored_count = first->ignored_count;

    s.wave = EVIDENCE_PATH;
    s.wave_rtl = sim->chain.count <= MOST_CHIPS_INSIDE;
    s.from_ps = mismatch_ps > BEFORE_PS ? mismatch_ps - BEFORE_PS : 0;
    s.to_ps = mismatch_ps + AFTER_PS;
    return s;
}

static bool write_waveform(const evidence *e, source *again, const settings *s, uint64_t end_ps) {
    const max7219_sim *sim = e->sim;
    max7219_sim *second = max7219_sim_create();
    if (!second)
        return false;
    second->settings = *s;
    second->rtl = sim->rtl;
    second->own_facts = *sim->facts;
    second->own_facts.end_ps = end_ps;
    second->own_facts.recorded = 0;
    outputs_protect(&second->outputs, sim->path);
    outputs_protect(&second->outputs, sim->settings.expect);
    bool written = simulation_start(second, &second->own_facts);
    if (written) {
        wave_watch_marks(second, &sim->findings);
        written = replay_until(e, again, second, end_ps);
    }
    max7219_sim_destroy(second);
    return written;
}

// Returns NULL, or why there is no waveform.
static const char *write_evidence(evidence *e, uint64_t mismatch_ps) {
    const max7219_sim *sim = e->sim;
    settings s = settings_for(sim, mismatch_ps);
    // Past the window, so that what the checker makes of the cut does not show.
    uint64_t end_ps = s.to_ps < sim->now_ps ? s.to_ps + 1 : sim->now_ps;
    if (end_ps >= e->complete_before_ps || (e->spool && fseek(e->spool, 0, SEEK_SET) != 0))
        return "a pipe cannot be read again. Add --wave";
    char why[MESSAGE_SIZE];
    source *again = NULL;
    if (e->rereadable && !(again = source_open(sim->path, &sim->settings.source, why)))
        return "the input could not be read again";
    bool written = write_waveform(e, again, &s, end_ps);
    source_close(again);
    return written ? NULL : EVIDENCE_PATH " cannot be written here. Add --wave";
}

static void conclude(void *state) {
    evidence *e = state;
    const settings *s = &e->sim->settings;
    engine_mismatches mismatches = engine_mismatches_of(e->sim);
    bool shown = s->wave && mismatches.first_ps >= s->from_ps && mismatches.first_ps <= s->to_ps;
    if (mismatches.count > 0 && !shown)
        e->written = (mismatch_waveform){EVIDENCE_PATH, EVIDENCE_LAYOUT_PATH,
                                         write_evidence(e, mismatches.first_ps)};
}

static void destroy(void *state) {
    evidence *e = state;
    if (e->spool)
        fclose(e->spool);
    free(e);
}

const watcher EVIDENCE_WATCHER = {.start = start, .conclude = conclude, .destroy = destroy};

mismatch_waveform evidence_of(const max7219_sim *sim) {
    const evidence *e = sim->watching[WATCH_EVIDENCE];
    mismatch_waveform asked = {0};
    asked.path = max7219_sim_waveform(sim, &asked.layout_path);
    return e && e->written.path ? e->written : asked;
}
