//go:build guest

/* Spare threads for the Go runtime. The linker redirects the runtime's calls of pthread_create,
 * malloc and free to this file. */

#include <errno.h>
#include <pthread.h>
#include <stdint.h>

#include "guest_linux.h"

int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
void *__real_malloc(size_t);
void __real_free(void *);

typedef struct {
    void *(*start)(void *); /* NULL ends the thread */
    void *argument;
} job;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t offered = PTHREAD_COND_INITIALIZER, taken = PTHREAD_COND_INITIALIZER;
static job runtime, offer;
static int on_offer, spares;

static void *stand_by(void *unused) {
    pthread_mutex_lock(&lock);
    while (!on_offer) pthread_cond_wait(&offered, &lock);
    job mine = offer;
    on_offer = 0;
    pthread_cond_signal(&taken);
    pthread_mutex_unlock(&lock);
    return mine.start ? mine.start(mine.argument) : unused;
}

/* Gives a job to a spare thread, and tells whether there was one. */
static int hand_over(job next) {
    pthread_mutex_lock(&lock);
    int found = spares > 0;
    if (found) {
        spares--;
        while (on_offer) pthread_cond_wait(&taken, &lock);
        offer = next;
        on_offer = 1;
        pthread_cond_signal(&offered);
    }
    pthread_mutex_unlock(&lock);
    return found;
}

sigset_t block_host_signals(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    return before;
}

int add_spares(int count) {
    pthread_t thread;
    pthread_attr_t detached;
    pthread_attr_init(&detached);
    pthread_attr_setdetachstate(&detached, PTHREAD_CREATE_DETACHED);
    sigset_t mask = block_host_signals(); /* a thread inherits its mask */
    int added = 0;
    while (added < count && __real_pthread_create(&thread, &detached, stand_by, NULL) == 0) added++;
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    pthread_attr_destroy(&detached);

    pthread_mutex_lock(&lock);
    spares += added;
    pthread_mutex_unlock(&lock);
    return added;
}

void drop_spares(int count) {
    while (count-- > 0) hand_over((job){NULL, NULL});
}

size_t stack_bytes(void) {
    size_t bytes;
    pthread_attr_t defaults;
    pthread_attr_init(&defaults);
    pthread_attr_getstacksize(&defaults, &bytes);
    pthread_attr_destroy(&defaults);
    return bytes;
}

void release_runtime(void) { hand_over(runtime); }

/* Go asks for detached threads with the default stack, and never looks at their ids. Its first
 * request comes from its constructor and starts the runtime. That one is held back until
 * release_runtime, when the resources have been checked. */
int __wrap_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*start)(void *),
                          void *argument) {
    job next = {start, argument};
    if (!runtime.start) {
        runtime = next;
        return 0;
    }
    return hand_over(next) || (add_spares(1) && hand_over(next)) ? 0 : EAGAIN;
}

/* Go passes three words to each new thread through malloc and free, and glibc would reserve 64 MiB
 * for every thread that calls either. So those blocks come from a static array instead. The threads
 * never end, so the blocks are never reused. */
enum { BLOCKS = 2048 };
static struct {
    _Alignas(max_align_t) void *words[3];
} blocks[BLOCKS];
static size_t blocks_used;

void *__wrap_malloc(size_t bytes) {
    if (bytes != sizeof blocks->words) return __real_malloc(bytes);
    size_t next = __atomic_fetch_add(&blocks_used, 1, __ATOMIC_RELAXED);
    return next < BLOCKS ? &blocks[next] : __real_malloc(bytes);
}

void __wrap_free(void *block) {
    if ((uintptr_t)block - (uintptr_t)blocks >= sizeof blocks) __real_free(block);
}
