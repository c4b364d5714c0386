// CSV of pin levels or volts: a row for each change or for each sample, a column for each channel.
// csv_header.c reads as far as the first row, and csv.c goes on from there.
#ifndef SIM_READ_CSV_H
#define SIM_READ_CSV_H

#include "sim/read/reader.h"
#include "sim/read/table/table.h"
#include "sim/read/table/times.h"
#include "sim/read/table/volts.h"

enum { NO_COLUMN = -1, PACKED_CHANNELS = 16 };

typedef struct {
    table_plan plan;
    char *header_text, *units_text, *channels_text; // owned copies of lines above the rows
    table_row header, units, row;
    size_t columns;
    bool row_is_waiting; // the first row, which `open` has split

    int time_column;
    times times;
    uint64_t rate_hz;   // not 0 if a row's time comes from its sample's number
    uint64_t unit_rate; // how many of the time column's units make a second, if so
    bool counts_in_steps;
    uint64_t rows, index;

    unsigned packing_radix; // not 0 if one column holds all channels as a number
    bool reads_volts;
    volts_threshold threshold;
    volts_column volts[TABLE_MAX_COLUMNS];

    size_t column_of[READER_MAX_PROBES], probe_count;
    size_t plain_cells; // the levels in a row that take_plain_row reads, or 0
    sample last;
    uint64_t repeats; // rows after the last that were the same, and are not yet counted
} csv;

bool csv_open(reader *r);

#endif
