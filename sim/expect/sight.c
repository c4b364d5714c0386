#include "sim/expect/sight.h"

void sight_start(sight *s, const max7219_chain *chain, layout l, uint64_t time_ps) {
    s->count = chain->count;
    sight_look(s, chain, l);
    sight_move_on(s, PICTURES_DIFFER_IN_LEDS, time_ps);
}

picture_change sight_look(sight *s, const max7219_chain *chain, layout l) {
    for (size_t chip = 0; chip < s->count; chip++)
        s->coming[chip] = max7219_chip_picture(&chain->chips[chip]);
    display_visible(&(display){layout_for_chain(l, s->count), s->coming, s->count}, s->coming);
    return pictures_compare(s->coming, s->shown, s->count);
}

void sight_move_on(sight *s, picture_change change, uint64_t time_ps) {
    memcpy(s->shown, s->coming, s->count * sizeof *s->shown);
    if (change != PICTURES_SAME)
        s->since_ps = time_ps;
    if (change == PICTURES_DIFFER_IN_LEDS)
        s->leds_since_ps = time_ps;
}
