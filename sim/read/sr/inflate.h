// Unpacks raw DEFLATE data. Only inflate.c knows which libraries do that.
#ifndef SIM_READ_INFLATE_H
#define SIM_READ_INFLATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct inflater inflater;

// NULL if memory runs out.
inflater *inflater_create(void);
void inflater_destroy(inflater *i);

// Begins another stream.
void inflater_restart(inflater *i);

typedef struct {
    const uint8_t *packed;
    size_t packed_size;
    uint8_t *to;
    size_t room;
} inflater_buffers;

typedef enum { INFLATER_GOES_ON, INFLATER_ENDED, INFLATER_DAMAGED } inflater_status;

// Unpacks until the stream ends or a buffer runs out, and moves the buffers on. It is fastest if
// the first call has the whole stream, and room for all of it.
inflater_status inflater_run(inflater *i, inflater_buffers *b);

// ZIP's CRC-32, which starts from 0.
uint32_t inflater_crc(uint32_t crc, const void *bytes, size_t size);

#endif
