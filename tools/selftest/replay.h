// The conformance stimulus, played on the board while the judge reads its recording.
#ifndef TOOLS_SELFTEST_REPLAY_H
#define TOOLS_SELFTEST_REPLAY_H

#include "sim/pins/conformance.h"
#include "tools/selftest/board.h"

// Returns the finished judge, which the caller destroys; or NULL with the error set.
conformance *replay_stimulus(board *b, error *e);

#endif
