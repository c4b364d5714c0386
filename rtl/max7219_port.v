// The serial port of CHIPS cascaded chips, direct or sampled. After each LOAD, `write` is high for
// one clock, and `words` then holds the word of every chip (S3, S6).
`default_nettype none

module max7219_port #(
  parameter integer PART      = 7219,
  parameter integer CHIPS     = 1,
  parameter integer SAMPLED   = 0,
  parameter integer FILTER_NS = 10,
  parameter integer CLK_HZ    = 48_000_000
) (
  input  wire                clk,
  input  wire                rst,
  // Host
  input  wire                sclk,
  input  wire                din,
  input  wire                load,
  output wire                dout,
  // Write port
  output wire                write,
  output wire [12*CHIPS-1:0] words   // {address, data}; the chip nearest the host is lowest
);

  generate
    if (PART != 7219 && PART != 7221) begin : g_bad_part
      PART_must_be_7219_or_7221 stop ();
    end else if (SAMPLED < 0 || SAMPLED > 1) begin : g_bad_sampled
      SAMPLED_must_be_0_or_1 stop ();
    end else if (FILTER_NS < 0 || FILTER_NS > 1000) begin : g_bad_filter_ns
      FILTER_NS_must_be_0_to_1000 stop ();
    end else if (CLK_HZ < 1) begin : g_bad_clk_hz
      CLK_HZ_must_be_at_least_1 stop ();
    end
  endgenerate

  // A pulse shorter than FILTER_NS is in at most FILTER_NS * CLK_HZ samples, rounded up. An edge
  // takes one more. A value that is refused above gets no filter, so that tools stop quickly.
  localparam         FILTERED = FILTER_NS > 0 && FILTER_NS <= 1000 && CLK_HZ > 0;
  localparam [63:0]  PULSE    = (FILTER_NS * CLK_HZ + 64'd999_999_999) / 64'd1_000_000_000;
  localparam integer SAMPLES  = FILTERED ? PULSE[31:0] + 1 : 1;

  wire [16*CHIPS-1:0] shift;
  wire [12*CHIPS-1:0] shifted;

  genvar i;
  generate
    for (i = 0; i < CHIPS; i = i + 1) begin : g_chip
      wire unused = &shift[16*i+12 +: 4];   // S1
      assign shifted[12*i +: 12] = shift[16*i +: 12];
    end

    if (SAMPLED == 1) begin : g_sampled
      max7219_sampler #(.PART(PART), .BITS(16 * CHIPS), .SAMPLES(SAMPLES)) sampler (
        .clk  (clk),
        .rst  (rst),
        .sclk (sclk),
        .din  (din),
        .load (load),
        .dout (dout),
        .write(write),
        .shift(shift)
      );

      assign words = shifted;
    end else begin : g_direct
      max7219_serial #(.PART(PART), .BITS(16 * CHIPS)) serial (
        .clk  (clk),
        .sclk (sclk),
        .din  (din),
        .load (load),
        .dout (dout),
        .shift(shift)
      );

      max7219_crossing #(.WIDTH(12 * CHIPS)) crossing (
        .load   (load),
        .shifted(shifted),
        .clk    (clk),
        .rst    (rst),
        .write  (write),
        .word   (words)
      );
    end
  endgenerate

endmodule

`default_nettype wire
