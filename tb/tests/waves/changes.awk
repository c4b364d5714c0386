# Prints a VCD's changes as "time name value". Of several at one time, only the last counts.
function flush(code) {
  for (code in now)
    if (!(code in was) || was[code] "" != now[code] "") {
      print time, name[code], now[code]
      was[code] = now[code]
    }
  split("", now)
}
$1 == "$scope" { scope = scope $3 "." }
$1 == "$upscope" { sub(/[^.]*\.$/, "", scope) }
$1 == "$var" { name[$4] = scope $5 }
$1 == "$enddefinitions" { body = 1 }
!body || /^\$/ { next }
/^#/ { flush(); time = substr($1, 2); next }
/^[bs]/ { now[$2] = substr($1, 2); next }
{ now[substr($1, 2)] = substr($1, 1, 1) }
END { flush(); print time, "end" }
