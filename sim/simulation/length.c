#include "sim/simulation/length.h"

#include "sim/simulation/state.h"

#include <string.h>

enum { BATCH = 1024 };

bool input_is_rereadable(const max7219_sim *sim) {
    struct stat about;
    return sim->path && strcmp(sim->path, "-") != 0 && stat(sim->path, &about) == 0 &&
           S_ISREG(about.st_mode);
}

// With --to, a waveform or a film is short whatever the input's length.
static bool depends_on_length(const settings *s) {
    return s->every_clock || s->record_times > 0 ||
           (s->to_ps == MAX7219_NEVER && (s->wave || s->from_ps > 0));
}

uint64_t length_of_input(const max7219_sim *sim) {
    char why[MESSAGE_SIZE];
    source *again = depends_on_length(&sim->settings) && input_is_rereadable(sim)
                        ? source_open(sim->path, &sim->settings.source, why)
                        : NULL;
    if (!again)
        return 0;
    max7219_event events[BATCH];
    source_item_kind kind;
    do
        kind = source_next(again, events, BATCH).kind;
    while (kind != SOURCE_END && kind != SOURCE_ERROR && !sim->interrupted);
    uint64_t length_ps = kind == SOURCE_END ? source_facts_of(again)->end_ps : 0;
    source_close(again);
    return length_ps;
}
