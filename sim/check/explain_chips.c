// The sentences for the rules about what the chips hold and show.
#include "explain.h"

#include "sim/host/word.h"

// "digit 3", "digits 0, 4-7"
static phrase digit_list(uint64_t digits) {
    phrase p;
    int length = snprintf(p.text, sizeof p.text, "digit%s", digits & (digits - 1) ? "s" : "");
    const char *separator = " ";
    for (unsigned digit = 0; digit < DIGITS; digit++) {
        bool follows_one = digits << 1 >> digit & 1, precedes_one = digits >> 1 >> digit & 1;
        if (!(digits >> digit & 1) || (follows_one && precedes_one))
            continue;
        length += snprintf(p.text + length, sizeof p.text - (size_t)length, "%s%u",
                           follows_one ? "-" : separator, digit);
        separator = ", ";
    }
    return p;
}

static void say_chip(const max7219_check *check, max7219_finding *f) {
    if (check->chain->count > 1)
        say(f, "Chip %d ", f->chip);
    else
        say(f, "The chip ");
}

// For the rules whose count is of chips.
static void say_other_chips(max7219_finding *f) {
    if (f->count > 1)
        say(f, " The same goes for %s.", counted(f->count - 1, "more chip").text);
}

// For the rules that tally a set of digits, of which a finding gives the number.
static phrase count_digits(max7219_finding *f) {
    phrase list = digit_list(f->measured);
    f->measured = (uint64_t)__builtin_popcountll(f->measured);
    set_measure(f, 0, "digits");
    return list;
}

void max7219_explain_test_left_on(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    say_chip(check, f);
    say(f, "is left in display test, which lights every LED whatever the other registers say.");
    say_other_chips(f);
    f->advice = "Send 0F00 to every chip. Do so in every set-up, since noise at power-up can "
                "turn the test on.";
}

void max7219_explain_never_woken(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    (void)detail;
    say_chip(check, f);
    say(f, "never leaves shutdown, so it stays dark.");
    say_other_chips(f);
    f->advice = "Send 0C01 to every chip: they power up shut down. If the capture began after "
                "the chips were set up, use --set-up.";
    if (word_wakes(max7219_chain_word(check->chain, (size_t)f->chip))) {
        say(f, " The word that would wake it is shifted in last, but never latched.");
        f->advice = "Raise LOAD after each frame, not before it. Check the polarity of CS: it "
                    "is low during a frame.";
    }
}

void max7219_explain_undefined_register(const max7219_check *check, max7219_finding *f,
                                        uint64_t detail) {
    say_chip(check, f);
    say(f, "latches %04" PRIX64 ", but there is no register at address %X.", detail,
        word_address((uint16_t)detail));
    f->advice = "Check the address: digits are 1 to 8, and the others 9, A, B, C and F. For a "
                "chip that is not to change, send 0000.";
}

void max7219_explain_decode_on_matrix(const max7219_check *check, max7219_finding *f,
                                      uint64_t detail) {
    (void)detail;
    say_chip(check, f);
    say(f,
        "drives a matrix with Code B decoding on for %s, so it shows a numeral's segments in "
        "place of the data.",
        count_digits(f).text);
    f->advice =
        "Send 0900 to every chip that drives a matrix. If this module has 7-segment digits, "
        "use --view digits.";
}

void max7219_explain_unwritten_digit(const max7219_check *check, max7219_finding *f,
                                     uint64_t detail) {
    (void)detail;
    say_chip(check, f);
    say(f, "shows %s before any write there. A real chip powers up with garbage in its digits.",
        count_digits(f).text);
    f->advice = "Write every scanned digit before waking the chip with 0C01. If the capture "
                "began after the chips were set up, use --set-up.";
}

void max7219_explain_beyond_scan_limit(const max7219_check *check, max7219_finding *f,
                                       uint64_t detail) {
    say_chip(check, f);
    set_measure(f, (check->chain->chips[f->chip].registers.scan_limit & 7u) + 1, "digits");
    say(f, "is given data for %s, but scans only %s.", digit_list(detail).text,
        digit_list((1u << f->limit) - 1).text);
    say_other_chips(f);
    f->advice = "Set the scan limit to the last digit in use: 0B07 scans all 8. If the capture "
                "began after the chips were set up, use --set-up.";
}

void max7219_explain_scan_limit_mismatch(const max7219_check *check, max7219_finding *f,
                                         uint64_t detail) {
    say_chip(check, f);
    set_measure(f, detail, "digits");
    say(f, "scans %s while another scans %" PRIu64 ". The fewer digits, the brighter each is.",
        counted(f->measured, "digit").text, f->limit);
    f->advice = "Give every chip the same scan limit, even one with fewer digits wired.";
}

void max7219_explain_ignored_bits(const max7219_check *check, max7219_finding *f, uint64_t detail) {
    uint16_t word = (uint16_t)detail;
    unsigned address = word_address(word), acts_as = word & ~word_ignored_bits(word);
    say_chip(check, f);
    say(f, "latches %04X, which sets bits that it ignores, so it acts as %04X%s.", word, acts_as,
        address == MAX7219_NO_OP ? ", a no-op" : "");
    if (word >> 12)
        f->advice =
            "The address is 4 bits. Registers 10, 11, 12 and 15 are 0A, 0B, 0C and 0F in hex.";
    else if (address == MAX7219_NO_OP)
        f->advice = "If this is meant for a digit, add 1 to the address: digit 0 is at address 1.";
    else if (address == MAX7219_INTENSITY)
        f->advice = "Keep the intensity from 0 to 15. Past that it starts again at the dimmest.";
    else if (address == MAX7219_SCAN_LIMIT)
        f->advice =
            "The scan limit is the last digit's number, 0 to 7, and not how many there are.";
    else
        f->advice = "Only bit 0 of this register counts: send 00 or 01.";
}

void max7219_explain_intensity_mismatch(const max7219_check *check, max7219_finding *f,
                                        uint64_t detail) {
    say_chip(check, f);
    // The tally counts brightness from 1.
    say(f, "runs at intensity %" PRIu64 " while another runs at %" PRIu64 ".", f->measured - 1,
        detail - 1);
    f->measured = 0;
    f->advice = "If the modules should be equally bright, send the intensity to every chip.";
}

void max7219_explain_test_never_cleared(const max7219_check *check, max7219_finding *f,
                                        uint64_t detail) {
    (void)detail;
    say_chip(check, f);
    say(f, "is woken, but display test is never turned off. Real chips are reported to power up in "
           "test at times, with every LED on.");
    say_other_chips(f);
    f->advice = "Send 0F00 to every chip in the set-up.";
}
