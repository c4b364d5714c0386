#include "tools/common/arguments.h"

#include "sim/base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FLAGS = 128, HELP_COLUMN = 24, HELP_WIDTH = 96 };

// Every flag of a command. One with no row is a setting of the simulation.
typedef struct {
    struct known_flag {
        const max7219_sim_setting *about;
        const flag *row;
        void *fields;
    } flags[MAX_FLAGS];
    size_t count;
} known;

static bool is_without(const command *c, const char *group) {
    for (const char *const *left_out = c->without; left_out && *left_out; left_out++)
        if (strcmp(*left_out, group) == 0)
            return true;
    return false;
}

static void add_table(known *k, const flag *table, void *fields) {
    for (const flag *f = table; f && f->about.name && k->count < MAX_FLAGS; f++)
        k->flags[k->count++] = (struct known_flag){&f->about, f, fields};
}

static known flags_of(const command *c) {
    known k = {.count = 0};
    add_table(&k, c->flags, c->fields);
    const max7219_sim_setting *s;
    for (size_t i = 0; c->sim && (s = max7219_sim_setting_at(i)) && k.count < MAX_FLAGS; i++)
        if (!is_without(c, s->group))
            k.flags[k.count++] = (struct known_flag){.about = s};
    add_table(&k, c->shared, c->shared_fields);
    return k;
}

// ---- The help ----

static void print_flag(FILE *out, const max7219_sim_setting *s) {
    int width = fprintf(out, "  --%s %s", s->name, s->value ? s->value : "");
    for (const char *text = s->help; *text; width = 0) {
        size_t length = wrapped_length(text, HELP_WIDTH - HELP_COLUMN);
        fprintf(out, "%*s%.*s\n", width < HELP_COLUMN - 1 ? HELP_COLUMN - width : 2, "",
                (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

static bool same_group(const known *k, size_t a, size_t b) {
    return strcmp(k->flags[a].about->group, k->flags[b].about->group) == 0;
}

void command_help(const command *c, FILE *out) {
    known k = flags_of(c);
    fputs(c->usage, out);
    for (size_t first = 0; first < k.count; first++) {
        size_t earlier = 0;
        while (!same_group(&k, earlier, first))
            earlier++;
        if (earlier < first)
            continue;
        fprintf(out, "\n%s:\n", k.flags[first].about->group);
        for (size_t i = first; i < k.count; i++)
            if (same_group(&k, i, first))
                print_flag(out, k.flags[i].about);
    }
    fprintf(out, "\n%s-h or --help prints this.\n", c->notes);
}

// ---- The parser ----

void command_refuse(const command *c, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    make_printable(message);
    fprintf(stderr, "%s: %s\n", c->name, message);
    exit(EXIT_REFUSED);
}

int command_exit_status(int status) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    fputs("standard output: cannot print the result there.\n", stderr);
    return EXIT_REFUSED;
}

static const struct known_flag *flag_in(const command *c, const known *k, const char *word) {
    const char *name = word + strspn(word, "-");
    size_t length = strcspn(name, "="), starts = 0;
    const struct known_flag *started = NULL, *similar = NULL;
    for (const struct known_flag *f = k->flags; f < k->flags + k->count; f++) {
        if (name == word + 2 && strncmp(name, f->about->name, length) == 0) {
            if (!f->about->name[length])
                return f;
            started = f;
            starts++;
        }
        if (!similar && length >= 3 && strncmp(name, f->about->name, length < 4 ? length : 4) == 0)
            similar = f;
    }
    if (c->abbreviates && starts == 1)
        return started;
    if (similar)
        command_refuse(c, "%s is not an option. Did you mean --%s?", word, similar->about->name);
    command_refuse(c, "%s is not an option. See %s --help.", word, c->name);
}

// The next word is a flag's value unless it is a flag itself. Where the value may be left out, it
// must look like one: numbers and commas.
static bool is_value(const max7219_sim_setting *s, const char *word) {
    if (!s->value || !word)
        return false;
    if (*s->value == '[')
        return isdigit((unsigned char)*word) && !word[strspn(word, HEX_DIGITS "x, ")];
    return strncmp(word, "--", 2) != 0 || strcmp(s->value, "TEXT") == 0;
}

// Returns how many words it took.
static int take_flag(const command *c, const known *k, char **words) {
    const struct known_flag *f = flag_in(c, k, words[0]);
    const char *equals = strchr(words[0], '=');
    bool takes_next = !equals && is_value(f->about, words[1]);
    const char *text = equals ? equals + 1 : takes_next ? words[1] : NULL;
    error why = {0};
    if (f->row ? !flag_take(f->row, f->fields, text, &why)
               : !max7219_sim_set(c->sim, f->about->name, text))
        command_refuse(c, "%s", f->row ? why.message : max7219_sim_error(c->sim));
    return 1 + takes_next;
}

static bool asks_for_help(const command *c, const char *word) {
    size_t length = c->abbreviates && strlen(word) > 2 ? strlen(word) : sizeof "--help";
    return strcmp(word, "-h") == 0 || strncmp(word, "--help", length) == 0;
}

const char *command_parse(const command *c, int argc, char **argv) {
    known k = flags_of(c);
    const char *file = NULL;
    bool flags_ended = false;
    for (int at = 1; at < argc;) {
        const char *word = argv[at];
        if (flags_ended || word[0] != '-' || !word[1]) {
            if (!c->operand)
                command_refuse(c, "%s is not an option. See %s --help.", word, c->name);
            if (file)
                command_refuse(c, "it takes one file, but was given %s and %s.", file, word);
            file = argv[at++];
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
            at++;
        } else if (asks_for_help(c, word)) {
            command_help(c, stdout);
            exit(command_exit_status(EXIT_PASSED));
        } else {
            at += take_flag(c, &k, argv + at);
        }
    }
    if (c->operand && !file)
        command_refuse(c, "name %s. See %s --help.", c->operand, c->name);
    return file;
}
