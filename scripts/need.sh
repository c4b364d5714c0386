#!/bin/sh
# need.sh GROUP...
# Installs the Debian or Ubuntu packages of scripts/packages/GROUP that are missing.
set -eu
lists=$(dirname "$0")/packages
# What builds the command also builds the library.
case " $* " in *" build "*) set -- "$@" codecs ;; esac
wanted=$(cd "$lists" && sed 's/#.*//' "$@")

if ! command -v apt-get >/dev/null; then
  echo "No apt-get here. If the next step fails, install the equivalents of:" "$wanted" | xargs >&2
  exit 0
fi

# Targets that run side by side take turns here.
exec 9<"$0"
flock 9

# A line is a package, or PACKAGE:COMMAND where any copy of the command on PATH will do.
missing=
for line in $wanted; do
  package=${line%%:*}
  if [ "$package" != "$line" ] && command -v "${line#*:}" >/dev/null; then continue; fi
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing:$missing" >&2
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get update -qq >&2
# shellcheck disable=SC2086 # one argument a package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
  -o DPkg::Lock::Timeout=300 $missing >/dev/null
