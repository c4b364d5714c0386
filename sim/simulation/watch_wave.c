// With the RTL, the engine gives the waveform its values. Without, this does, from the model.
#include "sim/simulation/watch_wave.h"

#include "sim/base/text.h"
#include "sim/pins/pin_judge.h"
#include "sim/simulation/engine.h"
#include "sim/simulation/state.h"
#include "sim/wave/model_trace.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// The longest waveforms. Idle time is not free in them.
#define LONGEST_PS (3600 * PS_PER_S)
#define LONGEST_WITH_CLK_PS PS_PER_S

// The model's scan is written in steps of this length, so that progress shows.
#define STEP_PS (10 * PS_PER_MS)

typedef struct {
    max7219_sim *sim;
    wave *wave;
    wave_probe *probes;
    model_trace *model; // NULL with the RTL
    char *path, *layout_path;
    const output *file, *layout_file; // no layout_file if the user has one
    uint64_t limit_ps;                // the run must end by then
    uint64_t now_ps;
    const findings *marked;
} waveform;

static bool is_users_layout(const char *path) {
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return false;
    char start[4096] = "";
    FILE *file = fopen(path, "r");
    if (file) {
        start[fread(start, 1, sizeof start - 1, file)] = '\0';
        fclose(file);
    }
    return !strstr(start, WAVE_LAYOUT_SIGNATURE);
}

static bool open_files(waveform *w, const char *path) {
    max7219_sim *sim = w->sim;
    error *e = &sim->error;
    // GTKWave would take a name that begins with - for an option.
    return (w->path = error_if_null(e, joined(*path == '-' ? "./" : "", 0, path))) &&
           (w->layout_path = error_if_null(e, joined(w->path, strlen(".fst"), ".gtkw"))) &&
           (w->file = output_open(&sim->outputs, w->path, e)) &&
           (is_users_layout(w->layout_path) ||
            (w->layout_file = output_open(&sim->outputs, w->layout_path, e)));
}

static void open_wave(waveform *w) {
    max7219_sim *sim = w->sim;
    const settings *s = &sim->settings;
    wave_options options = {.format = has_extension(w->path, ".vcd") ? WAVE_VCD : WAVE_FST,
                            .chips = sim->chain.count,
                            .with_rtl = s->engine != ENGINE_MODEL,
                            .with_model = s->engine != ENGINE_RTL,
                            .plain = s->wave_plain,
                            .recorded_pins = sim->facts->recorded,
                            .recorded_chip = s->pins_of,
                            .from_ps = s->from_ps,
                            .to_ps = s->to_ps};
    if (s->wave_rtl && !(options.probes = w->probes = engine_probes(sim, &options.probe_count)))
        return;
    w->wave = error_if_null(&sim->error, wave_open(w->file->file, &options));
    if (w->wave && !options.with_rtl)
        w->model = error_if_null(&sim->error, model_trace_create(w->wave, &sim->chain));
}

// Each of these sets the error if a run of that length does not pass.
static bool is_short_enough(const waveform *w, uint64_t length_ps) {
    max7219_sim *sim = w->sim;
    return length_ps <= w->limit_ps ||
           error_set(
               &sim->error, "%s: lasts %s or more, and %s at most. Cut it with --from and --to.",
               sim->facts->name, rounded_time(length_ps).text,
               sim->settings.wave_rtl ? "--wave-rtl takes a second" : "a waveform takes an hour");
}

static bool reaches_window(const waveform *w, uint64_t length_ps) {
    max7219_sim *sim = w->sim;
    return sim->settings.from_ps < length_ps + ENGINE_SCAN_PS ||
           error_set(&sim->error, "%s: ends at %s, before --from.", sim->facts->name,
                     rounded_time(length_ps).text);
}

static void *start(max7219_sim *sim) {
    const settings *s = &sim->settings;
    waveform *w = s->wave ? error_calloc(&sim->error, 1, sizeof *w) : NULL;
    if (!w)
        return NULL;
    w->sim = sim;
    w->marked = &sim->findings;
    w->now_ps = s->from_ps;
    w->limit_ps = s->from_ps + (s->wave_rtl ? LONGEST_WITH_CLK_PS : LONGEST_PS);
    if (s->to_ps <= w->limit_ps)
        w->limit_ps = MAX7219_NEVER;
    bool fits = !sim->length_ps ||
                (is_short_enough(w, sim->length_ps) && reaches_window(w, sim->length_ps));
    if (fits && open_files(w, s->wave))
        open_wave(w);
    return w;
}

static void check_writing(waveform *w, int failure) {
    errno = failure;
    if (failure)
        output_failed(w->file, &w->sim->error);
}

