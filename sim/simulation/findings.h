// What a run found, from whichever part found it, and the rules that it looked at. The verdict and
// every report are made from this one list.
#ifndef SIM_SIMULATION_FINDINGS_H
#define SIM_SIMULATION_FINDINGS_H

#include "sim/base/error.h"
#include "sim/simulation/max7219_sim.h"
#include "sim/simulation/settings.h"

// A rule that gave no finding, or gave one: JUnit has a case for each.
typedef struct {
    const char *name;
    const char *why_skipped; // NULL if it was checked
} rule_outcome;

// Starts as all zeros but for the first two.
typedef struct {
    const settings *settings;
    error *error;

    max7219_sim_finding *list;
    size_t count;
    rule_outcome *rules;
    size_t rule_count;
} findings;

// These copy their texts. A finding of an ignored rule is dropped, and its rule is skipped.
void findings_add(findings *all, const max7219_sim_finding *f);
void findings_add_rule(findings *all, const char *name, const char *why_skipped);

void findings_clear(findings *all);

size_t findings_count(const findings *all, max7219_sim_severity severity);

// Whether this finding fails the run.
bool finding_fails(const findings *all, const max7219_sim_finding *f);

// Every name that --ignore takes. NULL past the last.
const char *rule_name_at(size_t index);

// One of those, or NULL. Ignores letter case, and takes _ for -.
const char *rule_named(const char *text, size_t length);

#endif
