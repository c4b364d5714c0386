// What was written against a release keeps working, and what a release stored keeps opening.
// The folder 1.0.0 holds what commit 3a6cca4 offered and wrote. Never change a file in it.
#include "tb/testing/shell.h"
#include "tb/testing/test.h"

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define RELEASE "tb/tests/promises/1.0.0"

TEST(a_design_keeps_its_modules_ports_and_parameters) {
    shell_result r = shell_ok("iverilog -Wportbind -s design_of_a_user -o \"$T/design\" " RELEASE
                              "/design.v.txt rtl/*.v tb/monitor/*.v && vvp -n \"$T/design\"");
    assert_string_equal(r.err, "");
    assert_lacks(r.out, "has changed");
}

TEST(a_program_keeps_its_functions_constants_and_members) {
    shell_ok("cc -std=c11 -Wall -Werror -I. -Ic_model -Isim/check -o \"$T/program\" c_model/*.c "
             "sim/check/*.c -x c " RELEASE "/program.c.txt && \"$T/program\"");
}

TEST(every_flag_and_make_target_is_still_there) {
    shell_ok("\"$SIM\" --help >\"$T/flags\" && make help >\"$T/targets\" || exit 1\n"
             "for flag in $(cat " RELEASE "/flags.txt); do\n"
             "  grep -qE -e \"$flag( |\\.|$)\" \"$T/flags\" || { echo $flag; exit 1; }\n"
             "done\n"
             "for target in $(cat " RELEASE "/targets.txt); do\n"
             "  grep -q \" make $target \" \"$T/targets\" || { echo $target; exit 1; }\n"
             "done");
}

// Keys may be added, and sentences reworded.
static void assert_kept(const char *run, const char *key, const cJSON *old, const cJSON *now) {
    bool kept = now != NULL;
    if (cJSON_IsObject(old)) {
        for (const cJSON *item = old->child; item; item = item->next)
            assert_kept(run, item->string, item,
                        cJSON_GetObjectItemCaseSensitive(now, item->string));
    } else if (cJSON_IsArray(old)) {
        kept = cJSON_IsArray(now) && cJSON_GetArraySize(old) == cJSON_GetArraySize(now);
        for (int i = 0; kept && i < cJSON_GetArraySize(old); i++)
            assert_kept(run, key, cJSON_GetArrayItem(old, i), cJSON_GetArrayItem(now, i));
    } else if (strcmp(key, "message") == 0 || strcmp(key, "advice") == 0) {
        kept = cJSON_IsString(now);
    } else {
        kept = cJSON_Compare(old, now, true);
    }
    if (!kept)
        fail_msg("%s: %s was %s, and is %s", run, key, cJSON_PrintUnformatted(old),
                 now ? cJSON_PrintUnformatted(now) : "absent");
}

TEST(stored_streams_expectations_and_waveforms_give_the_same_json_and_exit_code) {
    char *runs = strdup(read_whole_file(RELEASE "/runs.txt", NULL)), *rest;
    const char *results = read_whole_file(RELEASE "/results.jsonl", NULL);
    int count = 0;
    for (char *run = strtok_r(runs, "\n", &rest); run; run = strtok_r(NULL, "\n", &rest), count++) {
        shell_result r = shell("cp " RELEASE "/* \"$T\" && cd \"$T\" && \"$SIM\" %s --json", run);
        cJSON *old = cJSON_ParseWithOpts(results, &results, false), *now = cJSON_CreateObject();
        assert_non_null(old);
        assert_string_equal(r.err, "");
        cJSON_AddNumberToObject(now, "exit", r.status);
        cJSON_AddItemToObject(now, "json", cJSON_Parse(r.out));
        assert_kept(run, "", old, now);
        cJSON_Delete(old);
        cJSON_Delete(now);
    }
    assert_int_equal(count, 10);
    free(runs);
}
