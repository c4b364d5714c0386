import cocotb
from cocotb.clock import Clock

from max7219_sim.cocotb import Monitor


@cocotb.test()
async def the_display_follows_the_value(dut):
    cocotb.start_soon(Clock(dut.clk, 40, "ns").start())
    display = Monitor(clk=dut.sclk, din=dut.mosi, load=dut.cs_n, strict=True, png="display.png")

    dut.value.value = 0x12345678
    await display.shows("12345678", within_ms=0.1)
    dut.value.value = 0x00000042
    await display.shows("00000042", within_ms=0.1)
    assert display.chips[0].intensity == 8
