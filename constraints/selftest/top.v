// The self-test behind a board's PLL. The build takes CLK_HZ from the board's own top.v.
`default_nettype none

module top #(
  parameter integer CLK_HZ    = 48_000_000,
  parameter integer PART      = 7219,
  parameter integer SAMPLED   = 0,
  parameter integer FILTER_NS = 10,
  parameter integer SEG_ON    = 1,
  parameter integer DIG_ON    = 0
) (
  input  wire       osc,
  input  wire       uart_rx,
  output wire       uart_tx,
  output wire       play_sclk, play_din, play_load,
  input  wire       sclk, din, load,
  output wire       dout,
  output wire [7:0] seg, dig
);

  wire clk;

  board_pll #(.CLK_HZ(CLK_HZ)) pll (.osc(osc), .clk(clk));

  max7219_selftest #(
    .CLK_HZ(CLK_HZ), .PART(PART), .SAMPLED(SAMPLED), .FILTER_NS(FILTER_NS),
    .SEG_ON(SEG_ON), .DIG_ON(DIG_ON)
  ) board (
    .clk(clk), .uart_rx(uart_rx), .uart_tx(uart_tx),
    .play_sclk(play_sclk), .play_din(play_din), .play_load(play_load),
    .sclk(sclk), .din(din), .load(load), .dout(dout), .seg(seg), .dig(dig)
  );

endmodule

`default_nettype wire
