#include "sim/view/player.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

// An interrupt from another thread does not end a sleep, so none is longer than this.
static const double LONGEST_SLEEP_S = 0.05;

void player_start(player *p, FILE *out, const volatile sig_atomic_t *interrupted) {
    const char *term = getenv("TERM");
    *p = (player){.out = out,
                  .style = terminal_style_of(out),
                  .interrupted = interrupted,
                  .redraws = isatty(fileno(out)) && !(term && strcmp(term, "dumb") == 0)};
}

static double clock_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void wait_until(const player *p, double due_s) {
    double left_s;
    while (!*p->interrupted && (left_s = p->clock_at_zero_s + due_s - clock_s()) > 0)
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * fmin(left_s, LONGEST_SLEEP_S))}, NULL);
}

static void go_back_up(const player *p) {
    if (p->redraws && p->lines_drawn > 0)
        fprintf(p->out, "\033[%zuF", p->lines_drawn);
}

static bool same_shape(const layout *a, const layout *b) {
    return a->panel == b->panel && layout_print_changes(NULL, a, b, "") == 0;
}

void player_show(player *p, const display *d, double due_s) {
    max7219_picture visible[MAX_CHIPS];
    display_visible(d, visible);
    if (p->lines_drawn == 0)
        p->clock_at_zero_s = clock_s() - due_s;
    else if (pictures_compare(visible, p->shown, d->count) == PICTURES_SAME)
        return;
    wait_until(p, due_s);
    if (*p->interrupted)
        return;
    memcpy(p->shown, visible, d->count * sizeof *visible);
    go_back_up(p);
    // Over a frame of the same shape, drawing without clearing does not flicker.
    if (p->redraws && !same_shape(&d->layout, &p->layout))
        fputs("\033[J", p->out);
    p->layout = d->layout;
    fprintf(p->out, "%.2f s\n", due_s);
    p->lines_drawn = 1 + terminal_draw(p->out, p->style, d);
    fflush(p->out);
}

void player_stop(player *p, double end_s) {
    wait_until(p, end_s);
    go_back_up(p);
    if (p->redraws)
        fputs("\033[J", p->out);
    fflush(p->out);
}
