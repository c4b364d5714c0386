// A window that slides over a file, a pipe or bytes that are fed to it. Text is seen as UTF-8 with
// LF at the ends of lines. When no byte is ready, a call fails and sets `starved`; it can be
// repeated later.
#ifndef SIM_READ_WINDOW_H
#define SIM_READ_WINDOW_H

#include <string.h>

#include "sim/read/problems.h"

enum { WINDOW_FIRST_BYTES = 1 << 16, WINDOW_PEEK_SIZE = 16384, WINDOW_WAITS_FOR_EVER = -1 };

typedef struct {
    // The bytes not yet taken. The reader advances `next`, and may change them, and *end too.
    char *next, *end;
    size_t searched; // bytes from `next` on that hold no line's end
    bool ended;      // nothing follows `end`
    bool starved;    // the last try found no byte ready
    bool stopped;    // it will stay starved
    uint64_t line;   // how many window_line has returned
    bool line_is_unfinished;
    uint64_t bytes_read, total_bytes; // total_bytes is 0 for a pipe
    problems *problems;
    enum { WINDOW_BYTES, WINDOW_UTF8, WINDOW_UTF16_LE, WINDOW_UTF16_BE } encoding;

    int fd;          // or -1, and then:
    const char *fed; // the bytes that it has been lent
    size_t fed_size;
    bool fed_all;
    int patience_ms; // how long to wait for a pipe's next bytes

    // Private.
    char *buffer;
    FILE *copy;
    bool after_cr;
    int odd_byte;
    uint32_t high_surrogate;
} window;

// Call window_close even if these fail. `-` is standard input.
bool window_init(window *in, problems *p);
bool window_open(window *in, const char *path);
void window_close(window *in);

// Reads the first WINDOW_FIRST_BYTES. True once it has them, or all that there are.
bool window_fill(window *in);

// From here on, and for the bytes in the window, the file is text.
void window_as_text(window *in);

// Goes on with the UTF-8 that comes from `fd`, which it takes over, and nothing of the old file.
void window_switch_to(window *in, int fd);

// Adds to the window, which may move. False if it is starved, at the end, or after an error. The
// window must not hold more than LINES_MAX_LENGTH bytes.
bool window_more(window *in);

// The next line without its end. NULL if it is starved, at the end, or after an error.
char *window_line(window *in);

// Copies the start of the line at *cursor, which begins as `next`, and steps over it. It takes
// nothing from the window. False once the window holds no further whole line.
bool window_peek(const window *in, const char **cursor, char line[WINDOW_PEEK_SIZE]);

// How many of the `size` bytes at `p` equal the byte `period` before them.
static inline size_t window_repeats(const void *p, size_t size, size_t period) {
    enum { WORD = sizeof(uint64_t), BLOCK = 1024 };
    const char *now = p, *before = now - period;
    size_t same = 0;
    while (same + WORD <= size && memcmp(now + same, before + same, WORD) == 0) {
        same += WORD;
        if (same == BLOCK / 4) // a long run, then
            while (same + BLOCK <= size && memcmp(now + same, before + same, BLOCK) == 0)
                same += BLOCK;
    }
    while (same < size && now[same] == before[same])
        same++;
    return same;
}

// Instead of window_as_text: a descriptor of the whole file that can seek, which stays the
// window's. Other input is copied to a temporary file. -1 if it is starved, or after an error.
int window_seekable(window *in);

#endif
