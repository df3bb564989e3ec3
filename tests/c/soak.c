/* Memory stays flat over 100,000 calls, with models and threads that come and go. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>

#include "system.h"

/* The sanitizer holds on to what is freed, and under QEMU the memory is the emulator's. */
enum { MEASURED = !SANITIZED && !EMULATED };
enum { ITEMS = 64, CALLS_A_LIFE = 20, LIVES_A_THREAD = 25, THREADS = MEASURED ? 200 : 10 };

static uint64_t state = 1;

static void live_a_life(int32_t method, int triangulates, int reloads) {
    double home[2 * ITEMS], data[2 * ITEMS] = {0};
    int64_t order[ITEMS], count;
    int32_t triangles[2 * ITEMS][3];
    si_options options = {.size = sizeof options, .method = method};
    si_stack stack = stack_of(triangulates ? SI_POINT : SI_FLOAT64, data, 1, ITEMS);
    si_model *model;
    OK((triangulates ? si_triangulator_new : si_sorter_new)(&options, &model));
    for (int i = 0; i < 2 * ITEMS; i++) home[i] = uniform(&state);
    for (int call = 0; call < CALLS_A_LIFE; call++) {
        for (int i = 0; i < 2 * ITEMS; i++) data[i] = home[i] + uniform(&state) / 100;
        if (call == CALLS_A_LIFE / 2) OK(si_freeze(model));
        if (call == 1 && reloads) model = reloaded(model);
        OK(triangulates ? si_delaunay(model, &stack, *triangles, 2 * ITEMS, &count, 1)
                        : si_argsort(model, &stack, 0, order, ITEMS));
    }
    OK(si_free(model));
    FAILS(si_free(model), SI_ERROR_HANDLE, "freed");
}

static void *live_some_lives(void *unused) {
    for (int32_t life = 0; life < LIVES_A_THREAD; life++) {
        live_a_life(life % 3, life % 2, life < 6);
    }
    return unused;
}

int main(void) {
    long peaks[2] = {0}; /* in each half, since the collector makes memory rise and fall */
    for (int i = 0; i < THREADS; i++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, live_some_lives, NULL) == 0);
        CHECK(pthread_join(thread, NULL) == 0);
        long now = resident_kilobytes(), *peak = &peaks[2 * i / THREADS];
        if (now > *peak) *peak = now;
    }
    if (EMULATED) puts("  skipped the bound on memory: it would measure QEMU");
    printf("  resident: %ld kB, then %ld kB\n", peaks[0], peaks[1]);
    /* A leak of a kilobyte a model fails this. */
    CHECK(!MEASURED || peaks[1] < peaks[0] + THREADS * LIVES_A_THREAD / 2);
    return EXIT_SUCCESS;
}
