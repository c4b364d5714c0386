// Tells a file's format from its first 64 KiB.
#include <string.h>
#include <strings.h>

#include "sim/read/reader.h"
#include "sim/read/stream/notation.h"
#include "sim/read/table/table.h"

static bool begins_with(const char *text, const char *end, const char *start) {
    size_t length = strlen(start);
    return (size_t)(end - text) >= length && strncasecmp(text, start, length) == 0;
}

static bool is_vcd(const window *in) {
    static const char *const keywords[] = {"$date",  "$version", "$timescale",     "$comment",
                                           "$scope", "$var",     "$enddefinitions"};
    bool line_begins = true;
    for (const char *p = in->next; p < in->end; p++) {
        for (size_t i = 0; line_begins && *p == '$' && i < sizeof keywords / sizeof *keywords; i++)
            if (begins_with(p, in->end, keywords[i]))
                return true;
        line_begins = *p == '\n' || (line_begins && (*p == ' ' || *p == '\t'));
    }
    return false;
}

// An FST begins with a header block, whose length is fixed, or with one that wraps it in gzip.
static bool is_fst(const window *in) {
    size_t size = (size_t)(in->end - in->next);
    return (size >= 9 && memcmp(in->next, "\0\0\0\0\0\0\0\x01\x49", 9) == 0) ||
           (size >= 19 && in->next[0] == '\xFE' && memcmp(in->next + 17, "\x1F\x8B", 2) == 0);
}

// Files that users have and that are not read here. NULL if this is none of them.
static const char *advice_for(const window *in) {
    static const struct {
        const char *start, *advice;
    } others[] = {
        {"\x1F\x8B", "it is packed with gzip. Pipe it in: zcat FILE | max7219-sim run -"},
        {"\xFD"
         "7zXZ",
         "it is packed with xz. Pipe it in: xzcat FILE | max7219-sim run -"},
        {"\x28\xB5\x2F\xFD",
         "it is packed with zstd. Pipe it in: zstdcat FILE | max7219-sim run -"},
        {"BZh91AY", "it is packed with bzip2. Pipe it in: bzcat FILE | max7219-sim run -"},
        {"<SALEAE>", "it is Saleae's binary export. Export the raw data as CSV instead."},
        {"Xilinx WAVE", "it is Vivado's waveform database. Dump VCD with open_vcd and log_vcd."},
        {"\x89PNG", "it is a picture. Export the samples as CSV or VCD instead."},
        {"\xFF\xD8\xFF", "it is a picture. Export the samples as CSV or VCD instead."},
        {"MATLAB 5", "it is a MATLAB file. Export the samples as CSV instead."},
        {"\xD0\xCF\x11\xE0", "it is a spreadsheet. Save it as CSV."},
        {"22 serialization::archive",
         "it is a Saleae Logic 1 session. Export the raw data as CSV."},
        {"\x0F\x0F:WFM#", "it is a Tektronix waveform. Save all channels as one CSV instead."},
        {":WFMP", "it is a Tektronix waveform. Save all channels as one CSV instead."},
        {":10", "it is a program in Intel HEX. Give a capture of its pins instead."},
        {"GHDLwave", "it is a GHW waveform. Run GHDL with --fst= or --vcd= instead."},
        {"\x7F"
         "ELF",
         "it is a program. Give a capture of its pins instead."},
    };
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (begins_with(in->next, in->end, others[i].start))
            return others[i].advice;
    return NULL;
}

static bool is_binary(const window *in) {
    const char *end = in->end - in->next > 256 ? in->next + 256 : in->end;
    while (end > in->next + 1 && !end[-1]) // a crash can leave zeros after the text
        end--;
    return memchr(in->next, 0, (size_t)(end - in->next));
}

// A live VCD or CSV may pause after its title, which a stream file can have too.
static bool stream_has_begun(const window *in) {
    char line[WINDOW_PEEK_SIZE];
    for (const char *cursor = in->next; window_peek(in, &cursor, line);)
        if (notation_line_kind(line) != STREAM_OTHER)
            return true;
    return false;
}

static const format *detect_text(window *in, bool has_all) {
    if (in->next == in->end && has_all)
        problems_fail(in->problems, 0, "it is empty.");
    if (is_binary(in))
        problems_fail(in->problems, 0,
                      "it has a zero byte, so it is not text, and its format is unknown. Give a "
                      "stream file, VCD, FST, sigrok .sr or CSV.");
    if (in->problems->error.failed)
        return NULL;
    if (is_vcd(in))
        return &FORMAT_VCD;
    table_plan table = table_find(in);
    if (table.kind != TABLE_NONE && (has_all || table.has_rows))
        return table.kind == TABLE_SPI ? &FORMAT_SPI : &FORMAT_CSV;
    return has_all || stream_has_begun(in) ? &FORMAT_STREAM : NULL;
}

const format *detect_format(window *in, bool hurried) {
    bool has_all = window_fill(in);
    if (!has_all && !(hurried && memchr(in->next, '\n', (size_t)(in->end - in->next))))
        return NULL;
    if (in->encoding == WINDOW_BYTES) {
        if (is_fst(in))
            return &FORMAT_FST;
        if (begins_with(in->next, in->end, "PK\3\4") || begins_with(in->next, in->end, "PK\5\6"))
            return &FORMAT_SR;
        const char *advice = advice_for(in);
        if (advice)
            problems_fail(in->problems, 0, "%s", advice);
        window_as_text(in);
    }
    return detect_text(in, has_all);
}
