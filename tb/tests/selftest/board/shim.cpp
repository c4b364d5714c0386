#include "tb/tests/selftest/board/shim.h"

#include "Vmax7219_selftest.h"
#include "tb/harness/shim_top.h"

fpga_pins fpga_clock(fpga_pins in) {
    static auto *top = new_top<Vmax7219_selftest>(0, "selftest");
    top->uart_rx = in.uart;
    top->din = (in.pins & MAX7219_DIN) != 0;
    top->sclk = (in.pins & MAX7219_CLK) != 0;
    top->load = (in.pins & MAX7219_LOAD) != 0;
    top->clk = 0;
    top->eval();
    top->clk = 1;
    top->eval();
    return {top->uart_tx != 0,
            static_cast<uint8_t>(top->play_din * MAX7219_DIN | top->play_sclk * MAX7219_CLK |
                                 top->play_load * MAX7219_LOAD)};
}
