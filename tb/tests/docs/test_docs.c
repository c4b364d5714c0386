// The manual against the product. Each script prints what is wrong, and then how much it checked.
#include "tb/testing/shell.h"
#include "tb/testing/test.h"

#include <stdlib.h>

#define PAGES "README.md CONTRIBUTING.md docs/*.md examples/*/README.md"

static void assert_checked(const char *script, long at_least) {
    const char *out = shell_ok("n=0; %s; echo $n", script).out;
    char *end = NULL;
    long checked = strtol(out, &end, 10);
    if (*end != '\n' || checked < at_least)
        fail_msg("%s", out);
}

TEST(every_link_leads_to_a_file_and_a_heading) {
    assert_checked(
        "for page in " PAGES "; do"
        "  for link in $(grep -oE '\\]\\([^):]+\\)' $page | tr -d '])('); do"
        "    n=$((n + 1)) file=${link%%#*}; file=${page%${page##*/}}${file:-${page##*/}};"
        "    [ -e $file ] || echo $page: $link;"
        "    case $link in *#*)"
        "      sed -n 's/^##* //p' $file | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\\n-' |"
        "        grep -qxe ${link#*#} || echo $page: $link;;"
        "    esac;"
        "  done;"
        "done",
        50);
}

TEST(the_readme_links_every_page) {
    assert_checked("for page in docs/*.md examples/*/README.md; do"
                   "  n=$((n + 1)); grep -qF \"($page)\" README.md || echo $page;"
                   "done",
                   10);
}

TEST(every_make_target_in_the_manual_exists) {
    assert_checked(
        "make help >$T/help;"
        "for target in $(grep -ohE '(^|`)(make|\\./setup) (-j[0-9]* )?[a-z][a-z-]*' " PAGES
        " | sed 's/.* //' | sort -u | grep -vx build); do"
        "  n=$((n + 1)); grep -q \" make $target \" $T/help || echo $target;"
        "done",
        20);
}

TEST(every_verilog_module_in_the_manual_compiles_with_no_warning) {
    assert_checked(
        "awk -v T=$T '/^module [a-z0-9_]+ *[(#;]/ { out = T \"/\" $2 \".v\" } out { print >out }"
        "  /^endmodule/ { out = \"\" }' " PAGES ";"
        "for file in $T/*.v; do"
        "  n=$((n + 1)) top=$(basename $file .v);"
        "  verilator --lint-only -Wall --top-module $top rtl/max7219.vlt $file rtl/*.v"
        "    >$T/said 2>&1 || cat $T/said;"
        "done",
        2);
}
