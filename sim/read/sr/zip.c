// The records are those of PKWARE's APPNOTE, section 4.3.
#include "sim/read/sr/zip.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { STORED = 0, DEFLATED = 8 };
enum { PACKED_BUFFER_SIZE = 2 << 20, MAX_COMMENT = 65535, MAX_EXTRA = 256 };

// A member's own header, and its entry in the directory. From `FLAGS` on they have the same fields,
// which in an entry lie ENTRY_SHIFT bytes later.
enum { FLAGS = 6, METHOD = 8, CRC = 14, PACKED_SIZE = 18, SIZE = 22, NAME_LENGTH = 26 };
enum { EXTRA_LENGTH = 28, HEADER_SIZE = 30 };
enum { ENTRY_SHIFT = 2, ENTRY_COMMENT_LENGTH = 32, ENTRY_HEADER_AT = 42, ENTRY_SIZE = 46 };

// The record that ends the file, and before it those of ZIP64.
enum { END_DIRECTORY_AT = 16, END_SIZE = 22, LOCATOR_END_AT = 8, LOCATOR_SIZE = 20 };
enum { END64_DIRECTORY_AT = 48, END64_SIZE = 56, ZIP64_FIELD = 1 };

static uint64_t little(const uint8_t *bytes, size_t size) {
    uint64_t number = 0;
    while (size-- > 0)
        number = number << 8 | bytes[size];
    return number;
}

static size_t read_at(const archive *a, uint64_t at, void *to, size_t size) {
    ssize_t got = at < a->file_size ? pread(a->fd, to, size, (off_t)at) : 0;
    return got > 0 ? (size_t)got : 0;
}

static bool read_record(const archive *a, uint64_t at, const char *mark, uint8_t *to, size_t size) {
    return read_at(a, at, to, size) == size && memcmp(to, mark, 4) == 0;
}

static bool find_directory(archive *a) {
    uint64_t from =
        a->file_size > END_SIZE + MAX_COMMENT ? a->file_size - END_SIZE - MAX_COMMENT : 0;
    size_t at = read_at(a, from, a->packed, END_SIZE + MAX_COMMENT);
    for (; at >= END_SIZE; at--) {
        const uint8_t *end = a->packed + at - END_SIZE;
        if (memcmp(end, "PK\5\6", 4) != 0)
            continue;
        uint8_t record[END64_SIZE];
        a->first_entry_at = little(end + END_DIRECTORY_AT, 4);
        if (read_record(a, from + at - END_SIZE - LOCATOR_SIZE, "PK\6\7", record, LOCATOR_SIZE) &&
            read_record(a, little(record + LOCATOR_END_AT, 8), "PK\6\6", record, END64_SIZE))
            a->first_entry_at = little(record + END64_DIRECTORY_AT, 8);
        if (a->file_size == END_SIZE || read_record(a, a->first_entry_at, "PK\1\2", record, 4))
            return true;
    }
    a->first_entry_at = 0;
    return false;
}

bool archive_open(archive *a, int fd, problems *p) {
    a->problems = p;
    a->fd = fd;
    a->file_size = (uint64_t)lseek(fd, 0, SEEK_END);
    a->packed = malloc(PACKED_BUFFER_SIZE);
    a->inflater = inflater_create();
    if (!a->packed || !a->inflater)
        return problems_no_memory(p);
    a->is_truncated = !find_directory(a);
    a->entry_at = a->first_entry_at;
    return true;
}

void archive_close(archive *a) {
    inflater_destroy(a->inflater);
    free(a->packed);
}

// A number that is too large for its place is all ones there, and stands in an extra field.
static void take_large_numbers(const uint8_t *extra, size_t size, archive_member *m) {
    size_t at = 0;
    while (at + 4 <= size && little(extra + at, 2) != ZIP64_FIELD)
        at += 4 + (size_t)little(extra + at + 2, 2);
    uint64_t *const numbers[] = {&m->size, &m->packed_size, &m->header_at};
    at += 4;
    for (size_t i = 0; i < 3 && at + 8 <= size; i++) {
        if (*numbers[i] == UINT32_MAX) {
            *numbers[i] = little(extra + at, 8);
            at += 8;
        }
    }
}

