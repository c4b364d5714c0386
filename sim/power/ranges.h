// Electrical values as people type them. Each returns NULL, or what is wrong and what to do.
// power.h has those for RSET and VLED.
#ifndef SIM_POWER_RANGES_H
#define SIM_POWER_RANGES_H

const char *power_parse_current(const char *text, double *segment_ma); // 20, 20mA, 0.02A
const char *power_parse_vcc(const char *text, double *vcc_v);          // 5, 5.25V, 5V0
const char *power_parse_ambient(const char *text, double *ambient_c);  // 25, -10C, 85°C

#endif
