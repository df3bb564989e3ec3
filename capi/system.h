/* What each system does in its own way. Each also defines si_last_error. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "selfimprove.h"

/* Is set in a forked child, which has the Go runtime's state without its threads, and would hang
 * once it needed one. */
extern int forked __attribute__((visibility("hidden")));

/* Makes message, which must come from malloc or be NULL, the calling thread's last error. */
void adopt_last_error(char *message);

#endif
