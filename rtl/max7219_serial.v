// The direct port's shift register and DOUT, clocked by the host (S1, S2, S5).
`default_nettype none

module max7219_serial #(
  parameter integer PART = 7219,
  parameter integer BITS = 16   // 16 for each chip of a chain
) (
  input  wire            clk,   // only times the MAX7221's deselection
  input  wire            sclk,
  input  wire            din,
  input  wire            load,
  output reg             dout  = 1'b0,
  output reg  [BITS-1:0] shift = {BITS{1'b0}}
);

  wire selected;

  generate
    if (PART == 7221) begin : g_max7221
      max7219_select select (.clk(clk), .load(load), .selected(selected));
    end else begin : g_max7219
      wire unused = clk | load;
      assign selected = 1'b1;
    end
  endgenerate

  always @(posedge sclk) begin
    if (selected) shift <= {shift[BITS-2:0], din};
  end

  // Not gated by CS, so that a chain keeps the last bit of a frame whose CS rose early (D1).
  always @(negedge sclk) dout <= shift[BITS-1];

endmodule

`default_nettype wire
