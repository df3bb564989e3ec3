/* A program that is linked with the library keeps its signals and its limits. Limits matter from
 * before main, so the program sets them and starts itself anew. */

#define _XOPEN_SOURCE 700

#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>

#include "system.h"

enum { ROUNDS = 64, ITEMS = 20000, FILES = 100 };

static int32_t values[ROUNDS][ITEMS];
static sigset_t awaited;
static pthread_barrier_t turn;

static void sort_something(void) {
    int32_t pair[] = {2, 1};
    si_model *sorter = new_sorter();
    si_stack stack = stack_of(SI_INT32, pair, 1, 2);
    OK(si_sort(sorter, &stack, 0, pair, 2));
    CHECK(pair[0] == 1);
    OK(si_free(sorter));
}

static void *call_then_block_then_end(void *unused) {
    sort_something();
    CHECK(pthread_sigmask(SIG_BLOCK, &awaited, NULL) == 0);
    pthread_barrier_wait(&turn);
    pthread_barrier_wait(&turn);
    return unused;
}

static void *first_call(void *unused) {
    sort_something();
    return unused;
}

static void signals_stay_pending_while_callers_come_and_go(void) {
    const int numbers[] = {SIGTERM, SIGHUP, SIGQUIT, SIGCHLD, SIGPIPE, SIGURG, SIGPROF, SIGRTMIN};
    const size_t count = sizeof numbers / sizeof *numbers;
    const struct timespec no_time = {0, 0};
    pthread_t early, late;
    sigemptyset(&awaited);
    for (size_t i = 0; i < count; i++) sigaddset(&awaited, numbers[i]);

    CHECK(pthread_barrier_init(&turn, NULL, 2) == 0);
    CHECK(pthread_create(&early, NULL, call_then_block_then_end, NULL) == 0);
    CHECK(pthread_sigmask(SIG_BLOCK, &awaited, NULL) == 0);
    pthread_barrier_wait(&turn);
    for (size_t i = 0; i < count; i++) CHECK(kill(getpid(), numbers[i]) == 0);
    pthread_barrier_wait(&turn);
    CHECK(pthread_create(&late, NULL, first_call, NULL) == 0);
    CHECK(pthread_join(early, NULL) == 0 && pthread_join(late, NULL) == 0);
    for (size_t i = 0; i < count; i++) CHECK(sigtimedwait(&awaited, NULL, &no_time) > 0);
}

static rlim_t limit(int kind) {
    struct rlimit limits;
    CHECK(getrlimit(kind, &limits) == 0);
    return limits.rlim_cur;
}

static void set_limit(int kind, rlim_t value) {
    struct rlimit limits;
    CHECK(getrlimit(kind, &limits) == 0);
    limits.rlim_cur = value < limits.rlim_max ? value : limits.rlim_max;
    CHECK(setrlimit(kind, &limits) == 0);
}

static void the_limit_on_files_is_kept(void) {
    sort_something();
    CHECK(limit(RLIMIT_NOFILE) == FILES);
}

static void a_start_without_address_space_is_refused_until_there_is_some(void) {
    si_model *sorter;
    FAILS(si_sorter_new(NULL, &sorter), SI_ERROR_MEMORY, "address space");
    set_limit(RLIMIT_AS, RLIM_INFINITY);
    sort_something();
}

/* Go gives the processor of a thread that sleeps in C to another thread, which it must have. */
static int drowsy(const void *a, const void *b, void *context) {
    const struct timespec nap = {0, 2000000};
    (void)context;
    if (((const int32_t *)a - *values) % ITEMS == 0) nanosleep(&nap, NULL);
    return *(const int32_t *)a - *(const int32_t *)b;
}

static void comparators_that_wait_need_no_more_threads_than_fit(void) {
    static int32_t sorted[ROUNDS][ITEMS];
    si_options options = {.size = sizeof options, .threads = ROUNDS};
    si_records records = {sizeof records, sizeof **values, drowsy, NULL};
    si_stack stack = stack_of(SI_RECORD, values, ROUNDS, ITEMS);
    stack.item_size = sizeof **values;
    si_model *sorter;
    for (int i = 0; i < ROUNDS * ITEMS; i++) values[i / ITEMS][i % ITEMS] = i;
    OK(si_record_sorter_new(&options, &records, &sorter));
    OK(si_sort(sorter, &stack, 0, sorted, ROUNDS * ITEMS));
    SAME(sorted, values);
}

static const struct {
    void (*test)(void);
    int kind;
    rlim_t value;
} limited[] = {
    {the_limit_on_files_is_kept, RLIMIT_NOFILE, FILES},
    {a_start_without_address_space_is_refused_until_there_is_some, RLIMIT_AS, (rlim_t)500 << 20},
    {comparators_that_wait_need_no_more_threads_than_fit, RLIMIT_AS, (rlim_t)2000 << 20},
};

int main(int count, char **arguments) {
    fail_on_a_hang();
    if (count > 1) {
        limited[atoi(arguments[1])].test();
        return EXIT_SUCCESS;
    }
    CHECK(setenv("GOMAXPROCS", "16", 1) == 0);
    for (size_t i = 0; i < sizeof limited / sizeof *limited; i++) {
        if (EMULATED) {
            puts("  skipped a test of limits: QEMU sets none, and cannot start a program anew");
            continue;
        }
        if (SANITIZED && limited[i].kind == RLIMIT_AS) continue; /* the sanitizer maps terabytes */
        char which[] = {(char)('0' + i), '\0'};
        pid_t child = fork();
        if (child == 0) {
            set_limit(limited[i].kind, limited[i].value);
            execl(arguments[0], arguments[0], which, (char *)NULL);
            _exit(EXIT_FAILURE);
        }
        int outcome;
        CHECK(waitpid(child, &outcome, 0) == child && outcome == 0);
    }
    signals_stay_pending_while_callers_come_and_go();
    return EXIT_SUCCESS;
}
