// The verdicts of a conformance run that has finished. `name` is the recording's, and printable.
#ifndef SIM_REPORT_RULE_VERDICTS_H
#define SIM_REPORT_RULE_VERDICTS_H

#include "sim/pins/conformance.h"

#include <stdio.h>

void conformance_write_text(const conformance *c, const char *name, FILE *out);

// A rule that was not judged is a failure there, since CI would show a skipped case as green.
void conformance_write_junit(const conformance *c, const char *name, FILE *out);

#endif
