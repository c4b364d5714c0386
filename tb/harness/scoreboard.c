#include "tb/harness/scoreboard.h"

#include "sim/base/time.h"
#include "sim/host/word.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool differs(mismatch *m, unsigned address, unsigned rtl, unsigned model) {
    if (rtl == model)
        return false;
    m->signal = word_register((uint16_t)(address << 8));
    m->rtl = rtl;
    m->model = model;
    return true;
}

bool registers_differ(const max7219_registers *rtl, const max7219_registers *model, mismatch *m) {
    for (unsigned i = 0; i < 8; i++)
        if (differs(m, MAX7219_DIGIT0 + i, rtl->digits[i], model->digits[i]))
            return true;
    return differs(m, MAX7219_DECODE_MODE, rtl->decode_mode, model->decode_mode) ||
           differs(m, MAX7219_INTENSITY, rtl->intensity, model->intensity) ||
           differs(m, MAX7219_SCAN_LIMIT, rtl->scan_limit, model->scan_limit) ||
           differs(m, MAX7219_SHUTDOWN, !rtl->shutdown, !model->shutdown) ||
           differs(m, MAX7219_DISPLAY_TEST, rtl->display_test, model->display_test);
}

void scoreboard_add(scoreboard *s, mismatch m) {
    if (s->count++ == 0)
        s->first = m;
}

void scoreboard_latched(scoreboard *s, struct history_entry word) {
    if (s->count == 0)
        s->words.last[s->words.count++ % HISTORY_WORDS] = word;
}

__attribute__((format(printf, 2, 3))) static void say(char *report, const char *format, ...) {
    size_t used = strlen(report);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report + used, SCOREBOARD_REPORT_SIZE - used, format, arguments);
    va_end(arguments);
}

static void say_words(char *report, const history *h) {
    if (h->is_hidden)
        return;
    say(report, h->count ? "The last words that the RTL latched:\n" : "The RTL latched no word.\n");
    for (uint64_t n = h->count > HISTORY_WORDS ? h->count - HISTORY_WORDS : 0; n < h->count; n++) {
        const struct history_entry *w = &h->last[n % HISTORY_WORDS];
        say(report, "  %04X  %-12s  at %s", w->rtl, word_register(w->rtl),
            exact_time(w->load_ps).text);
        if (w->rtl != (w->model & 0x0FFF))
            say(report, ", where the model latched %04X", w->model);
        say(report, "\n");
    }
}

static void say_causes(char *report, const port_limits *limits, uint64_t mismatch_ps) {
    char sentence[PORT_SENTENCE_SIZE];
    bool any = false;
    for (port_limit limit = 0; limit < PORT_LIMITS; limit++) {
        const port_breach *b = &limits->breaches[limit];
        if (!b->count || b->first_ps > mismatch_ps)
            continue;
        if (!any)
            say(report, "The host was too fast for the RTL. The model has no such limits.\n");
        any = true;
        port_limits_describe(limits, limit, b->first_took_ps, sentence);
        say(report, "  At %s: %s\n", exact_time(b->first_ps).text, sentence);
    }
    if (!any)
        return;
    port_limits_advise(limits, sentence);
    say(report, "%s\n", sentence);
}

void scoreboard_report(const scoreboard *s, size_t chip, const port_limits *limits,
                       char out[SCOREBOARD_REPORT_SIZE]) {
    out[0] = '\0';
    say(out, "Mismatch at %s, chip %zu, %s: RTL 0x%02X, model 0x%02X.\n",
        exact_time(s->first.time_ps).text, chip, s->first.signal, s->first.rtl, s->first.model);
    say_words(out, &s->words);
    say_causes(out, limits, s->first.time_ps);
}
