// Limits that several parts of the library share.
#ifndef SIM_BASE_LIMITS_H
#define SIM_BASE_LIMITS_H

enum { MAX_CHIPS = 1024 };

#endif
