#!/bin/sh
# new_board.sh
# Adds a board to a copy of the project, and sees each mistake in it stop the build.
set -eu
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -R rtl constraints scripts "$copy"
cd "$copy"
unset PART DEMO SEG_ON DIG_ON FLOAT_OFF DEVICE BOARDS_BUILD SAMPLED FILTER_NS CLK_HZ
export BOARD=mine

start() { rm -rf constraints/mine && cp -R constraints/icestick constraints/mine; }

fails_with() { # TEXT [VARIABLE=VALUE...]
  text=$1
  shift
  if env "$@" scripts/fpga/bitstream.sh >log 2>&1 || ! grep -q "$text" log; then
    echo "Expected a failure that says: $text" >&2
    cat log >&2
    exit 1
  fi
  echo "Refused: $text"
}

start
scripts/fpga/bitstream.sh >log
test -s build/boards/mine-7219/max7219.bin
START_RUNNING=1 START_DECODE=0xF0 START_INTENSITY=09 scripts/fpga/bitstream.sh >log
for option in 'RUNNING 1' 'DECODE 240' 'INTENSITY 9'; do
  grep -q "parameter .START_$option\$" build/boards/mine-7219/elaborated.il
done
fails_with "BOARD='nine' is not one of: .* mine" BOARD=nine
fails_with "PART='7220' is not one of: 7219 7221" PART=7220
fails_with "arty-a7 needs Vivado" BOARD=arty-a7
fails_with "START_DECODE='FF' is not a number from 0 to 255" START_DECODE=FF
fails_with "START_INTENSITY='0x10' is not a number from 0 to 15" START_INTENSITY=0x10
fails_with "FILTER_NS has no effect without SAMPLED=1" FILTER_NS=20

sed -i 's/\.LUTS([^)]*)/.LUTS(0)/' constraints/mine/top.v
fails_with 'Missed: tDH\.'
test ! -e build/boards/mine-7219/max7219.bin

start
sed -i 's/\.LUTS([^)]*)/.LUTS(30)/' constraints/mine/top.v
fails_with 'Missed: tDS\.'

# Two periods of over 25 ns leave nothing for the paths.
start
fails_with 'Missed: tLDCK\.' CLK_HZ=39_750_000

fails_with 'its dividers give 49.5 MHz, but CLK_HZ is 50000000' CLK_HZ=50000000
fails_with 'its VCO runs at 384 MHz, outside 533 to 1066' CLK_HZ=12000000
sed -i 's/\.DIVF(DIVF.6:0.)/.DIVF(7'\''d75)/' constraints/mine/board_pll.v
fails_with 'its dividers give 57 MHz, but CLK_HZ is 60000000'
fails_with 'its dividers give 50 MHz, but CLK_HZ is 60000000' BOARD=ulx3s CLK_HZ=60000000
fails_with 'its dividers give 54 MHz, but CLK_HZ is 60000000' BOARD=tangnano9k CLK_HZ=60000000
sed -i 's/CLKI_DIV(2)/CLKI_DIV(5)/; s/12_500_000/5_000_000/' constraints/ulx3s/board_pll.v
fails_with 'its phase detector runs at 5 MHz, outside 10 to 400' BOARD=ulx3s CLK_HZ=60000000

# A board need not take the options that it does not use, nor give OSC_MHZ.
start
sed -i '/^OSC_MHZ/d' constraints/mine/board.conf
sed -i '/parameter.*\(SAMPLED \|FILTER_NS\|START_\)/{/CLK_HZ/!d}; /\.START_/d
  s/, .SAMPLED(.*/,/; s/SAMPLED == 1/0/; s/(FLOAT_OFF),/(FLOAT_OFF)/' constraints/mine/top.v
scripts/fpga/bitstream.sh >log

start
sed -i '/ dout /d' constraints/mine/pins.pcf
fails_with "'dout' is unconstrained"
