// Brings CLK or LOAD into the domain of `clk`. A new level counts once SAMPLES samples in a row
// have shown it, so shorter pulses are ignored.
`default_nettype none

module max7219_filter #(
  parameter integer SAMPLES = 2
) (
  input  wire clk,
  input  wire pin,
  output wire level,
  output reg  was = 1'b0   // `level`, a clock ago
);

  // Bit 0 may be metastable, and only bit 1 reads it.
  (* ASYNC_REG = "TRUE" *) reg [SAMPLES:0] samples = {(SAMPLES + 1){1'b0}};

  assign level = &samples[SAMPLES:1] || (was && |samples[SAMPLES:1]);

  always @(posedge clk) begin
    samples <= {samples[SAMPLES-1:0], pin};
    was     <= level;
  end

endmodule

`default_nettype wire
