// Each public top, for test_cold_start.c to synthesize without initial values.
`default_nettype none

module cold_tops #(
  parameter integer PART = 7219, SAMPLED = 0, RUNNING = 0
) (
  input  wire        clk,
  input  wire        rst,
  input  wire        sclk,
  input  wire        din,
  input  wire        load,
  input  wire [3:0]  question,
  output wire [17:0] control,   // outputs that depend on no digit and on no shifted bit
  output wire [17:0] data
);

  max7219 #(
    .SCAN_HZ(46875), .PART(PART), .SAMPLED(SAMPLED), .START_RUNNING(RUNNING),
    .START_SCAN_LIMIT(RUNNING)
  ) chip (clk, rst, sclk, din, load, data[0], data[8:1], control[7:0]);

  max7219_chain #(
    .CHIPS(1), .PART(PART), .SAMPLED(SAMPLED), .START_RUNNING(RUNNING), .START_SCAN_LIMIT(RUNNING)
  ) chain (
    clk, rst, sclk, din, load, data[9], question[3], question[2:0], data[17:10], control[11:8],
    control[16:12], control[17]
  );

endmodule

`default_nettype wire
