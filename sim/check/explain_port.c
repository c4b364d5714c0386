// The sentences for the rules about the serial port and its frames.
#include "explain.h"

#include "sim/base/time.h"

static void say_sample_period(const max7219_check *check, max7219_finding *f) {
    if (check->options.sample_period_ps > 0)
        say(f, " A sample is %s, too short to explain it; if that is wrong, use --sample-rate.",
            exact_time(check->options.sample_period_ps).text);
}

static void say_example(max7219_finding *f, const score *s) {
    say(f, " The chip gets %04X where the host seems to mean %04X.", s->sent, s->meant);
}

void max7219_explain_timing(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    static const struct {
        const char *before, *after, *advice;
    } words[] = {
        [MAX7219_RULE_T_CP] = {"CLK's period is", "", "Slow the clock to 10 MHz or less."},
        [MAX7219_RULE_T_CH] = {"CLK is high for", "",
                               "Slow the clock, or wait before lowering CLK. If only a few pulses "
                               "are short, look for ringing on the wire."},
        [MAX7219_RULE_T_CL] = {"CLK is low for", "",
                               "Slow the clock, or wait before raising CLK. If only a few pulses "
                               "are short, look for ringing on the wire."},
        [MAX7219_RULE_T_DS] = {"DIN changes", " before CLK rises",
                               "Set DIN earlier: best as CLK falls, which is SPI mode 0."},
        [MAX7219_RULE_T_CSS] = {"CLK rises", " after CS falls",
                                "Wait between lowering CS and the first clock. A MAX7219 has no "
                                "such limit: if that is your chip, use --part 7219."},
        [MAX7219_RULE_T_LDCK] = {"CLK rises", " after LOAD rises",
                                 "Raise LOAD only after the frame's last rising edge of CLK, and "
                                 "wait before the next. For a MAX7221, use --part 7221."},
        [MAX7219_RULE_T_CSW] = {"LOAD is high for", "",
                                "Keep LOAD high for longer between frames. If the host does, look "
                                "for spikes on the wire."},
    };
    set_measure(f, max7219_rule_row(f->rule)->limit_ps, "ps");
    say(f, "%s %s%s%s; the chip needs at least %s.", words[f->rule].before,
        f->count > 1 ? "as little as " : "only ", exact_time(f->measured).text,
        words[f->rule].after, exact_time(f->limit).text);
    say_sample_period(check, f);
    f->advice = words[f->rule].advice;
}

void max7219_explain_clone_limit(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    set_measure(f, max7219_rule_row(f->rule)->limit_ps, "ps");
    say(f, "CLK rises %s after CS rises. A real MAX7221 allows that, but the clone needs %s.",
        exact_time(f->measured).text, exact_time(f->limit).text);
    say_sample_period(check, f);
    f->advice = "Wait after raising CS before clocking another device, or the clone may latch a "
                "wrong word. If only real chips get this traffic, use --engine model "
                "--ignore clone-limit.";
}

void max7219_explain_early_load(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    set_measure(f, 0, "bits");
    say(f, "LOAD rises before the SPI port has finished, with %s of the frame still to come.",
        counted(f->measured, "bit").text);
    if (check->early.at_pause.changed > 0 && max7219_garbles(check, f->rule))
        say_example(f, &check->early.at_pause);
    f->advice = "Wait until the last bit has left before raising LOAD. An empty transmit buffer or "
                "a finished DMA transfer comes too soon: wait for the port's busy flag to clear, "
                "or for the last byte to be received.";
}

void max7219_explain_no_load(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)check;
    set_measure(f, 0, "bits");
    say(f, "CLK sends %s, but ", counted(f->measured, "bit").text);
    if (detail == CS_WAS_HIGH) {
        say(f, "only while CS is high, when a MAX7221 ignores it.");
        f->advice = "Hold CS low during each frame. A MAX7219 shifts whatever LOAD is: if that is "
                    "your chip, use --part 7219.";
        return;
    }
    say(f, "LOAD never rises%s, so nothing is latched.",
        detail == LOAD_ROSE_TOO_SOON ? " after them" : "");
    f->advice = "Raise LOAD (CS) after each frame. Check the driver's pin number and the wire, and "
                "that --load names the right signal.";
}

