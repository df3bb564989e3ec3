#ifndef GUEST_LINUX_H
#define GUEST_LINUX_H

#include <signal.h>
#include <stddef.h>

enum {
    FIRST_PROCESSORS = 2,
    /* The runtime's threads that hold no processor: its monitor, its template for new threads, one
     * that waits for timers, and some that have given up a processor but are not yet idle. */
    BACKGROUND_THREADS = 6
};

/* Starts up to count spare threads for the runtime to use, and returns how many it started. */
int add_spares(int count);

/* Ends that many spare threads. */
void drop_spares(int count);

/* Returns the address space that the stack of one thread takes. */
size_t stack_bytes(void);

/* Starts the runtime on a spare thread. */
void release_runtime(void);

/* Blocks every signal but those of a fault on this thread, and returns the mask to restore. */
sigset_t block_host_signals(void);

#endif
