/* The parts that differ between Unix and Windows. Each system's file also defines si_last_error. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "selfimprove.h"

/* Nonzero in a forked child. The child has the Go runtime's state without its threads, and would
 * hang as soon as it needed one. */
extern int forked __attribute__((visibility("hidden")));

/* Makes message, which must come from malloc or be NULL, the calling thread's last error. */
void adopt_last_error(char *message);

#endif
