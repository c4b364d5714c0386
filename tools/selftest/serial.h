// A serial port at 1 Mbaud, 8 bits, no parity and no flow control.
#ifndef TOOLS_SELFTEST_SERIAL_H
#define TOOLS_SELFTEST_SERIAL_H

#include "sim/base/error.h"

#include <stdint.h>

typedef struct {
    const char *path;
    error *error;
    int fd;
    uint8_t buffer[4096];
    size_t next, count;
} serial;

// The clock of every deadline here.
uint64_t wall_ms(void);

// Waits until the deadline for a port that is not there, as after a bitstream was loaded.
bool serial_open(serial *port, const char *path, uint64_t deadline_ms, error *e);
void serial_close(serial *port);

bool serial_write(serial *port, const uint8_t *bytes, size_t count, uint64_t deadline_ms);

// False at the deadline, even if bytes keep coming. The error is set only if the port failed.
bool serial_read(serial *port, uint8_t *byte, uint64_t deadline_ms);

#endif
