// Temporary files. What returns NULL or false has set errno.
#ifndef SIM_BASE_TEMPORARY_H
#define SIM_BASE_TEMPORARY_H

#include "sim/base/error.h"

#include <stdio.h>
#include <sys/types.h>

// TMPDIR, or /tmp.
const char *temporary_folder(void);

// A new file in `folder`, open for reading and writing. The caller frees and removes `*path`.
FILE *temporary_named(const char *folder, mode_t mode, char **path);

// A file in TMPDIR that has no name, and so is gone once it is closed.
FILE *temporary_file(error *e);

// Sets the error for such a file that could not be written. Returns false.
bool temporary_failed(error *e);

// Appends all of `from` to `to`, and flushes that.
bool temporary_copy(FILE *from, FILE *to);

#endif
