#include <unistd.h>
#include <zip.h>

#include "sim/base/rng.h"
#include "tb/tests/read/fixture.h"

#define METADATA                                                          \
    "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n" \
    "probe2=MOSI\nprobe9=CLK\nprobe16=CS#\nunitsize=2\n"
#define RATE "samplerate=20 MHz\n"

enum { SAMPLES_A_STEP = 10 };

static void add_member(zip_t *zip, const char *name, const void *bytes, size_t size) {
    assert_true(zip_file_add(zip, name, zip_source_buffer(zip, bytes, size, 0), 0) >= 0);
}

// The traffic beside a noisy channel, in members of an odd size. Member `left_out` is not written.
static const char *write_session(const char *metadata, size_t chunk_size, size_t left_out) {
    static uint8_t bytes[MAX_TRACE * SAMPLES_A_STEP * 2];
    trace t = traffic();
    rng noise = {test_seed()};
    size_t size = 0;
    for (size_t i = 0; i < t.count * SAMPLES_A_STEP; i++) {
        struct trace_step s = t.steps[i / SAMPLES_A_STEP];
        bytes[size++] = (uint8_t)(s.din << 1 | (rng_below(&noise, 8) == 0));
        bytes[size++] = (uint8_t)(s.clk | s.load << 7);
    }
    zip_t *zip = zip_open(scratch_path("session"), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add_member(zip, "version", "2", 1);
    add_member(zip, "metadata", metadata, strlen(metadata));
    if (chunk_size == 0)
        add_member(zip, "logic-1", bytes, size);
    for (size_t at = 0, n = 1; chunk_size && at < size; at += chunk_size, n++) {
        char name[32];
        snprintf(name, sizeof name, "logic-1-%zu", n);
        if (n != left_out)
            add_member(zip, name, bytes + at, size - at < chunk_size ? size - at : chunk_size);
    }
    assert_int_equal(zip_close(zip), 0);
    return scratch_path("session");
}

TEST(a_sigrok_session_is_read_across_its_members) {
    outcome o = assert_traffic(write_session(METADATA RATE, 255, 0));
    assert_string_equal(o.format, "sr");
    assert_string_equal(o.signals, "MOSI CLK CS#");
    assert_int_equal(o.facts.sample_period_ps, 50 * PS_PER_NS);
    assert_int_equal(o.facts.end_ps, traffic().count * TRAFFIC_STEP_NS * PS_PER_NS);
    assert_traffic(write_session(METADATA "samplerate = 20 MHz\n", 0, 0));
}

TEST(a_truncated_session_gives_what_it_holds) {
    size_t size, longest = 0;
    const char *bytes = read_whole_file(write_session(METADATA RATE, 1001, 0), &size);
    for (size_t cut = size / 2; cut < size; cut += 13) {
        outcome o = read_with(scratch_bytes("cut", bytes, cut), (source_options){0});
        assert_string_equal(o.error, "");
        assert_contains(o.warnings, "truncated");
        assert_memory_equal(o.frames, TRAFFIC, strlen(o.frames));
        assert_true(strlen(o.frames) >= longest);
        longest = strlen(o.frames);
    }
    assert_int_equal(longest, strlen(TRAFFIC));
    assert_contains(read_with(scratch_bytes("cut", bytes, 60), (source_options){0}).error,
                    "truncated before");
}

static void assert_session_refused(const char *path, const char *message) {
    assert_contains(read_with(path, (source_options){0}).error, message);
}

TEST(a_bad_session_is_refused) {
    assert_session_refused(write_session(METADATA RATE, 255, 3), "logic-1-3 is missing");
    assert_session_refused(write_session(METADATA RATE "unitsize=1\n", 255, 0),
                           "no sample holds it");
    assert_session_refused(write_session(METADATA RATE "unitsize=0\n", 255, 0), "unitsize");
    assert_session_refused(write_session("[device 1]\n" RATE, 255, 0), "no logic samples");
    const char *path = write_session(METADATA, 255, 0);
    assert_session_refused(path, "--sample-rate");
    assert_string_equal(read_with(path, (source_options){.sample_rate_hz = 1000}).frames, TRAFFIC);
}

enum { DIRECTORY_CRC = 16, DIRECTORY_SIZE = 24 };

// One field of the directory is false for the last few members.
static const char *write_session_that_claims(size_t field, uint32_t claimed, int members) {
    size_t size;
    const char *bytes = read_whole_file(write_session(METADATA RATE, 149, 0), &size);
    static char copy[1 << 16];
    memcpy(copy, bytes, size);
    for (size_t at = size - 4; members > 0; at--) {
        if (memcmp(copy + at, "PK\1\2", 4) != 0)
            continue;
        for (size_t i = 0; i < 4; i++)
            copy[at + field + i] = (char)(claimed >> 8 * i);
        members--;
    }
    return scratch_bytes("claims", copy, size);
}

TEST(a_session_is_held_to_the_limit_and_to_its_directory) {
    assert_session_refused(write_session_that_claims(DIRECTORY_SIZE, 0xF0000000, 20),
                           "limit of 64 GiB");
    assert_session_refused(write_session_that_claims(DIRECTORY_SIZE, 5, 2), "damaged");
    assert_session_refused(write_session_that_claims(DIRECTORY_CRC, 5, 2), "damaged");
}

TEST(a_session_reads_the_same_however_it_was_zipped) {
    write_session(METADATA RATE, 255, 0);
    const char *const ways[] = {"zip -q0 ../again *", "zip -qfz ../again *",
                                "zip -q - * | cat >../again.zip",
                                "echo a comment | zip -qz ../again *"};
    shell_ok("cd $T; unzip -q session -d parts; chmod -R u+r parts");
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        shell_ok("cd $T/parts; rm -f ../again.zip; %s", ways[i]);
        assert_traffic(scratch_path("again.zip"));
    }
    shell_ok("cd $T/parts; zip -qP secret ../locked *; touch meta.json; zip -q ../sal meta.json");
    assert_session_refused(scratch_path("locked.zip"), "encrypted");
    assert_session_refused(scratch_path("sal.zip"), "Saleae Logic 2");
}

