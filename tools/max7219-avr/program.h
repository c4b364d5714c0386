// Fills an ATmega328P's flash and EEPROM from an ELF file.
#ifndef TOOLS_MAX7219_AVR_PROGRAM_H
#define TOOLS_MAX7219_AVR_PROGRAM_H

#include "sim/base/error.h"

#include <simavr/sim_avr.h>

bool program(avr_t *avr, const char *elf_path, error *e);

#endif
