#include "sim/read/window.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/base/temporary.h"
#include "sim/read/lines.h"

// A chunk of UTF-16 can grow by half. Pages that no long line reaches are never touched.
enum { CHUNK = 1 << 16, BUFFER_SIZE = LINES_MAX_LENGTH + 2 * CHUNK };
#define MAX_PIPED_BYTES (UINT64_C(4) << 30)

static size_t take_fed(window *in, void *to, size_t size) {
    size = size < in->fed_size ? size : in->fed_size;
    in->ended = size == 0 && in->fed_all;
    if (size > 0) {
        memcpy(to, in->fed, size);
        in->fed += size;
        in->fed_size -= size;
    }
    return size;
}

static size_t take_from_file(window *in, void *to, size_t size) {
    do {
        struct pollfd wanted = {.fd = in->fd, .events = POLLIN};
        if (!in->total_bytes && poll(&wanted, 1, in->patience_ms) <= 0)
            continue;
        ssize_t got = read(in->fd, to, size);
        if (got < 0 && (errno == EINTR || errno == EAGAIN))
            continue;
        if (got < 0 && errno != ECONNRESET)
            problems_fail(in->problems, 0, "cannot read it: %s.", strerror(errno));
        in->ended = got <= 0;
        return in->ended ? 0 : (size_t)got;
    } while (in->patience_ms == WINDOW_WAITS_FOR_EVER);
    return 0;
}

static size_t read_some(window *in, void *to, size_t size) {
    size_t got = 0;
    if (!in->ended && !in->stopped)
        got = in->fd < 0 ? take_fed(in, to, size) : take_from_file(in, to, size);
    if (got > 0 && in->patience_ms > 0)
        in->patience_ms = 0; // what has come is handed over before the next wait
    in->starved = got == 0 && !in->ended;
    in->bytes_read += got;
    return got;
}

bool window_init(window *in, problems *p) {
    *in = (window){.problems = p, .fd = -1, .odd_byte = -1};
    in->next = in->end = in->buffer = malloc(BUFFER_SIZE);
    return in->buffer || problems_no_memory(p);
}

bool window_open(window *in, const char *path) {
    // O_NONBLOCK keeps a FIFO from waiting here for its writer.
    in->fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (in->fd < 0 || fstat(in->fd, &status) != 0)
        return problems_fail(in->problems, 0, "cannot open it: %s.", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return problems_fail(in->problems, 0, "it is a folder. Name a file.");
    if (S_ISREG(status.st_mode) && lseek(in->fd, 0, SEEK_CUR) == 0)
        in->total_bytes = (uint64_t)status.st_size;
    return true;
}

void window_close(window *in) {
    if (in->fd >= 0)
        close(in->fd);
    if (in->copy)
        fclose(in->copy);
    free(in->buffer);
}

static char *put_utf8(char *out, uint32_t code) {
    static const unsigned char first[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(first[more] | code >> (6 * more));
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> (6 * more) & 0x3F));
    return out;
}

static char *from_utf16(window *in, char *text, size_t size) {
    unsigned char bytes[CHUNK];
    memcpy(bytes, text, size);
    for (size_t i = 0; i < size; i++) {
        if (in->odd_byte < 0) {
            in->odd_byte = bytes[i];
            continue;
        }
        uint32_t code = (uint32_t)(in->encoding == WINDOW_UTF16_LE ? bytes[i] << 8 | in->odd_byte
                                                                   : in->odd_byte << 8 | bytes[i]);
        uint32_t high = in->high_surrogate;
        in->odd_byte = -1;
        in->high_surrogate = (code & 0xFC00) == 0xD800 ? code : 0;
        if (high && (code & 0xFC00) == 0xDC00)
            code = 0x10000 + ((high & 0x3FF) << 10 | (code & 0x3FF));
        if (!in->high_surrogate)
            text = put_utf8(text, code);
    }
    return text;
}

static char *with_lf_only(window *in, char *text, const char *end) {
    char *out = text;
    for (; text < end; text++) {
        char c = *text;
        if (c != '\n' || !in->after_cr)
            *out++ = (char)(c == '\r' ? '\n' : c);
        in->after_cr = c == '\r';
    }
    return out;
}

// Takes `size` bytes that lie at `end` into the window.
static void decode(window *in, size_t size) {
    char *text = in->end;
    in->end = in->encoding <= WINDOW_UTF8 ? text + size : from_utf16(in, text, size);
    if (in->encoding != WINDOW_BYTES &&
        (in->after_cr || memchr(text, '\r', (size_t)(in->end - text))))
        in->end = with_lf_only(in, text, in->end);
}

bool window_fill(window *in) {
    while (in->bytes_read < WINDOW_FIRST_BYTES && !in->ended) {
        decode(in, read_some(in, in->end, WINDOW_FIRST_BYTES - (size_t)in->bytes_read));
        if (in->starved)
            return false;
    }
    return true;
}

