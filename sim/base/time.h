// Times are picoseconds from power-up. This prints them; units.h reads them.
#ifndef SIM_BASE_TIME_H
#define SIM_BASE_TIME_H

#include <inttypes.h>
#include <stdio.h>

#define PS_PER_NS UINT64_C(1000)
#define PS_PER_US UINT64_C(1000000)
#define PS_PER_MS UINT64_C(1000000000)
#define PS_PER_S UINT64_C(1000000000000)

// 100 days, which leaves room to add to a time.
#define MAX_TIME_PS (8640000 * PS_PER_S)

typedef struct {
    char text[32];
} short_text;

// "1.25 ms", with no digit lost, so that it reads back as the same time.
// It is inline because libmax7219-check uses it, and links nothing of this folder.
static inline short_text exact_time(uint64_t time_ps) {
    static const char *const UNITS[] = {"ns", "us", "ms", "s"};
    int unit = 0;
    uint64_t unit_ps = PS_PER_NS;
    for (; unit < 3 && time_ps >= 1000 * unit_ps; unit++)
        unit_ps *= 1000;
    short_text t;
    size_t length = (size_t)snprintf(t.text, sizeof t.text, "%" PRIu64 ".%0*" PRIu64,
                                     time_ps / unit_ps, 3 * (unit + 1), time_ps % unit_ps);
    while (t.text[length - 1] == '0')
        length--;
    length -= t.text[length - 1] == '.';
    snprintf(t.text + length, sizeof t.text - length, " %s", time_ps ? UNITS[unit] : "s");
    return t;
}

// The same to the nanosecond, or to the microsecond from a second on.
short_text rounded_time(uint64_t time_ps);

static inline double in_seconds(uint64_t time_ps) {
    return (double)time_ps / (double)PS_PER_S;
}

#endif
