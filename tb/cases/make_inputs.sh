#!/usr/bin/env bash
# make_inputs.sh FOLDER: writes the cases that FOLDER's README describes but does not hold.
set -euo pipefail
# These show 87654321.
words=(0F00 09FF 0A08 0B07 0101 0202 0303 0404 0505 0606 0707 0808 0C01)

sed '2{h;d};9G' "$1/logic2_first_row_error.csv" >made_later_row_error.csv
printf '%s\n' 'expcet dark' "${words[@]}" >made_misspelt_expect.txt
printf '%s\n' 'Traffic of the front panel, second try' "${words[@]}" >made_title.txt
echo 'wait 1ms' >made_only_a_wait.txt
awk 'BEGIN { for (i = 0; i < 2300; i++) print (i < 300 ? "0000" : "0130 0130 0130 0130") }' \
  >made_no_ops_first.txt

for i in "${!words[@]}"; do
  printf '12:00:01.%d -> %X %X\n' $((250 + 10 * i)) "0x${words[i]:0:2}" "0x${words[i]:2}"
done >made_serial_monitor.txt

# Frames, one a line: the device (sd or max), then its bytes in decimal.
frames() {
  awk -v blocks="$1" 'BEGIN { for (x = 1; blocks--;) {
    printf "sd"; for (i = 0; i < 526; i++) printf " %d", (x = x * 75 % 65537) % 256; print "" } }'
  for word in "${words[@]}"; do echo "max $((0x$word >> 8)) $((0x$word & 255))"; done
}

# Frames to levels, one row a step: the step, DIN, CLK, the display's CS, the card's CS.
levels() {
  awk 'function row(clk, on) { print t++, din + 0, clk, !(on && $1 == "max"), !(on && $1 == "sd") }
    { row(0, 0)
      for (i = 2; i <= NF; i++)
        for (bit = 128; bit >= 1; bit /= 2) { din = int($i / bit) % 2; row(0, 1); row(1, 1) }
      row(0, 1); row(0, 0) }'
}

frames 40 | levels | awk 'BEGIN { print "$timescale 1us $end"; split("MOSI SCK MAX_CS SD_CS", name)
    for (i = 4; i >= 1; i--) print "$var wire 1", "s" i, name[i], "$end"
    print "$enddefinitions $end" }
  { print "#" $1; for (i = 1; i <= 4; i++) if (NR == 1 || $(i + 1) != old[i]) print (old[i] = $(i + 1)) "s" i }' \
  >made_sd_card.vcd

frames 0 | levels | awk 'BEGIN { print "Time,DIN,CLK,LOAD\n(ms),(V),(V),(V)" }
  { print $1 "," $2 "," $3 "," $4 }' >made_row_of_units.csv
frames 0 | levels | awk 'BEGIN { print "Time,DIN,CLK,LOAD" }
  { printf "%.3f s,%d,%d,%d\n", $1 / 1000, $2, $3, $4 }' >made_units_in_cells.csv

frames 2 | awk 'function row(type, byte) {
    printf "\"%s\",\"%s\",%.6f,8e-06,%s\n", $1 == "sd" ? "SPI" : "SPI [1]", type, ++t * 1e-5, byte }
  BEGIN { print "name,type,start_time,duration,\"mosi\"" }
  { row("enable"); for (i = 2; i <= NF; i++) row("result", sprintf("0x%02X", $i)); row("disable") }' \
  >made_two_analyzers.csv
