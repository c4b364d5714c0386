// max7219-sim conform
#include "sim/base/output.h"
#include "sim/read/source.h"
#include "sim/report/rule_verdicts.h"
#include "tools/common/arguments.h"
#include "tools/max7219-sim/commands.h"
#include "tools/max7219-sim/conform_files.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define WRITE_USAGE "max7219-sim conform write [--bench FILE] [--stream FILE] [OPTION]...\n"
#define JUDGE_USAGE "max7219-sim conform judge DUMP [OPTION]...\n"
#define GROUP "Options"

// The fastest that the bench's time steps of 1 ps can make to within 0.1%.
#define MOST_CLOCK_HZ 1000000000

static int save(const command *c, outputs *files, error *e, int status) {
    if (!e->failed)
        outputs_save(files, e);
    outputs_close(files);
    if (e->failed)
        command_refuse(c, "%s", e->message);
    return status;
}

// ---- conform write ----

typedef struct {
    bench_settings settings;
    const char *bench, *stream;
} write_request;

static const char *read_module(void *field, const char *text) {
    *(const char **)field = text;
    bool is_name = isalpha((unsigned char)*text) || *text == '_';
    for (; *text; text++)
        is_name &= isalnum((unsigned char)*text) || *text == '_' || *text == '$';
    return is_name ? NULL : "the name of a Verilog module";
}

#define AT(member) .field = offsetof(write_request, member)
// clang-format off
static const flag WRITE_FLAGS[] = {
    {{"bench", "FILE", "write a Verilog bench that needs only your design", GROUP}, AT(bench)},
    {{"stream", "FILE", "write the same stimulus as a stream file", GROUP}, AT(stream)},
    {{"part", "PART", "7219 or 7221 (7219)", GROUP}, .read = read_part, AT(settings.part)},
    {{"module", "NAME", "the module that the bench tests (max7219_pads)", GROUP},
     .read = read_module, AT(settings.module)},
    {{"clock", "RATE", "the bench's clk, which must be what your module expects (2.048MHz)", GROUP},
     .read = read_rate, AT(settings.clock_hz)},
    {.about = {NULL}},
};
// clang-format on
#undef AT

static int write_command(int argc, char **argv) {
    write_request r = {.settings = {.part = MAX7219_PART_7219, .clock_hz = 2048000}};
    const command c = {.name = "max7219-sim conform write",
                       .usage = "Usage: " WRITE_USAGE "\n"
                                "Writes a stimulus that exercises every rule of the chip.\n",
                       .notes = "Exit 0: written. 2: bad usage, or a file cannot be written.\n",
                       .flags = WRITE_FLAGS,
                       .fields = &r};
    command_parse(&c, argc, argv);
    if (!r.bench && !r.stream)
        command_refuse(&c, "give --bench FILE, --stream FILE, or both.");
    if (r.settings.clock_hz > MOST_CLOCK_HZ)
        command_refuse(&c, "--clock may be 1 GHz at most.");

    outputs files = {0};
    error e = {0};
    const output *o;
    if (r.bench && (o = output_open(&files, r.bench, &e)))
        conform_write_bench(o->file, &r.settings);
    if (r.stream && (o = output_open(&files, r.stream, &e)))
        conform_write_stream(o->file);
    return save(&c, &files, &e, EXIT_PASSED);
}

// ---- conform judge ----

typedef struct {
    pin_options pins;
    source_options source;
    const char *junit;
    bool ignored[CHIP_RULE_COUNT];
} judge_request;

static const char *read_rules(void *field, const char *text) {
    bool *ignored = field;
    do {
        size_t length = strcspn(text, ", ");
        chip_rule rule = 0;
        while (rule < CHIP_RULE_COUNT && (strlen(chip_rule_name(rule)) != length ||
                                          strncasecmp(text, chip_rule_name(rule), length) != 0))
            rule++;
        if (rule == CHIP_RULE_COUNT)
            return "S1 to S6, R1 to R5, M1 to M4, power-up, tDO or tDSPD, with commas";
        ignored[rule] = true;
        text += length + strspn(text + length, ", ");
    } while (*text);
    return NULL;
}

