// Chains of each length, port and part, as one design. Only the one that is picked runs.
`default_nettype none

module chains #(
  parameter integer FIRST = 0,   // builds only chains FIRST to FIRST + BUILT - 1
  parameter integer BUILT = 12
) (
  input  wire [6:0] chips,
  input  wire       max7221,
  input  wire       sampled,
  // The ports of max7219_chain
  input  wire       clk,
  input  wire       rst,
  input  wire       sclk,
  input  wire       din,
  input  wire       load,
  output reg        dout,
  input  wire [4:0] read_chip,
  input  wire [2:0] read_digit,
  output reg  [7:0] lit,
  output reg  [3:0] scanned,
  output reg  [4:0] on_32nds,
  output reg        updated
);

  localparam [20:0] LENGTHS = {7'd19, 7'd1, 7'd4};

  wire [19*BUILT-1:0] outputs;

  genvar i;
  generate
    for (i = 0; i < BUILT; i = i + 1) begin : g_chain
      localparam integer NUMBER  = FIRST + i;
      localparam integer PART    = NUMBER % 2 == 1 ? 7221 : 7219;
      localparam integer SAMPLED = NUMBER / 2 % 2;
      localparam integer CHIPS   = {25'd0, LENGTHS[7*(NUMBER/4) +: 7]};

      wire        picked = {chips, max7221, sampled} == {CHIPS[6:0], PART == 7221, SAMPLED == 1};
      wire [18:0] own;

      max7219_chain #(.CHIPS(CHIPS), .PART(PART), .SAMPLED(SAMPLED), .CLK_HZ(100_000_000)) chain (
        .clk       (clk && picked),
        .rst       (rst),
        .sclk      (sclk && picked),
        .din       (din),
        .load      (load),
        .dout      (own[18]),
        .read_chip (read_chip[$clog2(CHIPS > 1 ? CHIPS : 2)-1:0]),
        .read_digit(read_digit),
        .lit       (own[17:10]),
        .scanned   (own[9:6]),
        .on_32nds  (own[5:1]),
        .updated   (own[0])
      );

      assign outputs[19*i +: 19] = picked ? own : 19'd0;
    end
  endgenerate

  reg [18:0] any;
  integer    k;

  always @* begin
    any = 19'd0;
    for (k = 0; k < BUILT; k = k + 1) any = any | outputs[19*k +: 19];
    {dout, lit, scanned, on_32nds, updated} = any;
  end

endmodule

`default_nettype wire
