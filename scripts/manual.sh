#!/bin/sh
# manual.sh BUILD PAGE
# Prints a page with the flags of each command that it names, taken from that command's --help.
#   in a man page:  .\" max7219-sim run --help
#   in Markdown:    <!-- max7219-sim run --help -->, and then a code block, which is replaced
set -eu
BUILD=$1 awk '
  function flags(command, roff,    line, listing, count, word) {
    command = "\"$BUILD\"/" command
    while ((command | getline line) > 0) {
      if (line ~ /^[A-Z][a-z ]*:$/) listing = 1
      else if (line !~ /^  /) listing = 0
      if (!listing) continue
      if (!roff) { print (count && line !~ /^  / ? "\n" : "") line; count++; continue }
      count++
      gsub(/-/, "\\-", line)
      if (line !~ /^  /) { sub(/:$/, "", line); print ".SS " line; continue }
      if (line ~ /^  \\-/) {
        split(line, word, / /)
        print ".TP\n" (word[4] == "" ? ".B " word[3] : ".BI " word[3] " \" " word[4] "\"")
        sub(/^  [^ ]+( [^ ]+)?/, "", line)
      }
      sub(/^ +/, "", line)
      print line
    }
    if (close(command) || !count) exit 1
  }
  replacing && $0 != "```" { next }
  { replacing = 0 }
  /^\.\\" .* --help$/ { flags(substr($0, 5), 1); next }
  /^<!-- .* --help -->$/ {
    print $0 "\n```text"
    flags(substr($0, 6, length($0) - 9), 0)
    replacing = 1
    next
  }
  { print }
' "$2"
