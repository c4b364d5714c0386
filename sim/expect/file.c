#include "sim/expect/file.h"

#include "sim/base/text.h"

#include <stdlib.h>
#include <sys/stat.h>

// Sets `*name`, which the caller frees.
static lines *open_text(const char *path, char **name, error *e) {
    char message[MESSAGE_SIZE];
    *name = error_if_null(e, printable_copy(strcmp(path, "-") == 0 ? "stdin" : path));
    lines *l = *name ? lines_open(path, message) : NULL;
    if (*name && !l)
        error_set(e, "%s", message);
    return l;
}

static char *next_line(lines *l, error *e) {
    char *line = lines_next(l);
    if (lines_error(l))
        error_set(e, "%s", lines_error(l));
    return e->failed ? NULL : line;
}

bool expect_read(expect_parser *p, lines *l, char **held, uint64_t time_ps) {
    for (;;) {
        char *line = *held ? *held : next_line(l, p->error);
        bool made = expect_parser_take(p, line, lines_number(l), time_ps);
        *held = made ? line : NULL;
        if (made || !line)
            return made;
    }
}

void expect_file_advance(expect_file *f) {
    uint64_t previous_ps = f->next ? f->next->time_ps : 0;
    f->next = expect_read(&f->parser, f->lines, &f->held_line, AT_THE_END) ? &f->parser.made : NULL;
    if (f->next && f->next->time_ps < previous_ps) {
        ERROR_AT(f->parser.error, f->next->at, "%s",
                 "this is for an earlier time than the expectation before it. Put those with `at` "
                 "first and in order, then those with `then` or `next`, then `finally`, and those "
                 "for the end last.");
        f->next = NULL;
    }
}

static bool start(expect_file *f, const char *path, layout l, error *e) {
    if (!(f->lines = open_text(path, &f->name, e)))
        return false;
    expect_parser_init(&f->parser, f->name, l, &f->panel, e);
    expect_file_advance(f);
    return f->next ||
           error_set(e, "%s: holds no expectation. Write one, or make the file with --record.",
                     f->name);
}

bool expect_file_open(expect_file *f, const char *path, layout l, error *e) {
    // A mistake on the last line should not take a long replay to show.
    struct stat about;
    if (strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode)) {
        for (start(f, path, l, e); f->next;)
            expect_file_advance(f);
        expect_file_close(f);
    }
    return !e->failed && start(f, path, l, e);
}

void expect_file_close(expect_file *f) {
    lines_close(f->lines);
    free(f->name);
    memset(f, 0, sizeof *f);
}

bool panel_file_read(panel *p, const char *path, error *e) {
    char *name;
    lines *l = open_text(path, &name, e);
    for (char *line; l && (line = next_line(l, e));) {
        line_use_plain_blanks(line);
        panel_take_line(p, line_without_comment(line), (position){name, lines_number(l)}, e);
    }
    if (!p->heading.file)
        error_set(e, "%s: holds no panel. Begin it with the line `panel 1`.", name ? name : path);
    bool read = !e->failed && panel_finish(p, e);
    lines_close(l);
    free(name);
    return read;
}
