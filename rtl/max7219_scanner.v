// The multiplex scan and the intensity's pulse width: which digit has the slot, and whether it is
// on.
`default_nettype none

module max7219_scanner #(
  parameter integer PART = 7219
) (
  input  wire       clk,
  input  wire       restart,   // go to digit 0, phase 0
  input  wire       tick,
  // Registers
  input  wire [3:0] intensity,
  input  wire [2:0] scan_limit,
  input  wire       running,
  input  wire       display_test,
  // Scan
  output reg  [2:0] digit = 3'd0,   // one clock behind `digit_on`
  output wire       digit_on
);

  generate
    if (PART != 7219 && PART != 7221) begin : g_bad_part
      PART_must_be_7219_or_7221 stop ();
    end
  endgenerate

  // a <= b, spelled out: for the operator, iCE40 tools build a carry chain of three times the size.
  function at_most(input [3:0] a, input [3:0] b);
    integer i;
    begin
      at_most = 1'b1;
      for (i = 0; i < 4; i = i + 1) if (a[i] != b[i]) at_most = b[i];
    end
  endfunction

  // M2. Each step of intensity adds a pair of phases. On the MAX7219 they are (0, 1), (2, 3)...
  // and `count` is the phase. On the MAX7221 they are (1, 2), (3, 4)... so there `count` runs
  // backwards (0, 31, 30... 1), which gives the two phases of each pair the same top bits.
  localparam BACKWARDS = PART == 7221;

  reg [4:0] count = 5'd0;

  wire [3:0] pair    = BACKWARDS ? ~count[4:1] : count[4:1];
  wire       last    = count == (BACKWARDS ? 5'd1 : 5'd31);    // phase 31
  wire       blanked = count == 5'd0 || (BACKWARDS && last);   // M3

  wire scanning = (running || display_test) && !restart;   // R4, R5, C7

  always @(posedge clk) begin
    if (!scanning) count <= 5'd0;                        // C4
    else if (BACKWARDS) count <= count - {4'd0, tick};   // C2
    else count <= count + {4'd0, tick};
  end

  assign digit_on = !blanked && (display_test || (running && at_most(pair, intensity)));

  wire       at_limit   = at_most({1'b0, scan_limit}, {1'b0, digit});
  wire [2:0] next_digit = digit ^ {&digit[1:0], digit[0], 1'b1};   // + 1, with no carry chain

  // `digit` moves one clock after the phase. Phase 0 is dark, so the pins cannot tell.
  reg slot_over = 1'b0;
  reg to_first  = 1'b0;

  always @(posedge clk) begin
    slot_over <= !scanning || (tick && last);
    to_first  <= !scanning || (at_limit && !display_test);   // in display test, 7 wraps to 0
    if (slot_over) digit <= to_first ? 3'd0 : next_digit;    // C3
  end

endmodule

`default_nettype wire
