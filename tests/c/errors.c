/* A bad argument is a status code and a message, and the library works on. */

#include <math.h>

#include "check.h"

static const double numbers[] = {0, 0, 4, 0, 0, 4};
static int64_t order[6], counts[1];
static int32_t triangles[3];
static double ranks[6];
static si_model *sorter, *triangulator;

static si_result argsort(si_stack stack) { return si_argsort(sorter, &stack, 0, order, 6); }

static si_result delaunay(si_stack stack) {
    return si_delaunay(triangulator, &stack, triangles, 1, counts, 1);
}

static void status_codes_are_pinned(void) {
    const si_result codes[] = {SI_OK,           SI_ERROR_INVALID, SI_ERROR_TYPE,
                               SI_ERROR_FROZEN, SI_ERROR_MEMORY,  SI_ERROR_INTERNAL,
                               SI_ERROR_HANDLE, SI_ERROR_KIND,    SI_ERROR_FORKED,
                               SI_ERROR_STOPPED, SI_ERROR_FILE,   SI_ERROR_SYSTEM};
    for (si_result code = 0; code < 12; code++) CHECK(codes[code] == code);
}

static void bad_handles(void) {
    si_stack values = stack_of(SI_FLOAT64, numbers, 1, 6);
    si_stack points = stack_of(SI_POINT, numbers, 1, 3);
    si_model_report report = {.size = sizeof report};
    si_model *stale = new_sorter();
    OK(si_free(stale));
    si_model *next = new_sorter();

    si_model *const handles[] = {NULL, stale, (si_model *)&values};
    for (int i = 0; i < 3; i++) {
        si_model *bad = handles[i];
        const char *cause = bad ? "freed" : "null";
        FAILS(si_free(bad), SI_ERROR_HANDLE, cause);
        FAILS(si_freeze(bad), SI_ERROR_HANDLE, cause);
        FAILS(si_report(bad, &report), SI_ERROR_HANDLE, cause);
        FAILS(si_save(bad, ""), SI_ERROR_HANDLE, cause);
        FAILS(si_save_bytes(bad, &(void *){0}, &(size_t){0}), SI_ERROR_HANDLE, cause);
        FAILS(si_train_add(bad, &values), SI_ERROR_HANDLE, cause);
        FAILS(si_sort(bad, &values, 0, order, 6), SI_ERROR_HANDLE, cause);
        FAILS(si_argsort(bad, &values, 0, order, 6), SI_ERROR_HANDLE, cause);
        FAILS(si_rank(bad, &values, 0, SI_TIES_MIN, ranks, 6), SI_ERROR_HANDLE, cause);
        FAILS(si_delaunay(bad, &points, triangles, 1, counts, 1), SI_ERROR_HANDLE, cause);
    }
    OK(si_free(next));
    FAILS(si_sort(triangulator, &values, 0, order, 6), SI_ERROR_KIND, "not a sorter");
    FAILS(si_delaunay(sorter, &points, triangles, 1, counts, 1), SI_ERROR_KIND, "triangulator");
    FAILS(si_train_add(sorter, &points), SI_ERROR_TYPE, "type 64");
    FAILS(si_train_add(triangulator, &values), SI_ERROR_TYPE, "SI_POINT");
}

static void bad_options(void) {
    si_model *model = sorter;
    si_options options = {.size = sizeof options, .method = 99};
    FAILS(si_sorter_new(&options, &model), SI_ERROR_INVALID, "method 99");
    CHECK(model == NULL);
    options = (si_options){.size = sizeof options, .threads = -1};
    FAILS(si_triangulator_new(&options, &model), SI_ERROR_INVALID, "threads");
    options = (si_options){.size = sizeof options, .epsilon = 0.5};
    FAILS(si_sorter_new(&options, &model), SI_ERROR_INVALID, "entropy alone");
    options = (si_options){.size = sizeof options, .method = SI_METHOD_ENTROPY, .epsilon = NAN};
    FAILS(si_sorter_new(&options, &model), SI_ERROR_INVALID, "epsilon");
    FAILS(si_sorter_new(NULL, NULL), SI_ERROR_INVALID, "model is null");
}

static void bad_stacks(void) {
    const double infinite[] = {0, 0, 1, INFINITY, 2, 2};
    const char *misaligned = (const char *)numbers + 1;
    const size_t wraps = (size_t)1 << 32;
    FAILS(si_argsort(sorter, NULL, 0, order, 6), SI_ERROR_INVALID, "stack is null");
    FAILS(argsort(stack_of(0, numbers, 1, 6)), SI_ERROR_TYPE, "type 0");
    FAILS(argsort(stack_of(SI_FLOAT64, NULL, 1, 6)), SI_ERROR_INVALID, "data is null");
    FAILS(argsort(stack_of(SI_FLOAT64, misaligned, 1, 2)), SI_ERROR_INVALID, "aligned");
    FAILS(argsort(stack_of(SI_FLOAT64, numbers, wraps, wraps)), SI_ERROR_INVALID, "too large");
    FAILS(argsort(stack_of(SI_FLOAT64, numbers, SIZE_MAX, 0)), SI_ERROR_INVALID, "rounds");
    FAILS(delaunay(stack_of(SI_POINT, misaligned, 1, 2)), SI_ERROR_INVALID, "aligned");
    FAILS(delaunay(stack_of(SI_POINT, infinite, 1, 3)), SI_ERROR_INVALID, "row 1");

    si_stack wide = stack_of(SI_UNICODE, numbers, 1, 2);
    FAILS(argsort(wide), SI_ERROR_INVALID, "item_size is 0");
    wide.item_size = 6;
    FAILS(argsort(wide), SI_ERROR_INVALID, "6 bytes");
    wide.type = SI_RECORD;
    FAILS(argsort(wide), SI_ERROR_TYPE, "no comparison function");
    wide.progress = &(si_progress){0};
    FAILS(argsort(wide), SI_ERROR_INVALID, "progress->size");

    /* The data is not there, so these must be refused before any of it is read. */
    si_stack vast = stack_of(SI_INT8, numbers, 1, (size_t)1 << 31);
    FAILS(si_train_add(sorter, &vast), SI_ERROR_INVALID, "limit of 2147483647");
    vast = stack_of(SI_POINT, numbers, 1, 100000001);
    FAILS(si_train_add(triangulator, &vast), SI_ERROR_INVALID, "limit of 100000000");

    const int64_t ids[] = {5, 8, 5};
    si_stack stack = stack_of(SI_FLOAT64, numbers, 1, 3);
    stack.source_count = 3;
    FAILS(argsort(stack), SI_ERROR_INVALID, "sources is null");
    stack.sources = ids;
    FAILS(argsort(stack), SI_ERROR_INVALID, "id 5 is repeated");
    stack.source_count = 0;
    FAILS(argsort(stack), SI_ERROR_INVALID, "0 source ids");
}

