// A run's expectations, from --expect, the stream file and the client, and how they fared.
#ifndef SIM_EXPECT_EXPECTATIONS_H
#define SIM_EXPECT_EXPECTATIONS_H

#include "sim/expect/judge.h"

enum { EXPECT_FAILURES_KEPT = 10 };

typedef struct {
    const max7219_chain *chain; // the model's
    // Gives the display as it is now.
    display (*look)(void *context);
    // `u` is NULL if the expectation was met.
    void (*on_judged)(void *context, const expectation *e, const unmet *u);
    void *context;
    error *error; // for all that goes wrong, now and later
} expect_hooks;

typedef struct expectations expectations;

// `path` is that of --expect, or NULL. Returns NULL after an error.
expectations *expectations_open(const char *path, const char *stream_name, layout l,
                                expect_hooks hooks);
void expectations_close(expectations *x);

// The layout given, as the expectations so far have changed it.
layout expectations_layout(const expectations *x);

// NULL past the last that is kept.
const unmet *expectations_failure(const expectations *x, size_t index);

// What follows `expect` in a stream file.
void expectations_stream_line(expectations *x, const char *text, uint64_t line, uint64_t time_ps);

// Judges the display as it is now, by lines in memory. Their settings do not outlast them. If a
// line makes no sense, nothing is judged, and it returns false with the reason in `refusal`.
bool expectations_judge_lines(expectations *x, const char *text, uint64_t time_ps, error *refusal);

// The same, but nothing is counted. `*first` is the first failure, which the caller destroys.
bool expectations_try_lines(expectations *x, const char *text, uint64_t time_ps, unmet **first,
                            error *refusal);

// Call before events are played. Judges what is due before the first of them, and returns the time
// up to which events may be played.
uint64_t expectations_before(expectations *x, uint64_t time_ps);

void expectations_after_load(expectations *x, uint64_t time_ps);
void expectations_finish(expectations *x, uint64_t end_ps);

#endif
