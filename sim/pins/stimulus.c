#include "sim/pins/stimulus.h"

#include "sim/base/numbers.h"

#include <string.h>

static const struct {
    const char *name, *title;
} RULES[CHIP_RULE_COUNT] = {
    [RULE_S1] = {"S1", "a word is 4 ignored bits, address and data"},
    [RULE_S2] = {"S2", "DIN is shifted in as CLK rises"},
    [RULE_S3] = {"S3", "LOAD's rise latches the last 16 bits"},
    [RULE_S4] = {"S4", "LOAD may rise with the 16th clock"},
    [RULE_S5] = {"S5", "DOUT repeats DIN 16.5 clocks later"},
    [RULE_S6] = {"S6", "words pass through to the next chip"},
    [RULE_R1] = {"R1", "each data bit lights its segment"},
    [RULE_R2] = {"R2", "the Code B font"},
    [RULE_R3] = {"R3", "digits are decoded on the way out"},
    [RULE_R4] = {"R4", "shutdown"},
    [RULE_R5] = {"R5", "display test"},
    [RULE_M1] = {"M1", "scan rate, slot length and scan limit"},
    [RULE_M2] = {"M2", "the duty at each intensity"},
    [RULE_M3] = {"M3", "one digit at a time, with a gap between"},
    [RULE_M4] = {"M4", "pins that are off are driven, or float"},
    [RULE_POWER_UP] = {"power-up", "the registers at power-up"},
    [RULE_T_DO] = {"tDO", "DOUT follows CLK within 25 ns"},
    [RULE_T_DSPD] = {"tDSPD", "a write shows within 2.25 ms"},
};

const char *chip_rule_name(chip_rule rule) {
    return RULES[rule].name;
}

const char *chip_rule_title(chip_rule rule) {
    return RULES[rule].title;
}

// A step that follows another rule's sets all that it relies on, so that a fault does not spread.
#define PLAIN "0F00 0C01 0900 0A07 0B07 "
#define MIXED "0165 02C3 031E 04A9 0572 068C 0737 08D8 "

