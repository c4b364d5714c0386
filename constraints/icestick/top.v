// iCEstick: iCE40 HX1K.
`default_nettype none

module top #(
  parameter integer PART      = 7219,
  parameter integer DEMO      = 0,
  parameter integer SEG_ON    = 1,
  parameter integer DIG_ON    = 0,
  parameter integer FLOAT_OFF = PART == 7221 ? 1 : 0,
  parameter integer SAMPLED   = 0,
  parameter integer FILTER_NS = 10,
  parameter integer START_RUNNING = 0, START_DECODE = 0, START_INTENSITY = 0, START_SCAN_LIMIT = 0,
  parameter integer CLK_HZ    = SAMPLED == 1 ? 99_000_000 : 60_000_000
) (
  input  wire       osc,   // 12 MHz
  input  wire       sclk,
  input  wire       din,
  input  wire       load,
  output wire       dout,
  output wire [7:0] seg,
  output wire [7:0] dig
);

  wire clk, din_late;

  board_pll #(.CLK_HZ(CLK_HZ)) pll (.osc(osc), .clk(clk));

  max7219_ice40_delay #(.LUTS(SAMPLED == 1 ? 0 : 6)) hold (.early(din), .late(din_late));

  max7219_board #(
    .CLK_HZ(CLK_HZ), .PART(PART), .DEMO(DEMO), .SAMPLED(SAMPLED), .FILTER_NS(FILTER_NS),
    .SEG_ON(SEG_ON), .DIG_ON(DIG_ON), .FLOAT_OFF(FLOAT_OFF),
    .START_RUNNING(START_RUNNING), .START_DECODE(START_DECODE),
    .START_INTENSITY(START_INTENSITY), .START_SCAN_LIMIT(START_SCAN_LIMIT)
  ) board (
    .clk(clk), .sclk(sclk), .din(din_late), .load(load), .dout(dout), .seg(seg), .dig(dig)
  );

endmodule

`default_nettype wire
