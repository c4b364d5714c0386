#!/bin/sh
# options.sh OUT_DIR
# Sees each board that takes SAMPLED hand all of its options to the chip.
set -eu
out=$1
mkdir -p "$out"
options='PART=7221 SEG_ON=0 DIG_ON=1 FLOAT_OFF=0 SAMPLED=1 FILTER_NS=33
  START_RUNNING=1 START_DECODE=240 START_INTENSITY=9 START_SCAN_LIMIT=5'
set=$(echo "$options" | sed 's/\([A-Z_]*\)=/-set \1 /g' | xargs)

grep -l SAMPLED constraints/*/top.v | grep -v /selftest/ | while read -r top; do
  "${YOSYS:-yosys}" -q -p "
    read_verilog -defer $(echo rtl/*.v constraints/common/*.v "${top%/*}"/*.v)
    chparam $set top; hierarchy -top top; select *max7219_pads; write_rtlil -selected $out/pads.il"
  for option in $options; do
    grep -qx "  parameter .${option%=*} ${option#*=}" "$out/pads.il" ||
      { echo "$top does not pass on $option" >&2 && exit 1; }
  done
  echo "$top passes on every option"
done
