#!/bin/sh
# single_file.sh OUT_DIR NAME
# Writes all of the RTL as OUT_DIR/NAME.v, and its VHDL component declarations as
# OUT_DIR/NAME_components.vhd. In both, each module's name starts with NAME in place of max7219.
set -eu
out=$1 name=$2
root=$(dirname "$0")/../..

refuse() {
  echo "NAME='$name' $*" >&2
  exit 2
}

# VHDL's rules for a name are the stricter.
case $name in
'' | [!A-Za-z]* | *[!A-Za-z0-9_]* | *_ | *__*)
  refuse "must start with a letter, and hold only letters and digits with single _ between them."
  ;;
esac
! grep -v '^#' "$(dirname "$0")/keywords.txt" | grep -qiw "$name" ||
  refuse "is a keyword of Verilog or VHDL. Try ${name}_chip."

write() { # FILE COMMENT_MARK SOURCE...
  file=$out/$1 mark=$2
  shift 2
  {
    echo "$mark Written by 'make single-file NAME=$name'. Change the sources, not this file."
    sed "s|^|$mark |; s/ *\$//" "$root/LICENSE"
    for source; do
      echo
      sed -E "s/(^|[^[:alnum:]_])max7219/\\1$name/g" "$source"
    done
  } >"$file.new"
  mv "$file.new" "$file"
  echo "Wrote $file"
}

mkdir -p "$out"
write "$name.v" // "$root"/rtl/*.v
write "${name}_components.vhd" -- "$root/rtl/max7219_components.vhd"
