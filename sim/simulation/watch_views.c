#include "sim/simulation/watch_views.h"

#include "sim/base/text.h"
#include "sim/expect/file.h"
#include "sim/simulation/engine.h"
#include "sim/simulation/state.h"
#include "sim/simulation/watch_expect.h"
#include "sim/view/guess.h"
#include "sim/view/log.h"

#include <stdlib.h>

// ---- The layout ----

static bool use_panel_file(max7219_sim *sim) {
    settings *s = &sim->settings;
    if (s->layout.view_chosen || layout_print_changes(NULL, &LAYOUT_DEFAULT, &s->layout, "") > 0)
        return error_set(&sim->error, "--panel describes the whole display, so it takes no other "
                                      "flag for the display. Put that setting in the panel file.");
    if (!(sim->panel = error_calloc(&sim->error, 1, sizeof *sim->panel)) ||
        !panel_file_read(sim->panel, s->panel, &sim->error))
        return false;
    size_t chips = sim->panel->count;
    if (s->source.chips && s->source.chips != chips)
        return error_set(&sim->error, "%s: places %zu chip%s, but --chips says %u.", s->panel,
                         chips, plural(chips), s->source.chips);
    s->source.chips = (unsigned)chips;
    layout_use_panel(&s->layout, sim->panel);
    return true;
}

bool display_prepare(max7219_sim *sim) {
    const module *each = &sim->settings.layout.each;
    for (const module_setting *s = MODULE_SETTINGS; s->name; s++)
        if (s->views == 1 << VIEW_DIGITS && each->view != VIEW_DIGITS &&
            module_setting_differs(s, each, &MODULE_DEFAULT))
            return error_set(
                &sim->error,
                "--%s is for 7-segment digits, but the view is %s. To have both in one "
                "chain, write a file for --panel.",
                s->name, view_name(each->view));
    return !sim->settings.panel || use_panel_file(sim);
}

typedef struct {
    const max7219_chain *chain;
    view_guess guess;
    uint64_t at_loads;
} guessing;

static void *start_guessing(max7219_sim *sim) {
    const source_facts *f = sim->facts;
    unsigned rows = sim->settings.layout.rows;
    if (f->chips % rows != 0)
        error_set(&sim->error,
                  "%s: %u chip%s cannot make %u equal rows. Change --rows, or give --chips.",
                  f->name, f->chips, plural(f->chips), rows);
    guessing *g = error_calloc(&sim->error, 1, sizeof *g);
    if (g)
        g->chain = &sim->chain;
    return g;
}

// Ever more rarely, so that a long capture pays next to nothing for the guess.
static void guess_again(void *state, uint64_t time_ps) {
    (void)time_ps;
    guessing *g = state;
    if (g->chain->loads >= g->at_loads) {
        view_guess_add(&g->guess, g->chain);
        g->at_loads = g->chain->loads + 1 + g->chain->loads / 32;
    }
}

const watcher GUESS_WATCHER = {.start = start_guessing, .after_load = guess_again, .destroy = free};

layout layout_of(const max7219_sim *sim) {
    return layout_for_chain(expectations_layout(expectations_of(sim)), sim->chain.count);
}

display display_of(max7219_sim *sim) {
    layout l = layout_of(sim);
    if (!l.view_chosen) {
        view_guess guess = ((guessing *)sim->watching[WATCH_GUESS])->guess;
        view_guess_add(&guess, &sim->chain);
        l.each.view = view_guess_result(&guess);
    }
    return (display){l, engine_look(sim)->pictures, sim->chain.count};
}

// ---- What a client may ask ----

static const char *keep_reading(max7219_sim *sim, char **kept, char *(*read)(const display *)) {
    if (!simulation_is_started(sim))
        return NULL;
    display d = display_of(sim);
    free(*kept);
    return *kept = error_if_null(&sim->error, read(&d));
}

const char *max7219_sim_text(max7219_sim *sim) {
    return keep_reading(sim, &sim->text, display_text);
}

const char *max7219_sim_art(max7219_sim *sim) {
    return keep_reading(sim, &sim->art, display_art);
}

double max7219_sim_brightness(max7219_sim *sim, size_t chip) {
    const max7219_picture *picture = max7219_sim_picture(sim, chip);
    return picture ? picture_brightness(picture) : 0;
}

// ---- --log ----

static void *start_log(max7219_sim *sim) {
    if (sim->log)
        log_heading(sim->log);
    return sim->log ? sim : NULL;
}

static void log_frame(void *state, uint64_t time_ps) {
    max7219_sim *sim = state;
    layout l = layout_of(sim);
    log_load(sim->log, &sim->chain, &l, time_ps, sim->check.frame_bits);
}

static void flush_log(void *state) {
    fflush(((max7219_sim *)state)->log);
}

const watcher LOG_WATCHER = {.start = start_log, .after_load = log_frame, .pause = flush_log};

// ---- Pictures ----

bool picture_may_fit(max7219_sim *sim, raster_options o) {
    display as_digits = {layout_of(sim), NULL, sim->chain.count}, as_dots = as_digits;
    if (!as_dots.layout.view_chosen)
        as_dots.layout = layout_as_dots(as_dots.layout);
    return raster_fits(&as_digits, o, &(error){0}) || raster_fits(&as_dots, o, &sim->error);
}

static bool draw_png(max7219_sim *sim, FILE *out, const char *name, error *e) {
    display d = display_of(sim);
    raster *r = raster_create(&d, RASTER_FOR_PNG(sim->settings.scale, name), e);
    if (!r)
        return false;
    raster_draw(r, d.chips);
    bool written = png_file_write(out, raster_image(r)) && fflush(out) == 0;
    raster_destroy(r);
    return written;
}

bool max7219_sim_write_png(max7219_sim *sim, FILE *out) {
    if (!simulation_is_started(sim))
        return false;
    error refusal = {0};
    if (draw_png(sim, out, "PNG", &refusal))
        return true;
    error_set(&refusal, "The PNG could not be written.");
    return simulation_refuse(sim, refusal.message);
}

typedef struct {
    max7219_sim *sim;
    const output *file;
} still;

static void *start_png(max7219_sim *sim) {
    const char *path = sim->settings.png;
    still *s = path && picture_may_fit(sim, RASTER_FOR_PNG(sim->settings.scale, path))
                   ? error_calloc(&sim->error, 1, sizeof *s)
                   : NULL;
    if (s)
        *s = (still){sim, output_open(&sim->outputs, path, &sim->error)};
    return s;
}

static void finish_png(void *state, uint64_t end_ps) {
    (void)end_ps;
    still *s = state;
    if (!draw_png(s->sim, s->file->file, s->file->path, &s->sim->error))
        output_failed(s->file, &s->sim->error);
}

const watcher PNG_WATCHER = {.start = start_png, .finish = finish_png, .destroy = free};
