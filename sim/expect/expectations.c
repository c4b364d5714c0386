#include "sim/expect/expectations.h"

#include "sim/expect/file.h"
#include "sim/expect/turn.h"

#include <stdlib.h>

struct expectations {
    expect_hooks hooks;
    expect_parser stream, memory;
    expect_file file;
    goal goal; // for one that is judged at once

    // The file's next expectation, while it waits for its turn.
    bool awaiting;
    goal awaited;
    turn turn;

    unmet *failures[EXPECT_FAILURES_KEPT];
    size_t kept;
};

expectations *expectations_open(const char *path, const char *stream_name, layout l,
                                expect_hooks hooks) {
    expectations *x = error_calloc(hooks.error, 1, sizeof *x);
    if (!x)
        return NULL;
    x->hooks = hooks;
    expect_parser_init(&x->stream, stream_name, l, NULL, hooks.error);
    if (!path || expect_file_open(&x->file, path, l, hooks.error))
        return x;
    expectations_close(x);
    return NULL;
}

void expectations_close(expectations *x) {
    if (!x)
        return;
    for (size_t i = 0; i < x->kept; i++)
        unmet_destroy(x->failures[i]);
    expect_file_close(&x->file);
    free(x);
}

layout expectations_layout(const expectations *x) {
    return x->file.parser.layout.view_chosen ? x->file.parser.layout : x->stream.layout;
}

const unmet *expectations_failure(const expectations *x, size_t index) {
    return index < x->kept ? x->failures[index] : NULL;
}

// ---- One expectation ----

static void fail(expectations *x, const goal *g, const display *actual, unmet_options o) {
    o.hints = x->kept < EXPECT_FAILURES_KEPT;
    unmet *u = unmet_create(g, actual, o, x->hooks.error);
    if (u)
        x->hooks.on_judged(x->hooks.context, g->expectation, u);
    if (u && x->kept < EXPECT_FAILURES_KEPT)
        x->failures[x->kept++] = u;
    else
        unmet_destroy(u);
}

static void judge_now(expectations *x, const expectation *e, uint64_t time_ps) {
    display actual = x->hooks.look(x->hooks.context);
    goal_set(&x->goal, e, e->layout, actual.count);
    if (goal_is_met(&x->goal, actual.chips))
        x->hooks.on_judged(x->hooks.context, e, NULL);
    else
        fail(x, &x->goal, &actual, (unmet_options){.time_ps = time_ps});
}

static void fail_unseen(expectations *x, const expectation *e, uint64_t time_ps, const char *why) {
    goal_set(&x->goal, e, e->layout, x->hooks.chain->count);
    fail(x, &x->goal, NULL, (unmet_options){.time_ps = time_ps, .preface = why});
}

// ---- Lines that hold where they stand ----

static void take_stream_line(expectations *x, char *text, uint64_t line, uint64_t time_ps) {
    while (expect_parser_take(&x->stream, text, line, time_ps))
        judge_now(x, &x->stream.made, x->stream.made.time_ps);
}

void expectations_stream_line(expectations *x, const char *text, uint64_t line, uint64_t time_ps) {
    if (!*text)
        ERROR_AT(x->hooks.error, ((position){x->stream.at.file, line}), "%s",
                 NOTHING_FOLLOWS_EXPECT);
    char *copy = error_if_null(x->hooks.error, strdup(text));
    if (copy)
        take_stream_line(x, copy, line, time_ps);
    free(copy);
}

typedef void expectation_user(expectations *x, const expectation *e, unmet **first);

// `use` may be NULL, to check the lines alone.
static bool read_lines(expectations *x, const char *text, uint64_t time_ps, expectation_user *use,
                       unmet **first, error *refusal) {
    char why[MESSAGE_SIZE];
    lines *l = lines_from_memory("expect", text, why);
    if (!l)
        return error_set(refusal, "%s", why);
    expect_parser_init(&x->memory, "expect", expectations_layout(x), NULL, refusal);
    size_t made = 0;
    for (char *held = NULL; expect_read(&x->memory, l, &held, time_ps); made++)
        if (use)
            use(x, &x->memory.made, first);
    lines_close(l);
    if (made == 0)
        error_set(refusal, "the lines hold no expectation. Give text in double quotes, bytes, art, "
                           "dark or brightness.");
    return !refusal->failed;
}

