#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/simulation/max7219_sim.h"
#include "tb/tests/read/fixture.h"

// The format is told from the first 64 KiB, so only what follows them is really read in pieces.
static void assert_same_in_pieces(const char *path, const char *before) {
    shell_ok("cd $T; (sed '/%s/,$d' '%s'; yes '' | head -n 70000; sed -n '/%s/,$p' '%s') >padded",
             before, path, before, path);
    size_t size;
    const char *bytes = read_whole_file(scratch_path("padded"), &size);
    outcome whole = read_with(path, (source_options){0});
    assert_string_equal(whole.frames, TRAFFIC);
    for (size_t piece = 1; piece < 100000; piece *= 7) {
        outcome o = read_fed(bytes, size, piece);
        assert_string_equal(o.error, "");
        assert_string_equal(o.warnings, "");
        assert_string_equal(o.frames, TRAFFIC);
        assert_int_equal(o.last_load_ps, whole.last_load_ps);
        assert_int_equal(o.facts.end_ps, whole.facts.end_ps);
    }
}

TEST(bytes_may_be_fed_in_pieces_of_any_size) {
    assert_same_in_pieces(scratch_file("input", "0C01\r\n0B07\r\nwait 1ms\r\n01A5\r\n025A"),
                          "0B07");
    assert_same_in_pieces(write_traffic("$timescale 1ns $end\n$var wire 2 aa p $end\n"
                                        "$var wire 1 c LOAD $end $enddefinitions $end\n",
                                        "#%.0f\nb%d%d aa $comment 1c $end\n%dc\n", 1),
                          "aa p");
    assert_same_in_pieces(write_traffic("Time [ns],DIN,CLK,CS\n", "%.0f,%d,%d,%d\n", 1), "^500,");
    assert_same_in_pieces(scratch_file("input", "Time [s],Packet ID,MOSI\n1,0,0x0C01\n2,1,0x0B07\n"
                                                "3,2,0x01A5\n4,3,0x025A\n"),
                          "0B07");
}

TEST(a_simulation_can_be_fed) {
    max7219_sim *sim = max7219_sim_create();
    for (const char *text = "0C01 0C01\n0B07 0B07\n0130 016D"; *text; text++)
        assert_true(max7219_sim_feed(sim, text, 1));
    assert_false(max7219_sim_read(sim, "-"));
    assert_true(max7219_sim_finish(sim));
    assert_int_equal(max7219_sim_totals(sim)->chips, 2);
    assert_int_equal(max7219_sim_registers(sim, 0)->digits[0], 0x6D);
    assert_false(max7219_sim_feed(sim, "\n", 1));
    max7219_sim_destroy(sim);
}

// A simulation that reads a FIFO on another thread.
typedef struct {
    max7219_sim *sim;
    const char *path;
    pthread_t thread;
    FILE *input, *log;
    int logged;
    bool ok;
} live_run;

static void *read_fifo(void *context) {
    live_run *run = context;
    run->ok = max7219_sim_read(run->sim, run->path);
    return NULL;
}

static void start_run(live_run *run) {
    *run = (live_run){.sim = max7219_sim_create(), .path = scratch_path("fifo")};
    int ends[2] = {-1, -1};
    unlink(run->path);
    assert_true(mkfifo(run->path, 0600) == 0 && pipe(ends) == 0);
    run->logged = ends[0];
    run->log = fdopen(ends[1], "w");
    max7219_sim_log_to(run->sim, run->log);
    assert_int_equal(pthread_create(&run->thread, NULL, read_fifo, run), 0);
    run->input = fopen(run->path, "w");
}

// The input stays open, so this fails if the log waits for more of it.
static void assert_logs(live_run *run, const char *sent, const char *wanted) {
    fputs(sent, run->input);
    fflush(run->input);
    char text[TEXT_SIZE] = "";
    for (size_t used = 0; !strstr(text, wanted);) {
        assert_int_equal(poll(&(struct pollfd){.fd = run->logged, .events = POLLIN}, 1, 30000), 1);
        ssize_t got = read(run->logged, text + used, sizeof text - 1 - used);
        assert_true(got > 0);
        used += (size_t)got;
    }
}

static max7219_sim_counts interrupt_run(live_run *run) {
    max7219_sim_interrupt(run->sim);
    pthread_join(run->thread, NULL);
    assert_true(run->ok && max7219_sim_finish(run->sim));
    max7219_sim_counts counts = *max7219_sim_totals(run->sim);
    max7219_sim_destroy(run->sim);
    fclose(run->input);
    fclose(run->log);
    close(run->logged);
    return counts;
}

TEST(a_slow_stream_is_logged_line_by_line) {
    live_run run;
    start_run(&run);
    assert_logs(&run, "0C01 0C01\n", "shutdown");
    assert_logs(&run, "wait 1ms\n0A03 0A03\n0B", "intensity");
    max7219_sim_counts counts = interrupt_run(&run);
    assert_true(counts.chips == 2 && counts.loads == 2);
    assert_int_equal(counts.time_ps / PS_PER_NS,
                     read_text("0C01 0C01\nwait 1ms\n0A03 0A03\n").facts.end_ps / PS_PER_NS);
}

TEST(a_slow_capture_is_logged_up_to_its_last_load) {
    const char *const formats[][2] = {{"META samplerate: 2000000\n$timescale 1ns $end $var wire 1 "
                                       "a D0 $end $var wire 1 b D1 $end "
                                       "$var wire 1 c D2 $end $enddefinitions $end\n",
                                       "#%.0f %da %db %dc\n"},
                                      {"Time [ns],DIN,CLK,CS\n", "%.0f,%d,%d,%d\n"}};
    for (size_t i = 0; i < 2; i++) {
        live_run run;
        start_run(&run);
        assert_logs(&run, read_whole_file(write_traffic(formats[i][0], formats[i][1], 1), NULL),
                    "025A");
        assert_int_equal(interrupt_run(&run).loads, 4);
    }
}

TEST(an_interrupt_plays_what_a_pipe_has_sent) {
    source *s = source_create("input", NULL);
    max7219_event events[64];
    source_feed(s, "0C01\n0B", 7, false);
    assert_int_equal(source_next(s, events, 64).kind, SOURCE_HUNGRY);
    source_stop(s);
    size_t count = 0;
    source_item item;
    while ((item = source_next(s, events + count, 64 - count)).kind < SOURCE_END)
        count += item.count;
    assert_int_equal(item.kind, SOURCE_END);
    assert_true(count > 32 && events[count - 1].pins & MAX7219_LOAD);
    source_close(s);
}
