// The sampled port, from the host's pins to the registers' write port. A step is one edge of `clk`,
// so this holds at any frequency. It assumes the limits of docs/rtl.md, counted in samples.
`default_nettype none

module sampled_proof #(
  parameter integer PART    = 7219,
  parameter integer SAMPLES = 2   // 1 to 4
) (
  input wire clk,
  input wire rst,
  input wire din,
  input wire sclk_meant, sclk_rings, sclk_noise,
  input wire load_meant, load_rings, load_noise
);

  localparam [2:0] N = SAMPLES[2:0];

  wire       sclk, sclk_rises, sclk_falls, load, load_rises, load_falls, dout;
  wire [2:0] sclk_clean, load_clean;

  ringing_wire #(SAMPLES) sclk_wire (
    clk, sclk_meant, sclk_rings, sclk_noise, sclk, sclk_rises, sclk_falls, sclk_clean
  );
  ringing_wire #(SAMPLES) load_wire (
    clk, load_meant, load_rings, load_noise, load, load_rises, load_falls, load_clean
  );

  max7219 #(
    .PART(PART), .SAMPLED(1), .CLK_HZ(100_000_000), .FILTER_NS(10 * (SAMPLES - 1))
  ) chip (.seg(), .dig_n(), .*);

  (* hierconn *) wire        \chip.core.write ;
  (* hierconn *) wire [3:0]  \chip.core.address ;
  (* hierconn *) wire [7:0]  \chip.core.data ;
  (* hierconn *) wire        \chip.core.serial.g_sampled.sampler.shifts ;
  (* hierconn *) wire [15:0] \chip.core.serial.shift ;

  reg       was_din   = 1'b0;
  reg [2:0] din_still = N;   // equal samples before this one

  always @(posedge clk) begin
    was_din   <= din;
    din_still <= din != was_din ? 3'd1 : din_still + {2'd0, din_still < N};
  end

  // Where two edges fall between the same two samples, CLK's counts first (C9).
  wire load_was_high = (load_meant && !load_rises) || load_falls;
  wire selected      = PART == 7219 || !load_was_high;

  // All that is assumed, with what `ringing_wire` does. tDH and tCSH are 0, and so ask nothing.
  always @* begin
    if (sclk_rises) begin
      assume (din_still >= N);                        // tDS
      if (load_was_high) assume (load_clean >= N);    // tLDCK, D2
      if (PART == 7221) assume (load_clean >= 1);     // tCSS
    end
    // Another device's last clock has stopped ringing.
    if (PART == 7221 && load_falls) assume (!(sclk_meant && sclk_rings));
  end

  // What the datasheet says that the port does (S2, S3, S5).
  reg [16:0] bits    = 17'd0;   // and the one that was last shifted out
  reg        due_out = 1'b0;
  reg        behind  = 1'b0;    // the chip has yet to accept the last clock

  wire shifts = sclk_rises && selected;

  always @(posedge clk) begin
    behind <= shifts || (behind && !\chip.core.serial.g_sampled.sampler.shifts );
    if (shifts) bits <= {bits[15:0], was_din};
    if (sclk_falls) due_out <= bits[15];
  end

  // A write is offered 2N + 1 samples after LOAD rose, or up to N - 1 later if LOAD rang. It may so
  // overlap the next LOAD. Seen from two samples later, each is over before the next begins.
  reg [1:0]  rose    = 2'd0;
  reg [11:0] earlier = 12'd0;
  reg [11:0] latched = 12'd0;   // D15 to D12 do not count
  reg        owed    = 1'b0;
  reg [3:0]  age     = 4'd0;    // samples since the LOAD that is owed
  reg [1:0]  rang    = 2'd0;
  reg        late    = 1'b0;    // that LOAD rang, so its write may be late
  reg        reset   = 1'b0;    // `rst` was high at a time when its write might have come

  wire write = \chip.core.write ;
  wire due   = owed && age > 2 * N;
  wire last  = owed && age == (late ? 3 * N : 2 * N + 1);

  always @(posedge clk) begin
    rose    <= {rose[0], load_rises};
    rang    <= {rang[0], load_rings};
    earlier <= bits[11:0];
    if (rose[1]) {owed, age, late, reset, latched} <= {1'b1, 4'd3, rang[1], 1'b0, earlier};
    else if (write || last) owed <= 1'b0;
    else if (owed) {age, reset} <= {age + 4'd1, reset || (due && rst)};
  end

  // CLK's last level was too short for DOUT to follow it at once.
  reg  was_hurried = 1'b0;
  wire hurried     = sclk_rises || sclk_falls ? sclk_clean < N + 3'd2 : was_hurried;

  always @(posedge clk) was_hurried <= hurried;

  always @* begin
    each_selected_clock_shifts_one_bit:
      assert (\chip.core.serial.shift == (behind ? bits[16:1] : bits[15:0]));
    if (last && !rst && !reset)
      every_sampled_load_is_written: assert (write);
    if (write)
      only_a_true_load_is_written_and_only_once: assert (due);
    if (write)
      a_sampled_load_writes_the_last_16_bits:
        assert ({\chip.core.address , \chip.core.data } == latched);
    if (rst)
      no_sampled_word_is_written_in_reset: assert (!write);
    if (!hurried && !sclk_rings)
      sampled_dout_changes_as_clk_falls: assert (dout == (sclk_falls ? bits[15] : due_out));

    a_sampled_word_can_pass: cover (write && latched == 12'hA5C);
    sampled_dout_can_rise: cover (!hurried && sclk_falls && dout);
    a_ringing_load_can_be_latest: cover (write && age == 3 * N);
    load_can_overtake_a_ringing_clock:
      cover (sclk_rises && load_rises && load && (!sclk || SAMPLES == 1));
  end

endmodule