#define AT(member) .field = offsetof(judge_request, member)
#define SIGNALS "The signals of another dump"
// clang-format off
static const flag JUDGE_FLAGS[] = {
    {{"part", "PART", "7219 or 7221 (7219)", GROUP}, .read = read_part, AT(pins.part)},
    {{"ignore", "RULES", "pass without these rules, named with commas: M4,tDO", GROUP},
     .read = read_rules, AT(ignored)},
    {{"junit", "FILE", "write the verdicts as JUnit XML", GROUP}, AT(junit)},
    {{"din", "NAME", "the signal that is DIN (by its name, or from the traffic)", SIGNALS},
     AT(source.din)},
    {{"clk", "NAME", "the same for CLK", SIGNALS}, AT(source.clk)},
    {{"load", "NAME", "the same for LOAD or CS", SIGNALS}, AT(source.load)},
    {{"seg", "NAMES", "a vector, or 8 names with commas, DP first (seg)", SIGNALS}, AT(source.seg)},
    {{"dig", "NAMES", "the same for DIG 7 to DIG 0 (dig)", SIGNALS}, AT(source.dig)},
    {{"dout", "NAME", "the signal that is DOUT, or - if none is (dout)", SIGNALS}, AT(source.dout)},
    {{"seg-on", "0|1", "the level of a SEG pin that is on (1)", SIGNALS},
     .read = read_level, AT(pins.seg_on)},
    {{"dig-on", "0|1", "the level of a DIG pin that is on (0)", SIGNALS},
     .read = read_level, AT(pins.dig_on)},
    {{"sample-rate", "RATE", "an analyzer's, if the file does not say: 24MHz", SIGNALS},
     .read = read_rate, AT(source.sample_rate_hz)},
    {.about = {NULL}},
};
// clang-format on

static bool feed(conformance *run, source *s, error *e) {
    max7219_event events[256];
    for (;;) {
        source_item item = source_next(s, events, sizeof events / sizeof *events);
        if (item.kind == SOURCE_END)
            break;
        if (item.kind == SOURCE_ERROR)
            return error_set(e, "%s", item.text);
        if (item.kind == SOURCE_OUTPUTS)
            conformance_outputs(run, item.time_ps, item.outputs);
        for (size_t i = 0; item.kind == SOURCE_EVENTS && i < item.count; i++)
            conformance_host(run, events[i]);
    }
    conformance_finish(run, source_facts_of(s)->end_ps);
    return true;
}

static int judge_source(judge_request *r, source *s, const output *junit, error *e) {
    const source_facts *f = source_facts_of(s);
    r->pins.first_pins = f->first_pins;
    r->pins.recorded = f->recorded;
    r->pins.sample_period_ps = f->sample_period_ps;
    conformance *run = conformance_create(&r->pins, e);
    for (chip_rule rule = 0; run && rule < CHIP_RULE_COUNT; rule++)
        if (r->ignored[rule])
            conformance_ignore(run, chip_rule_name(rule));
    int status = EXIT_REFUSED;
    if (run && feed(run, s, e)) {
        FILE *report = output_is_stdout(r->junit) ? stderr : stdout;
        for (size_t i = 0; source_warning_at(s, i); i++)
            fprintf(report, "warning: %s\n", source_warning_at(s, i)->message);
        conformance_write_text(run, f->name, report);
        if (junit)
            conformance_write_junit(run, f->name, junit->file);
        status = conformance_passed(run) ? EXIT_PASSED : EXIT_FAILED;
    }
    conformance_destroy(run);
    return status;
}

static int judge_command(int argc, char **argv) {
    judge_request r = {.pins = PIN_OPTIONS_DEFAULT,
                       .source = {.seg = "seg", .dig = "dig", .dout = "dout", .chips = 1}};
    const command c = {
        .name = "max7219-sim conform judge",
        .usage =
            "Usage: " JUDGE_USAGE "\n"
            "Gives a verdict on each rule, from a recording of the stimulus and the outputs.\n",
        .notes =
            "Exit 0: every rule passed. 1: one failed, or could not be judged. 2: bad usage or "
            "input.\n",
        .operand = "the dump that the bench wrote",
        .flags = JUDGE_FLAGS,
        .fields = &r};
    const char *path = command_parse(&c, argc, argv);
    if (strcmp(r.source.dout, "-") == 0)
        r.source.dout = NULL;

    char why[MESSAGE_SIZE];
    source *s = source_open(path, &r.source, why);
    if (!s)
        command_refuse(&c, "%s", why);
    outputs files = {0};
    error e = {0};
    outputs_protect(&files, path);
    const output *junit = r.junit ? output_open(&files, r.junit, &e) : NULL;
    int status = e.failed ? EXIT_REFUSED : judge_source(&r, s, junit, &e);
    source_close(s);
    return save(&c, &files, &e, status);
}

int conform_command(int argc, char **argv) {
    const char *word = argc > 2 ? argv[2] : "";
    if (strcmp(word, "write") == 0)
        return write_command(argc - 2, argv + 2);
    if (strcmp(word, "judge") == 0)
        return judge_command(argc - 2, argv + 2);
    bool asks = strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    fputs("Usage: " WRITE_USAGE "       " JUDGE_USAGE "\n"
          "Tests any implementation of the chip against each rule of the datasheet. Write the "
          "bench,\n"
          "simulate it with your design, and judge the dump that it leaves. Each has its own "
          "--help.\n",
          asks ? stdout : stderr);
    return asks ? EXIT_PASSED : EXIT_REFUSED;
}
