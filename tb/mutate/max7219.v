// Stands in for `max7219`: the mutant of max7219_pads whose number is in the environment as MUTANT,
// with the pads' polarity undone. 0 is the RTL as written.
`default_nettype none

module max7219 #(
  parameter integer PART        = 7219,
  parameter integer TICK_CLOCKS = 0   // if not 0, the ticks come from a sound prescaler
) (
  input  wire       clk,
  input  wire       rst,
  input  wire       sclk,
  input  wire       din,
  input  wire       load,
  output wire       dout,
  output wire [7:0] seg,
  output wire [7:0] dig_n
);

  reg [8:0] mutant;

  initial mutant = $c9("atoi(getenv(\"MUTANT\"))");

  wire       own_tick;
  wire       tick;
  wire [7:0] seg_pads;
  wire [7:0] dig_pads;

  assign seg   = PART == 7221 ? seg_pads : ~seg_pads;
  assign dig_n = ~dig_pads;

  generate
    if (TICK_CLOCKS == 0) begin : g_own
      assign tick = own_tick;
    end else begin : g_sound
      max7219_prescaler #(.CLK_HZ(256 * TICK_CLOCKS), .SCAN_HZ(1)) prescaler (
        .clk(clk), .rst(rst), .tick(tick)
      );
    end
  endgenerate

  mutants mutants (
    .mutant(mutant),
    .tick  (own_tick),
    .tick_i(tick),
    .clk   (clk),
    .rst   (rst),
    .sclk  (sclk),
    .din   (din),
    .load  (load),
    .dout  (dout),
    .seg   (seg_pads),
    .dig   (dig_pads)
  );

endmodule

`default_nettype wire