static void bad_outputs(void) {
    si_stack values = stack_of(SI_FLOAT64, numbers, 2, 3);
    si_stack points = stack_of(SI_POINT, numbers, 1, 3);
    size_t size;
    FAILS(si_argsort(sorter, &values, 2, order, 6), SI_ERROR_INVALID, "flags");
    FAILS(si_argsort(sorter, &values, 0, NULL, 6), SI_ERROR_INVALID, "indices is null");
    FAILS(si_argsort(sorter, &values, 0, order, 5), SI_ERROR_INVALID, "capacity of 5");
    FAILS(si_sort(sorter, &values, 0, order, 5), SI_ERROR_INVALID, "capacity");
    FAILS(si_rank(sorter, &values, 0, SI_TIES_MIN, NULL, 6), SI_ERROR_INVALID, "ranks is null");
    FAILS(si_rank(sorter, &values, 0, SI_TIES_MIN, ranks, 5), SI_ERROR_INVALID, "capacity of 5");
    FAILS(si_rank(sorter, &values, 1u << 31, SI_TIES_MIN, ranks, 6), SI_ERROR_INVALID, "flags");
    FAILS(si_rank(sorter, &values, 0, 5, ranks, 6), SI_ERROR_INVALID, "ties");
    FAILS(si_delaunay(triangulator, &points, triangles, 0, counts, 1), SI_ERROR_INVALID, "triang");
    FAILS(si_delaunay(triangulator, &points, triangles, 1, counts, 0), SI_ERROR_INVALID, "counts");
    FAILS(si_max_triangles(3, NULL), SI_ERROR_INVALID, "stride is null");
    FAILS(si_max_triangles(SIZE_MAX, &size), SI_ERROR_INVALID, "limit");
    FAILS(si_report(sorter, NULL), SI_ERROR_INVALID, "report is null");
    FAILS(si_simd_level(NULL), SI_ERROR_INVALID, "level is null");
}

static void bad_meshes(void) {
    const int32_t right[] = {0, 1, 2}, wrong[] = {0, 1, 3};
    int32_t out[3];
    size_t count;
    si_mesh mesh = mesh_of(numbers, 3, right, 1);
    FAILS(si_neighbors(NULL, out, 1), SI_ERROR_INVALID, "mesh is null");
    FAILS(si_neighbors(&mesh, out, 0), SI_ERROR_INVALID, "neighbors");
    FAILS(si_hull(&mesh, out, 2, &count), SI_ERROR_INVALID, "hull");
    FAILS(si_hull(&mesh, out, 3, NULL), SI_ERROR_INVALID, "count is null");
    FAILS(si_representatives(&mesh, out, 2), SI_ERROR_INVALID, "representatives");
    mesh.triangles = wrong;
    CHECK(si_neighbors(&mesh, out, 1) == SI_ERROR_INVALID);
    CHECK(si_hull(&mesh, out, 3, &count) == SI_ERROR_INVALID);
}

/* A program built against a later header works, until it asks for what this release lacks. */
static void structs_of_other_sizes(void) {
    struct {
        si_stack stack;
        uint64_t later;
    } in = {stack_of(SI_FLOAT64, numbers, 1, 6), 0};
    in.stack.size = sizeof in;
    OK(si_argsort(sorter, &in.stack, 0, order, 6));
    in.later = 1;
    FAILS(si_argsort(sorter, &in.stack, 0, order, 6), SI_ERROR_INVALID, "does not have");
    in.stack.size = 0;
    FAILS(si_argsort(sorter, &in.stack, 0, order, 6), SI_ERROR_INVALID, "size is 0");
    in.stack.size = SIZE_MAX;
    FAILS(si_argsort(sorter, &in.stack, 0, order, 6), SI_ERROR_INVALID, "stack->size");

    struct {
        si_model_report report;
        uint64_t later;
    } out = {{.size = sizeof out.report}, 9};
    OK(si_report(sorter, &out.report));
    CHECK(out.report.rounds == 1 && out.later == 9);
    out.report.size = sizeof out;
    OK(si_report(sorter, &out.report));
    CHECK(out.report.size == sizeof out && out.later == 0);
}

int main(void) {
    CHECK(strcmp(si_last_error(), "") == 0);
    sorter = new_sorter();
    triangulator = new_triangulator();
    status_codes_are_pinned();
    bad_handles();
    bad_options();
    bad_stacks();
    bad_outputs();
    bad_meshes();
    structs_of_other_sizes();
    OK(delaunay(stack_of(SI_POINT, numbers, 1, 3)));
    CHECK(counts[0] == 1);
    return EXIT_SUCCESS;
}
