// An ASIC or a flash FPGA: no flip-flop has an initial value, and `rst` is all there is.
#include "tb/tests/icarus/icarus.h"

#include <inttypes.h>

// Digits 0 and 1 hold 30 and 41.
#define KNOWN "faults 0, shown 71\n"

// The netlist is of plain gates and flip-flops, where an x spreads as it would in a gate-level run.
static void build(int part, int sampled, int running) {
    shell_ok("${YOSYS:-yosys} -q -p \"read_verilog -defer $(echo rtl/*.v) "
             "tb/tests/icarus/cold_tops.v; hierarchy -top cold_tops -chparam PART %d "
             "-chparam SAMPLED %d -chparam RUNNING %d; proc -norom; flatten; memory_collect; "
             "memory_map; setattr -unset init; opt_clean -purge; techmap; opt_expr -keepdc; "
             "splitnets; opt_clean -purge; rename -top cold; write_verilog -noattr $T/gates.v\"",
             part, sampled, running);
    shell_ok(
        "! grep -E '^  (initial|reg .* = )' \"$T/gates.v\" && "
        "sed 's/^  reg \\(.*\\);/& initial #1 \\1 = cold_start.first_value(0);/' \"$T/gates.v\" "
        ">\"$T/cold.v\" && grep -q first_value \"$T/cold.v\"");
    shell_ok("iverilog -s cold_start -Pcold_start.PART=%d -Pcold_start.SAMPLED=%d "
             "-Pcold_start.RUNNING=%d -o \"$T/bench\" tb/tests/icarus/cold_*.v "
             "tb/tests/icarus/host.v \"$T/cold.v\" rtl/*.v",
             part, sampled, running);
}

// Seed 0 starts every flip-flop at x.
static const char *start(uint64_t seed, int reset_clocks) {
    return shell_ok("vvp -n \"$T/bench\" +SEED=%" PRIu64 " +RESET=%d", seed, reset_clocks).out;
}

static void expect_shortest_reset(int part, int sampled, int running, int clocks) {
    build(part, sampled, running);
    assert_contains(start(0, clocks), KNOWN);
    assert_lacks(start(0, clocks - 1), KNOWN);
    for (uint64_t i = 1; i <= 8; i++)
        assert_contains(start(test_seed() % 1000000 * 100 + i, clocks), KNOWN);
}

TEST(one_clock_of_rst_starts_the_direct_port_from_any_state) {
    expect_shortest_reset(7219, 0, 0, 1);
    expect_shortest_reset(7221, 0, 1, 1);
}

TEST(six_clocks_of_rst_start_the_sampled_port_from_any_state) {
    expect_shortest_reset(7219, 1, 1, 6);
    expect_shortest_reset(7221, 1, 0, 6);
}
