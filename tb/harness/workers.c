#define _GNU_SOURCE // NOLINT: for sched_getaffinity
#include "tb/harness/workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MOST_THREADS = 64 };

typedef struct {
    atomic_size_t next;
    size_t count, at_once;
    workers_job *job;
    void *context;
} queue;

static void *work(void *context) {
    queue *q = context;
    for (size_t first; (first = atomic_fetch_add(&q->next, q->at_once)) < q->count;)
        for (size_t i = first; i < first + q->at_once && i < q->count; i++)
            q->job(q->context, i);
    return NULL;
}

// If a thread cannot be started, the others do its share.
void workers_run(unsigned threads, size_t count, workers_job *job, void *context) {
    queue q = {.count = count, .at_once = count / 8 / threads + 1, .job = job, .context = context};
    pthread_t helpers[MOST_THREADS];
    size_t started = 0;
    while (started + 1 < threads && started + 1 < count && started < MOST_THREADS &&
           pthread_create(&helpers[started], NULL, work, &q) == 0)
        started++;
    work(&q);
    while (started--)
        pthread_join(helpers[started], NULL);
}

unsigned workers_cores(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 1 ? (unsigned)cores : 1;
}