TEST(one_sample_counts_in_a_long_idle_member_of_any_size) {
    static uint8_t bytes[5 << 20];
    const size_t pulse = 3000002;
    bytes[pulse + 1] = 0x80;
    for (size_t size = 4 << 20; size <= sizeof bytes; size += 1 << 20) {
        zip_t *zip = zip_open(scratch_path("session"), ZIP_CREATE | ZIP_TRUNCATE, NULL);
        add_member(zip, "metadata", METADATA RATE, strlen(METADATA RATE));
        add_member(zip, "logic-1-1", bytes, size);
        assert_int_equal(zip_close(zip), 0);
        outcome o = read_with(scratch_path("session"), (source_options){0});
        assert_int_equal(o.loads, 1);
        assert_int_equal(o.first_load_ps, pulse / 2 * 50 * PS_PER_NS);
        assert_int_equal(o.facts.end_ps, size / 2 * 50 * PS_PER_NS);
    }
}

TEST(an_fst_reads_as_its_vcd_in_every_packing) {
    write_vcd("$scope module top $end\n$var wire 1 a DIN $end\n$var wire 1 b CLK $end\n$var wire 1 "
              "c LOAD $end\n$upscope $end");
    const char *const packings[] = {"--fourpack", "--fastpack", "--zlibpack", "--compress"};
    for (size_t i = 0; i < sizeof packings / sizeof *packings; i++) {
        shell_ok("vcd2fst %s $T/input $T/wave", packings[i]);
        outcome o = assert_traffic(scratch_path("wave"));
        assert_string_equal(o.format, "fst");
        assert_string_equal(o.signals, "top.DIN top.CLK top.LOAD");
    }
    shell_ok("vcd2fst $T/input $T/wave; head -c -20 $T/wave >$T/cut");
    assert_contains(read_with(scratch_path("cut"), (source_options){0}).error,
                    "damaged, or truncated");
}

