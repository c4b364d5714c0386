#include "sim/read/recorded.h"

#include "sim/read/lookup.h"

enum { GROUP_SIZE = 8, NOT_RECORDED = -1 };

// What one flag names, highest bit first.
typedef struct {
    const char *flag;
    int first_output, most, count;
    int probes[GROUP_SIZE];
} output_list;

static bool append_output(reader *r, output_list *list, int number) {
    if (list->count < list->most) {
        list->probes[list->count++] = number;
        return true;
    }
    return problems_fail(&r->problems, 0,
                         "%s names more than %d pin%s. Of a wider vector, name a part, as in %s "
                         "'NAME[%s]'.",
                         list->flag, list->most, plural((uint64_t)list->most), list->flag,
                         list->most > 1 ? "7:0" : "0");
}

static bool take_output_name(reader *r, candidates *c, output_list *list, const char *name) {
    slice bits;
    if (strcmp(name, "-") == 0)
        return append_output(r, list, NOT_RECORDED);
    if (!lookup_slice(r, list->flag, name, &bits))
        return false;
    for (uint32_t bit = bits.first;; bit = bit < bits.last ? bit + 1 : bit - 1) {
        uint32_t added = candidates_add(r, c, (probe){bits.index, bit});
        if (added & c->outputs)
            return problems_fail(&r->problems, 0,
                                 "\"%.100s\" is given for two outputs. Write - for one that was "
                                 "not recorded.",
                                 name);
        c->outputs |= added;
        if (!append_output(r, list, __builtin_ctz(added)))
            return false;
        if (bit == bits.last)
            return true;
    }
}

static bool take_output_list(reader *r, candidates *c, output_list *list, const char *text) {
    do {
        text += strspn(text, " ");
        size_t length = strcspn(text, ","), kept = length;
        while (kept > 0 && text[kept - 1] == ' ')
            kept--;
        char name[2 * SIGNALS_MAX_NAME];
        snprintf(name, sizeof name, "%.*s", (int)kept, text);
        if (!take_output_name(r, c, list, name))
            return false;
        text += length;
    } while (*text++);
    return true;
}

bool recorded_find(recorded *found, reader *r, candidates *c) {
    const char *const texts[] = {r->options.seg, r->options.dig, r->options.dout};
    output_list lists[] = {{.flag = "--seg", .most = GROUP_SIZE},
                           {.flag = "--dig", .first_output = OUTPUT_DIG0, .most = GROUP_SIZE},
                           {.flag = "--dout", .first_output = OUTPUT_DOUT, .most = 1}};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        output_list *list = &lists[i];
        if (texts[i] && r->buses)
            return problems_fail(&r->problems, 0,
                                 "it holds bytes and no pins, so %s has nothing to name. Give a "
                                 "capture of the pins' levels.",
                                 list->flag);
        if (texts[i] && !take_output_list(r, c, list, texts[i]))
            return false;
        for (int n = 0; n < list->count; n++) {
            int output = list->first_output + list->count - 1 - n;
            found->probe_of[output] = list->probes[n];
            found->outputs |= (uint32_t)(list->probes[n] != NOT_RECORDED) << output;
        }
    }
    return true;
}

uint32_t recorded_outputs(const recorded *found, uint32_t probes) {
    uint32_t outputs = 0;
    for (uint32_t left = found->outputs; left; left &= left - 1) {
        int output = __builtin_ctz(left);
        outputs |= (probes >> found->probe_of[output] & 1) << output;
    }
    return outputs;
}