static void trace_model(waveform *w, uint64_t time_ps) {
    max7219_sim *sim = w->sim;
    while (w->now_ps + STEP_PS < time_ps && w->now_ps < sim->settings.to_ps) {
        model_trace_advance(w->model, w->now_ps += STEP_PS, sim->pins);
        simulation_progress(sim, w->now_ps);
    }
    model_trace_advance(w->model, time_ps, sim->pins);
    w->now_ps = time_ps > w->now_ps ? time_ps : w->now_ps;
}

// A waveform is written in order of time, so the chips' pins must be written up to whatever is
// next.
static void catch_up(waveform *w, uint64_t time_ps) {
    max7219_sim *sim = w->sim;
    if (!is_short_enough(w, time_ps))
        return;
    if (w->model)
        trace_model(w, time_ps);
    else if (time_ps > sim->settings.from_ps)
        engine_advance(sim, time_ps - 1); // an event of the host may still come at time_ps
    check_writing(w, wave_failure(w->wave));
}

static uint64_t before_events(void *state, uint64_t time_ps) {
    waveform *w = state;
    const settings *s = &w->sim->settings;
    if (w->model || time_ps > w->limit_ps)
        catch_up(w, time_ps);
    check_writing(w, wave_failure(w->wave));
    if (!w->model || time_ps > s->to_ps)
        return w->limit_ps;
    // Inside the window, one event at a time.
    uint64_t stop_ps = time_ps > s->from_ps ? time_ps : s->from_ps;
    return stop_ps ? stop_ps - 1 : 0;
}

static void after_load(void *state, uint64_t time_ps) {
    waveform *w = state;
    if (w->model)
        model_trace_load(w->model, time_ps);
}

static void on_occurrence(void *state, const char *rule, uint64_t time_ps) {
    wave_finding(((waveform *)state)->wave, time_ps, rule);
}

static void finish(void *state, uint64_t end_ps) {
    waveform *w = state;
    if (reaches_window(w, end_ps))
        catch_up(w, end_ps);
}

static void mark_finding(wave *w, const max7219_sim_finding *f) {
    if (f->subject == MAX7219_SIM_INPUT || f->severity == MAX7219_SIM_NOTE)
        return;
    bool is_dout = f->pin && strcmp(f->pin, output_name(OUTPUT_DOUT)) == 0;
    if (f->subject == MAX7219_SIM_PINS && !is_dout)
        wave_scan_marker(w, f->time_ps, f->chip, f->rule);
    else
        wave_marker(w, f->time_ps, f->chip, f->rule);
}

static void conclude(void *state) {
    waveform *w = state;
    max7219_sim *sim = w->sim;
    if (w->model)
        trace_model(w, sim->now_ps + ENGINE_SCAN_PS);
    engine_mismatches mismatches = engine_mismatches_of(sim);
    if (mismatches.count > 0)
        wave_marker(w->wave, mismatches.first_ps, mismatches.chip, "mismatch");
    for (size_t i = 0; i < w->marked->count; i++)
        mark_finding(w->wave, &w->marked->list[i]);
    if (w->layout_file)
        wave_write_layout(w->wave, w->layout_file->file);
    check_writing(w, wave_close(w->wave));
    w->wave = NULL;
}

static void destroy(void *state) {
    waveform *w = state;
    if (w->wave)
        wave_close(w->wave);
    free(w->model);
    free(w->probes);
    free(w->path);
    free(w->layout_path);
    free(w);
}

const watcher WAVE_WATCHER = {.start = start,
                              .before_events = before_events,
                              .after_load = after_load,
                              .on_occurrence = on_occurrence,
                              .finish = finish,
                              .conclude = conclude,
                              .destroy = destroy};

void wave_watch_recorded(max7219_sim *sim, uint64_t time_ps, output_levels levels) {
    waveform *w = sim->watching[WATCH_WAVE];
    if (!w)
        return;
    catch_up(w, time_ps);
    wave_time(w->wave, time_ps);
    wave_recorded(w->wave, levels);
}

void wave_watch_marks(max7219_sim *sim, const findings *marked) {
    ((waveform *)sim->watching[WATCH_WAVE])->marked = marked;
}

wave *wave_of(const max7219_sim *sim) {
    const waveform *w = sim->watching[WATCH_WAVE];
    return w ? w->wave : NULL;
}

bool wave_kept_users_layout(const max7219_sim *sim) {
    const waveform *w = sim->watching[WATCH_WAVE];
    return w && !w->layout_file;
}

const char *max7219_sim_waveform(const max7219_sim *sim, const char **layout_path) {
    const waveform *w = sim->watching[WATCH_WAVE];
    *layout_path = w ? w->layout_path : NULL;
    return w ? w->path : NULL;
}
