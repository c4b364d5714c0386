// The report for a person. The verdict comes last, where a long one leaves the eye.
#include "sim/base/text.h"
#include "sim/report/parts.h"
#include "sim/simulation/engine.h"
#include "sim/simulation/watch_wave.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void print_input(const page *p, const max7219_sim *sim) {
    const source_facts *f = sim->facts;
    uint64_t loads = sim->chain.loads;
    fprintf(p->out, "%s%s: %" PRIu64 " load%s in %s, to %u MAX%d%s%s\n",
            sim->log == p->out ? "\n" : "", f->name, loads, plural(loads),
            rounded_time(sim->now_ps).text, f->chips, sim->settings.part, plural(f->chips),
            f->chips_inferred ? " (inferred; set it with --chips)" : "");
    if (f->signals_note)
        paragraph(p, 0, f->signals_note);
    else if (f->din)
        fprintf(p->out, "DIN is %s, CLK is %s, LOAD is %s\n", f->din, f->clk, f->load);
}

typedef struct {
    char text[80];
} registers_line;

static registers_line registers_text(const max7219_registers *r) {
    registers_line line;
    const uint8_t *d = r->digits;
    snprintf(line.text, sizeof line.text,
             "%02X %02X %02X %02X %02X %02X %02X %02X  %02X      %-9u  %-10u  %s%s", d[7], d[6],
             d[5], d[4], d[3], d[2], d[1], d[0], r->decode_mode, r->intensity, r->scan_limit,
             r->shutdown ? "shut down" : "running", r->display_test ? ", in test" : "");
    return line;
}

// Neighbours that hold the same share a line.
static void print_registers(const page *p, const max7219_registers *chips, size_t count) {
    fputs("\nchip       digits 7 to 0            decode  intensity  scan limit  state\n", p->out);
    for (size_t first = 0, last; first < count; first = last + 1) {
        registers_line line = registers_text(&chips[first]);
        for (last = first; last + 1 < count; last++)
            if (strcmp(line.text, registers_text(&chips[last + 1]).text) != 0)
                break;
        int width = fprintf(p->out, "%zu", first);
        if (last > first)
            width += fprintf(p->out, "-%zu", last);
        fprintf(p->out, "%*s%s\n", 11 - width, "", line.text);
    }
}

static void print_power(const page *p, const power_meter *m, uint64_t end_ps) {
    fprintf(p->out, "\nSupply current: %.1f mA mean, %.1f mA peak, %.1f mA at the end\n",
            power_meter_mean_ma(m, end_ps), m->peak_ma, m->now_ma);
    fprintf(p->out, "Segment current: %.1f mA%s\n", m->segment_ma,
            m->extrapolated ? ", extrapolated from the datasheet's table" : "");
}

static void print_finding(const page *p, const max7219_sim_finding *f) {
    static const tone TONES[] = {NEUTRAL, DOUBTFUL, BAD};
    fputc('\n', p->out);
    stress(p, TONES[f->severity], severity_name(f->severity));
    fprintf(p->out, ": %s", f->rule);
    if (f->subject == MAX7219_SIM_INPUT) {
        // Not wrapped, since it begins with a file and a line.
        fprintf(p->out, "\n%*s%s\n", INDENT, "", f->message);
    } else {
        fputs(", ", p->out);
        if (f->count > 1)
            fprintf(p->out, "%" PRIu64 " times, first ", f->count);
        fprintf(p->out, "at %s%s\n", rounded_time(f->time_ps).text,
                f->follows ? " (probably a result of the above)" : "");
        paragraph(p, INDENT, f->message);
    }
    paragraph(p, INDENT, f->advice);
}

static void print_waveforms(const page *p, max7219_sim *sim) {
    char *story = mismatch_story(sim), *path = NULL;
    if (story)
        fprintf(p->out, "\n%s", story);
    const char *layout_path;
    if (max7219_sim_waveform(sim, &layout_path) && wave_kept_users_layout(sim) &&
        (path = error_if_null(&sim->error, printable_copy(layout_path))))
        fprintf(p->out, "\n%s is your own layout, and is kept. Delete it to get a new one.\n",
                path);
    free(story);
    free(path);
}

static bool recorded_pins_fail(const max7219_sim *sim) {
    const findings *all = &sim->findings;
    for (size_t i = 0; sim->facts->recorded && i < all->count; i++)
        if (all->list[i].subject == MAX7219_SIM_PINS && finding_fails(all, &all->list[i]))
            return true;
    return false;
}

static void print_verdict(const page *p, const max7219_sim *sim) {
    const max7219_sim_counts *n = &sim->counts;
    uint64_t expectations = n->expectations_met + n->expectations_failed;
    size_t errors = findings_count(&sim->findings, MAX7219_SIM_ERROR),
           warnings = findings_count(&sim->findings, MAX7219_SIM_WARNING);
    bool passed = max7219_sim_passed(sim);
    fputc('\n', p->out);
    if (sim->interrupted)
        fprintf(p->out, "Interrupted at %s. So far, ", rounded_time(sim->now_ps).text);
    stress(p, passed ? GOOD : BAD, passed ? "PASS" : "FAIL");
    fputs(recorded_pins_fail(sim) ? ": the recorded pins do not pass; " : ": ", p->out);
    if (sim->settings.engine != ENGINE_BOTH)
        fprintf(p->out, "%s alone", sim->settings.engine == ENGINE_RTL ? "RTL" : "model");
    else if (n->mismatches == 0)
        fputs("RTL and model agree", p->out);
    else
        fprintf(p->out, "RTL and model differ, %" PRIu64 " mismatch%s", n->mismatches,
                n->mismatches == 1 ? "" : "es");
    fprintf(p->out, "; %zu error%s, %zu warning%s%s", errors, plural(errors), warnings,
            plural(warnings), warnings > 0 && sim->settings.strict ? " (--strict)" : "");
    if (expectations > 0)
        fprintf(p->out, "; %" PRIu64 " of %" PRIu64 " expectation%s met", n->expectations_met,
                expectations, plural(expectations));
    fputc('\n', p->out);
}

bool max7219_sim_write_text(max7219_sim *sim, FILE *out) {
    if (!can_report(sim))
        return false;
    const page *p = &(page){out, terminal_style_of(out)};
    print_input(p, sim);
    print_display(p, sim);
    print_registers(p, engine_look(sim)->registers, sim->chain.count);
    if (sim->watching[WATCH_POWER])
        print_power(p, &sim->power, sim->now_ps);
    print_pins(p, sim);
    for (size_t i = 0; i < sim->findings.count; i++)
        print_finding(p, &sim->findings.list[i]);
    print_failures(p, sim);
    print_waveforms(p, sim);
    print_verdict(p, sim);
    return !sim->error.failed;
}
