#!/bin/sh
# fusesoc.sh VENVS
# Uses max7219.core from another project's folder: as a dependency, then each of its own targets.
set -eu
root=$PWD
PATH=$(scripts/venv.sh "$1" fusesoc):$PATH

for file in rtl/*.v; do
  grep -q -- "- $file\$" max7219.core || { echo "max7219.core does not list $file" >&2 && exit 1; }
done

project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cd "$project"
export XDG_CACHE_HOME="$project/cache"
# A library is searched for .core files, and the checkout's build folder may hold copies.
mkdir library
(cd "$root" && cp -R max7219.core rtl constraints tb "$project/library")

cat >sign.v <<'END'
module sign (input clk, sclk, din, load, output dout, output [7:0] seg, dig_n);
  max7219 #(.CLK_HZ(50_000_000)) chip (clk, 1'b0, sclk, din, load, dout, seg, dig_n);
endmodule
END
cat >sign.core <<'END'
CAPI=2:
name: ::sign:1
filesets:
  rtl: {files: [sign.v], file_type: verilogSource, depend: [max7219]}
targets:
  default: {filesets: [rtl], toplevel: sign, flow: lint, flow_options: {tool: verilator}}
END

run() {
  fusesoc --cores-root . run "$@" >log 2>&1 || { cat log >&2 && exit 1; }
  echo "fusesoc run $*: passed"
}

run sign
run --target lint max7219 --PART 7221
run --target sim max7219 --PART 7221
grep 'PASS: the MAX7221' log
for board in icebreaker icestick lp384; do
  run --target $board max7219 --PART 7221 --START_SCAN_LIMIT 7
  test -s build/max7219_*/$board/max7219_*.bin
done
run --setup --target arty-a7 max7219
grep -q 'read_xdc.*pins.xdc' build/max7219_*/arty-a7/*.tcl
run --setup --target arty-a7-sampled max7219
grep -q 'read_xdc.*pins_sampled.xdc' build/max7219_*/arty-a7-sampled/*.tcl
grep -q 'SAMPLED=1' build/max7219_*/arty-a7-sampled/*.tcl
run --setup --target arty-a7-selftest max7219
grep -q 'read_xdc.*selftest.xdc' build/max7219_*/arty-a7-selftest/*.tcl
