#!/bin/sh
# plant.sh RTL_DIR OUT_DIR PART
# Shows that every assert can fail: plants each bug of bugs.txt, and expects its asserts refuted.
set -eu
here=$(dirname "$0")
rtl=$1 out=$2 part=$3

fail() {
  echo "$here/bugs.txt: $1" >&2
  exit 1
}

for name in $("$here/names.sh" assert "$here"/*_proof.v); do
  grep '^refutes' "$here/bugs.txt" | grep -qw "$name" || fail "no bug refutes $name. Add one."
done

while read -r keyword first rest; do
  case $keyword in
  bug)
    proof=$first bug=$rest
    rm -rf "$out/rtl"
    mkdir -p "$out/rtl"
    cp "$rtl"/*.v "$out/rtl"
    ;;
  edit)
    sed "$rest" "$out/rtl/$first.v" >"$out/edited.v"
    ! cmp -s "$out/edited.v" "$out/rtl/$first.v" || fail "$rest no longer changes $first.v"
    mv "$out/edited.v" "$out/rtl/$first.v"
    ;;
  refutes)
    # shellcheck disable=SC2086 # one argument a name
    PLANTED=1 "$here/prove.sh" "$out/rtl" "$out" "$part" "$proof" $first $rest >"$out/verdicts" ||
      [ $? = 1 ] || fail "no verdict on the chip that $bug"
    ! grep -v '^REFUTED' "$out/verdicts" >&2 || fail "that should have caught a chip that $bug"
    printf '%-9s MAX%s that %s\n' caught "$part" "$bug"
    ;;
  esac
done <"$here/bugs.txt"
