// max7219_selftest, as C sees it.
#ifndef TB_TESTS_SELFTEST_BOARD_SHIM_H
#define TB_TESTS_SELFTEST_BOARD_SHIM_H

#include <max7219.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    bool uart;
    uint8_t pins;
} fpga_pins;

// One period of `clk`. In: uart_rx and the chip's host pins. Out: uart_tx and the player's pins.
fpga_pins fpga_clock(fpga_pins in);

#ifdef __cplusplus
}
#endif

#endif
