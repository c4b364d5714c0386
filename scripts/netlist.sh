#!/bin/sh
# netlist.sh OUT.v bram|logic PARAMETERS VERILOG...
# Synthesizes `max7219` for iCE40, with the digits in a block RAM or in logic. OUT.v is the netlist,
# followed by Yosys's models of the cells. PARAMETERS is one argument, such as 'PART=7221 SAMPLED=1'.
set -eu
out=$1 memory=$2 parameters=$(echo "$3" | sed -E 's/([A-Z_]+)=/-chparam \1 /g')
shift 3
mkdir -p "$(dirname "$out")"

synthesis=synth_ice40 rams=1
[ "$memory" = bram ] || synthesis='script scripts/fpga/smallest.ys' rams=0

"${YOSYS:-yosys}" -q -p "
  read_verilog -defer $*
  hierarchy -check -top max7219 $parameters
  $synthesis; rename -top max7219
  select -assert-count $rams t:SB_RAM40_4K
  splitnets; opt_clean -purge
  write_verilog -noattr $out
  write_file -a $out +/ice40/cells_sim.v"
