#include "tb/tests/read/fixture.h"

#define DUMP                                                                                \
    "$timescale 1ns $end " VCD_PINS "$var wire 8 s seg [7:0] $end $var wire 16 d dig $end " \
    "$var wire 1 o dout $end $enddefinitions $end\n"                                        \
    "#0 0a 0b 0c b1 s #10 b10000z1x s #20 1c 1o #30 1a #40 zo b1100000000 d\n"

static outcome read_dump(source_options options) {
    return read_with(scratch_file("input", DUMP), options);
}

TEST(outputs_come_in_time_order_after_the_hosts_events) {
    outcome o = read_dump((source_options){.seg = "seg", .dout = "dout"});
    assert_string_equal(o.outputs, "0@0:1/0/10000 0@10:82/4/10001 1@20:10082/4/1 1@40:82/10004/1 ");
    assert_int_equal(o.facts.recorded, ALL_SEG | ONLY_DOUT);
    assert_int_equal(o.first_load_ps, 20 * PS_PER_NS);
}

TEST(outputs_are_a_slice_or_a_list_with_gaps) {
    assert_string_equal(read_dump((source_options){.dig = "dig[15:8]"}).outputs,
                        "0@0:0/0/FF00 1@40:300/0/0 ");
    assert_string_equal(read_dump((source_options){.dig = "dig[8:15]"}).outputs,
                        "0@0:0/0/FF00 1@40:C000/0/0 ");
    outcome o = read_dump((source_options){.seg = "seg[0], -, seg[7]"});
    assert_int_equal(o.facts.recorded, 5);
    assert_string_equal(o.outputs, "0@0:4/0/0 0@10:1/0/4 ");
}

TEST(outputs_are_read_from_a_table_too) {
    const char *path = scratch_file("input", "Time [ns],DIN,CLK,LOAD,A,B\n0,0,0,0,1,0\n"
                                             "5,0,0,0,Z,1\n9,0,0,1,X,1\n");
    assert_string_equal(read_with(path, (source_options){.dig = "A,B"}).outputs,
                        "0@0:200/0/0 0@5:100/200/0 1@9:100/0/200 ");
}

TEST(an_output_is_never_taken_for_a_hosts_pin) {
    const char *path = write_traffic(
        "$timescale 1ns $end $var wire 1 o D0 $end $var wire 1 a D1 $end $var wire 1 b D2 $end "
        "$var wire 1 c D3 $end $enddefinitions $end\n",
        "#%1$.0f %2$do %2$da %3$db %4$dc\n", 1);
    assert_string_equal(read_with(path, (source_options){.dout = "D0"}).signals, "D1 D2 D3");
}

TEST(all_outputs_leave_room_for_the_hosts_pins_among_many_likely_names) {
    char declarations[TEXT_SIZE / 2] = VCD_PINS "$var wire 17 o out $end";
    for (int chip = 0; chip < 8; chip++) {
        size_t used = strlen(declarations);
        snprintf(declarations + used, sizeof declarations - used,
                 " $var wire 1 d%d DIN%d $end $var wire 1 k%d CLK%d $end", chip, chip, chip, chip);
    }
    outcome o =
        read_with(write_vcd(declarations),
                  (source_options){.seg = "out[7:0]", .dig = "out[15:8]", .dout = "out[16]"});
    assert_string_equal(o.signals, "DIN CLK LOAD");
}

TEST(outputs_that_cannot_be_meant_are_refused) {
    assert_contains(read_dump((source_options){.dig = "dig"}).error, "--dig 'NAME[7:0]'");
    assert_contains(read_dump((source_options){.dout = "seg"}).error, "more than 1 pin.");
    assert_contains(read_dump((source_options){.seg = "dout,dout"}).error, "for two outputs");
    assert_contains(read_dump((source_options){.seg = "dout,"}).error, "no signal is called \"\"");
    assert_contains(read_dump((source_options){.dout = "dout", .din = "dout"}).error,
                    "also given as an output");
    assert_contains(read_with(scratch_file("input", "0C01\n"), (source_options){.seg = "a"}).error,
                    "holds bytes and no pins");
}
