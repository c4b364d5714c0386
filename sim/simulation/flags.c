#include "sim/simulation/flags.h"

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/simulation/findings.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char SEPARATORS[] = ",; ";

static const char *read_engine(void *field, const char *text) {
    settings *s = field;
    s->engine_chosen = true;
    for (s->engine = ENGINE_BOTH; s->engine <= ENGINE_MODEL; s->engine++)
        if (strcasecmp(text, engine_name(s->engine)) == 0)
            return NULL;
    return "both, rtl or model";
}

static bool read_either(bool *is_second, const char *text, const char *first, const char *second) {
    *is_second = strcasecmp(text, second) == 0;
    return *is_second || strcasecmp(text, first) == 0;
}

static const char *read_din_edge(void *field, const char *text) {
    return read_either(field, text, "old", "new") ? NULL : "old or new";
}

static const char *read_port(void *field, const char *text) {
    return read_either(field, text, "direct", "sampled") ? NULL : "direct or sampled";
}

const char *read_level(void *field, const char *text) {
    return read_either(field, text, "0", "1") || read_either(field, text, "low", "high") ? NULL
                                                                                         : "0 or 1";
}

static const char *read_record_at(void *field, const char *text) {
    settings *s = field;
    do {
        uint64_t time_ps = MAX7219_NEVER;
        text = strncasecmp(text, "end", 3) == 0 ? text + 3 : parse_duration(text, &time_ps);
        if (!text || !strchr(SEPARATORS, *text) || s->record_times == MAX_RECORD_TIMES ||
            (s->record_times > 0 && time_ps <= s->record_at_ps[s->record_times - 1]))
            return "up to 256 rising times, such as 10ms,1.5s,end";
        s->record_at_ps[s->record_times++] = time_ps;
        text += strspn(text, SEPARATORS);
    } while (*text);
    return NULL;
}

static bool read_factor(double *factor, const char *text, double least, double most) {
    return parse_measure(text, AS_FACTOR, factor) && *factor >= least && *factor <= most;
}

static const char *read_speed(void *field, const char *text) {
    return read_factor(field, text, 1e-6, 1e6) ? NULL : "a factor from 0.000001 to 1000000";
}

static const char *read_scale(void *field, const char *text) {
    return read_factor(field, text, 0.2, 8) ? NULL : "a factor from 0.2 to 8";
}

static const char *read_threshold(void *field, const char *text) {
    double *volts = field;
    return parse_measure(text, IN_VOLTS, volts) && *volts > 0 && *volts < 1000
               ? NULL
               : "a voltage, such as 1.65V";
}

static const char *read_wave(void *field, const char *text) {
    *(const char **)field = text;
    return has_extension(text, ".fst") || has_extension(text, ".vcd")
               ? NULL
               : "a name that ends in .fst or .vcd";
}

static const char *read_set_up(void *field, const char *text) {
    max7219_chip chip;
    max7219_chip_init(&chip, MAX7219_PART_7219, 0);
    chip.registers = (max7219_registers){.intensity = 15, .scan_limit = 7};
    while (text) {
        uint64_t word;
        size_t digits;
        if (!(text = parse_hex(text, &word, &digits)) || digits != 4 || !strchr(SEPARATORS, *text))
            return "words of four hex digits, such as 09FF,0B03";
        max7219_chip_write(&chip, 0, (uint16_t)word);
        text += strspn(text, SEPARATORS);
        if (!*text)
            break;
    }
    *(max7219_registers *)field = chip.registers;
    return NULL;
}

static const char *read_garbage(void *field, const char *text) {
    settings *s = field;
    s->garbage = true;
    s->garbage_seed = 1;
    return !text || parse_number(text, 0, UINT64_MAX, &s->garbage_seed) ? NULL : "a whole number";
}

// A row with no field gives its reader all the settings. Those of the layout go to layout_set.
#define AT(member) .field = offsetof(settings, member)

