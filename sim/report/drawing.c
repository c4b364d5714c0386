#include "sim/report/parts.h"
#include "sim/simulation/watch_views.h"

#include <string.h>

void print_display(const page *p, max7219_sim *sim) {
    display d = display_of(sim);
    terminal_draw(p->out, p->style, &d);
    if (display_has_digits(&d)) {
        fputs("Shows ", p->out);
        display_print_text(p->out, &d);
        fputs(d.layout.view_chosen ? "\n" : " (for a matrix, give --wiring)\n", p->out);
    } else if (!d.layout.view_chosen) {
        fprintf(p->out, "Drawn as %s matrices, by a guess: see --view, --wiring and --rotate.\n",
                wiring_name(d.layout.each.wiring));
    }
}

// Both readings are given, so that a script does not depend on the guess at the view.
void json_display(json top, max7219_sim *sim) {
    display d = display_of(sim);
    json_text(top, "view", layout_view_name(&d.layout));
    json_text(top, "text", max7219_sim_text(sim));
    json art = json_array(top, "art");
    char *rest;
    for (char *row = max7219_sim_art(sim) ? strtok_r(sim->art, "\n", &rest) : NULL; row;
         row = strtok_r(NULL, "\n", &rest))
        json_text(art, NULL, row);
}
