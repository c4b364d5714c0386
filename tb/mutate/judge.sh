#!/bin/sh
# judge.sh DIR STEPS VARIANT NUMBER
# Takes one mutant through the file STEPS, and prints its number, its verdict and what decided it.
# VARIANT ends each test's name.
# Exits with 255, which stops xargs, if a test or a tool breaks.
set -u
here=$(dirname "$0")
dir=$1 steps=$2 variant=$3 number=$4

decide() { echo "$number $*" && exit 0; }

while read -r step seconds; do
  case $step in
  '' | \#*) continue ;;
  prove) "$here/equivalent.sh" "$dir" "$number" "$seconds" && decide equivalent ;;
  *) MUTANT=$number NO_TRACE=1 "$dir/suite" "$step.$variant" >/dev/null 2>&1 && continue ;;
  esac
  status=$?
  [ $status = 1 ] || { echo "Mutant $number: $step broke with status $status." >&2 && exit 255; }
  [ "$step" = prove ] || decide killed "$step"
done <"$steps"
decide SURVIVED
