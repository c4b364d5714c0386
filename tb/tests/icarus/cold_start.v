// Runs `cold`, a netlist of cold_tops with no initial values, beside the RTL, which has them.
// Counts the clocks on which an output that should be known is not the same in both.
`timescale 1ns / 1ps

module cold_start;

  parameter integer PART = 7219, SAMPLED = 0, RUNNING = 0;

  // Each flip-flop of the netlist calls this: x for +SEED=0, and otherwise a random bit. It does so
  // after 1 ns, so that an asynchronous clear that starts high is an edge, and acts as in silicon.
  integer seed;

  function first_value(input unused);
    begin
      if (seed === 32'bx && !$value$plusargs("SEED=%d", seed)) seed = 0;
      first_value = seed == 0 ? 1'bx : $random(seed) < 0;
    end
  endfunction

  reg clk = 1'b0, rst = 1'b1;
  always #10.417 clk = !clk;

  wire        sclk, din, load;
  wire [17:0] control, data, cold_control, cold_data;
  reg  [3:0]  question = 4'd0;

  always @(posedge clk) question <= question + 4'd1;

  host host (sclk, din, load);
  cold_tops #(PART, SAMPLED, RUNNING) warm (clk, rst, sclk, din, load, question, control, data);
  cold cold (
    .clk(clk), .rst(rst), .sclk(sclk), .din(din), .load(load), .question(question),
    .control(cold_control), .data(cold_data)
  );

  reg       was_reset = 1'b0, written = 1'b0;
  integer   faults    = 0, reset_clocks;
  reg [7:0] shown     = 8'h00;

  always @(negedge clk) begin
    if ((was_reset && cold_control !== control) || (written && cold_data !== data))
      faults = faults + 1;
    if (written) shown = shown | cold_data[8:1];
  end

  initial begin
    if (!$value$plusargs("RESET=%d", reset_clocks)) reset_clocks = 1;
    host.t_ds  = 50;
    host.t_css = 50;
    host.t_ch  = 100;
    host.t_cl  = 100;
    repeat (reset_clocks) @(posedge clk);
    #1 rst = 1'b0;
    repeat (3) @(posedge clk);
    was_reset = 1'b1;
    #3000 host.send(16'h0130);
    host.send(16'h0241);
    #200 written = 1'b1;
    if (RUNNING == 0) begin
      host.send(16'h0B01);
      host.send(16'h0C01);
    end
    #6000 $display("faults %0d, shown %h", faults, shown);
    $finish;
  end

endmodule
