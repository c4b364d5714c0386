// The writes, decoded, one a line.
#ifndef SIM_VIEW_LOG_H
#define SIM_VIEW_LOG_H

#include "sim/panel/layout.h"

void log_heading(FILE *out);

// What each chip has just latched, after a frame of frame_bits.
void log_load(FILE *out, const max7219_chain *chain, const layout *l, uint64_t time_ps,
              uint64_t frame_bits);

#endif
