# Timing for `max7219` or `max7219_pads` as the top, with the sampled port (SAMPLED=1), in any tool
# that reads SDC. In a larger design, change the ports' names. OpenSTA reads this file; no vendor
# tool has. All times are in nanoseconds.

set clk_period 10

# Equal samples that make an edge: FILTER_NS / clk_period, rounded up, plus 1.
set samples 2

# How long an edge of CLK or LOAD may ring.
set ringing 5

# The host. These are the datasheet's limits. With a slower `clk`, give what your host really does.
set t_ds 25
set t_css 25
set t_ch_cl 50
set t_ldck_csw 50

# How much later than `clk` the host's edges reach their flip-flops, at the least. Any value is
# safe, since only differences matter. Set it to about what your tool reports for the fastest pin.
set offset 0

create_clock -name clk -period $clk_period [get_ports clk]

# The pins go to synchronizers, so their delay does not matter, but the differences between their
# delays do. These are what each limit of the host leaves for such skew. A negative one cannot be
# met: the host is too fast for this `clk`.
set filter [expr {$samples * $clk_period}]
set for_ds [expr {$t_ds - $filter}]
set for_css [expr {$t_css - $clk_period - $ringing}]
set for_dh_csh [expr {$filter - $clk_period - $ringing}]
set for_ldck_csw [expr {$t_ldck_csw - $filter - $ringing}]
set for_ch_cl [expr {$t_ch_cl - $filter - 2 * $clk_period - $ringing}]
set skew [expr {min($for_ds, $for_css, $for_dh_csh, $for_ldck_csw, $for_ch_cl)}]

set_max_delay -from [get_ports {sclk din load}] -to [get_clocks clk] [expr {$offset + $skew}]
set_min_delay -from [get_ports {sclk din load}] -to [get_clocks clk] $offset

# tDO. CLK's fall selects the next bit, which must have come from the shift register by then.
set_max_delay -from [get_ports sclk] -to [get_ports dout] 25
set_max_delay -from [get_clocks clk] -to [get_ports dout] [expr {25 + $for_ch_cl - $skew - $offset}]

set_input_delay -clock clk 0 [get_ports rst]
set_false_path -to [get_ports {seg* dig*}]
