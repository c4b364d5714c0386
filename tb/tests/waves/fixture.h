// Waveforms as GTKWave and its tools read them.
#ifndef TB_TESTS_WAVES_FIXTURE_H
#define TB_TESTS_WAVES_FIXTURE_H

#include "tb/testing/shell.h"
#include "tb/testing/test.h"

// Chip 1 shows a 7 and its point on its one digit, at the highest duty.
#define TWO_CHIPS "0901 0000\n0187 0000\n0A0F 0000\n0C01 0B00\nwait 2ms\n"

// Lists the changes of $T/name, an FST or a VCD, in $T/name.changes: "time signal value", by time.
void list_changes(const char *name);

// One signal's changes in that list, as "time=value time=value".
const char *changes_of(const char *name, const char *signal);

// What list.tcl prints. The traces' values are those at the layout's cursor, or else at the end.
const char *open_in_gtkwave(const char *wave, const char *layout);

#endif
