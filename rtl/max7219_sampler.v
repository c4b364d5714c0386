// The sampled port: the shift register, LOAD and DOUT, all on `clk` (S1 to S5).
//
// Ringing can hide an edge of CLK or LOAD for up to SAMPLES - 1 clocks. DIN and LOAD are delayed
// so that the result is the same whether it does or not. docs/rtl.md has the timing that this
// assumes of the host, and tb/formal/ proves that it is enough.
`default_nettype none

module max7219_sampler #(
  parameter integer PART    = 7219,
  parameter integer BITS    = 16,   // 16 for each chip of a chain
  parameter integer SAMPLES = 2     // equal samples that make an edge
) (
  input  wire            clk,
  input  wire            rst,
  // Host
  input  wire            sclk,
  input  wire            din,
  input  wire            load,
  output wire            dout,
  // Write port
  output wire            write,
  output reg  [BITS-1:0] shift = {BITS{1'b0}}
);

  wire sclk_level, sclk_was, load_was, unused_load_level;

  max7219_filter #(.SAMPLES(SAMPLES)) sclk_filter (
    .clk(clk), .pin(sclk), .level(sclk_level), .was(sclk_was)
  );

  max7219_filter #(.SAMPLES(SAMPLES)) load_filter (
    .clk(clk), .pin(load), .level(unused_load_level), .was(load_was)
  );

  // DIN may change as CLK rises (tDH is 0), so it must be read from before the rise. When the
  // filter accepts a rise, the top bit here is the last sample that was certainly taken before it.
  (* ASYNC_REG = "TRUE" *) reg [2*SAMPLES:0] din_samples = {(2 * SAMPLES + 1){1'b0}};

  // LOAD may rise with the last edge of CLK (S4), and be accepted before it. So the write, and the
  // end of a MAX7221's frame, wait for that edge. Bit n of `loads` is `load_was`, n clocks ago.
  reg  [SAMPLES-1:0] older_loads = {SAMPLES{1'b0}};
  wire [SAMPLES:0]   loads       = {older_loads, load_was};
  wire               selected    = PART == 7219 || !loads[0] || !loads[SAMPLES-1];
  wire               shifts      = sclk_level && !sclk_was && selected;

  assign write = loads[SAMPLES-1] && !loads[SAMPLES] && !rst;

  // DOUT is due 25 ns after CLK falls (tDO), before the filter can accept that edge. So the pin
  // itself chooses between the bit that is held from before the rise, and the next one.
  reg held = 1'b0;

  assign dout = sclk ? held : shift[BITS-1];

  always @(posedge clk) begin
    din_samples <= {din_samples[2*SAMPLES-1:0], din};
    older_loads <= loads[SAMPLES-1:0];
    if (shifts) shift <= {shift[BITS-2:0], din_samples[2*SAMPLES]};
    if (!sclk_level) held <= shift[BITS-1];
  end

endmodule

`default_nettype wire