// A frame is hex digits. "-" is a LOAD with no clocks, and "+" marks another device's traffic.
static const struct {
    chip_rule rule;
    frame_style style;
    const char *about, *frames;
} STEPS[] = {
    {RULE_POWER_UP, STYLE_PLAIN, "dark before any write", ""},
    {RULE_POWER_UP, STYLE_PLAIN, "one digit, dimmest and not decoded", "0171 0233 0C01"},
    {RULE_POWER_UP, STYLE_PLAIN, "all 8 digits, none decoded", MIXED "0B07"},

    {RULE_R1, STYLE_PLAIN, "one LED in each digit",
     PLAIN "0101 0202 0304 0408 0510 0620 0740 0880"},
    {RULE_R1, STYLE_PLAIN, "all LEDs but one, written from digit 7 down",
     "087F 07BF 06DF 05EF 04F7 03FB 02FD 01FE"},
    {RULE_R1, STYLE_PLAIN, "blank digits between full ones", "0100 02FF 0300 04FF 05FF 0600 0800"},

    {RULE_S1, STYLE_PLAIN, "D15 to D12 set in writes to digits",
     PLAIN "1165 22C3 431E 84A9 F572 768C E737 98D8"},
    {RULE_S1, STYLE_PLAIN, "D15 to D12 set in writes to control registers", "5A0B AB05"},

    {RULE_S2, STYLE_DIN_SPOILS, "DIN is right only around CLK's rise",
     PLAIN "019A 023C 03E1 0456 058D 0673 07C8 0827"},
    {RULE_S2, STYLE_CLK_IDLES_HIGH, "CLK idles high", PLAIN MIXED},
    {RULE_S2, STYLE_PLAIN, "clocks while LOAD is high, then a LOAD with none", "0124 +0181 -"},

    {RULE_S3, STYLE_PLAIN, "the last word shows with no frame after it", PLAIN MIXED "0118"},
    {RULE_S3, STYLE_PLAIN, "frames of 32 and 24 bits", "02110322 060433 0000"},
    {RULE_S3, STYLE_PLAIN, "8 bits join the 8 before them", "0405 66 0000"},
    {RULE_S3, STYLE_PLAIN, "clocks with no LOAD change nothing", "0742 +0899"},

    {RULE_S4, STYLE_LOAD_WITH_CLK, "LOAD rises with the 16th clock",
     PLAIN "019A 023D 03E1 0456 058D 0672 07C8 0827"},
    {RULE_S4, STYLE_LOAD_EARLY, "LOAD rises before CLK falls", PLAIN MIXED},

    {RULE_S6, STYLE_PLAIN, "words for the next chip, each followed by a no-op",
     PLAIN MIXED "01FF0000 0C0000FF 0F010055"},
    {RULE_S6, STYLE_PLAIN, "a word after a no-op for the next chip", "0000015A"},

    {RULE_R2, STYLE_PLAIN, "glyphs 0 to 7", PLAIN "09FF 0100 0201 0302 0403 0504 0605 0706 0807"},
    {RULE_R2, STYLE_PLAIN, "glyphs 8 to F", "0108 0209 030A 040B 050C 060D 070E 080F"},
    {RULE_R2, STYLE_PLAIN, "D7 is DP, and D6 to D4 are ignored",
     "018F 0211 0322 0443 05F4 06F9 077A 08DE"},

    {RULE_R3, STYLE_PLAIN, "digits written undecoded, then some decoded", PLAIN MIXED "0955"},
    {RULE_R3, STYLE_PLAIN, "the others decoded", "09AA"},
    {RULE_R3, STYLE_PLAIN, "digits 0, 1, 4 and 5 decoded", "0933"},
    {RULE_R3, STYLE_PLAIN, "digits 0 to 3 decoded", "090F"},
    {RULE_R3, STYLE_PLAIN, "digits written decoded, then not", "09FF 0112 0483 0805 0900"},

    {RULE_R4, STYLE_PLAIN, "shut down by data FE", PLAIN MIXED "0903 0A04 0B05 0CFE"},
    {RULE_R4, STYLE_PLAIN, "woken, with every register kept", "0CFF"},
    {RULE_R4, STYLE_PLAIN, "written while shut down", "0C00 0181 0742 0904 0A0C 0B06"},
    {RULE_R4, STYLE_PLAIN, "woken, with those writes", "0C01"},

    {RULE_R5, STYLE_PLAIN, "over decoding, intensity and scan limit",
     PLAIN MIXED "0903 0A01 0B03 0FFF"},
    {RULE_R5, STYLE_PLAIN, "ended by data FE, with no register altered", "0342 0FFE"},
    {RULE_R5, STYLE_PLAIN, "over shutdown", "0C00 0F01"},
    {RULE_R5, STYLE_PLAIN, "ended, and still shut down", "0F00"},
    {RULE_R5, STYLE_PLAIN, "woken afterwards, with all 8 digits kept", "0C01 0A01 0B07"},

    {RULE_M1, STYLE_PLAIN, "8 digits", PLAIN MIXED},
    {RULE_M1, STYLE_PLAIN, "3 digits", "0B02"},
    {RULE_M1, STYLE_PLAIN, "7 digits", "0B06"},
    {RULE_M1, STYLE_PLAIN, "1 digit, by data F8", "0BF8"},
    {RULE_M1, STYLE_PLAIN, "6 digits", "0B05"},
    {RULE_M1, STYLE_PLAIN, "4 digits", "0B03"},
    {RULE_M1, STYLE_PLAIN, "5 digits", "0B04"},
    {RULE_M1, STYLE_PLAIN, "2 digits", "0B01"},

    // Large steps of intensity show where in its slot the on-time lies.
    {RULE_M2, STYLE_PLAIN, "intensity 0", "0F00 0C01 0900 0B01 0165 02C3 0A00"},
    {RULE_M2, STYLE_PLAIN, "intensity 8", "0A08"},
    {RULE_M2, STYLE_PLAIN, "intensity 1, by data F1", "0AF1"},
    {RULE_M2, STYLE_PLAIN, "intensity 9", "0A09"},
    {RULE_M2, STYLE_PLAIN, "intensity 2", "0A02"},
    {RULE_M2, STYLE_PLAIN, "intensity 10", "0A0A"},
    {RULE_M2, STYLE_PLAIN, "intensity 3", "0A03"},
    {RULE_M2, STYLE_PLAIN, "intensity 11", "0A0B"},
    {RULE_M2, STYLE_PLAIN, "intensity 4", "0A04"},
    {RULE_M2, STYLE_PLAIN, "intensity 12", "0A0C"},
    {RULE_M2, STYLE_PLAIN, "intensity 5", "0A05"},
    {RULE_M2, STYLE_PLAIN, "intensity 13", "0A0D"},
    {RULE_M2, STYLE_PLAIN, "intensity 6", "0A06"},
    {RULE_M2, STYLE_PLAIN, "intensity 14", "0A0E"},
    {RULE_M2, STYLE_PLAIN, "intensity 7", "0A07"},
    {RULE_M2, STYLE_PLAIN, "intensity 15", "0A0F"},

    {RULE_M3, STYLE_PLAIN, "8 digits at their brightest", PLAIN MIXED "0A0F"},
};

