// The five control registers. They take the START_ values at power-up and after `rst` (C7).
`default_nettype none

module max7219_registers #(
  parameter integer START_RUNNING    = 0,
  parameter integer START_DECODE     = 0,
  parameter integer START_INTENSITY  = 0,
  parameter integer START_SCAN_LIMIT = 0
) (
  input  wire       clk,
  input  wire       rst,
  // Write port
  input  wire       write,
  input  wire [3:0] address,
  input  wire [7:0] data,
  // Contents
  output reg  [7:0] decode_mode  = START_DECODE[7:0],
  output reg  [3:0] intensity    = START_INTENSITY[3:0],
  output reg  [2:0] scan_limit   = START_SCAN_LIMIT[2:0],
  output reg        running      = START_RUNNING[0],   // the shutdown register: 0 is shut down
  output reg        display_test = 1'b0
);

  generate
    if (START_RUNNING < 0 || START_RUNNING > 1) begin : g_bad_running
      START_RUNNING_must_be_0_or_1 stop ();
    end else if (START_DECODE < 0 || START_DECODE > 255) begin : g_bad_decode
      START_DECODE_must_be_0_to_255 stop ();
    end else if (START_INTENSITY < 0 || START_INTENSITY > 15) begin : g_bad_intensity
      START_INTENSITY_must_be_0_to_15 stop ();
    end else if (START_SCAN_LIMIT < 0 || START_SCAN_LIMIT > 7) begin : g_bad_scan_limit
      START_SCAN_LIMIT_must_be_0_to_7 stop ();
    end
  endgenerate

  localparam [3:0] DECODE_MODE  = 4'h9;
  localparam [3:0] INTENSITY    = 4'hA;
  localparam [3:0] SCAN_LIMIT   = 4'hB;
  localparam [3:0] SHUTDOWN     = 4'hC;
  localparam [3:0] DISPLAY_TEST = 4'hF;

  always @(posedge clk) begin
    if (rst) begin
      decode_mode  <= START_DECODE[7:0];
      intensity    <= START_INTENSITY[3:0];
      scan_limit   <= START_SCAN_LIMIT[2:0];
      running      <= START_RUNNING[0];
      display_test <= 1'b0;
    end else if (write) begin
      if (address == DECODE_MODE)  decode_mode  <= data;
      if (address == INTENSITY)    intensity    <= data[3:0];
      if (address == SCAN_LIMIT)   scan_limit   <= data[2:0];
      if (address == SHUTDOWN)     running      <= data[0];
      if (address == DISPLAY_TEST) display_test <= data[0];
    end
  end

endmodule

`default_nettype wire
