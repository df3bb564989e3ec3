/* The library is a good guest in a process that has threads. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <signal.h> /* defines macros that start with si_, which the header must steer clear of */

#include "system.h"

enum { THREADS = 4, ITEMS = 20000 };

static int32_t values[ITEMS];
static pthread_barrier_t all_busy;

static si_result sort_and_check(si_model *sorter) {
    int32_t sorted[ITEMS];
    si_stack stack = stack_of(SI_INT32, values, 1, ITEMS);
    si_result status = si_sort(sorter, &stack, 0, sorted, ITEMS);
    for (int i = 0; status == SI_OK && i < ITEMS; i++) CHECK(sorted[i] == i);
    return status;
}

static void *sort_until_freed(void *sorter) {
    for (int i = 0; i < 20; i++) OK(sort_and_check(sorter));
    CHECK(strcmp(si_last_error(), "") == 0);
    pthread_barrier_wait(&all_busy);

    si_result status;
    do status = sort_and_check(sorter);
    while (status == SI_OK);
    FAILS(status, SI_ERROR_HANDLE, "freed");
    return NULL;
}

static void threads_share_a_model_but_not_errors(int frozen) {
    pthread_t threads[THREADS];
    si_model *sorter = new_sorter();
    OK(sort_and_check(sorter));
    if (frozen) OK(si_freeze(sorter));
    FAILS(si_freeze(NULL), SI_ERROR_HANDLE, "null");

    CHECK(pthread_barrier_init(&all_busy, NULL, THREADS + 1) == 0);
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_create(&threads[i], NULL, sort_until_freed, sorter) == 0);
    }
    pthread_barrier_wait(&all_busy);
    OK(sort_and_check(sorter));
    OK(si_free(sorter));
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK(pthread_barrier_destroy(&all_busy) == 0);
    CHECK(strstr(si_last_error(), "null") != NULL);
}

/* Each of two threads waits here for the other, so they must be in the model at once. */
static int meet(const void *a, const void *b, void *barrier) {
    pthread_barrier_wait(barrier);
    return *(const int32_t *)a - *(const int32_t *)b;
}

static void *sort_two_records(void *sorter) {
    int64_t order[2];
    si_stack stack = stack_of(SI_RECORD, values, 1, 2);
    stack.item_size = sizeof *values;
    OK(si_argsort(sorter, &stack, 0, order, 2));
    CHECK(order[0] == 0 && order[1] == 1);
    return NULL;
}

static void threads_run_in_parallel_on_a_frozen_model(void) {
    pthread_barrier_t both;
    pthread_t other;
    si_model *sorter;
    si_records records = {sizeof records, sizeof *values, meet, &both};
    CHECK(pthread_barrier_init(&both, NULL, 2) == 0);
    OK(si_record_sorter_new(NULL, &records, &sorter));
    OK(si_freeze(sorter));
    CHECK(pthread_create(&other, NULL, sort_two_records, sorter) == 0);
    sort_two_records(sorter);
    CHECK(pthread_join(other, NULL) == 0 && pthread_barrier_destroy(&both) == 0);
    OK(si_free(sorter));
}

static int stop_in_the_third_round(const void *a, const void *b, void *context) {
    si_progress *progress = context;
    if (progress->rounds == 2) progress->stop = 1;
    return *(const int32_t *)a - *(const int32_t *)b;
}

static void a_call_can_be_followed_and_stopped(void) {
    enum { ROUNDS = 5 };
    static int32_t zeros[ROUNDS][2 * ITEMS];
    si_progress progress = {.size = sizeof progress};
    si_records records = {sizeof records, sizeof **zeros, stop_in_the_third_round, &progress};
    si_stack stack = stack_of(SI_RECORD, zeros, ROUNDS, 2 * ITEMS);
    stack.item_size = sizeof **zeros;
    stack.progress = &progress;
    si_model *sorter;
    OK(si_record_sorter_new(NULL, &records, &sorter));
    FAILS(si_sort(sorter, &stack, 0, zeros, SIZE_MAX), SI_ERROR_STOPPED, "stopped");
    CHECK(progress.rounds == 3 && report_of(sorter).rounds == 3);
    progress.stop = 0;
    OK(si_sort(sorter, &stack, 0, zeros, SIZE_MAX));
    CHECK(progress.rounds == 3 + ROUNDS);
    OK(si_free(sorter));
}

int main(void) {
    fail_on_a_hang();
    for (int i = 0; i < ITEMS; i++) values[i] = i * 7919 % ITEMS;
    threads_share_a_model_but_not_errors(0);
    threads_share_a_model_but_not_errors(1);
    threads_run_in_parallel_on_a_frozen_model();
    a_call_can_be_followed_and_stopped();
    return EXIT_SUCCESS;
}
