#include "sim/base/text.h"
#include "sim/report/parts.h"

enum { PROSE_WIDTH = 100 };

void paragraph(const page *p, int indent, const char *text) {
    write_wrapped(p->out, indent, p->style.width < PROSE_WIDTH ? p->style.width : PROSE_WIDTH,
                  text);
}

void stress(const page *p, tone t, const char *word) {
    if (p->style.colour)
        fprintf(p->out, "\033[1;%dm%s\033[0m", t, word);
    else
        fputs(word, p->out);
}

const char *severity_name(max7219_sim_severity severity) {
    static const char *const NAMES[] = {"note", "warning", "error"};
    return NAMES[severity];
}

bool can_report(max7219_sim *sim) {
    return !sim->error.failed &&
           (sim->stage == SIM_FINISHED || simulation_refuse(sim, "Finish the simulation first."));
}