// clang-format off
const flag SETTING_FLAGS[] = {
    {{"part", "PART", "7219 or 7221 (7219)", GROUP_CHIPS}, .read = read_part, AT(part)},
    {{"chips", "N", "the chain's length (from the traffic)", GROUP_CHIPS},
     AT(source.chips), .least = 1, .most = MAX_CHIPS},
    {{"engine", "NAME", "both, rtl or model, which is the fastest (both)", GROUP_CHIPS},
     .read = read_engine},
    {{"port", "PORT", "the RTL's serial port: direct or sampled (direct)", GROUP_CHIPS},
     .read = read_port, AT(sampled)},
    {{"clk-rate", "RATE", "the RTL's clk (48MHz; sampled, 100MHz)", GROUP_CHIPS},
     .read = read_rate, AT(clk_hz)},
    {{"every-clock", NULL, "step the whole RTL on every clock, with no short cut", GROUP_CHIPS},
     AT(every_clock)},
    {{"set-up", "[WORDS]", "for a capture that began late: start awake, at intensity 15, with 8 "
      "digits, and then write WORDS such as 09FF,0B03 to each chip", GROUP_CHIPS},
     .read = read_set_up, AT(start)},
    {{"garbage", "[SEED]", "start with random digits, as a real chip does", GROUP_CHIPS},
     .read = read_garbage},

    {{"din", "NAME", "the signal that is DIN (by its name, or from the traffic)", GROUP_CAPTURE},
     AT(source.din)},
    {{"clk", "NAME", "the same for CLK", GROUP_CAPTURE}, AT(source.clk)},
    {{"load", "NAME", "the same for LOAD or CS", GROUP_CAPTURE}, AT(source.load)},
    {{"din-edge", "old|new", "which DIN counts if it changes as CLK rises (old)", GROUP_CAPTURE},
     .read = read_din_edge, AT(source.din_takes_new_value)},
    {{"sample-rate", "RATE", "the analyzer's, if the file does not say: 24MHz", GROUP_CAPTURE},
     .read = read_rate, AT(source.sample_rate_hz)},
    {{"threshold", "VOLTS", "the level between 0 and 1 in a CSV of volts (from the file)",
     GROUP_CAPTURE}, .read = read_threshold, AT(source.threshold_v)},

    {{"seg", "NAMES", "judge the recorded SEG pins: a vector, or up to 8 names with commas, "
      "highest bit first, with - for a pin that was not recorded", GROUP_PINS}, AT(seg)},
    {{"dig", "NAMES", "the same for DIG", GROUP_PINS}, AT(dig)},
    {{"dout", "NAME", "the same for DOUT", GROUP_PINS}, AT(dout)},
    {{"seg-on", "0|1", "the level of a SEG pin that is on (1)", GROUP_PINS},
     .read = read_level, AT(seg_on)},
    {{"dig-on", "0|1", "the level of a DIG pin that is on (0)", GROUP_PINS},
     .read = read_level, AT(dig_on)},
    {{"pins-of", "N", "the chip that they belong to; 0 is nearest the host (0)", GROUP_PINS},
     AT(pins_of), .most = MAX_CHIPS - 1},

    {.about = {"view", "VIEW", "digits, matrix or bars (guessed)", GROUP_DISPLAY}},
    {.about = {"wiring", "NAME", "a matrix's: fc16, generic, parola, icstation... (fc16)",
     GROUP_DISPLAY}},
    {.about = {"digit0", "SIDE", "digit 0 is at the right or left of its module (right)",
     GROUP_DISPLAY}},
    {.about = {"chip0", "SIDE", "chip 0 is at the right or left of the display (right)",
     GROUP_DISPLAY}},
    {.about = {"rotate", "0|180", "turn the whole display (0)", GROUP_DISPLAY}},
    {.about = {"rows", "N", "rows of modules (1)", GROUP_DISPLAY}},
    {.about = {"snake", NULL, "every second row runs back, and is turned by 180 degrees",
     GROUP_DISPLAY}},
    {.about = {"digits", "N", "digits on each 7-segment module (8)", GROUP_DISPLAY}},
    {.about = {"segments", "ORDER", "the segment that each data bit lights, bit 7 first (PABCDEFG)",
     GROUP_DISPLAY}},
    {.about = {"anode", NULL, "common-anode digits: each register holds one segment of every digit",
     GROUP_DISPLAY}},
    {{"panel", "FILE", "place each module as this file says", GROUP_DISPLAY}, AT(panel)},

    {{"png", "FILE", "draw the display as it ends", GROUP_OUTPUT}, AT(png)},
    {{"gif", "FILE", "draw it as it changes", GROUP_OUTPUT}, AT(gif)},
    {{"scale", "FACTOR", "of --png and --gif: 0.5 is half the size (to fit)", GROUP_OUTPUT},
     .read = read_scale, AT(scale)},
    {{"speed", "FACTOR", "of --play and --gif: 0.1 is ten times slower (1)", GROUP_OUTPUT},
     .read = read_speed, AT(speed)},
    {{"wave", "FILE", "write a waveform, .fst or .vcd, and its GTKWave layout", GROUP_OUTPUT},
     .read = read_wave, AT(wave)},
    {{"wave-rtl", NULL, "add clk and every signal inside the RTL to it", GROUP_OUTPUT},
     AT(wave_rtl)},
    {{"wave-plain", NULL, "write plain wires only, for sigrok and PulseView", GROUP_OUTPUT},
     AT(wave_plain)},
    {{"from", "TIME", "where --wave, --gif and --play begin; the verdict still covers the whole "
      "input", GROUP_OUTPUT}, .read = read_time, AT(from_ps)},
    {{"to", "TIME", "and where they end", GROUP_OUTPUT}, .read = read_time, AT(to_ps)},
    {{"rset", "OHMS", "report a real chain's supply current with this RSET: 10k", GROUP_OUTPUT},
     .read = read_rset, AT(rset_ohm)},
    {{"vled", "VOLTS", "and with LEDs of this forward voltage (2)", GROUP_OUTPUT},
     .read = read_vled, AT(vled_v)},

    {{"expect", "FILE", "fail unless the display shows what FILE says", GROUP_VERDICT}, AT(expect)},
    {{"record", "FILE", "write such a file, of every picture that lasts 10 ms", GROUP_VERDICT},
     AT(record)},
    {{"record-at", "TIMES", "or of these times alone: 10ms,1.5s,end", GROUP_VERDICT},
     .read = read_record_at},
    {{"untimed", NULL, "record the pictures in order, with no times", GROUP_VERDICT}, AT(untimed)},
    {{"strict", NULL, "fail on warnings too", GROUP_VERDICT}, AT(strict)},
    {.about = {"ignore", "RULES", "turn these findings off, named with commas; may be repeated",
     GROUP_VERDICT}},
    {{"junit", "FILE", "write the verdict as JUnit XML", GROUP_VERDICT}, AT(junit)},
    {.about = {NULL}},
};
// clang-format on

