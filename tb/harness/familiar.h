// The slots that the RTL has been seen to scan as the model does. A slot is known by its digit,
// that digit's byte and the control registers; tb/formal/ proves that nothing else decides its
// pins. Chips on several threads may share this. It forgets when it is full.
#ifndef TB_HARNESS_FAMILIAR_H
#define TB_HARNESS_FAMILIAR_H

#include <max7219.h>
#include <stdatomic.h>

// Starts as all zeros.
typedef struct {
    atomic_uint slots[1 << 16];
} familiar;

// Both are about every slot that a chip with these registers scans.
bool familiar_knows(familiar *f, const max7219_registers *registers);
void familiar_learn(familiar *f, const max7219_registers *registers);

// How many slots that is. A halted scan counts as one.
unsigned slots_in_scan(const max7219_registers *registers);

#endif
