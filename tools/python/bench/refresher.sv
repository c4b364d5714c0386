// A host that writes all eight digits 100 times a second, at a quarter of its clock.
`default_nettype none

module refresher #(
  parameter integer CLK_HZ    = 1_000_000,
  parameter         OWN_CLOCK = 1   // 0: cocotb drives `clk`
) (
  input  wire clk,
  output reg  sclk = 1'b0,
  output reg  din  = 1'b0,
  output reg  load = 1'b1
);
  reg own_clk = 1'b0;
  initial if (OWN_CLOCK) forever #(5e8 / CLK_HZ) own_clk = !own_clk;
  wire tick = OWN_CLOCK ? own_clk : clk;

  // A word takes 128 clocks: 64 for its bits, and 64 with LOAD high.
  reg  [31:0] count  = 32'd0;
  reg  [7:0]  update = 8'd0;
  wire        sends  = count < 32'd1024 && !count[6];
  wire [15:0] word   = update == 8'd0 ? 16'h0C01 : {5'd0, count[9:7], update} + 16'h0100;

  always @(posedge tick) begin
    count <= count == CLK_HZ / 100 - 1 ? 32'd0 : count + 32'd1;
    if (count == CLK_HZ / 100 - 1) update <= update + 8'd1;
    load <= !sends;
    sclk <= sends && count[1];
    din  <= sends && word[4'd15 - count[5:2]];
  end
endmodule

`default_nettype wire