_Static_assert(sizeof SETTING_FLAGS / sizeof *SETTING_FLAGS <= 64, "a bit for each");

uint64_t setting_bit(const char *name) {
    const flag *f = flag_named(SETTING_FLAGS, name);
    return f ? UINT64_C(1) << (f - SETTING_FLAGS) : 0;
}

static bool refuse_rule(const flag *f, const char *text, error *e) {
    char names[MESSAGE_SIZE];
    size_t length = 0;
    for (size_t i = 0; rule_name_at(i) && length < sizeof names; i++)
        length += (size_t)snprintf(names + length, sizeof names - length, "%s%s",
                                   i ? ", " : "any of ", rule_name_at(i));
    return flag_accepts(f, text, names, e);
}

static bool take_ignored(settings *s, const flag *f, const char *text, error *e) {
    const char *rest = text;
    do {
        size_t length = strcspn(rest, SEPARATORS);
        const char *rule = rule_named(rest, length);
        if (!rule)
            return refuse_rule(f, text, e);
        if (!settings_ignore(s, rule) && s->ignored_count < MAX_IGNORED)
            s->ignored[s->ignored_count++] = rule;
        rest += length + strspn(rest + length, SEPARATORS);
    } while (*rest);
    return true;
}

bool settings_take(settings *s, const char *name, const char *text, error *e) {
    const flag *f = flag_named(SETTING_FLAGS, name);
    if (!f)
        return error_set(e, "--%s is not a setting.", name);
    bool well_formed = f->about.value ? text && *text : !text;
    if (well_formed && layout_has_setting(name))
        return flag_accepts(f, text, layout_set(&s->layout, name, text), e);
    if (text && *text && strcmp(name, "ignore") == 0)
        return take_ignored(s, f, text, e);
    return flag_take(f, s, text, e);
}
