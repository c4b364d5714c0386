// The datasheet's timing table (docs/chip.md). No other C file spells these figures.
// Only macros, so that libmax7219-check can use them with nothing to link.
#ifndef SIM_HOST_TIMING_H
#define SIM_HOST_TIMING_H

#include <stdint.h>

// The least that a host must allow.
#define T_CP_PS UINT64_C(100000)  // CLK's period
#define T_CH_PS UINT64_C(50000)   // CLK high
#define T_CL_PS UINT64_C(50000)   // CLK low
#define T_DS_PS UINT64_C(25000)   // DIN's set-up before CLK rises
#define T_DH_PS UINT64_C(0)       // DIN's hold after CLK rises
#define T_CSS_PS UINT64_C(25000)  // CS falling to CLK rising (MAX7221)
#define T_CSH_PS UINT64_C(0)      // CLK rising to LOAD or CS rising
#define T_LDCK_PS UINT64_C(50000) // LOAD rising to the next CLK rising (MAX7219, and D2)
#define T_CSW_PS UINT64_C(50000)  // LOAD or CS high

// The most that the chip may take.
#define T_DO_PS UINT64_C(25000)        // CLK falling to DOUT valid
#define T_DSPD_PS UINT64_C(2250000000) // a write to its segments

#endif
