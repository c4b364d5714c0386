// Two chips and the monitor. The test supplies the traffic, as traffic.vh.
`timescale 1ns / 1ps

module monitored;

  parameter integer PART = 7219, MATRIX = 0, SAMPLED = 0, FILTER_NS = 10, CLK_HZ = 48_000_000;
  localparam integer SCAN_HZ = CLK_HZ / 896;   // rounding stretches the scan the most here, by 1/7

  reg clk = 1'b0;
  always #(0.5e9 / CLK_HZ) clk = !clk;

  wire         sclk, din, load, link, unused_dout;
  wire [15:0]  seg, dig_n;
  wire [127:0] lit;
  wire [31:0]  violations;

  host host (sclk, din, load);
  max7219 #(
    .CLK_HZ(CLK_HZ), .SCAN_HZ(SCAN_HZ), .PART(PART), .SAMPLED(SAMPLED), .FILTER_NS(FILTER_NS)
  )
    near (clk, 1'b0, sclk, din, load, link, seg[7:0], dig_n[7:0]),
    far (clk, 1'b0, sclk, link, load, unused_dout, seg[15:8], dig_n[15:8]);
  max7219_monitor #(
    .CHIPS(2), .SCAN_HZ(SCAN_HZ), .PART(PART), .MATRIX(MATRIX),
    .SAMPLED(SAMPLED), .FILTER_NS(FILTER_NS)
  ) monitor (clk, sclk, din, load, seg, dig_n, lit, violations);

  initial begin
    #100;
    `include "traffic.vh"
    #1 $display("violations %0d, lit %h", violations, lit);
    $finish;
  end

endmodule
