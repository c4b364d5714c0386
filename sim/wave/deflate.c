#include "sim/wave/deflate.h"

#include <libdeflate.h>

deflater *deflater_create(void) {
    return (deflater *)libdeflate_alloc_compressor(1); // the fastest level
}

void deflater_destroy(deflater *d) {
    libdeflate_free_compressor((struct libdeflate_compressor *)d);
}

size_t deflater_pack(deflater *d, deflate_wrapper wrapper, const void *in, size_t size, void *out,
                     size_t room) {
    struct libdeflate_compressor *c = (struct libdeflate_compressor *)d;
    return wrapper == DEFLATE_GZIP ? libdeflate_gzip_compress(c, in, size, out, room)
                                   : libdeflate_zlib_compress(c, in, size, out, room);
}
