// For the formats that hold bits and no edges: a serial host makes their samples.
#ifndef SIM_READ_SENDER_H
#define SIM_READ_SENDER_H

#include "sim/host/host.h"
#include "sim/read/reader.h"

// Lets time pass until then, unless the host is still sending.
static inline void sender_wait_until(host *h, uint64_t time_ps) {
    if (time_ps > h->now_ps)
        host_wait(h, time_ps - h->now_ps);
}

// Whether the batch can take 64 more bits, at four edges each, with a LOAD pulse on each side.
static inline bool sender_has_room(const batch *b) {
    return b->count + 64 * 4 + 32 <= READER_BATCH;
}

#endif
