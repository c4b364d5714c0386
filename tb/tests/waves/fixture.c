#include "tb/tests/waves/fixture.h"

#include <string.h>

void list_changes(const char *name) {
    shell_ok("%s $T/%s >$T/as.vcd && awk -f tb/tests/waves/changes.awk $T/as.vcd |"
             " LC_ALL=C sort -n >$T/%s.changes",
             strstr(name, ".fst") ? "fst2vcd" : "cat", name, name);
}

const char *changes_of(const char *name, const char *signal) {
    return shell_ok("awk '$2 == \"%s\" { printf \"%%s%%s=%%s\", gap, $1, $3; gap = \" \" }'"
                    " $T/%s.changes",
                    signal, name)
        .out;
}

const char *open_in_gtkwave(const char *wave, const char *layout) {
    return shell_ok("HOME=$T PATH=${SIM%%/*}:$PATH timeout 120 xvfb-run -a"
                    " gtkwave -S tb/tests/waves/list.tcl %s %s",
                    wave, layout)
        .out;
}
