// What every board holds: the chip, driven from the host's pins or, with DEMO, from inside.
//
// There is no reset. Until a word arrives only the prescaler and the scan move, and they recover
// from any count, so the clock of a PLL that is still locking does no harm.
`default_nettype none

module max7219_board #(
  parameter integer CLK_HZ    = 48_000_000,
  parameter integer PART      = 7219,
  parameter integer DEMO      = 0,
  parameter integer SEG_ON    = 1,
  parameter integer DIG_ON    = 0,
  parameter integer FLOAT_OFF = PART == 7221 ? 1 : 0,
  parameter integer SAMPLED   = 0,
  parameter integer FILTER_NS = 10,
  parameter integer START_RUNNING = 0, START_DECODE = 0, START_INTENSITY = 0, START_SCAN_LIMIT = 0
) (
  input  wire       clk,
  // Host
  input  wire       sclk,
  input  wire       din,
  input  wire       load,
  output wire       dout,
  // Display
  output wire [7:0] seg,
  output wire [7:0] dig
);

  wire host_sclk, host_din, host_load;

  generate
    if (DEMO != 0) begin : g_demo
      wire unused = sclk | din | load;

      max7219_demo_host #(.CLK_HZ(CLK_HZ)) host (
        .clk (clk),
        .sclk(host_sclk),
        .din (host_din),
        .load(host_load)
      );
    end else begin : g_pins
      assign {host_sclk, host_din, host_load} = {sclk, din, load};
    end
  endgenerate

  max7219_pads #(
    .CLK_HZ(CLK_HZ), .PART(PART), .SEG_ON(SEG_ON), .DIG_ON(DIG_ON), .FLOAT_OFF(FLOAT_OFF),
    .SAMPLED(SAMPLED), .FILTER_NS(DEMO != 0 ? 0 : FILTER_NS),   // a long filter would hide the demo
    .START_RUNNING(START_RUNNING), .START_DECODE(START_DECODE),
    .START_INTENSITY(START_INTENSITY), .START_SCAN_LIMIT(START_SCAN_LIMIT)
  ) pads (
    .clk (clk),
    .rst (1'b0),
    .sclk(host_sclk),
    .din (host_din),
    .load(host_load),
    .dout(dout),
    .seg (seg),
    .dig (dig)
  );

endmodule

`default_nettype wire
