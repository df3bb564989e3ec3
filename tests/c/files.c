/* Models are saved and loaded, by path and in memory. */

#define _POSIX_C_SOURCE 200809L

#include <errno.h>

#include "system.h"

enum { ITEMS = 20000, ROUNDS = 20 };

static int32_t values[ITEMS];
static char path[4096];

static int compare(const void *a, const void *b, void *calls) {
    ++*(int *)calls;
    return *(const int32_t *)a - *(const int32_t *)b;
}

static void sorts(si_model *sorter, int64_t type, int rounds) {
    static int64_t order[ITEMS];
    si_stack stack = stack_of(type, values, 1, ITEMS);
    stack.item_size = sizeof *values;
    while (rounds--) OK(si_argsort(sorter, &stack, 0, order, ITEMS));
    for (int i = 0; i < ITEMS; i++) CHECK(values[order[i]] == i);
}

static void a_live_model_goes_on_learning(void) {
    si_model *sorter = new_sorter();
    sorts(sorter, SI_INT32, ROUNDS);
    OK(si_save(sorter, path));
    OK(si_free(sorter));
    OK(si_load(path, NULL, &sorter));
    sorts(sorter = reloaded(sorter), SI_INT32, 1);
    si_model_report report = report_of(sorter);
    CHECK(report.kind == SI_KIND_SORTER && report.strategy == SI_STRATEGY_WINDOW);
    CHECK(report.phase == SI_PHASE_LIMITING && report.rounds == ROUNDS + 1);
    OK(si_free(sorter));

    si_model *triangulator = reloaded(new_triangulator());
    CHECK(report_of(triangulator).kind == SI_KIND_TRIANGULATOR);
    OK(si_free(triangulator));
}

static void records_need_their_comparator_again(void) {
    int first = 0, second = 0;
    si_options options = {.size = sizeof options, .method = SI_METHOD_ENTROPY};
    si_records records = {sizeof records, sizeof *values, compare, &first};
    si_model *sorter;
    OK(si_record_sorter_new(&options, &records, &sorter));
    sorts(sorter, SI_RECORD, 2);
    OK(si_freeze(sorter));
    OK(si_save(sorter, path));
    OK(si_free(sorter));

    FAILS(si_load(path, NULL, &sorter), SI_ERROR_INVALID, "comparison function");
    si_load_options again = {.size = sizeof again, .records = &records};
    records.context = &second;
    OK(si_load(path, &again, &sorter));
    second = 0;
    sorts(sorter, SI_RECORD, 1);
    CHECK(second > 0 && second <= 3 * ITEMS && report_of(sorter).phase == SI_PHASE_FROZEN);
    OK(si_free(sorter));
}

static void failures_say_why(void) {
    void *data;
    size_t size;
    si_model *sorter = new_sorter(), *model = sorter;
    si_load_options capped = {.size = sizeof capped, .max_bytes = 100};
    sorts(sorter, SI_INT32, ROUNDS);
    OK(si_save_bytes(sorter, &data, &size));

    FAILS(si_load_bytes(data, size - 1, NULL, &model), SI_ERROR_FILE, "truncated");
    CHECK(model == NULL);
    FAILS(si_load_bytes(data, size, &capped, &model), SI_ERROR_FILE, "cap");
    FAILS(si_load_bytes(values, sizeof values, NULL, &model), SI_ERROR_FILE, "not a");
    FAILS(si_load_bytes(NULL, size, NULL, &model), SI_ERROR_INVALID, "data is null");
    FAILS(si_load_bytes(data, size, NULL, NULL), SI_ERROR_INVALID, "model is null");
    ((char *)data)[size / 2] ^= 1;
    FAILS(si_load_bytes(data, size, NULL, &model), SI_ERROR_FILE, "damaged");
    si_free_bytes(data);

    FAILS(si_save_bytes(sorter, NULL, &size), SI_ERROR_INVALID, "data is null");
    FAILS(si_save_bytes(sorter, &data, NULL), SI_ERROR_INVALID, "size is null");
    CHECK(data == NULL && size == 0);
    FAILS(si_save(sorter, NULL), SI_ERROR_INVALID, "path is null");
    FAILS(si_load(NULL, NULL, &model), SI_ERROR_INVALID, "path is null");

    char below[sizeof path + 2];
    snprintf(below, sizeof below, "%s/x", path);
    CHECK(si_save(sorter, below) == SI_ERROR_SYSTEM && errno == THROUGH_A_FILE);
    CHECK(remove(path) == 0);
    CHECK(si_load(path, NULL, &model) == SI_ERROR_SYSTEM && errno == ENOENT);
    CHECK(strstr(si_last_error(), path) != NULL);
    OK(si_free(sorter));
}

int main(int count, char **arguments) {
    for (int i = 0; i < ITEMS; i++) values[i] = i * 1237 % ITEMS;
    CHECK(count > 0 && snprintf(path, sizeof path, "%s.simodel", arguments[0]) > 0);
    a_live_model_goes_on_learning();
    records_need_their_comparator_again();
    failures_say_why();
    return EXIT_SUCCESS;
}
