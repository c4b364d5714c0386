// A port that gets every edge of `clk`, and the edges that the lockstep would leave out. The counts
// are those of clocks_to_rest() in tb/harness/lane.c.
`default_nettype none

module idle_watch #(
  parameter integer PART    = 7219,
  parameter integer SAMPLES = 0   // 0 for the direct port
) (
  input  wire clk, clk_rises,
  input  wire rst,
  // Host
  input  wire sclk, sclk_moves,
  input  wire din, din_moves,
  input  wire load, load_moves,
  // Results
  output wire left_out,      // `clk` rises, and the lockstep would not step this edge
  output wire changes,       // a flip-flop changes on this step of the prover
  output wire write,
  output wire reaches_pins   // the next edge is stepped, and so are the display's two after it
);

  localparam       SAMPLED    = SAMPLES != 0;
  localparam [4:0] N          = SAMPLES[4:0];
  localparam [4:0] TO_PINS    = 2;
  localparam [4:0] AFTER_LOAD = (SAMPLED ? 5'd2 * N + 5'd2 : 5'd3) + TO_PINS;
  localparam [4:0] AFTER_RST  = 5'd3 + TO_PINS;

  (* gclk *) wire step;

  wire [4:0] needed = load_moves && (SAMPLED || load) ? AFTER_LOAD
                    : din_moves && SAMPLED            ? 5'd2 * N + 5'd1
                    : sclk_moves && SAMPLED           ? N + 5'd2
                    : clk_rises && rst                ? AFTER_RST : 5'd0;

  reg  [4:0] busy = 5'd0;   // edges that must still be stepped
  wire [4:0] left = busy - {4'd0, clk_rises && busy != 0};

  always @(posedge step) busy <= needed > left ? needed : left;

  assign left_out     = clk_rises && busy == 0 && !rst;
  assign reaches_pins = left > TO_PINS;

  // Every flip-flop on `clk`, but for the direct port's `word`. Only a write reads that, and the
  // edge before a write is stepped. A `hierconn` wire hides its flip-flop's initial value.
  localparam integer BITS = SAMPLED ? 5 * SAMPLES + 22 : 6;

  wire [BITS-1:0] state;
  reg  [BITS-1:0] was_state = 0;

  generate
    if (SAMPLED) begin : g_sampled
      max7219_sampler #(.PART(PART), .SAMPLES(SAMPLES)) chip (.dout(), .shift(state[15:0]), .*);

      (* hierconn, init = 0 *) wire [SAMPLES:0]   \chip.sclk_filter.samples ;
      (* hierconn, init = 0 *) wire [SAMPLES:0]   \chip.load_filter.samples ;
      (* hierconn, init = 0 *) wire [2*SAMPLES:0] \chip.din_samples ;
      (* hierconn, init = 0 *) wire [SAMPLES-1:0] \chip.older_loads ;
      (* hierconn, init = 0 *) wire \chip.sclk_filter.was , \chip.load_filter.was , \chip.held ;

      assign state[BITS-1:16] = {\chip.sclk_filter.samples , \chip.load_filter.samples ,
                                 \chip.sclk_filter.was , \chip.load_filter.was , \chip.held ,
                                 \chip.din_samples , \chip.older_loads };
    end else begin : g_direct
      max7219_port #(.PART(PART)) chip (.dout(), .words(), .*);
      max7219_select select_chip (.selected(), .*);

      (* hierconn, init = 0 *) wire [1:0] \chip.g_direct.crossing.synchronizer ;
      (* hierconn, init = 0 *) wire [1:0] \select_chip.deselected ;
      (* hierconn, init = 0 *) wire \chip.g_direct.crossing.seen , \chip.g_direct.crossing.clear ;

      assign state = {\chip.g_direct.crossing.synchronizer , \select_chip.deselected ,
                      \chip.g_direct.crossing.seen , \chip.g_direct.crossing.clear };
    end
  endgenerate

  always @(posedge step) was_state <= state;

  assign changes = state != was_state;

endmodule
