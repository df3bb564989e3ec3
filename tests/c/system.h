/* What the C tests do in each system's own way. */
#ifndef TESTS_SYSTEM_H
#define TESTS_SYSTEM_H

#include "check.h"

enum { PATIENCE_SECONDS = 120 };

#ifdef _WIN32

#include <windows.h>

#include <psapi.h>

static inline void CALLBACK give_up(void *unused, BOOLEAN fired) {
    (void)unused, (void)fired;
    TerminateProcess(GetCurrentProcess(), EXIT_FAILURE);
}

static inline void fail_on_a_hang(void) {
    HANDLE timer;
    CHECK(CreateTimerQueueTimer(&timer, NULL, give_up, NULL, 1000 * PATIENCE_SECONDS, 0, 0));
}

static inline long resident_kilobytes(void) {
    PROCESS_MEMORY_COUNTERS memory;
    CHECK(GetProcessMemoryInfo(GetCurrentProcess(), &memory, sizeof memory) && memory.WorkingSetSize);
    return (long)(memory.WorkingSetSize / 1024);
}

/* The errno of a path that leads through a file. */
#define THROUGH_A_FILE ENOENT

#else

#include <unistd.h>

static inline void fail_on_a_hang(void) { alarm(PATIENCE_SECONDS); }

static inline long resident_kilobytes(void) {
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*d %ld", &pages) == 1 && fclose(file) == 0);
    return pages * sysconf(_SC_PAGESIZE) / 1024;
}

#define THROUGH_A_FILE ENOTDIR

#endif
#endif
