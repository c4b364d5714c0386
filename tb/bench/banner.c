#include "tb/bench/banner.h"

#include "sim/base/rng.h"
#include "tb/bench/measure.h"

#include <stdio.h>
#include <sys/stat.h>

enum { FRAMES_PER_S = 25, FRAME_US = 1000000 / FRAMES_PER_S };

// A row of 8 columns. The columns are random, so that no module's picture comes twice by design.
static unsigned row_at(unsigned first_column, unsigned row) {
    unsigned bits = 0;
    for (unsigned column = first_column; column < first_column + 8; column++)
        bits = bits << 1 | (unsigned)(rng_next(&(rng){column}) >> row & 1);
    return bits;
}

// Writes banner.txt, in which a 1 MHz host moves the banner on by a column in each frame. Returns
// how many words it sends.
static double write_banner(unsigned modules, double seconds) {
    static const unsigned set_up[] = {0x0F00, 0x0900, 0x0A08, 0x0B07, 0x0C01};
    FILE *out = fopen("banner.txt", "w");
    if (!out)
        give_up("banner.txt");
    unsigned frames = (unsigned)(seconds * FRAMES_PER_S);
    for (unsigned frame = 0; frame < frames; frame++) {
        for (unsigned line = 0; line < (frame ? 8 : 13); line++)
            for (unsigned module = 0; module < modules; module++)
                fprintf(out, "%04X%c",
                        line < 8 ? (line + 1) << 8 | row_at(frame + 8 * module, line)
                                 : set_up[line - 8],
                        module + 1 < modules ? ' ' : '\n');
        fprintf(out, "wait %uus\n", FRAME_US - 8 * (16 * modules + 2));
    }
    if (fclose(out) != 0)
        give_up("banner.txt");
    return 8.0 * frames * modules;
}

// Every run must pass, or it gives up.
static cost replay(const char *command, int runs, const char *flags) {
    return time_command(runs, "exec %s run banner.txt %s >/dev/null", command, flags);
}

static double megabytes(const char *path) {
    struct stat file;
    return path && stat(path, &file) == 0 ? (double)file.st_size / 1e6 : 0;
}

static void beside_release(const char *name, const char *flags, const char *output, double target) {
    cost then = replay("\"$RELEASED\"", 1, flags);
    double size_then = megabytes(output);
    cost now = replay("\"$SIM\"", 3, flags);
    char sizes[64] = "";
    if (output)
        snprintf(sizes, sizeof sizes, "; %.1f MB against %.1f MB", megabytes(output), size_then);
    figure(name, then.seconds / now.seconds, target > 0 ? AT_LEAST : NO_TARGET, target,
           "%.2f s against %.2f s%s", now.seconds, then.seconds, sizes);
}

static void cores_pay(const char *name, const char *flags) {
    cost one = replay("taskset -c 0 \"$SIM\"", 1, flags), all = replay("\"$SIM\"", 1, flags);
    figure(name, one.wall_seconds / all.wall_seconds, NO_TARGET, 0, "%.2f s against %.2f s",
           all.wall_seconds, one.wall_seconds);
}

void banner_speed(double seconds) {
    heading("A banner at 25 frames a second: speed-up over release 1.0.0");
    double words = write_banner(4, seconds);
    double short_us = replay("\"$SIM\"", 3, "").seconds / words * 1e6;
    beside_release("4 modules", "", NULL, 1);
    beside_release("4 modules, --wave", "--wave a.fst", "a.fst", 5);
    write_banner(16, seconds);
    beside_release("16 modules, --gif", "--view matrix --gif a.gif", "a.gif", 4);
    write_banner(64, seconds);
    beside_release("64 modules", "", NULL, 10);
    write_banner(64, seconds / 15);
    beside_release("64 modules, --wave, a fifteenth as long", "--wave a.fst", "a.fst", 5);

    heading("The same banner on longer chains");
    words = write_banner(256, seconds / 4);
    double long_us = replay("\"$SIM\"", 2, "").seconds / words * 1e6;
    figure("a word's cost with 256 modules, over 4", long_us / short_us, AT_MOST, 1.5,
           "%.1f us against %.1f us", long_us, short_us);
    cores_pay("256 modules: all cores, over one", "");
    write_banner(8, 0.2);
    cores_pay("8 modules, --every-clock: the same", "--every-clock");
}
