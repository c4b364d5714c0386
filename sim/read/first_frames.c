#include "sim/read/first_frames.h"

#include "sim/base/numbers.h"

// Frames of one kind decide the length only where there are hardly any of a better kind.
enum { BROKEN_VOTES = 1, NO_OP_VOTES = 1 << 10, ODD_VOTES = 1 << 24, WRITE_VOTES = 1 << 28 };

enum { FEWEST_ODD_WORDS = 8, CONTROL_REGISTERS = 0xFF << MAX7219_DECODE_MODE };

static void add_word(frame_so_far *frame, uint16_t word) {
    frame_sense_add(&frame->sense, word);
    frame_sense_add(&frame->sense_of_12_bits, word & 0xFFF);
    frame->odd_words += word_is_odd(word);
    if (word_address(word) != frame->address) {
        frame->runs_divisor = common_divisor(frame->run, frame->runs_divisor);
        frame->writing_runs += word_writes(word);
        frame->address = word_address(word);
        frame->run = 0;
    }
    frame->run++;
}

static void vote(frames *f, uint64_t words, uint64_t votes) {
    size_t at = 0;
    while (at < f->length_count && f->lengths[at].words != words)
        at++;
    if (at == FRAMES_MAX_LENGTHS) { // it takes the place of the weakest
        for (size_t i = at = 0; i < FRAMES_MAX_LENGTHS; i++)
            at = f->lengths[i].votes < f->lengths[at].votes ? i : at;
        f->lengths[at].votes = 0;
    }
    f->length_count += at == f->length_count;
    f->lengths[at].words = words;
    f->lengths[at].votes += votes;
}

static void count_runs(frames *f, const frame_so_far *frame) {
    if (frame->writing_runs < 2) {
        if (frame->bits / 16 > f->runs.longest_other_frame)
            f->runs.longest_other_frame = frame->bits / 16;
        return;
    }
    f->runs.divisor =
        common_divisor(common_divisor(frame->run, frame->runs_divisor), f->runs.divisor);
    f->runs.most = frame->writing_runs > f->runs.most ? frame->writing_runs : f->runs.most;
    f->runs.sets_up |= (frame->sense.registers & CONTROL_REGISTERS) != 0;
}

// A broken frame makes sense if its first words do, or else the word that the nearest chip latches.
static void judge_latched_word(frame_so_far *frame, uint16_t latched) {
    if (frame_sense_writes(frame->sense))
        return;
    *frame = (frame_so_far){.bits = frame->bits, .odd_words = frame->odd_words};
    add_word(frame, latched);
}

static void end_frame(frames *f, frame_so_far frame) {
    if (frame.bits == 0)
        return;
    bool whole = frame.bits % 16 == 0;
    f->broken_bits = whole ? 0 : frame.bits;
    if (!whole)
        judge_latched_word(&frame, f->shifted);
    bool has_data = frame.sense.odd || frame.sense.registers;
    f->count++;
    f->with_data += has_data;
    f->odd_words += frame.odd_words;
    f->odd_in_12_bits += frame.sense_of_12_bits.odd;
    traffic_sense_add(&f->sense, frame.sense);
    if (whole && has_data)
        count_runs(f, &frame);
    uint64_t votes = frame.sense.odd ? ODD_VOTES : has_data ? WRITE_VOTES : NO_OP_VOTES;
    if (frame.bits > 8)
        vote(f, (frame.bits + 7) / 16, whole ? votes : BROKEN_VOTES);
}

void frames_start(frames *f, uint8_t pins) {
    f->pins = pins;
}

// A frame is the bits clocked while LOAD was low or, if there are none, all since it last rose.
void frames_take(frames *f, uint8_t pins) {
    unsigned rose = pins & ~(unsigned)f->pins, fell = f->pins & ~(unsigned)pins;
    if (fell & MAX7219_LOAD) {
        // If LOAD rose too soon, the bits since then complete the frame.
        uint64_t bits = f->broken_bits + f->frame.bits;
        if (f->broken_bits && bits % 16 == 0)
            vote(f, bits / 16, NO_OP_VOTES);
        f->broken_bits = 0;
        f->before_fall = f->frame;
        f->frame = (frame_so_far){0};
    }
    if (rose & MAX7219_CLK) {
        f->shifted = (uint16_t)(f->shifted << 1 | (f->pins & MAX7219_DIN));
        if (++f->frame.bits % 16 == 0)
            add_word(&f->frame, f->shifted);
    }
    if (rose & MAX7219_LOAD) {
        end_frame(f, f->frame.bits ? f->frame : f->before_fall);
        f->frame = (frame_so_far){0};
    }
    f->pins = pins;
}

uint64_t frames_usual_words(const frames *f) {
    size_t best = 0;
    for (size_t i = 1; i < f->length_count; i++)
        if (f->lengths[i].votes > f->lengths[best].votes ||
            (f->lengths[i].votes == f->lengths[best].votes &&
             f->lengths[i].words > f->lengths[best].words))
            best = i;
    return f->lengths[best].words;
}

// A chain's driver sends frames that each write one register. A host that never does, and sends one
// register after another in a frame, has as many chips as its runs have words. But three or four
// digits in frames of one length could still be meant for as many chips.
uint64_t frames_chain_length(const frames *f) {
    bool lacks_loads = f->runs.most >= 3 && f->runs.longest_other_frame <= f->runs.divisor &&
                       (f->runs.sets_up || f->runs.most >= 8 || f->length_count > 1);
    return lacks_loads && traffic_is_sound(f->sense) ? f->runs.divisor : frames_usual_words(f);
}

bool frames_are_nonsense(const frames *f) {
    return f->odd_words >= FEWEST_ODD_WORDS && 4 * (uint64_t)f->sense.writes < f->with_data &&
           8 * f->odd_in_12_bits > f->with_data;
}
