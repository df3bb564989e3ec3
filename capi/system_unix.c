//go:build unix

#include <pthread.h>
#include <stdlib.h>

#include "system.h"

int forked;

static void note_fork(void) { forked = 1; }

__attribute__((constructor)) static void watch_forks(void) {
    pthread_atfork(NULL, NULL, note_fork);
}

/* The last error is not kept in a __thread buffer, because Go puts all of a library's thread-local
 * storage in the loader's small static reserve, and dlopen fails once that is used up. */
static pthread_key_t last_error;
static int have_key;

__attribute__((constructor)) static void make_key(void) {
    have_key = pthread_key_create(&last_error, free) == 0;
}

void adopt_last_error(char *message) {
    char *old = have_key ? pthread_getspecific(last_error) : NULL;
    int stored = have_key && pthread_setspecific(last_error, message) == 0;
    free(stored ? old : message);
}

const char *si_last_error(void) {
    const char *message = have_key ? pthread_getspecific(last_error) : NULL;
    return message ? message : "";
}
