#!/bin/sh
# run.sh PROGRAM SEED SECONDS FORMAT...
# Fuzzes each format's reader, starting from its seeds. A failing input is left beside PROGRAM.
set -eu
program=$1 seed=$2 seconds=$3
shift 3
seeds=$(cd "$(dirname "$0")/seeds" && pwd)
work=$(dirname "$program")

# The binary formats' seeds are made here. A cut archive is read with no checksum in the way.
make_seeds() {
  case $1 in
  fst)
    for packing in --fourpack --fastpack --zlibpack --compress; do
      vcd2fst "$packing" "$seeds/vcd/analyzer.vcd" "seed$packing.fst" >/dev/null
    done
    ;;
  sr)
    printf '[device 1]\ncapturefile=logic-1\nsamplerate=2 MHz\nunitsize=1\n' >metadata
    printf 'probe1=DIN\nprobe2=CLK\nprobe3=CS\n' >>metadata
    printf '4444000220013313' >logic-1-1
    printf '1111111111333333333333333355555555' >logic-1-2
    zip -qX packed.sr metadata logic-1-1 logic-1-2
    zip -qX0m stored.sr metadata logic-1-1 logic-1-2
    head -c -200 packed.sr >packed-cut.sr
    head -c -200 stored.sr >stored-cut.sr
    ;;
  *) cp "$seeds/$1"/* . ;;
  esac
}

export ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=64:quarantine_size_mb=32
for format; do
  corpus=$work/corpus/$format log=$work/$format.log
  rm -rf "$corpus"
  mkdir -p "$corpus"
  (cd "$corpus" && make_seeds "$format")
  if ! "$program" -seed="$seed" -max_total_time="$seconds" -max_len=4096 -timeout=60 \
    -artifact_prefix="$work/$format-" "$corpus" >"$log" 2>&1; then
    grep -v '^#[0-9]' "$log" | tail -n 60
    echo "FAIL  $format. Repeat it with: $program FILE, on the file named above."
    exit 1
  fi
  echo "ok    $format: $(sed -n 's/^Done \([0-9]*\) runs.*/\1/p' "$log") inputs"
done
