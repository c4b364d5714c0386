#include "tb/harness/familiar.h"

unsigned slots_in_scan(const max7219_registers *r) {
    return r->display_test ? 8 : r->shutdown ? 1 : (r->scan_limit & 7u) + 1;
}

// Returns where the slot is kept, and its key, which is never 0.
static atomic_uint *place(familiar *f, const max7219_registers *r, unsigned digit, unsigned *key) {
    unsigned control = 1u << 17 | (unsigned)r->display_test << 16 | (unsigned)r->shutdown << 15 |
                       (r->scan_limit & 7u) << 12 | (r->intensity & 15u) << 8 | r->decode_mode;
    unsigned content = digit << 8 | r->digits[digit];
    *key = control << 11 | content;
    return &f->slots[(uint16_t)((control * 0x9E3779B9u >> 16) + content)];
}

bool familiar_knows(familiar *f, const max7219_registers *registers) {
    for (unsigned digit = slots_in_scan(registers), key; digit--;) {
        atomic_uint *slot = place(f, registers, digit, &key);
        if (atomic_load_explicit(slot, memory_order_relaxed) != key)
            return false;
    }
    return true;
}

void familiar_learn(familiar *f, const max7219_registers *registers) {
    for (unsigned digit = slots_in_scan(registers), key; digit--;) {
        atomic_uint *slot = place(f, registers, digit, &key);
        atomic_store_explicit(slot, key, memory_order_relaxed);
    }
}
