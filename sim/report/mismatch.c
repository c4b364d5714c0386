#include "sim/base/text.h"
#include "sim/report/parts.h"
#include "sim/simulation/engine.h"
#include "sim/simulation/evidence.h"

#include <stdlib.h>
#include <string.h>

static void write_command(FILE *out, const char *purpose, const char *const *words) {
    fputs(purpose, out);
    for (; *words; words++) {
        fputc(' ', out);
        write_shell_word(out, *words);
    }
    fputc('\n', out);
}

static bool breaks_a_timing(const max7219_sim *sim) {
    for (size_t i = 0; i < sim->check.finding_count; i++)
        if (sim->check.findings[i].severity == MAX7219_ERROR)
            return true;
    return false;
}

static void write_story(FILE *out, max7219_sim *sim) {
    fputs(engine_mismatches_of(sim).report, out);
    if (breaks_a_timing(sim))
        fputs("The traffic breaks a serial timing, and the RTL need not follow the model then.\n",
              out);
    mismatch_waveform w = evidence_of(sim);
    if (w.why_missing)
        fprintf(out, "No waveform: %s.\n", w.why_missing);
    else
        write_command(out, "Waveform:", (const char *[]){"gtkwave", w.path, w.layout_path, NULL});
    bool piped = sim->path && strcmp(sim->path, "-") == 0;
    if (sim->command)
        write_command(out, piped ? "Repeat, with the same input:" : "Repeat:",
                      (const char *const *)sim->command);
}

char *mismatch_story(max7219_sim *sim) {
    char *text = NULL;
    size_t size;
    FILE *out = sim->counts.mismatches > 0
                    ? error_if_null(&sim->error, open_memstream(&text, &size))
                    : NULL;
    if (!out)
        return NULL;
    write_story(out, sim);
    fclose(out);
    return error_if_null(&sim->error, text) ? printable_lines(text) : NULL;
}
