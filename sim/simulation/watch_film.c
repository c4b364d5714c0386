// --play and --gif, between --from and --to.
#include "sim/simulation/state.h"
#include "sim/simulation/watch_views.h"
#include "sim/view/animation.h"
#include "sim/view/film.h"
#include "sim/view/player.h"

#include <stdlib.h>

typedef struct {
    max7219_sim *sim;
    film film;
    bool is_over; // at --to
    player player;
    animation *animation;
    const output *gif;
} filming;

static raster_options gif_options(const filming *f) {
    return RASTER_FOR_GIF(f->sim->settings.scale, f->gif->path);
}

static bool check_from(max7219_sim *sim, uint64_t end_ps) {
    return sim->settings.from_ps <= end_ps || sim->interrupted ||
           error_set(&sim->error, "--from is after the capture's end, at %s.",
                     rounded_time(end_ps).text);
}

static void *start(max7219_sim *sim) {
    const settings *s = &sim->settings;
    if (!(sim->play || s->gif) || (sim->length_ps > 0 && !check_from(sim, sim->length_ps)))
        return NULL;
    filming *f = error_calloc(&sim->error, 1, sizeof *f);
    if (!f)
        return NULL;
    f->sim = sim;
    f->film = (film){s->speed, s->from_ps, s->from_ps};
    if (s->gif && (f->gif = output_open(&sim->outputs, s->gif, &sim->error)) &&
        picture_may_fit(sim, gif_options(f)))
        f->animation = animation_create(sim->chain.count, &sim->error);
    if (sim->play) {
        player_start(&f->player, sim->play, &sim->interrupted);
        f->player.redraws &= !sim->log;
    }
    return f;
}

static void show_frame(filming *f, double began_s) {
    display d = display_of(f->sim);
    if (f->animation && !animation_add(f->animation, &d, began_s))
        error_set(&f->sim->error,
                  "%s: a GIF takes %d frames at most, and this has more by %s. Raise --speed, or "
                  "choose a part with --from and --to.",
                  f->gif->path, ANIMATION_MAX_FRAMES, rounded_time(f->film.previous_write_ps).text);
    if (f->sim->play)
        player_show(&f->player, &d, began_s);
}

static void show_last_frame(filming *f) {
    if (!f->is_over)
        show_frame(f, film_seconds(&f->film, f->film.frame_began_ps));
    f->is_over = true;
}

static void before_load(void *state, uint64_t time_ps) {
    filming *f = state;
    double began_s;
    if (time_ps > f->sim->settings.to_ps)
        show_last_frame(f);
    else if (time_ps > f->sim->settings.from_ps && film_cuts_before(&f->film, time_ps, &began_s))
        show_frame(f, began_s);
}

// Only the next write ends a frame, and on a live pipe that may be long in coming.
static void show_while_waiting(void *state) {
    filming *f = state;
    if (!f->sim->play || f->is_over || f->sim->now_ps < f->sim->settings.from_ps)
        return;
    display d = display_of(f->sim);
    player_show(&f->player, &d, film_seconds(&f->film, f->film.frame_began_ps));
}

static void write_gif(filming *f, double end_s) {
    display d = display_of(f->sim);
    raster *r = raster_create(&d, gif_options(f), &f->sim->error);
    if (r && !animation_write(f->animation, f->gif->file, r, end_s))
        output_failed(f->gif, &f->sim->error);
    raster_destroy(r);
}

static void finish(void *state, uint64_t end_ps) {
    filming *f = state;
    const settings *s = &f->sim->settings;
    if (!check_from(f->sim, end_ps))
        return;
    double end_s = film_seconds(&f->film, end_ps < s->to_ps ? end_ps : s->to_ps);
    show_last_frame(f);
    if (f->sim->play)
        player_stop(&f->player, end_s);
    if (f->gif && !f->sim->error.failed)
        write_gif(f, end_s);
}

static void destroy(void *state) {
    animation_destroy(((filming *)state)->animation);
    free(state);
}

const watcher FILM_WATCHER = {.start = start,
                              .before_load = before_load,
                              .pause = show_while_waiting,
                              .finish = finish,
                              .destroy = destroy};
