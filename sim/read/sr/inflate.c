#include "sim/read/sr/inflate.h"

#define ZLIB_CONST
#include <libdeflate.h>
#include <stdlib.h>
#include <zlib.h>

// libdeflate is over ten times as fast as zlib on the long runs of an idle bus, but takes only
// whole streams. zlib gets those that are cut short or too large for it.
struct inflater {
    struct libdeflate_decompressor *at_once;
    z_stream in_parts;
};

inflater *inflater_create(void) {
    inflater *i = calloc(1, sizeof *i);
    if (i && inflateInit2(&i->in_parts, -MAX_WBITS) == Z_OK &&
        (i->at_once = libdeflate_alloc_decompressor()))
        return i;
    inflater_destroy(i);
    return NULL;
}

void inflater_destroy(inflater *i) {
    if (!i)
        return;
    inflateEnd(&i->in_parts);
    libdeflate_free_decompressor(i->at_once);
    free(i);
}

void inflater_restart(inflater *i) {
    inflateReset(&i->in_parts);
}

inflater_status inflater_run(inflater *i, inflater_buffers *b) {
    z_stream *z = &i->in_parts;
    size_t used = 0, made = 0;
    int status = Z_STREAM_END;
    if (z->total_in > 0 ||
        libdeflate_deflate_decompress_ex(i->at_once, b->packed, b->packed_size, b->to, b->room,
                                         &used, &made) != LIBDEFLATE_SUCCESS) {
        z->next_in = b->packed;
        z->avail_in = (uInt)b->packed_size;
        z->next_out = b->to;
        z->avail_out = (uInt)b->room;
        status = inflate(z, Z_NO_FLUSH);
        used = b->packed_size - z->avail_in;
        made = b->room - z->avail_out;
    }
    *b = (inflater_buffers){b->packed + used, b->packed_size - used, b->to + made, b->room - made};
    return status == Z_OK ? INFLATER_GOES_ON
                          : (status == Z_STREAM_END ? INFLATER_ENDED : INFLATER_DAMAGED);
}

uint32_t inflater_crc(uint32_t crc, const void *bytes, size_t size) {
    return libdeflate_crc32(crc, bytes, size);
}
