/* The paper's bounds, counted through a real comparator.
 *
 * At 100,000 sources the default training takes minutes of comparisons, so it is frozen early, and
 * must meet the same bounds with less. Any argument asks for the whole training. */

#include <limits.h>
#include <math.h>

#include "check.h"

typedef struct {
    double value;
    int64_t source;
} record;

static int count_and_compare(const void *a, const void *b, void *calls) {
    double x = ((const record *)a)->value, y = ((const record *)b)->value;
    ++*(uint64_t *)calls;
    return (x > y) - (x < y);
}

static uint64_t state = 1;

static double two_valued(size_t source) {
    uint64_t fixed = (2 * source + (uniform(&state) < 0.5)) * 0x9e3779b97f4a7c15u;
    fixed = (fixed ^ fixed >> 31) * 0xbf58476d1ce4e5b9u;
    fixed ^= fixed >> 29;
    return uniform(&fixed);
}

static double steady(size_t source) {
    double radius = sqrt(-2 * log(1 - uniform(&state)));
    return (double)source + 2 * radius * cos(2 * acos(-1) * uniform(&state));
}

static double iid(size_t source) {
    (void)source;
    return uniform(&state);
}

static si_stack draw(double (*workload)(size_t), record *records, size_t n) {
    for (size_t i = 0; i < n; i++) records[i] = (record){workload(i * 7919 % n), (int64_t)i};
    si_stack stack = stack_of(SI_RECORD, records, 1, n);
    stack.item_size = sizeof *records;
    return stack;
}

static si_model *new_record_sorter(int32_t method, si_compare compare, void *context) {
    si_options options = {.size = sizeof options, .method = method};
    si_records records = {sizeof records, sizeof(record), compare, context};
    si_model *sorter;
    OK(si_record_sorter_new(&options, &records, &sorter));
    return sorter;
}

static void stays_within(const char *name, double (*workload)(size_t), size_t n, double bound,
                         int most_rounds) {
    uint64_t calls = 0;
    record *records = malloc(n * sizeof *records);
    si_model *sorter = new_record_sorter(SI_METHOD_ENTROPY, count_and_compare, &calls);
    for (int r = 0; r < most_rounds && report_of(sorter).phase == SI_PHASE_TRAINING; r++) {
        si_stack stack = draw(workload, records, n);
        calls = 0;
        OK(si_train_add(sorter, &stack));
        CHECK(report_of(sorter).comparisons == (double)calls / (double)n);
    }
    OK(si_freeze(sorter));

    si_stack stack = draw(workload, records, n);
    calls = 0;
    OK(si_sort(sorter, &stack, 0, records, n));
    for (size_t i = 1; i < n; i++) CHECK(records[i - 1].value < records[i].value);
    si_model_report report = report_of(sorter);
    double made = (double)calls / (double)n;
    printf("  %s, n = %zu, %d rounds: %.2f comparisons an item, of at most %.2f\n", name, n,
           (int)report.rounds, made, bound);
    CHECK(made <= bound && made == report.comparisons);
    CHECK(report.strategy == SI_STRATEGY_ENTROPY && report.epsilon == 0.25);
    CHECK(report.entropy_bits > 0 && !report.memory_limited);
    OK(si_free(sorter));
    free(records);
}

/* The context is a number, and no address. */
static int inconsistent(const void *a, const void *b, void *mood) {
    (void)a, (void)b;
    const int answers[] = {INT_MIN, 0, INT_MAX, (int)(3 * uniform(&state)) - 1};
    return answers[(uintptr_t)mood];
}

static void gives_a_permutation(int32_t method, uintptr_t mood) {
    enum { ITEMS = 200, ROUNDS = 70 };
    record records[ITEMS];
    si_model *sorter = new_record_sorter(method, inconsistent, (void *)mood);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        char seen[ITEMS] = {0};
        si_stack stack = draw(iid, records, ITEMS);
        OK(si_sort(sorter, &stack, round & SI_DESCENDING, records, ITEMS));
        for (int i = 0; i < ITEMS; i++) CHECK(!seen[records[i].source]++);
    }
    OK(si_free(sorter));
}

static void refuses_bad_records(void) {
    si_model *sorter;
    si_records records = {sizeof records, 0, inconsistent, NULL};
    FAILS(si_record_sorter_new(NULL, NULL, &sorter), SI_ERROR_INVALID, "records is null");
    FAILS(si_record_sorter_new(NULL, &records, &sorter), SI_ERROR_INVALID, "0 bytes");
    records = (si_records){sizeof records, 8, NULL, NULL};
    FAILS(si_record_sorter_new(NULL, &records, &sorter), SI_ERROR_INVALID, "compare is null");

    record two[2];
    si_stack stack = draw(iid, two, 2);
    stack.item_size = 8;
    sorter = new_record_sorter(SI_METHOD_AUTO, inconsistent, NULL);
    FAILS(si_train_add(sorter, &stack), SI_ERROR_INVALID, "16 bytes, not 8");
    OK(si_free(sorter));
}

static void meets_the_bounds(size_t n, int whole) {
    stays_within("two-valued", two_valued, n, 3.3, whole ? INT_MAX : 25);
    stays_within("steady", steady, n, 4.3, whole ? INT_MAX : 55);
    stays_within("iid", iid, n, log2((double)n) + 2, whole ? INT_MAX : 25);
}

int main(int argc, char **argv) {
    (void)argv;
    refuses_bad_records();
    for (int32_t method = SI_METHOD_AUTO; method <= SI_METHOD_ENTROPY; method++) {
        for (uintptr_t mood = 0; mood < 4; mood++) gives_a_permutation(method, mood);
    }
    meets_the_bounds(1000, 1);
    if (EMULATED) puts("  skipped n = 100000: QEMU takes minutes over its comparisons");
    if (!SANITIZED && !EMULATED) meets_the_bounds(100000, argc > 1);
    return EXIT_SUCCESS;
}
