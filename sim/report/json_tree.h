// Builds a JSON document, and remembers whether memory ever ran out.
#ifndef SIM_REPORT_JSON_TREE_H
#define SIM_REPORT_JSON_TREE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// An object or an array.
typedef struct {
    struct cJSON *node;
    bool *failed;
} json;

json json_start(bool *failed);
// Prints the document as one line, and frees it. False if memory ran out.
bool json_print(json top, FILE *out);

// In an array, the key is NULL.
json json_object(json parent, const char *key);
json json_array(json parent, const char *key);
void json_text(json parent, const char *key, const char *text); // NULL gives null
void json_bool(json parent, const char *key, bool value);
void json_count(json parent, const char *key, uint64_t count);
void json_time(json parent, const char *key, uint64_t time_ps); // in whole ns
void json_number(json parent, const char *key, double value, int decimals);

#endif
