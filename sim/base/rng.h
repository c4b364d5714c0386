// Seeded random numbers that are the same on every machine (SplitMix64).
#ifndef SIM_BASE_RNG_H
#define SIM_BASE_RNG_H

#include <stdint.h>

typedef struct {
    uint64_t state; // any seed will do
} rng;

static inline uint64_t rng_next(rng *r) {
    uint64_t z = r->state += 0x9E3779B97F4A7C15u;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9u;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBu;
    return z ^ (z >> 31);
}

// 0 to limit - 1.
static inline uint32_t rng_below(rng *r, uint32_t limit) {
    return (uint32_t)(((rng_next(r) >> 32) * limit) >> 32);
}

#endif
