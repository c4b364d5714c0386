// Stands in for a `max7219_chain` of four: the mutant whose number is in the environment as MUTANT.
`default_nettype none

module max7219_chain #(
  parameter integer CHIPS = 4, PART = 7219, SAMPLED = 0, CLK_HZ = 0
) (
  input  wire       clk,
  input  wire       rst,
  input  wire       sclk,
  input  wire       din,
  input  wire       load,
  output wire       dout,
  input  wire [1:0] read_chip,
  input  wire [2:0] read_digit,
  output wire [7:0] lit,
  output wire [3:0] scanned,
  output wire [4:0] on_32nds,
  output wire       updated
);

  wire unused = CHIPS + PART + SAMPLED + CLK_HZ == 0;   // the mutants were made with these

  reg [8:0] mutant;

  initial mutant = $c9("atoi(getenv(\"MUTANT\"))");

  mutants mutants (.*);

endmodule

`default_nettype wire
