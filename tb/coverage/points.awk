# awk -f points.awk constant.txt COUNTS.dat...
# Sums up Verilator's coverage points for each part. A line must run. A bit must change three times
# in one chip: Verilator counts an initial 1 as a change, and after it the bit must fall and rise.

FILENAME == ARGV[1] {
  if ($0 !~ /^(#|$)/) excused[$1 " " $2 " " $3] = 0
  next
}

/^C / {
  n = split(substr($0, 1, length($0) - length($NF) - 2), pairs, "\001")
  for (i = 2; i <= n; i++) {
    split(pairs[i], pair, "\002")
    field[pair[1]] = pair[2]
  }
  part = substr(field["h"], 1, 7)
  kind = field["page"] ~ /^v_toggle/ ? "toggles" : "lines"
  name = field["o"]
  sub(/:.*/, "", name) # newer versions count each direction apart
  if (name ~ /^unused/) next # these only tell a linter that a signal is left over on purpose
  point = part " " field["f"] ":" field["l"] ":" field["n"] " " field["o"]
  kinds[point] = kind
  names[point] = part " " field["f"] " " name
  if ($NF >= (kind == "toggles" ? 3 : 1)) reached[point] = 1
}

END {
  for (point in kinds) {
    key = substr(point, 1, 7) SUBSEP kinds[point]
    if (point in reached) {
      hit[key]++
    } else if (names[point] in excused) {
      excused[names[point]]++
      constant[substr(point, 1, 7)]++
      continue
    } else {
      print "Not covered: " point | "sort"
      failed = 1
    }
    total[key]++
  }
  close("sort")
  for (name in excused) {
    if (excused[name] == 1) continue
    print "constant.txt should excuse one point, and excuses " excused[name] ": " name
    failed = 1
  }
  split("MAX7219 MAX7221", parts)
  for (i = 1; i <= 2; i++) {
    part = parts[i]
    printf "%s RTL: %d of %d lines and branches, %d of %d toggles; %d points are constant.\n", part,
      hit[part, "lines"], total[part, "lines"], hit[part, "toggles"], total[part, "toggles"],
      constant[part]
    if (!total[part, "lines"] || !total[part, "toggles"]) failed = 1
  }
  exit failed
}
