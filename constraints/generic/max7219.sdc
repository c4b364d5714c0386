# Timing for `max7219` or `max7219_pads` as the top, with the direct port (SAMPLED=0), in any tool
# that reads SDC. In a larger design, change the ports' names. OpenSTA reads this file; no vendor
# tool has. All times are in nanoseconds.

set clk_period 20.833

# From LOAD's rise to the next rise of CLK. This is the datasheet's. With a slower `clk`, give what
# your host really leaves.
set t_ldck 50

# How much later than `clk` the host's edges reach their flip-flops, at the least. Any value is
# safe, since only differences matter. Raise it if a PLL takes the delay out of `clk`'s network and
# a path from `load` to `clk` fails.
set offset 0

create_clock -name clk -period $clk_period [get_ports clk]

# tCP, tCH, tCL and tCSW. The host clocks the shift register with `sclk`, and one flip-flop with
# `load`. Each may be high for 50 ns and low for 50 ns.
create_clock -name sclk -period 100 [get_ports sclk]
create_clock -name load -period 100 [get_ports load]

# tDS and tDH. DIN is valid from 25 ns before the rising edge until the edge itself.
set_input_delay -clock sclk -max 75 [get_ports din]
set_input_delay -clock sclk -min 0 [get_ports din]

# tDO. DOUT is valid 25 ns after the falling edge.
set_output_delay -clock sclk -clock_fall -max 75 [get_ports dout]
set_output_delay -clock sclk -clock_fall -min 0 [get_ports dout]

# The clocks are unrelated, but do not cut the paths between them with set_clock_groups, and do not
# limit only their data paths. Each limit below includes the clock networks, so a late LOAD counts.
#
# tLDCK holds two periods of `clk`. Of the rest, half is for LOAD's way in, and half for the way
# out to the MAX7221's shift enable. Those two are also the way from CS to that enable (tCSS).
set each_way [expr {min(12, $t_ldck / 2.0 - $clk_period)}]
set_max_delay -from [get_clocks load] -to [get_clocks clk] [expr {$offset + $each_way}]
set_min_delay -from [get_clocks load] -to [get_clocks clk] $offset
set_max_delay -from [get_clocks clk] -to [get_clocks sclk] [expr {$each_way - $offset}]
set_min_delay -from [get_clocks clk] -to [get_clocks sclk] [expr {-$offset - $clk_period}]

# tCSH. LOAD may rise with the last edge of CLK, and the word is sampled a period after LOAD.
set_max_delay -from [get_clocks sclk] -to [get_clocks clk] [expr {$offset + $clk_period}]
set_min_delay -from [get_clocks sclk] -to [get_clocks clk] $offset

# tCSS in one piece, for a tool that times paths through a flip-flop's asynchronous clear.
set_max_delay -from [get_clocks load] -to [get_clocks sclk] 25
set_false_path -hold -from [get_clocks load] -to [get_clocks sclk]

# The flip-flop that LOAD clocks must be ready for the next word.
set_max_delay -from [get_clocks clk] -to [get_clocks load] [expr {$each_way - $offset}]
set_false_path -hold -from [get_clocks clk] -to [get_clocks load]

set_input_delay -clock clk 0 [get_ports rst]
set_false_path -to [get_ports {seg* dig*}]
