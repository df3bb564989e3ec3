#include <stdlib.h>
#include <windows.h>

#include "system.h"

int forked; /* Windows has no fork. */

/* Pins the library, because unloading it would unmap code that the Go runtime's threads still
 * run. */
__attribute__((constructor)) static void stay_loaded(void) {
    HMODULE self;
    DWORD flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    GetModuleHandleExW(flags, (const void *)&forked, &self);
}

/* This is fiber-local storage, since only that kind is freed when its thread ends. */
static DWORD last_error = FLS_OUT_OF_INDEXES;

__attribute__((constructor)) static void make_index(void) { last_error = FlsAlloc(free); }

void adopt_last_error(char *message) {
    char *old = FlsGetValue(last_error);
    free(FlsSetValue(last_error, message) ? old : message);
}

const char *si_last_error(void) {
    const char *message = FlsGetValue(last_error);
    return message ? message : "";
}
