#include "tb/tests/chain/shim.h"

#include "Vchains.h"
#include "tb/harness/shim_top.h"

static Vchains *top;

chain_outputs chain_power_up(chain_inputs inputs) {
    if (top)
        delete_top(top);
    top =
        new_top<Vchains>(inputs.max7221 ? 7221 : 7219, inputs.sampled ? "sampled_chain" : "chain");
    return chain_eval(inputs);
}

chain_outputs chain_eval(chain_inputs inputs) {
    top->chips = inputs.chips;
    top->max7221 = inputs.max7221;
    top->sampled = inputs.sampled;
    top->clk = inputs.clk;
    top->rst = inputs.rst;
    top->din = (inputs.pins & MAX7219_DIN) != 0;
    top->sclk = (inputs.pins & MAX7219_CLK) != 0;
    top->load = (inputs.pins & MAX7219_LOAD) != 0;
    top->read_chip = inputs.read_chip;
    top->read_digit = inputs.read_digit;
    top->eval();
    return {top->dout != 0, top->updated != 0, top->lit, top->scanned, top->on_32nds};
}