void window_as_text(window *in) {
    size_t size = (size_t)(in->end - in->next);
    const char *p = in->next;
    in->encoding = WINDOW_UTF8;
    if (size >= 4 && (memcmp(p, "\xFF\xFE", 2) == 0 || (p[0] && !p[1] && p[2] && !p[3])))
        in->encoding = WINDOW_UTF16_LE;
    else if (size >= 4 && (memcmp(p, "\xFE\xFF", 2) == 0 || (!p[0] && p[1] && !p[2] && p[3])))
        in->encoding = WINDOW_UTF16_BE;
    else if (size == 2 && (memcmp(p, "\xFF\xFE", 2) == 0 || memcmp(p, "\xFE\xFF", 2) == 0))
        size = 0;
    in->end = in->next;
    decode(in, size);
    while (in->end - in->next >= 3 && memcmp(in->next, "\xEF\xBB\xBF", 3) == 0)
        in->next += 3;
}

void window_switch_to(window *in, int fd) {
    if (in->fd >= 0)
        close(in->fd);
    in->fd = fd;
    in->patience_ms = WINDOW_WAITS_FOR_EVER;
    in->next = in->end = in->buffer;
    in->encoding = WINDOW_UTF8;
    in->ended = false;
    in->bytes_read = in->total_bytes = 0;
}

bool window_more(window *in) {
    size_t kept = (size_t)(in->end - in->next);
    if (in->next != in->buffer)
        memmove(in->buffer, in->next, kept);
    in->next = in->buffer;
    in->end = in->buffer + kept;
    decode(in, read_some(in, in->end, CHUNK));
    return !in->ended && !in->starved;
}

// A log that was saved from a terminal has them: ESC [ 1 ; 32 m.
static char *without_colour_codes(char *line) {
    char *out = strchr(line, 0x1B);
    if (!out)
        return line;
    for (const char *p = out; *p;) {
        const char *last =
            p[0] == 0x1B && p[1] == '[' ? p + 2 + strspn(p + 2, "0123456789;") : NULL;
        if (last && *last == 'm')
            p = last + 1;
        else
            *out++ = *p++;
    }
    *out = 0;
    return line;
}

char *window_line(window *in) {
    size_t length = in->searched;
    char *stop;
    while (!(stop = memchr(in->next + length, '\n', (size_t)(in->end - in->next) - length))) {
        length = (size_t)(in->end - in->next);
        if (length > LINES_MAX_LENGTH || !window_more(in))
            break;
    }
    if (stop)
        length = (size_t)(stop - in->next);
    if (length > LINES_MAX_LENGTH)
        problems_fail(in->problems, in->line + 1, "the line is longer than the limit of 1 MiB.");
    bool is_waiting = !stop && !in->ended;
    in->searched = is_waiting ? length : 0;
    if (in->problems->error.failed || is_waiting || (!stop && length == 0))
        return NULL;

    char *line = in->next;
    in->next += length + (stop != NULL);
    in->line++;
    in->line_is_unfinished = !stop;
    // DOS ends a file with Ctrl-Z, and a crash can leave zeros there.
    while (!stop && length > 0 && (line[length - 1] == 0x1A || line[length - 1] == 0))
        length--;
    line[length] = 0;
    if (strlen(line) == length)
        return without_colour_codes(line);
    problems_fail(in->problems, in->line, "a zero byte, so this is not text. Save it as UTF-8.");
    return NULL;
}

bool window_peek(const window *in, const char **cursor, char line[WINDOW_PEEK_SIZE]) {
    const char *start = *cursor, *stop = memchr(start, '\n', (size_t)(in->end - start));
    size_t length = (size_t)((stop ? stop : in->end) - start);
    if (!stop && (length == 0 || (!in->ended && length < WINDOW_PEEK_SIZE)))
        return false;
    *cursor += length + (stop != NULL);
    length = length < WINDOW_PEEK_SIZE ? length : WINDOW_PEEK_SIZE - 1;
    memcpy(line, start, length);
    line[length] = 0;
    without_colour_codes(line);
    return true;
}

static bool copy_the_rest(window *in) {
    error *e = &in->problems->error;
    if (!in->copy && !(in->copy = temporary_file(e)))
        return false;
    do {
        if (in->bytes_read > MAX_PIPED_BYTES)
            return problems_fail(in->problems, 0,
                                 "a pipe is limited to 4 GiB in this format. Name the file "
                                 "instead.");
        size_t size = (size_t)(in->end - in->next);
        if (fwrite(in->next, 1, size, in->copy) != size || fflush(in->copy) != 0)
            return temporary_failed(e);
        in->next = in->end;
    } while (window_more(in));
    return in->ended && !e->failed;
}

int window_seekable(window *in) {
    if (in->total_bytes)
        return in->fd;
    return copy_the_rest(in) ? fileno(in->copy) : -1;
}
