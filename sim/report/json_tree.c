#include "sim/report/json_tree.h"

#include "sim/base/time.h"

#include <cjson/cJSON.h>
#include <inttypes.h>
#include <math.h>

json json_start(bool *failed) {
    cJSON *node = cJSON_CreateObject();
    *failed = !node;
    return (json){node, failed};
}

bool json_print(json top, FILE *out) {
    char *text = *top.failed ? NULL : cJSON_PrintUnformatted(top.node);
    bool printed = text != NULL;
    if (printed)
        fprintf(out, "%s\n", text);
    cJSON_free(text);
    cJSON_Delete(top.node);
    return printed;
}

static json add(json parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObject(parent.node, key, item)
            : cJSON_AddItemToArray(parent.node, item))
        return (json){item, parent.failed};
    cJSON_Delete(item);
    *parent.failed = true;
    return (json){NULL, parent.failed};
}

json json_object(json parent, const char *key) {
    return add(parent, key, cJSON_CreateObject());
}

json json_array(json parent, const char *key) {
    return add(parent, key, cJSON_CreateArray());
}

void json_text(json parent, const char *key, const char *text) {
    add(parent, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void json_bool(json parent, const char *key, bool value) {
    add(parent, key, cJSON_CreateBool(value));
}

// cJSON would print a large number with an exponent.
void json_count(json parent, const char *key, uint64_t count) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, count);
    add(parent, key, cJSON_CreateRaw(digits));
}

void json_time(json parent, const char *key, uint64_t time_ps) {
    json_count(parent, key, (time_ps + PS_PER_NS / 2) / PS_PER_NS);
}

void json_number(json parent, const char *key, double value, int decimals) {
    double scale = pow(10, decimals);
    add(parent, key, cJSON_CreateNumber(round(value * scale) / scale));
}
