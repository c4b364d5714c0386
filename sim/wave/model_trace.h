// Writes all of a model chain's signals to a waveform, for a run that has no RTL.
#ifndef SIM_WAVE_MODEL_TRACE_H
#define SIM_WAVE_MODEL_TRACE_H

#include "sim/wave/wave.h"

typedef struct model_trace model_trace;

// The chain is only read. NULL if memory runs out. Free it with free().
model_trace *model_trace_create(wave *w, const max7219_chain *chain);

// Writes the last event, which left the host's levels at `pins`, and the scan from there up to that
// time. Call it before the chain takes each event in the window, and the first one after it.
void model_trace_advance(model_trace *t, uint64_t time_ps, uint8_t pins);

// Call it after the chain has latched, at every LOAD.
void model_trace_load(model_trace *t, uint64_t time_ps);

#endif
