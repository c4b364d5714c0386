// Shares independent jobs among threads.
#ifndef TB_HARNESS_WORKERS_H
#define TB_HARNESS_WORKERS_H

#include <stddef.h>

typedef void workers_job(void *context, size_t index);

// Calls `job` for each index below `count`, on up to `threads` threads, the caller's among them.
// Returns when all are done.
void workers_run(unsigned threads, size_t count, workers_job *job, void *context);

// How many cores this process may use.
unsigned workers_cores(void);

#endif
