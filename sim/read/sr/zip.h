// The members of a ZIP file, read as streams. Unlike the usual libraries, this also reads a file
// that has lost its end, and with it its directory.
#ifndef SIM_READ_ZIP_H
#define SIM_READ_ZIP_H

#include "sim/read/problems.h"
#include "sim/read/sr/inflate.h"

enum { ARCHIVE_NAME_SIZE = 96 };

typedef struct {
    uint64_t header_at, packed_size, size;
    uint32_t crc;
    uint16_t method;
    bool encrypted;
} archive_member;

typedef struct {
    bool is_truncated; // members are then found by their own headers
    uint64_t position; // about how much of the file has been read

    // Private.
    problems *problems;
    int fd;
    uint64_t file_size, first_entry_at, entry_at;
    archive_member member;
    uint64_t packed_left, unpacked;
    uint32_t crc;
    bool member_has_ended, broke_off;
    inflater *inflater;
    inflater_buffers buffers;
    uint8_t *packed;
} archive;

// `a` must be all zeros, and `fd` able to seek. Call archive_close even if it fails.
bool archive_open(archive *a, int fd, problems *p);
void archive_close(archive *a);

// Lists the members. A long name is cut. False after the last, and it then starts again.
bool archive_list(archive *a, char name[ARCHIVE_NAME_SIZE], archive_member *member);

// Turns to a member. False after an error, or if a truncated file has ended.
bool archive_select(archive *a, const archive_member *member);

// Returns less than `size` only at the member's end, or after an error. It is fastest if the whole
// member fits.
size_t archive_read(archive *a, void *to, size_t size);

#endif
