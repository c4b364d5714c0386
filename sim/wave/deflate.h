// Compression for FST files. Only deflate.c includes the library that does it.
#ifndef SIM_WAVE_DEFLATE_H
#define SIM_WAVE_DEFLATE_H

#include <stddef.h>

typedef enum { DEFLATE_ZLIB, DEFLATE_GZIP } deflate_wrapper;
typedef struct deflater deflater;

// NULL if memory runs out.
deflater *deflater_create(void);
void deflater_destroy(deflater *d);

// Returns the compressed size, or 0 if that would be more than `room`.
size_t deflater_pack(deflater *d, deflate_wrapper wrapper, const void *in, size_t size, void *out,
                     size_t room);

#endif
