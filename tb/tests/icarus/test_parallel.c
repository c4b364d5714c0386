// max7219_parallel, and the START_ parameters of every top.
#include "tb/tests/icarus/icarus.h"

static const char *run(int part, int sampled) {
    return icarus("parallel", "-Pparallel.PART=%d -Pparallel.SAMPLED=%d", part, sampled);
}

// Three digits, of which digit 0 is decoded and so shows a 0. Intensity 9 is 19/32 or 10/16.
TEST(the_start_parameters_light_the_display_with_no_word_sent) {
    assert_contains(run(7219, 1), "chip 07 7e 19, chain 7e 3 19\n");
    assert_contains(run(7221, 0), "chip 07 7e 20, chain 7e 3 20\n");
}

TEST(a_word_with_a_strobe_does_what_it_does_on_the_serial_port) {
    assert_contains(run(7219, 0), "faults 0, digits ff, segments ff\n");
    assert_contains(run(7221, 1), "faults 0, digits ff, segments ff\n");
}
