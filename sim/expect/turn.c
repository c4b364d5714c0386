#include "sim/expect/turn.h"

// How unlike the goal a picture is. It weighs the number of lit LEDs too, so that the right picture
// on a wrongly wired display is nearer than a dark one.
static uint64_t distance(const goal *g, const max7219_picture *chips) {
    int64_t wrong = 0, surplus = 0;
    for (size_t chip = 0; chip < g->count; chip++) {
        wrong += __builtin_popcountll(goal_wrong_leds(g, chips, chip));
        surplus += __builtin_popcountll(leds_of(chips[chip].lit) & g->chips[chip].compared) -
                   __builtin_popcountll(leds_of(g->chips[chip].lit));
    }
    return (uint64_t)(wrong + 2 * (surplus < 0 ? -surplus : surplus));
}

static void keep_as_witness(turn *t, uint64_t how_far) {
    memcpy(t->witness, t->sight.shown, t->goal->count * sizeof *t->witness);
    t->witness_ps = t->sight.since_ps;
    t->witness_distance = how_far;
}

void turn_begin(turn *t, const goal *g, const max7219_chain *chain, uint64_t time_ps) {
    if (!t->started)
        sight_start(&t->sight, chain, g->layout, time_ps);
    t->started = true;
    t->goal = g;
    memcpy(t->previous, t->sight.shown, g->count * sizeof *t->previous);
    // The picture before is a good witness only if all that is wrong with it is its brightness.
    keep_as_witness(t, distance(g, t->sight.shown) == 0 ? 0 : UINT64_MAX);
}

// Each digit register is still as in the previous picture, or already as in the goal.
static bool is_half_drawn(const turn *t) {
    for (size_t chip = 0; chip < t->goal->count; chip++) {
        const chip_goal *g = &t->goal->chips[chip];
        const uint8_t *lit = t->sight.shown[chip].lit;
        for (unsigned i = 0; g->compared && i < 8; i++)
            if (lit[i] != t->previous[chip].lit[i] && lit[i] != g->lit[i])
                return false;
    }
    return true;
}

void turn_follow(turn *t, const max7219_chain *chain, uint64_t time_ps) {
    picture_change change = sight_look(&t->sight, chain, t->goal->layout);
    t->strayed = change == PICTURES_DIFFER_IN_LEDS && t->goal->expectation->comes_next &&
                 time_ps - t->sight.leds_since_ps >= LASTING_PS && !is_half_drawn(t);
    if (t->strayed) {
        if (t->witness_distance > 0 || t->goal->expectation->time_ps == UNTIL_THE_END)
            keep_as_witness(t, UINT64_MAX);
        return;
    }
    sight_move_on(&t->sight, change, time_ps);
    if (change == PICTURES_SAME)
        return;
    t->is_used = false;
    uint64_t how_far = distance(t->goal, t->sight.shown);
    if (how_far < t->witness_distance || how_far == 0)
        keep_as_witness(t, how_far);
}

bool turn_take(turn *t) {
    if (t->is_used || !goal_is_met(t->goal, t->sight.shown))
        return false;
    return t->is_used = true;
}
