//go:build guest

/* Prepares a thread's first call: starts the Go runtime if that is possible, and tells it that
 * there is one more calling thread. */

#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <unistd.h>

#include "_cgo_export.h"

#define MIB ((size_t)1 << 20)

/* The memory that the runtime needs to start and to serve the first calls. Most is only
 * reserved. */
#define ADDRESS_SPACE (1536 * MIB)
#define WRITABLE (128 * MIB)
/* Two for its poller, and up to two for the processor quota of a container. */
#define DESCRIPTORS 4

static int can_open(int count) {
    if (count == 0) return 1;
    int descriptor = eventfd(0, EFD_CLOEXEC);
    if (descriptor < 0) return 0;
    int can = can_open(count - 1);
    close(descriptor);
    return can;
}

static int can_map(size_t bytes, int access) {
    void *region = mmap(NULL, bytes, access, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return region != MAP_FAILED && munmap(region, bytes) == 0;
}

/* Starts the runtime, or returns a message that says which resource is missing. The runtime itself
 * would kill the process for lack of any of these. */
static const char *start_runtime(void) {
    enum { THREADS = BACKGROUND_THREADS + FIRST_PROCESSORS };
    size_t stacks = THREADS * stack_bytes();
    if (!can_map(ADDRESS_SPACE + stacks, PROT_NONE)) {
        return "selfimprove needs 1536 MiB of address space and 8 stacks to start: "
               "raise the limit (ulimit -v)";
    }
    if (!can_map(WRITABLE + stacks, PROT_READ | PROT_WRITE)) {
        return "selfimprove needs 128 MiB of memory and 8 stacks to start: "
               "raise the limit (ulimit -d)";
    }
    if (!can_open(DESCRIPTORS)) {
        return "selfimprove needs 4 file descriptors to start: raise the limit (ulimit -n)";
    }
    int threads = add_spares(THREADS);
    if (threads < THREADS) {
        drop_spares(threads);
        return "selfimprove needs 8 threads to start: "
               "raise the limit on processes (ulimit -u, or a container's pids.max)";
    }
    release_runtime();
    return NULL;
}

static int callers; /* host threads that have called, and not yet ended */
static pthread_key_t departure;

static void depart(void *unused) { __atomic_sub_fetch(&callers, 1, __ATOMIC_RELAXED); }

static const char *start_once(void) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static const char *shortage = "selfimprove needs a thread-specific key to start, and none is left";
    static int have_key;
    pthread_mutex_lock(&lock);
    have_key = have_key || pthread_key_create(&departure, depart) == 0;
    if (have_key && shortage) shortage = start_runtime();
    const char *outcome = shortage;
    pthread_mutex_unlock(&lock);
    return outcome;
}

const char *admit_caller(void) {
    /* Go records a thread's signal mask on its first call, and restores that mask when the thread
     * ends. So block the host's signals now, or Go could unblock one that the host blocks later. */
    sigset_t mask = block_host_signals();
    const char *shortage = start_once();
    if (!shortage) {
        pthread_setspecific(departure, &callers);
        goCountCallers(__atomic_add_fetch(&callers, 1, __ATOMIC_RELAXED));
    }
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return shortage;
}