void max7219_explain_no_traffic(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    if (check->frames == 0) {
        say(f, "No frame is latched, so the chips stay as they started.");
        f->advice = "Check that the host runs and sends, that the capture covers that time, and "
                    "that --din, --clk and --load name the right signals.";
    } else {
        say(f, "The chips latch %s, but no word writes a register.",
            counted(check->frames, "frame").text);
        f->advice = "If DIN stays low, check the driver's pin number and the wire, and that --din "
                    "names the right signal.";
    }
}

void max7219_explain_spi_mode(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    bool tied = detail == TIED;
    if (tied)
        say(f, "DIN changes at the same instant as CLK rises, and its old value was taken.");
    else
        say(f, "DIN changes after CLK rises, not before, so every bit arrives one clock late.");
    if (max7219_sense_best(check) == ONE_BIT_LATER)
        say_example(f, &check->readings[ONE_BIT_LATER]);
    f->advice = tied ? "If the host sets DIN first and the capture is too coarse to show it, use "
                       "--din-edge new, and --sample-rate if the file does not give it. Otherwise "
                       "use SPI mode 0, where DIN changes as CLK falls."
                     : "Use SPI mode 0 (CPOL 0, CPHA 0): set DIN, then raise CLK.";
}

void max7219_explain_bit_order(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    static const struct {
        const char *how, *advice;
    } words[READINGS] = {
        [LSB_FIRST] = {"each byte read LSB first",
                       "Send the most significant bit first (MSBFIRST)."},
        [BYTES_SWAPPED] = {"their bytes swapped",
                           "Send the address byte first, then the data. A 16-bit word in a "
                           "little-endian host's memory has them the other way round."},
        [WORD_REVERSED] = {"all 16 bits read LSB first",
                           "Send the most significant bit first (MSBFIRST), from D15 down to D0."},
    };
    reading way = max7219_sense_best(check);
    say(f, "The words make sense only with %s.", words[way].how);
    say_example(f, &check->readings[way]);
    f->advice = words[way].advice;
}

void max7219_explain_missing_load(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    set_measure(f, check->chain->count, "words");
    if (detail == LOAD_STOPPED) {
        say(f, "LOAD stays low for the last %s, so they are never latched.",
            counted(f->measured, "word").text);
        f->advice = "Raise LOAD (CS) after every frame, in the code that draws as in the set-up.";
        return;
    }
    say(f, "%s for different registers share one LOAD, so only the last ",
        counted(f->measured, "word").text);
    if (f->limit == 1)
        say(f, "is latched. This looks like one chip with too few LOADs.");
    else
        say(f, "%" PRIu64 " are latched. This looks like %s with too few LOADs.", f->limit,
            counted(f->limit, "chip").text);
    f->advice = "Raise LOAD (CS) after one word for each chip: a chip has no burst mode. If the "
                "chain really is that long, give its length with --chips.";
}

void max7219_explain_partial_word(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    set_measure(f, full_frame_bits(check), "bits");
    say(f, "LOAD rises after %s, which is not whole 16-bit words; a frame for %s has %" PRIu64 ".",
        counted(f->measured, "bit").text, counted(check->chain->count, "chip").text, f->limit);
    if (f->measured == 8)
        f->advice = "Keep LOAD low for the whole frame. Many SPI ports raise CS after every byte: "
                    "drive it as a plain output, or send the frame as one transfer.";
    else if (f->measured == 1)
        f->advice = "Raise LOAD once for a frame, not after every bit. If this happens as the host "
                    "is reset, hold LOAD high with a pull-up resistor.";
    else if (f->measured % 8 == 0)
        f->advice = "Send two bytes for each chip, address then data, and wait for the last to "
                    "leave before raising LOAD.";
    else
        f->advice = "Send 16 clocks for each chip, and wait for the last before raising LOAD. If "
                    "the host does, look for noise on CLK or LOAD, or capture at a higher rate.";
}

void max7219_explain_chain_length(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    set_measure(f, check->chain->count, "words");
    say(f, "A frame has %s for %s, so ", counted(f->measured, "word").text,
        counted(f->limit, "chip").text);
    if (f->measured < f->limit) {
        say(f, "the rest of the chain latches words left over from earlier frames.");
        f->advice = "Send a word for every chip in every frame, with no-ops (0000) for those that "
                    "are not to change. If the chain is shorter, give its length with --chips.";
    } else {
        say(f, "its start falls off the end of the chain.");
        f->advice = "Raise LOAD after one word for each chip, and check the driver's number of "
                    "devices. If the chain is longer, give its length with --chips.";
    }
}
