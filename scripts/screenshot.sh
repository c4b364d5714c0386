#!/bin/sh
# screenshot.sh SIM
# Takes the manual's pictures of GTKWave, and writes the installed layout. Run it under xvfb-run.
set -eu
root=$PWD work=$(mktemp -d)
PATH=$(dirname "$(realpath "$1")"):$PATH
trap 'rm -rf "$work"' EXIT
cd "$work"

# photograph NAME HEIGHT WAVEFORM LAYOUT [TCL]
photograph() {
  sed -i "s/^\[size\].*/[size] 1400 $2/" "$4"
  cat >view.tcl <<END
after 1500 { ${5:-} }
after 4000 {
  exec import -window root -trim -strip +dither -colors 64 {png8:$root/docs/pictures/$1.png}
  gtkwave::/File/Quit
}
END
  HOME=$work gtkwave -T view.tcl "$3" "$4" >/dev/null 2>&1
}

max7219-sim run "$root/examples/streams/hello.txt" --wave hello.fst >/dev/null
cp hello.gtkw "$root/scripts/max7219.gtkw"

# A slow host, so that words and scan can be read at one zoom.
{
  echo 'timing tCH=3us tCL=3us tCSH=6us tCSW=12us'
  printf '%s\n' 0F00 09FF 0B03 0A0B 0102 0284 030B 040C 0C01 0000 0A04 0107 0000
} >words.txt
max7219-sim run words.txt --wave words.fst >/dev/null
photograph gtkwave 940 words.fst words.gtkw \
  'gtkwave::setZoomRangeTimes 630000000 2010000000; gtkwave::setMarker 1210000000'

simulate() {
  iverilog -s bench -o bench bench.v "$root"/rtl/*.v "$root/tb/monitor/max7219_monitor.v"
  vvp -n bench >/dev/null
}
cp "$root"/examples/tutorial/bench.* .
simulate
photograph filter 280 bench.vcd bench.gtkw 'gtkwave::setZoomRangeTimes 55000000 190000000'
sed -i 's/i >= 0/i > 0/' bench.v
simulate
max7219-sim run bench.vcd --wave fault.fst >/dev/null
photograph tutorial 380 fault.fst fault.gtkw
