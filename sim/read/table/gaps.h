// Finds the frames of decoded bytes that came with no select, by the gaps in time between them.
#ifndef SIM_READ_GAPS_H
#define SIM_READ_GAPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GAPS_MAX_TRANSFERS = 4096 };

// One row of an SPI analyzer's table.
typedef struct {
    uint64_t time_ps, value;
    unsigned bits;
    enum { TRANSFER_DATA, TRANSFER_SELECT, TRANSFER_LOAD } kind;
    bool begins_packet;
} transfer;

typedef struct {
    uint64_t gap_ps; // rows that are at least this far apart are in two frames; UINT64_MAX if none
    uint64_t bits;   // in most frames
    bool by_count;   // the gaps show nothing, so a frame ends after that many bits
} gap_rule;

// `chips` is the chain's length, or 0. False if no rule makes frames of whole words.
bool gaps_find(const transfer *rows, size_t count, unsigned chips, gap_rule *rule);

#endif
