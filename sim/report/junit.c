// The verdict as JUnit XML: a test case for each expectation, for the lockstep and for each rule.
#include "sim/base/text.h"
#include "sim/report/junit_suite.h"
#include "sim/report/parts.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void write_line(FILE *out, const char *text) {
    write_xml_text(out, text);
    if (*text)
        fputc('\n', out);
}

static void add_expectation(void *context, const max7219_sim_failure *f) {
    junit *j = context;
    char name[MESSAGE_SIZE];
    snprintf(name, sizeof name, "%s:%" PRIu64, f->file, f->line);
    if (!junit_open_case(j, name, f->message ? FAILED : PASSED, f->message) || !f->message)
        return;
    fprintf(j->out, "At %s: ", rounded_time(f->time_ps).text);
    write_line(j->out, f->message);
    write_xml_text(j->out, f->drawing);
    junit_close_case(j, FAILED);
}

static void add_lockstep(junit *j, max7219_sim *sim) {
    char *story = mismatch_story(sim);
    if (junit_open_case(j, "RTL and model agree", story ? FAILED : PASSED,
                        "RTL and model differ.")) {
        write_xml_text(j->out, story);
        junit_close_case(j, FAILED);
    }
    free(story);
}

// All findings about the file share the case "input".
static const char *case_of(const max7219_sim_finding *f) {
    return f->subject == MAX7219_SIM_INPUT ? "input" : f->rule;
}

static void write_finding(FILE *out, const max7219_sim_finding *f) {
    if (f->subject != MAX7219_SIM_INPUT)
        fprintf(out, "%" PRIu64 " time%s, first at %s.\n", f->count, plural(f->count),
                rounded_time(f->time_ps).text);
    write_line(out, f->message);
    write_line(out, f->advice);
}

static void add_rule(junit *j, const findings *all, const rule_outcome *rule) {
    standing s = rule->why_skipped ? SKIPPED : PASSED;
    const char *message = rule->why_skipped;
    const max7219_sim_finding *end = all->list + all->count;
    for (const max7219_sim_finding *f = all->list; f < end && s != FAILED; f++) {
        if (strcmp(case_of(f), rule->name) == 0) {
            s = finding_fails(all, f) ? FAILED : REMARKED;
            message = f->message;
        }
    }
    if (!junit_open_case(j, rule->name, s, message))
        return;
    for (const max7219_sim_finding *f = all->list; f < end; f++)
        if (strcmp(case_of(f), rule->name) == 0)
            write_finding(j->out, f);
    junit_close_case(j, s);
}

static bool add_cases(junit *j, max7219_sim *sim) {
    outcomes_replay(sim, add_expectation, j);
    if (sim->settings.engine == ENGINE_BOTH)
        add_lockstep(j, sim);
    for (size_t i = 0; i < sim->findings.rule_count; i++)
        add_rule(j, &sim->findings, &sim->findings.rules[i]);
    return !sim->error.failed;
}

bool junit_write(max7219_sim *sim, FILE *out) {
    junit j = {.suite = sim->facts->name};
    if (!add_cases(&j, sim))
        return false;
    junit_begin(&j, out);
    add_cases(&j, sim);
    junit_end(&j);
    return !sim->error.failed;
}
