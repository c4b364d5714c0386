// The whole chip but for its time base. While `tick` and `rst` are low and the host's pins are
// still, everything in here comes to rest, so a simulation may leave those clocks out.
`default_nettype none

module max7219_core #(
  parameter integer PART      = 7219,
  parameter integer SAMPLED   = 0,
  parameter integer FILTER_NS = 10,
  parameter integer CLK_HZ    = 48_000_000,   // only sets the filter's length
  // The control registers at power-up and after `rst`
  parameter integer START_RUNNING    = 0,
  parameter integer START_DECODE     = 0,
  parameter integer START_INTENSITY  = 0,
  parameter integer START_SCAN_LIMIT = 0
) (
  input  wire       clk,
  input  wire       rst,
  input  wire       tick,   // 1/32 of a digit's slot has passed; may be high on every clock
  // Host
  input  wire       sclk,
  input  wire       din,
  input  wire       load,
  output wire       dout,
  // Display
  output wire [7:0] seg,
  output wire [7:0] dig_n
);

  wire       write;
  wire [3:0] address;
  wire [7:0] data;

  max7219_port #(.PART(PART), .SAMPLED(SAMPLED), .FILTER_NS(FILTER_NS), .CLK_HZ(CLK_HZ)) serial (
    .clk  (clk),
    .rst  (rst),
    .sclk (sclk),
    .din  (din),
    .load (load),
    .dout (dout),
    .write(write),
    .words({address, data})
  );

  // No logic here reads these. Test benches do, by names such as `chip.core.intensity`.
  wire [7:0] decode_mode;
  wire [3:0] intensity;
  wire [2:0] scan_limit;
  wire       running;
  wire       display_test;
  wire       unused = &{decode_mode, intensity, scan_limit, running, display_test};

  max7219_display #(
    .PART(PART),
    .START_RUNNING(START_RUNNING), .START_DECODE(START_DECODE),
    .START_INTENSITY(START_INTENSITY), .START_SCAN_LIMIT(START_SCAN_LIMIT)
  ) display (
    .clk         (clk),
    .rst         (rst),
    .tick        (tick),
    .write       (write),
    .address     (address),
    .data        (data),
    .decode_mode (decode_mode),
    .intensity   (intensity),
    .scan_limit  (scan_limit),
    .running     (running),
    .display_test(display_test),
    .seg         (seg),
    .dig_n       (dig_n)
  );

endmodule

`default_nettype wire
