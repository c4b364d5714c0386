// chains.v, as C sees it.
#ifndef TB_TESTS_CHAIN_SHIM_H
#define TB_TESTS_CHAIN_SHIM_H

#include <max7219.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint8_t chips;
    bool max7221, sampled, clk, rst;
    uint8_t pins, read_chip, read_digit;
} chain_inputs;

typedef struct {
    bool dout, updated;
    uint8_t lit, scanned, on_32nds;
} chain_outputs;

// There is one design. This powers it up afresh.
chain_outputs chain_power_up(chain_inputs inputs);
chain_outputs chain_eval(chain_inputs inputs);

#ifdef __cplusplus
}
#endif

#endif
