#include "tb/harness/backlog.h"

// 16 bits for the register, one that DOUT may still show, and one whose DIN was set too early.
enum { EDGES_NEEDED = 2 * 18 };

void backlog_play(const backlog *b, const max7219_chain *model, size_t chip, lane *n) {
    // Only whole pulses are left out, so that CLK ends at the right level.
    uint64_t edge = b->count > EDGES_NEEDED ? (b->count - EDGES_NEEDED) & ~UINT64_C(1) : 0;
    bool clk = n->pins & MAX7219_CLK, din = n->pins & MAX7219_DIN, dout = n->expected_dout;
    uint8_t load = n->pins & MAX7219_LOAD;
    bool selected = n->design->part == MAX7219_PART_7219 || !load;

    // The bits that the model's chip has shifted in, the newest lowest.
    uint32_t bits =
        (uint32_t)max7219_chain_dout(model, chip) << 16 | max7219_chain_word(model, chip);
    uint64_t bits_to_come = selected ? (b->count - edge + !clk) / 2 : 0;
    uint32_t shifted = b->words[chip];

    // The direct port shifts without `clk`, so it can take all the edges at the time of the last.
    uint64_t time_ps = b->times_ps[(b->count - 1) % BACKLOG_RING];
    if (!n->samples)
        lane_run_to(n, lane_clock_at(n, time_ps));
    for (; edge < b->count; edge++) {
        if (n->samples) {
            time_ps = b->times_ps[edge % BACKLOG_RING];
            lane_run_to(n, lane_clock_at(n, time_ps));
        }
        clk = !clk;
        if (!clk) {
            din =
                bits_to_come ? bits >> (bits_to_come - 1) & 1 : max7219_chain_dout(model, chip - 1);
            dout = shifted >> 15 & 1;
        } else if (selected) {
            shifted = shifted << 1 | din;
            bits_to_come--;
        }
        lane_clk_moves(n, clk, n->clock);
        lane_drive(n, load | (clk ? MAX7219_CLK : 0) | (din ? MAX7219_DIN : 0), CLK_THEN_LOAD);
        lane_expect_dout(n, time_ps, dout);
    }
    lane_expect_dout(n, time_ps, max7219_chain_dout(model, chip));
}
