# shellcheck shell=sh
# What every build for a board shares. It checks the options, reads board.conf, and names OUT.
# PARAMETERS sets the options that were given, so a board's top.v needs only those that are used.

one_of() { # NAME VALUE CHOICE...
  name=$1 value=$2
  shift 2
  for choice; do [ "$value" != "$choice" ] || return 0; done
  refuse "$name='$value' is not one of: $*"
}

PARAMETERS=
parameter() { # NAME VALUE LEAST MOST
  [ -n "$2" ] || return 0
  digits=$(printf %s "$2" | tr -d _ | sed 's/^0*\([0-9]\)/\1/')
  printf %s "$digits" | grep -Eqxz '[0-9]{1,10}|0[xX][0-9a-fA-F]{1,8}' || digits=-1
  [ $((digits >= $3 && digits <= $4)) = 1 ] ||
    refuse "$1='$2' is not a number from $3 to $4. Write it in decimal, or in hex after 0x."
  PARAMETERS="$PARAMETERS -set $1 $((digits))"
}

# shellcheck disable=SC2046 # one argument a board
one_of BOARD "${BOARD:=}" $(cd "$ROOT/constraints" && dirname -- */board.conf)
one_of PART "${PART:=7219}" 7219 7221
one_of DEMO "${DEMO:=0}" 0 1
one_of SEG_ON "${SEG_ON:=1}" 0 1
one_of DIG_ON "${DIG_ON:=0}" 0 1
one_of FLOAT_OFF "${FLOAT_OFF:=$((PART == 7221))}" 0 1
one_of SAMPLED "${SAMPLED:=0}" 0 1
[ "$SAMPLED" = 0 ] || parameter SAMPLED 1 1 1
[ "$SAMPLED" = 1 ] || [ -z "${FILTER_NS:-}" ] || refuse "FILTER_NS has no effect without SAMPLED=1."
parameter FILTER_NS "${FILTER_NS:-}" 0 1000
parameter CLK_HZ "${CLK_HZ:-}" 716800 400000000
parameter START_RUNNING "${START_RUNNING:-}" 0 1
parameter START_DECODE "${START_DECODE:-}" 0 255
parameter START_INTENSITY "${START_INTENSITY:-}" 0 15
parameter START_SCAN_LIMIT "${START_SCAN_LIMIT:-}" 0 7
for name in PART DEMO SEG_ON DIG_ON FLOAT_OFF; do
  eval "PARAMETERS=\"\$PARAMETERS -set $name \$$name\""
done

chosen_device=${DEVICE:-}
# Where board.conf has no OSC_MHZ, the comment on top.v's port gives it.
OSC_MHZ=$(sed -n 's|.* osc, *// *\([0-9.]*\) MHz.*|\1|p' "$ROOT/constraints/$BOARD/top.v")
# shellcheck source=/dev/null
. "$ROOT/constraints/$BOARD/board.conf"
[ -z "$chosen_device" ] || DEVICE=$chosen_device

OUT=${BOARDS_BUILD:-$ROOT/build/boards}/$BOARD-$PART
[ "$SAMPLED" = 0 ] || OUT=$OUT-sampled
[ "$DEMO" = 0 ] || OUT=$OUT-demo

# elaborate: finds what top.v makes of PARAMETERS, as `clk_hz`, `mhz` and `filter_ns`.
elaborate() {
  step elaborate "$YOSYS" -p "read_verilog -defer $(echo ./*.v); chparam $PARAMETERS top
    hierarchy -top top; write_rtlil elaborated.il"
  of_chip() { sed -n "/^module .*.max7219_pads\$/,/^end/s/^  parameter .$1 //p" elaborated.il; }
  clk_hz=$(of_chip CLK_HZ)
  # shellcheck disable=SC2034 # for the script that includes this one
  filter_ns=$(of_chip FILTER_NS)
  [ -n "$clk_hz" ] || refuse "constraints/$BOARD/top.v must hold max7219_board, with its CLK_HZ."
  echo "$clk_hz" >clk_hz
  mhz=$(awk "BEGIN { print $clk_hz / 1e6 }")
}

# place_and_route PARAMETERS: from the Verilog in this folder to a routed design that meets `mhz`.
place_and_route() {
  step synthesize synthesize "read_verilog -defer $(echo ./*.v); chparam $1 top; hierarchy -top top"
  python3 -B "$ROOT/scripts/fpga/pll.py" netlist.json "$clk_hz" "$OSC_MHZ"
  export PINS=1
  step route route --freq "$mhz" --seed "${PLACER_SEED:-1}" --sdf routed.sdf --report routed.report
}