_Static_assert(sizeof STEPS / sizeof *STEPS <= STIMULUS_MAX_STEPS, "raise the limit");

bool stimulus_step_at(size_t index, stimulus_step *step) {
    if (index >= sizeof STEPS / sizeof *STEPS)
        return false;
    // The slowest chip takes 2.5 ms to obey, and then 0.25 ms for each digit of a scan. A hold
    // lasts for that, and for three slots more. M2's steps scan two digits.
    *step = (stimulus_step){.rule = STEPS[index].rule,
                            .about = STEPS[index].about,
                            .style = STEPS[index].style,
                            .hold_ps = (STEPS[index].rule == RULE_M2 ? 4000 : 5500) * PS_PER_US};
    for (const char *text = STEPS[index].frames; *text; text += strspn(text, " ")) {
        uint64_t bits = 0;
        size_t digits = 0;
        bool loads = *text != '+';
        text = *text == '-' ? text + 1 : parse_hex(text + !loads, &bits, &digits);
        step->frames[step->frame_count++] =
            (stimulus_frame){(uint32_t)bits, 4 * (unsigned)digits, loads};
    }
    // The last frame is sent twice, so that a chip that latches a frame late fails S3 alone.
    if (step->rule != RULE_S3 && step->frame_count > 0) {
        step->frames[step->frame_count] = step->frames[step->frame_count - 1];
        step->frame_count++;
    }
    return true;
}

host_timing stimulus_timing(frame_style style) {
    const uint64_t beat_ps = STIMULUS_BEAT_PS;
    unsigned load_beats = style == STYLE_LOAD_WITH_CLK ? 0 : style == STYLE_LOAD_EARLY ? 1 : 3;
    return (host_timing){.t_ch_ps = 2 * beat_ps,
                         .t_cl_ps = 2 * beat_ps,
                         .t_ds_ps = beat_ps,
                         .t_dh_ps = beat_ps,
                         .t_css_ps = 2 * beat_ps,
                         .t_csh_ps = load_beats * beat_ps,
                         .t_csw_ps = 3 * beat_ps,
                         .t_ldck_ps = 3 * beat_ps,
                         .clk_idles_high = style == STYLE_CLK_IDLES_HIGH,
                         .din_spoils = style == STYLE_DIN_SPOILS};
}

void stimulus_play_step(host *h, const stimulus_step *step) {
    h->timing = stimulus_timing(step->style);
    for (const stimulus_frame *f = step->frames; f < step->frames + step->frame_count; f++) {
        if (f->loads)
            host_select(h);
        host_bits(h, f->bits, f->count);
        if (f->loads)
            host_load(h);
    }
    host_wait(h, step->hold_ps);
}

uint64_t stimulus_play(host_sink sink, void *context) {
    host h;
    host_init(&h, stimulus_timing(STYLE_PLAIN), sink, context);
    stimulus_step step;
    for (size_t i = 0; stimulus_step_at(i, &step); i++)
        stimulus_play_step(&h, &step);
    return h.now_ps;
}
