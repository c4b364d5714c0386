// Carries LOAD's rising edge, and the word that it latches, into the domain of `clk` (S3).
//
// LOAD cannot clock the word itself: it may rise with the edge that shifts the last bit (S4).
// Instead `word` samples on every clock, and `write` marks the sample that was taken one to two
// periods after LOAD rose. Other samples may be metastable, and nothing uses them.
//
// Assumes that `shifted` is still for just over two periods of `clk` after LOAD rises (tLDCK).
// tb/formal/ proves that this is enough, however LOAD rings.
`default_nettype none

module max7219_crossing #(
  parameter integer WIDTH = 12
) (
  // From the host's domains
  input  wire             load,
  input  wire [WIDTH-1:0] shifted,
  // To the domain of `clk`
  input  wire             clk,
  input  wire             rst,
  output wire             write,
  output reg  [WIDTH-1:0] word = {WIDTH{1'b0}}
);

  (* ASYNC_REG = "TRUE" *) reg [1:0] synchronizer = 2'b00;
  reg seen   = 1'b0;
  reg clear  = 1'b0;   // `rst` from a flip-flop, since `rst` itself may glitch between edges
  reg toggle = 1'b0;

  // `toggle` takes the inverse of its synchronized copy, not of itself. If LOAD rings, the later
  // rises then store the same value again, and cannot undo the first.
  always @(posedge load or posedge clear) begin
    if (clear) toggle <= 1'b0;
    else toggle <= !synchronizer[1];
  end

  always @(posedge clk) begin
    if (rst) {seen, synchronizer} <= 3'b000;
    else {seen, synchronizer} <= {synchronizer, toggle};

    clear <= rst;
    word  <= shifted;
  end

  assign write = synchronizer[1] != seen;

endmodule

`default_nettype wire
