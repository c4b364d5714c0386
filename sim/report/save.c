// The last step of a run. It stands here because JUnit, a report, is one of the files.
#include "sim/report/parts.h"

bool max7219_sim_save(max7219_sim *sim) {
    if (!can_report(sim) || (sim->junit && !junit_write(sim, sim->junit->file)))
        return false;
    sim->junit = NULL;
    return outputs_save(&sim->outputs, &sim->error);
}