static const char *write_fst(void) {
    write_vcd("$var wire 1 a DIN $end\n$var wire 1 b CLK $end\n$var wire 1 c LOAD $end");
    shell_ok("vcd2fst $T/input $T/wave");
    return scratch_path("wave");
}

TEST(an_fst_without_its_converter_names_the_package) {
    shell_result r = shell("PATH=$T/none \"$SIM\" run '%s'", write_fst());
    assert_int_equal(r.status, 2);
    assert_contains(r.err, "fst2vcd, which was not found. Install GTKWave");
}

// A limit on the size of files stands in for a full disk.
TEST(a_full_tmpdir_is_reported_as_that) {
    write_fst();
    write_session(METADATA RATE, 255, 0);
    shell_ok("yes 'other A5A5' | head -n 40000 >$T/late");
    const char *const runs[] = {"$SIM run $T/wave", "cat $T/session | $SIM run -",
                                "$SIM run $T/late"};
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++)
        assert_contains(
            shell("export TMPDIR=$T; (trap '' XFSZ; ulimit -f 0; %s; echo $?) 2>&1 | cat", runs[i])
                .out,
            "Set TMPDIR to another folder.\n2\n");
}

TEST(icarus_dumps_are_read_in_both_formats) {
    scratch_file("tb.v", "`timescale 1ns/1ps\n"
                         "module tb; reg clk = 0; reg [2:0] port; integer i; reg [15:0] word;\n"
                         "  always #10 clk = !clk;\n"
                         "  wire sclk = port[1];\n"
                         "  initial begin\n"
                         "    $dumpfile(\"wave\"); $dumpvars; word = 16'h0C01;\n"
                         "    #100 port = 4; #100 port = 0;\n"
                         "    for (i = 15; i >= 0; i = i - 1) begin\n"
                         "      port = word[i]; #50 port[1] = 1; #50;\n"
                         "    end\n"
                         "    port = 4; #100 $finish;\n"
                         "  end\n"
                         "endmodule\n");
    const char *const formats[] = {"vcd", "fst"};
    for (size_t i = 0; i < 2; i++) {
        shell_ok("cd $T; rm -f wave*; iverilog tb.v && vvp -n a.out -%s && mv wave* dump",
                 formats[i]);
        outcome o =
            read_with(scratch_path("dump"), (source_options){.din = "port[0]", .load = "port[2]"});
        assert_string_equal(o.format, formats[i]);
        assert_string_equal(o.signals, "tb.port[0] tb.sclk tb.port[2]");
        assert_string_equal(o.frames, "0C01 ");
        assert_int_equal(o.first_load_ps, 1800 * PS_PER_NS);
    }
}

static void assert_traffic_through_a_pipe(const char *path) {
    size_t size;
    const char *bytes = read_whole_file(path, &size);
    int ends[2], saved = dup(STDIN_FILENO);
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], bytes, size), size);
    close(ends[1]);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    assert_int_equal(assert_traffic("-").facts.total_bytes, 0);
    dup2(saved, STDIN_FILENO);
    close(saved);
    assert_string_equal(read_fed(bytes, size, 7).frames, TRAFFIC);
}

TEST(text_and_binary_formats_come_through_a_pipe) {
    assert_traffic_through_a_pipe(write_session(METADATA RATE, 255, 0));
    assert_traffic_through_a_pipe(
        write_vcd("$var wire 1 a D0 $end\n$var wire 1 b D1 $end\n$var wire 1 c D2 $end"));
    shell_ok("vcd2fst $T/input $T/wave");
    assert_traffic_through_a_pipe(scratch_path("wave"));
}
