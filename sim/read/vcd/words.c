// A VCD as words. Lines mean nothing in it, and are counted only for messages.
#include <string.h>
#include <strings.h>

#include "sim/read/lines.h"
#include "sim/read/vcd/vcd.h"

bool vcd_refill(reader *r) {
    vcd *v = r->state;
    window *in = &r->window;
    for (;;) {
        char *p = in->end, *searched = in->next + v->searched;
        while (p > searched && !vcd_is_blank(p[-1]))
            p--;
        v->at.whole_end = p > searched ? p : in->next;
        v->searched = (size_t)(in->end - v->at.whole_end);
        if (p > searched)
            return true;
        if (v->searched > LINES_MAX_LENGTH)
            return problems_fail(&r->problems, v->at.line,
                                 "a word is longer than the limit of 1 MiB.");
        bool has_more = window_more(in);
        v->at.whole_end = in->next;
        if (has_more)
            continue;
        if (v->searched == 0 || in->starved || reader_failed(r))
            return false;
        v->unfinished = true;
        *in->end++ = ' ';
    }
}

const char *vcd_word(reader *r, size_t *length) {
    vcd *v = r->state;
    window *in = &r->window;
    for (;; in->next++) {
        if (in->next == v->at.whole_end && !vcd_refill(r))
            return NULL;
        if (!vcd_is_blank(*in->next))
            break;
        v->at.line += *in->next == '\n';
    }
    const char *word = in->next;
    while (!vcd_is_blank(*in->next))
        in->next++;
    *length = (size_t)(in->next - word);
    return word;
}

bool vcd_word_is(const char *word, size_t length, const char *wanted) {
    return length == strlen(wanted) && strncasecmp(word, wanted, length) == 0;
}

void vcd_enter_section(vcd *v, const char *word, size_t length) {
    vcd_section *s = &v->section;
    length = length < sizeof s->keyword ? length : sizeof s->keyword - 1;
    memcpy(s->keyword, word, length);
    s->keyword[length] = 0;
    s->length = 0;
    s->line = v->at.line;
}

bool vcd_add_to_section(vcd *v, const char *word, size_t length) {
    vcd_section *s = &v->section;
    if (vcd_word_is(word, length, "$end")) {
        s->text[s->length] = 0;
        return true;
    }
    if (s->length + 2 < sizeof s->text) {
        size_t room = sizeof s->text - 2 - s->length;
        length = length < room ? length : room;
        memcpy(s->text + s->length, word, length);
        s->length += length;
        s->text[s->length++] = ' ';
    }
    return false;
}
