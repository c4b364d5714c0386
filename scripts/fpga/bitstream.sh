#!/bin/sh
# BOARD=NAME [OPTION=VALUE...] bitstream.sh [--flash]
# Synthesizes, places, routes, checks timing and packs. A design that misses timing is not packed.
# docs/boards.md lists the options.
set -eu
# shellcheck source=scripts/fpga/flow.sh
. "$(dirname "$0")/flow.sh"
# shellcheck source=scripts/fpga/board.sh
. "$ROOT/scripts/fpga/board.sh"

target=$BOARD
[ "$SAMPLED" = 0 ] || target=$BOARD-sampled
if [ "$FAMILY" = xilinx7 ]; then
  echo "Its XDC file holds this board to the timing of the datasheet. See docs/boards.md." >&2
  refuse "$BOARD needs Vivado. Run: fusesoc --cores-root . run --target $target max7219"
fi
use_family "$FAMILY"
work_in "$OUT" "$ROOT"/constraints/common/*.v "$ROOT/constraints/$BOARD"/*
elaborate
place_and_route "$PARAMETERS"

echo "$target, MAX$PART, clk at $mhz MHz" >summary.txt
timing=
[ "$FAMILY" != ice40 ] || timing="--ice40 $DEVICE"
[ "$SAMPLED" = 0 ] || timing="$timing --sampled $filter_ns $PART"
status=0
if [ "$DEMO" = 0 ] && [ -n "$timing" ]; then
  # shellcheck disable=SC2086 # several options
  python3 -B "$ROOT/scripts/fpga/pin_timing.py" routed.sdf "$clk_hz" $timing >>summary.txt ||
    status=$?
fi
cat summary.txt
[ "$status" = 0 ] || exit "$status"

step pack pack
echo "Wrote $OUT/$BITSTREAM"

if [ "${1:-}" = --flash ]; then
  "$ROOT/scripts/need.sh" flash
  openFPGALoader --board "$LOADER" --write-flash "$BITSTREAM"
fi