bool archive_list(archive *a, char name[ARCHIVE_NAME_SIZE], archive_member *member) {
    uint8_t record[ENTRY_SIZE + ARCHIVE_NAME_SIZE + MAX_EXTRA] = {0};
    const uint8_t *fields = a->is_truncated ? record : record + ENTRY_SHIFT;
    size_t fixed = a->is_truncated ? HEADER_SIZE : ENTRY_SIZE;
    size_t got = read_at(a, a->entry_at, record, sizeof record);
    size_t name_length = (size_t)little(fields + NAME_LENGTH, 2), extra_at = fixed + name_length;
    size_t size = extra_at + (size_t)little(fields + EXTRA_LENGTH, 2);
    if (got < fixed || memcmp(record, a->is_truncated ? "PK\3\4" : "PK\1\2", 4) != 0) {
        a->entry_at = a->first_entry_at;
        return false;
    }
    name_length = name_length < ARCHIVE_NAME_SIZE ? name_length : ARCHIVE_NAME_SIZE - 1;
    memcpy(name, record + fixed, name_length);
    name[name_length] = 0;
    *member = (archive_member){
        .header_at = a->is_truncated ? a->entry_at : little(record + ENTRY_HEADER_AT, 4),
        .packed_size = little(fields + PACKED_SIZE, 4),
        .size = little(fields + SIZE, 4),
        .crc = (uint32_t)little(fields + CRC, 4),
        .method = (uint16_t)little(fields + METHOD, 2),
        .encrypted = fields[FLAGS] & 1,
    };
    if (extra_at < got)
        take_large_numbers(record + extra_at, (size < got ? size : got) - extra_at, member);
    uint64_t skipped =
        a->is_truncated ? member->packed_size : little(record + ENTRY_COMMENT_LENGTH, 2);
    a->entry_at += size + (skipped < a->file_size ? skipped : a->file_size);
    return true;
}

// In a truncated file, this is just where it ends. Returns false.
static bool fail_as_damaged(archive *a, const char *cause) {
    a->broke_off = a->member_has_ended = true;
    return !a->is_truncated && problems_fail(a->problems, 0, "the archive is damaged: %s.", cause);
}

bool archive_select(archive *a, const archive_member *member) {
    uint8_t header[HEADER_SIZE];
    if (a->broke_off || !read_record(a, member->header_at, "PK\3\4", header, sizeof header))
        return fail_as_damaged(a, "a member is not where the directory says");
    if (member->encrypted || (member->method != STORED && member->method != DEFLATED))
        return problems_fail(a->problems, 0,
                             "the archive is encrypted, or not packed with deflate. Save it again "
                             "from PulseView.");
    a->member = *member;
    a->position = member->header_at + HEADER_SIZE + little(header + NAME_LENGTH, 2) +
                  little(header + EXTRA_LENGTH, 2);
    a->packed_left = member->packed_size;
    a->unpacked = a->crc = 0;
    a->member_has_ended = false;
    a->buffers.packed_size = 0;
    inflater_restart(a->inflater);
    return true;
}

static size_t read_packed(archive *a, void *to, size_t size) {
    size_t got = read_at(a, a->position, to, size < a->packed_left ? size : (size_t)a->packed_left);
    a->position += got;
    a->packed_left -= got;
    return got;
}

static size_t unpack(archive *a, void *to, size_t size) {
    inflater_buffers *b = &a->buffers;
    inflater_status status = INFLATER_GOES_ON;
    b->to = to;
    b->room = size;
    while (b->room > 0 && status == INFLATER_GOES_ON) {
        if (b->packed_size == 0) {
            b->packed = a->packed;
            b->packed_size = read_packed(a, a->packed, PACKED_BUFFER_SIZE);
        }
        status = inflater_run(a->inflater, b);
    }
    a->member_has_ended = status != INFLATER_GOES_ON;
    return size - b->room;
}

size_t archive_read(archive *a, void *to, size_t size) {
    if (a->member_has_ended)
        return 0;
    size_t got = a->member.method == STORED ? read_packed(a, to, size) : unpack(a, to, size);
    a->member_has_ended |= got < size;
    a->unpacked += got;
    a->crc = inflater_crc(a->crc, to, got);
    if (a->unpacked > a->member.size)
        fail_as_damaged(a, "a member is larger than it says");
    else if (a->member_has_ended && (a->unpacked < a->member.size || a->crc != a->member.crc))
        fail_as_damaged(a, "a member does not match its checksum");
    return a->problems->error.failed ? 0 : got;
}
