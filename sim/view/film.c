#include "sim/view/film.h"

#include "sim/base/time.h"

// Browsers slow down a GIF whose frames are shorter than SHORTEST_S. A pause ends a burst of
// writes, and traffic that never pauses is cut all the same.
static const double SHORTEST_S = 0.02, PAUSE_S = 0.002, LONGEST_BURST_S = 0.05;

double film_seconds(const film *f, uint64_t time_ps) {
    return in_seconds(time_ps) / f->speed;
}

bool film_cuts_before(film *f, uint64_t write_ps, double *began_s) {
    double age_s = film_seconds(f, write_ps - f->frame_began_ps);
    bool paused = film_seconds(f, write_ps - f->previous_write_ps) >= PAUSE_S;
    f->previous_write_ps = write_ps;
    if (age_s < (paused ? SHORTEST_S : LONGEST_BURST_S))
        return false;
    *began_s = film_seconds(f, f->frame_began_ps);
    f->frame_began_ps = write_ps;
    return true;
}