static void count_one(expectations *x, const expectation *e, unmet **first) {
    (void)first;
    judge_now(x, e, e->time_ps);
}

static void try_one(expectations *x, const expectation *e, unmet **first) {
    display actual = x->hooks.look(x->hooks.context);
    goal_set(&x->goal, e, e->layout, actual.count);
    if (!*first && !goal_is_met(&x->goal, actual.chips))
        *first =
            unmet_create(&x->goal, &actual, (unmet_options){.time_ps = e->time_ps, .hints = true},
                         x->hooks.error);
}

bool expectations_judge_lines(expectations *x, const char *text, uint64_t time_ps, error *refusal) {
    return read_lines(x, text, time_ps, NULL, NULL, refusal) &&
           read_lines(x, text, time_ps, count_one, NULL, refusal);
}

bool expectations_try_lines(expectations *x, const char *text, uint64_t time_ps, unmet **first,
                            error *refusal) {
    *first = NULL;
    return read_lines(x, text, time_ps, NULL, NULL, refusal) &&
           read_lines(x, text, time_ps, try_one, first, refusal);
}

// ---- Pictures in order ----

static bool is_in_turn(const expectations *x) {
    return x->file.next && is_in_order(x->file.next);
}

// The model says when a picture has come. It is then judged on what the engine shows.
static void take_turns(expectations *x, uint64_t time_ps) {
    for (; is_in_turn(x); expect_file_advance(&x->file)) {
        if (!x->awaiting) {
            goal_set(&x->awaited, x->file.next, x->file.next->layout, x->hooks.chain->count);
            turn_begin(&x->turn, &x->awaited, x->hooks.chain, time_ps);
        }
        if ((x->awaiting = x->file.next->time_ps == UNTIL_THE_END || !turn_take(&x->turn)))
            return;
        judge_now(x, x->file.next, time_ps);
    }
}

static void miss_turn(expectations *x) {
    display witness = x->hooks.look(x->hooks.context);
    witness.chips = x->turn.witness;
    const char *why = goal_is_met(&x->awaited, witness.chips)
                          ? "This was shown for the expectation before, and did not come again."
                      : x->turn.strayed
                          ? "Another picture came first, and lasted. "
                          : "This never came in its turn. The nearest picture is shown. ";
    fail(x, &x->awaited, &witness, (unmet_options){.time_ps = x->turn.witness_ps, .preface = why});
    char rest[80];
    snprintf(rest, sizeof rest, "Its turn never came, since line %" PRIu64 " was not met.",
             x->file.next->at.line);
    x->awaiting = false;
    for (expect_file_advance(&x->file); is_in_turn(x); expect_file_advance(&x->file))
        fail_unseen(x, x->file.next, AT_THE_END, rest);
}

void expectations_after_load(expectations *x, uint64_t time_ps) {
    if (!x->awaiting)
        return;
    turn_follow(&x->turn, x->hooks.chain, time_ps);
    if (x->turn.strayed)
        miss_turn(x);
    else
        take_turns(x, time_ps);
}

// ---- Times ----

uint64_t expectations_before(expectations *x, uint64_t time_ps) {
    take_stream_line(x, NULL, 0, time_ps);
    uint64_t last_ps = 0;
    for (; x->file.next && x->file.next->time_ps < time_ps; expect_file_advance(&x->file))
        judge_now(x, x->file.next, last_ps = x->file.next->time_ps);
    if (!x->awaiting)
        take_turns(x, last_ps);
    return x->file.next ? x->file.next->time_ps : AT_THE_END;
}

void expectations_finish(expectations *x, uint64_t end_ps) {
    expectations_before(x, end_ps + 1);
    if (x->awaiting && x->file.next->time_ps == IN_ITS_TURN)
        miss_turn(x);
    char late[128];
    snprintf(
        late, sizeof late,
        "The capture ends before that, at %s. Write `at end`, or in a stream file add a `wait`.",
        rounded_time(end_ps).text);
    for (; x->file.next; expect_file_advance(&x->file)) {
        if (x->file.next->time_ps >= UNTIL_THE_END)
            judge_now(x, x->file.next, AT_THE_END);
        else
            fail_unseen(x, x->file.next, is_in_turn(x) ? AT_THE_END : x->file.next->time_ps, late);
    }
}
