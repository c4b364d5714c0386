#!/bin/sh
# report.sh OUT_DIR
# Prints the size and speed of `max7219`, with either port. Fails past a budget.
set -eu
# shellcheck source=scripts/fpga/flow.sh
. "$(dirname "$0")/flow.sh"
out=$1
status=0

# row TITLE FAMILY DEVICE PACKAGE SYNTHESIS MOST_CELLS LEAST_MHZ [ROUTER OPTION...]
# An empty SYNTHESIS is the family's own, and a budget of 0 is none.
row() (
  title=$1 family=$2 DEVICE=$3 PACKAGE=$4 synthesis=$5 cells=$6 mhz=$7
  shift 7
  export DEVICE PACKAGE
  [ -z "$family" ] || use_family "$family"
  work_in "$out/$(echo "$chip $title" | tr -cs '[:alnum:]\n' -)"
  # Gowin's router places no pin by itself.
  sed -n 's/"osc"/"clk"/; s/"dig/"dig_n/; /IO_LOC/p; $a IO_LOC "rst" 63;' \
    "$ROOT/constraints/tangnano9k/pins.cst" >pins.cst

  read_rtl="read_verilog -defer $(echo ./*.v); chparam $parameters max7219; hierarchy -top max7219"
  if [ -n "$synthesis" ]; then
    step synthesize "$YOSYS" -p "$read_rtl; $synthesis; write_json netlist.json"
  else
    step synthesize synthesize "$read_rtl"
  fi
  [ -z "$family" ] || step route route --freq 50 --seed 1 --report routed.report "$@"
  python3 -B "$ROOT/scripts/fpga/report_row.py" "$title" "$cells" "$mhz"
)

table() { # TITLE PARAMETERS
  chip=$1 parameters=$2
  printf '\n| %-20s | Logic cells | LUTs | Flip-flops | RAM       | clk MHz | sclk MHz |\n' "$chip"
  echo '|----------------------|------------:|-----:|-----------:|-----------|--------:|---------:|'
}

table 'Direct port' '-set SAMPLED 0'
row 'iCE40 UP5K' ice40 up5k sg48 '' 140 60 || status=1
row 'iCE40 HX1K' ice40 hx1k tq144 '' 140 150 || status=1
row 'iCE40 UP5K, no RAM' ice40 up5k sg48 'script smallest.ys' 245 60 || status=1
row 'iCE40 HX1K, no RAM' ice40 hx1k tq144 'script smallest.ys' 245 150 || status=1
row 'The same, untuned' ice40 hx1k tq144 'synth_ice40 -nobram' 250 150 || status=1
row 'ECP5 12F' ecp5 12k CABGA381 '' 0 0 || status=1
row 'Gowin GW1NR-9' gowin GW1N-9C GW1NR-LV9QN88PC6/I5 '' 0 0 --vopt cst=pins.cst || status=1
row 'Xilinx 7, not routed' '' '' '' 'synth_xilinx -flatten' 0 0 || status=1

table 'Sampled port' '-set SAMPLED 1'
row 'iCE40 UP5K' ice40 up5k sg48 '' 140 60 || status=1
row 'iCE40 HX1K' ice40 hx1k tq144 '' 140 150 || status=1
row 'iCE40 HX1K, no RAM' ice40 hx1k tq144 'script smallest.ys' 245 150 || status=1
row 'ECP5 12F' ecp5 12k CABGA381 '' 0 100 || status=1
row 'Gowin GW1NR-9' gowin GW1N-9C GW1NR-LV9QN88PC6/I5 '' 0 100 --vopt cst=pins.cst || status=1
row 'Xilinx 7, not routed' '' '' '' 'synth_xilinx -flatten' 0 0 || status=1

table 'MAX7221, iCE40 HX1K' '-set PART 7221'
row 'Direct port' ice40 hx1k tq144 '' 140 150 || status=1
parameters="$parameters -set SAMPLED 1"
row 'Sampled port' ice40 hx1k tq144 '' 140 150 || status=1
exit $status
