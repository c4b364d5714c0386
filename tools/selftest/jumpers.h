// The three wires from the player's pins to the chip's.
#ifndef TOOLS_SELFTEST_JUMPERS_H
#define TOOLS_SELFTEST_JUMPERS_H

#include "tools/selftest/board.h"

// Drives every combination of levels, and reads each back. The error names each wire that is wrong.
bool check_jumpers(board *b, error *e);

#endif
