// A wire from the host, as `clk` samples it. After an edge, and at any other time, it may ring: up
// to SAMPLES - 1 samples in a row are then anything at all, as a metastable sample is too.
`default_nettype none

module ringing_wire #(
  parameter integer SAMPLES = 2
) (
  input  wire       clk,
  input  wire       level,   // what the host means
  input  wire       rings,
  input  wire       noise,
  output wire       pin,
  output wire       rises,
  output wire       falls,
  output reg  [2:0] clean = 3'd7   // samples before this one, since the last edge or ringing
);

  reg       was  = 1'b0;
  reg [2:0] rung = 3'd0;   // samples in a row before this one

  assign pin   = rings ? noise : level;
  assign rises = level && !was;
  assign falls = !level && was;

  always @(posedge clk) begin
    was   <= level;
    rung  <= rings ? rung + 3'd1 : 3'd0;
    clean <= rings ? 3'd0 : level != was ? 3'd1 : clean + {2'd0, clean < 7};
  end

  always @* begin
    if (rings) assume (rung + 3'd1 < SAMPLES[2:0]);
    if (level != was || (rings && rung == 0)) assume (clean >= SAMPLES[2:0]);   // tCH, tCL, tCSW
  end

endmodule
