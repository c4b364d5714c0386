#include "sim/report/parts.h"
#include "sim/simulation/watch_expect.h"

#include <inttypes.h>

void print_failures(const page *p, max7219_sim *sim) {
    uint64_t unshown = sim->counts.expectations_failed;
    const unmet *u;
    for (size_t i = 0; (u = expectations_failure(expectations_of(sim), i)); i++) {
        if (u->follows)
            continue;
        unshown--;
        fprintf(p->out, "\n%s:%" PRIu64 ": ", u->at.file, u->at.line);
        stress(p, BAD, "expectation failed");
        fprintf(p->out, " at %s\n%*s%s\n",
                u->time_ps == AT_THE_END ? "the end" : rounded_time(u->time_ps).text, INDENT, "",
                u->message);
        draw_unmet(p->out, p->style, u);
    }
    if (unshown > 0)
        fprintf(p->out, "\nAnd %" PRIu64 " more. --junit lists them all.\n", unshown);
}

void json_expectations(json top, max7219_sim *sim) {
    json tally = json_object(top, "expectations");
    json_count(tally, "passed", sim->counts.expectations_met);
    json_count(tally, "failed", sim->counts.expectations_failed);
    json failures = json_array(tally, "failures");
    const max7219_sim_failure *f;
    for (size_t i = 0; (f = max7219_sim_failure_at(sim, i)); i++) {
        json failure = json_object(failures, NULL);
        json_text(failure, "file", f->file);
        json_count(failure, "line", f->line);
        json_time(failure, "time_ns", f->time_ps);
        json_text(failure, "message", f->message);
    }
}
