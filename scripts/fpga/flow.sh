# shellcheck shell=sh
# What the scripts here share. Each file in family/ defines install_tools, and then
# `synthesize COMMANDS`, `route OPTION...` and `pack`, which work in the current folder.
ROOT=$(cd "$(dirname "$0")/../.." && pwd)
: "${YOSYS:=yosys}" "${VENVS:=$ROOT/build/venv}"

refuse() {
  echo "$*" >&2
  exit 2
}

use_family() {
  [ -f "$ROOT/scripts/fpga/family/$1.sh" ] || refuse "FAMILY=$1 has no file in scripts/fpga/family."
  # shellcheck source=/dev/null
  . "$ROOT/scripts/fpga/family/$1.sh"
  install_tools
}

# work_in DIR [FILE...]: YoWASP's tools cannot see every folder, so they get copies of the RTL and
# of these files.
work_in() {
  dir=$1
  shift
  rm -rf "$dir"
  mkdir -p "$dir"
  cp "$ROOT"/rtl/*.v "$ROOT/scripts/fpga/smallest.ys" "$@" "$dir"
  cd "$dir" || exit
}

# step NAME COMMAND...: keeps the output in NAME.log, and shows the cause of a failure.
step() {
  log=$1.log
  shift
  "$@" >"$log" 2>&1 && return
  grep -i '^error\|ERROR:' "$log" >&2 || tail -n 20 "$log" >&2
  echo "See $PWD/$log" >&2
  exit 1
}
