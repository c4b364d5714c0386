// The signals inside the RTL, walked as a tree of modules.
#ifndef SIM_WAVE_PROBES_H
#define SIM_WAVE_PROBES_H

#include "sim/wave/wave.h"

typedef struct {
    void (*enter)(void *context, const char *module);
    void (*signal)(void *context, const wave_probe *probe, const char *name);
    void (*leave)(void *context);
} probe_visitor;

// A copy in which each module's own signals come before its submodules. The caller frees it.
wave_probe *probes_sorted(const wave_probe *probes, size_t count);

void probes_visit(const wave_probe *sorted, size_t count, const probe_visitor *v, void *context);

uint64_t probe_value(const wave_probe *probe, const void *state);

#endif
