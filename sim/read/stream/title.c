#include "sim/read/stream/title.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

static const char DIGITS[] = "0123456789";
static const char BREAKS[] = STREAM_SEPARATORS "=";

static const char *const KEYWORDS[] = {"expect", "bits", "other", "timing", "wait"};
enum { KEYWORD_COUNT = sizeof KEYWORDS / sizeof *KEYWORDS };

bool is_statement(const char *line) {
    line += strspn(line, " \t");
    size_t length = strcspn(line, STREAM_SEPARATORS);
    for (size_t i = 0; i < KEYWORD_COUNT; i++)
        if (length == strlen(KEYWORDS[i]) && strncasecmp(line, KEYWORDS[i], length) == 0)
            return true;
    return false;
}

// Four characters with a digit among them may be a word with a slip in it: OC01.
static bool may_be_a_value(const char *word, size_t length, bool has_digit) {
    uint64_t duration_ps;
    return has_digit &&
           (length == 4 || (length > 1 && strspn(word, HEX_DIGITS) == length) ||
            strncasecmp(word, "0x", 2) == 0 || (length > 1 && parse_duration(word, &duration_ps)));
}

bool is_title(const char *line) {
    if (is_statement(line))
        return false;
    bool any_digit = false, any_prose = false, all_hex = !strchr(line, '=');
    for (size_t length; *(line += strspn(line, BREAKS)); line += length) {
        length = strcspn(line, BREAKS);
        size_t letters = 0, before_digit = 0;
        while (isalpha((unsigned char)line[letters]) || line[letters] & 0x80)
            letters++;
        while (before_digit < length && !strchr(DIGITS, line[before_digit]))
            before_digit++;
        if (may_be_a_value(line, length, before_digit < length))
            return false;
        any_digit |= before_digit < length;
        any_prose |= letters >= 3;
        all_hex &= strspn(line, HEX_DIGITS) == length;
    }
    return !all_hex && (any_prose || !any_digit);
}

// Whether they differ by one letter at most, or by two that have changed places.
static bool is_nearly(const char *word, size_t length, const char *wanted) {
    size_t wanted_length = strlen(wanted);
    for (; length && wanted_length && tolower((unsigned char)*word) == *wanted; word++, wanted++) {
        length--;
        wanted_length--;
    }
    for (; length && wanted_length &&
           tolower((unsigned char)word[length - 1]) == wanted[wanted_length - 1];
         length--)
        wanted_length--;
    return (length <= 1 && wanted_length <= 1) ||
           (length == 2 && wanted_length == 2 && word[0] == wanted[1] && word[1] == wanted[0]);
}

static bool begins_with_one_of(const char *word, const char *const *starts) {
    for (; *starts; starts++)
        if (strncasecmp(word, *starts, strlen(*starts)) == 0)
            return true;
    return false;
}

static bool is_a_setting(const char *word, size_t length) {
    static const char *const switches[] = {"on", "off", "true", "false"};
    for (size_t i = 0; i < sizeof switches / sizeof *switches; i++)
        if (length == strlen(switches[i]) && strncasecmp(word, switches[i], length) == 0)
            return true;
    return strspn(word, length <= 2 ? HEX_DIGITS : DIGITS) == length;
}

bool title_looks_like_a_statement(const char *line) {
    static const char *const commands[] = {"decode", "intens",  "bright", "scan",
                                           "shut",   "display", "digit",  "noop",
                                           "wake",   "delay",   "sleep",  NULL};
    static const char *const expectations[] = {"text \"", "text '", "at ", NULL};
    const char *first = line + strspn(line, BREAKS), *last = first;
    size_t first_length = strcspn(first, BREAKS), words = 0;
    for (const char *p = first; *p; p += strspn(p, BREAKS), words++) {
        last = p;
        p += strcspn(p, BREAKS);
    }
    // A title begins with a capital more often than a statement does.
    bool is_small = islower((unsigned char)*first);
    if (words < 2)
        return strcmp(first, "dark") == 0;
    for (size_t i = 0; i < KEYWORD_COUNT; i++)
        if (is_nearly(first, first_length, KEYWORDS[i]) && (is_small || i == 0))
            return true;
    if (is_small && begins_with_one_of(first, expectations))
        return true;
    return words <= 3 && is_a_setting(last, strcspn(last, BREAKS)) &&
           (is_small || begins_with_one_of(first, commands));
}
