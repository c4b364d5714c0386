// The FST and VCD writers, given known values and read back by GTKWave's fst2vcd.
#include "sim/base/rng.h"
#include "sim/wave/wave.h"
#include "tb/tests/waves/fixture.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

// Out of order, and with two that always agree, which an FST stores once.
typedef struct {
    uint64_t wide, twin;
    uint32_t odd;
    uint16_t nine;
    uint8_t bit, rare;
} inside;

static const wave_probe PROBES[] = {
    {"top.a.b.wide", 64, offsetof(inside, wide)}, {"top.bit", 1, offsetof(inside, bit)},
    {"top.ab.twin", 64, offsetof(inside, twin)},  {"top.a.nine", 9, offsetof(inside, nine)},
    {"top.a.b.odd", 17, offsetof(inside, odd)},   {"top.rare", 2, offsetof(inside, rare)}};
enum { PROBE_COUNT = sizeof PROBES / sizeof PROBES[0] };

static wave_options probed(wave_format format) {
    return (wave_options){
        .format = format, .chips = 1, .probes = PROBES, .probe_count = PROBE_COUNT};
}

static void expect(FILE *expected, uint64_t time_ps, size_t probe, uint64_t value) {
    fprintf(expected, "%" PRIu64 " chip0.%s ", time_ps, PROBES[probe].path);
    for (unsigned bit = PROBES[probe].width; bit--;)
        fputc('0' + (int)(value >> bit & 1), expected);
    fputc('\n', expected);
}

// Gives random values at random times, and lists them in $T/expected. Returns wave_close's result.
static int write_random(FILE *out, wave_format format, unsigned steps) {
    wave_options options = probed(format);
    wave *w = wave_open(out, &options);
    FILE *expected = fopen(scratch_path("expected"), "w");
    assert_true(out && w && expected);
    rng r = {test_seed()};
    uint64_t time_ps = 0, values[PROBE_COUNT] = {0};
    for (unsigned step = 0; step < steps; step++) {
        wave_time(w, time_ps);
        uint64_t wide = rng_next(&r), was[PROBE_COUNT];
        memcpy(was, values, sizeof was);
        values[0] = values[2] = wide;
        for (size_t i = 1; i < PROBE_COUNT; i++)
            if (i != 2 && rng_below(&r, i == 5 ? 100000 : 20) == 0)
                values[i] = rng_next(&r) >> (64 - PROBES[i].width);
        wave_probes(w, 0,
                    &(inside){wide, wide, (uint32_t)values[4], (uint16_t)values[3],
                              (uint8_t)values[1], (uint8_t)values[5]});
        for (size_t i = 0; i < PROBE_COUNT; i++)
            if (step == 0 || values[i] != was[i])
                expect(expected, time_ps, i, values[i]);
        time_ps += 1 + (rng_next(&r) >> (28 + rng_below(&r, 36)));
    }
    fclose(expected);
    return wave_close(w);
}

static void assert_reads_back(const char *name) {
    list_changes(name);
    shell_ok("cd $T; grep chip0.top %s.changes >got; LC_ALL=C sort -n expected | cmp - got", name);
}

static void check_file(const char *name, wave_format format, unsigned steps) {
    FILE *out = fopen(scratch_path(name), "w");
    assert_int_equal(write_random(out, format, steps), 0);
    fclose(out);
    assert_reads_back(name);
}

TEST(a_vcd_holds_every_change) {
    check_file("w.vcd", WAVE_VCD, 5000);
}

TEST(an_fst_holds_every_change_whatever_its_length) {
    static const unsigned STEPS[] = {2, 7, 300};
    for (size_t i = 0; i < sizeof STEPS / sizeof STEPS[0]; i++)
        check_file("w.fst", WAVE_FST, STEPS[i]);
}

TEST(an_fst_of_several_blocks_holds_every_change) {
    check_file("w.fst", WAVE_FST, 220000);
    enum { BLOCK_COUNT_ENDS_AT = 72 }; // in the header
    assert_true(read_whole_file(scratch_path("w.fst"), NULL)[BLOCK_COUNT_ENDS_AT] > 1);
}

TEST(an_fst_may_go_into_a_pipe) {
    char command[1024];
    snprintf(command, sizeof command, "cat >'%s'", scratch_path("w.fst"));
    FILE *out = popen(command, "w");
    assert_int_equal(write_random(out, WAVE_FST, 300), 0);
    assert_int_equal(pclose(out), 0);
    assert_reads_back("w.fst");
}

TEST(a_full_disk_is_reported) {
    for (wave_format format = WAVE_FST; format <= WAVE_VCD; format++) {
        for (unsigned steps = 2; steps < 300000; steps *= 320) {
            FILE *out = fopen("/dev/full", "w");
            assert_int_equal(write_random(out, format, steps), ENOSPC);
            fclose(out);
        }
    }
}

static void check_window(const char *name, wave_format format) {
    FILE *out = fopen(scratch_path(name), "w");
    wave *w = wave_open(out, &(wave_options){.format = format,
                                             .chips = 1,
                                             .with_model = true,
                                             .from_ps = 25,
                                             .to_ps = 45,
                                             .recorded_pins = ONLY_DOUT});
    static const output_levels LEVELS[] = {
        {0}, {0}, {.high = ONLY_DOUT}, {.floating = ONLY_DOUT}, {.unknown = ONLY_DOUT}, {0}};
    for (uint16_t i = 1; i <= 5; i++) {
        wave_time(w, 10u * i);
        wave_latched(w, 0, (uint16_t)(i << 8));
        wave_recorded(w, LEVELS[i]);
    }
    assert_int_equal(wave_close(w), 0);
    fclose(out);
    list_changes(name);
    assert_string_equal(changes_of(name, "chip0.register"), "25=digit_1 30=digit_2 40=digit_3");
    assert_string_equal(changes_of(name, "chip0.recorded.dout"), "25=1 30=z 40=x");
    assert_string_equal(changes_of(name, "end"), "45=");
}

TEST(a_window_starts_with_the_values_from_before_it_and_drops_those_after) {
    check_window("w.fst", WAVE_FST);
    check_window("w.vcd", WAVE_VCD);
}

TEST(text_with_spaces_and_keywords_stays_text) {
    FILE *out = fopen(scratch_path("w.vcd"), "w");
    wave *w = wave_open(out, &(wave_options){.format = WAVE_VCD, .chips = 1});
    wave_finding(w, 5, "a $end\\b");
    assert_int_equal(wave_close(w), 0);
    fclose(out);
    assert_contains(open_in_gtkwave("$T/w.vcd", scratch_file("w.gtkw", "@20\nhost.finding\n")),
                    "trace finding = a $end\\b\n");
}
