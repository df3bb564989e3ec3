/* Each function gives its answer, in the layout that the header describes. */

#include <math.h>

#include "check.h"

static void sorts_a_stack(void) {
    double values[2][4] = {{2, NAN, 1, 2}, {0.0, 7, -0.0, -3}};
    const int64_t ascending[] = {2, 0, 3, 1, 3, 0, 2, 1}, descending[] = {0, 3, 2, 1, 1, 0, 2, 3};
    const double sorted[] = {1, 2, 2, NAN, -3, 0.0, -0.0, 7};
    int64_t order[9] = {[8] = -1};
    si_model *sorter = new_sorter();
    si_stack stack = stack_of(SI_FLOAT64, values, 2, 4);

    OK(si_argsort(sorter, &stack, 0, order, 9));
    SAME(order, ascending);
    CHECK(order[8] == -1);
    OK(si_argsort(sorter, &stack, SI_DESCENDING, order, 8));
    SAME(order, descending);
    OK(si_sort(sorter, &stack, 0, values, SIZE_MAX));
    SAME(values, sorted);

    stack = stack_of(SI_FLOAT64, NULL, 3, 0);
    OK(si_sort(sorter, &stack, 0, NULL, 0));
    OK(si_free(sorter));
}

static void ranks_a_stack(void) {
    const float values[2][5] = {{7, NAN, 2, 7, 9}, {0.0f, 1, -0.0f, 1, 1}};
    const double expected[][10] = {[SI_TIES_AVERAGE] = {2.5, NAN, 1, 2.5, 4, 1.5, 4, 1.5, 4, 4},
                                   [SI_TIES_MIN] = {2, NAN, 1, 2, 4, 1, 3, 1, 3, 3},
                                   [SI_TIES_MAX] = {3, NAN, 1, 3, 4, 2, 5, 2, 5, 5},
                                   [SI_TIES_DENSE] = {2, NAN, 1, 2, 3, 1, 2, 1, 2, 2},
                                   [SI_TIES_ORDINAL] = {2, NAN, 1, 3, 4, 1, 3, 2, 4, 5}};
    const double descending[] = {2, NAN, 4, 3, 1, 4, 1, 5, 2, 3};
    double ranks[11] = {[10] = -1};
    si_model *sorter = new_sorter();
    si_stack stack = stack_of(SI_FLOAT32, values, 2, 5);

    for (int32_t ties = SI_TIES_AVERAGE; ties <= SI_TIES_ORDINAL; ties++) {
        OK(si_rank(sorter, &stack, 0, ties, ranks, 11));
        CHECK(equal(ranks, expected[ties], 10) && ranks[10] == -1);
    }
    OK(si_rank(sorter, &stack, SI_DESCENDING, SI_TIES_ORDINAL, ranks, 10));
    CHECK(equal(ranks, descending, 10));
    OK(si_free(sorter));
}

/* The same bits in each width, which signed, unsigned, float and time all order differently. */
static void knows_each_type(void) {
    const uint8_t flags[] = {1, 0, 1, 0}, bytes[] = {0xc0, 0x80, 0x40, 0xa0};
    const uint16_t shorts[] = {0xc000, 0x8000, 0x4000, 0xa000};
    const uint32_t words[] = {0xcu << 28, 0x8u << 28, 0x4u << 28, 0xau << 28};
    const uint64_t longs[] = {0xcull << 60, 0x8ull << 60, 0x4ull << 60, 0xaull << 60};
    const struct {
        int64_t type;
        const void *data;
        int64_t order[4];
    } cases[] = {
        {SI_BOOL, flags, {1, 3, 0, 2}},     {SI_INT8, bytes, {1, 3, 0, 2}},
        {SI_INT16, shorts, {1, 3, 0, 2}},   {SI_INT32, words, {1, 3, 0, 2}},
        {SI_INT64, longs, {1, 3, 0, 2}},    {SI_UINT8, bytes, {2, 1, 3, 0}},
        {SI_UINT16, shorts, {2, 1, 3, 0}},  {SI_UINT32, words, {2, 1, 3, 0}},
        {SI_UINT64, longs, {2, 1, 3, 0}},   {SI_FLOAT16, shorts, {0, 3, 1, 2}},
        {SI_FLOAT32, words, {0, 3, 1, 2}},  {SI_FLOAT64, longs, {0, 3, 1, 2}},
        {SI_TIME, longs, {3, 0, 2, 1}},
    };
    si_model *sorter = new_sorter();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int64_t order[4];
        si_stack stack = stack_of(cases[i].type, cases[i].data, 1, 4);
        OK(si_argsort(sorter, &stack, 0, order, 4));
        SAME(order, cases[i].order);
    }
    OK(si_free(sorter));
}

static void sorts_strings(void) {
    char bytes[4][2] = {{'b', 0}, {'\xe9', 0}, {'b', 'a'}, {0, 'z'}};
    const char sorted[4][2] = {{0, 'z'}, {'b', 0}, {'b', 'a'}, {'\xe9', 0}};
    const uint32_t points[] = {0x100, 0xff, 0x10000};
    const int64_t expected[] = {1, 0, 2};
    int64_t order[3];
    si_model *sorter = new_sorter();
    si_stack stack = stack_of(SI_BYTES, bytes, 1, 4);
    stack.item_size = 2;
    FAILS(si_sort(sorter, &stack, 0, bytes, 3), SI_ERROR_INVALID, "capacity");
    OK(si_sort(sorter, &stack, 0, bytes, 4));
    SAME(bytes, sorted);
    stack = stack_of(SI_UNICODE, points, 1, 3);
    stack.item_size = 4;
    OK(si_argsort(sorter, &stack, 0, order, 3));
    SAME(order, expected);
    OK(si_free(sorter));
}

static void triangulates_a_stack(void) {
    /* A point inside a triangle; then a triangle. Each has a repeated point and an absent one. */
    const double frames[2][6][2] = {{{0, 0}, {4, 0}, {0, 4}, {1, 1}, {4, 0}, {NAN, 0}},
                                    {{0, 0}, {0, 0}, {0, NAN}, {0, 3}, {3, 0}, {0, 0}}};
    int32_t triangles[2 * 7][3], neighbors[3][3], hull[6], kept[6];
    int64_t counts[2];
    size_t stride, hull_count;
    si_model *triangulator = new_triangulator();
    si_stack stack = stack_of(SI_POINT, frames, 2, 6);

    OK(si_max_triangles(6, &stride));
    CHECK(stride == 7);
    OK(si_delaunay(triangulator, &stack, *triangles, 2 * stride, counts, 2));
    OK(si_free(triangulator));
    CHECK(counts[0] == 3 && counts[1] == 1);
    const int32_t after[] = {[0] = 4, [4] = 3, [3] = 0};
    for (int k = 0; k < 3; k++) CHECK(triangles[7][(k + 1) % 3] == after[triangles[7][k]]);

    si_mesh mesh = mesh_of(frames[0][0], 6, *triangles, 3);
    OK(si_neighbors(&mesh, *neighbors, 3));
    for (int t = 0; t < 3; t++) {
        for (int k = 0; k < 3; k++) CHECK((neighbors[t][k] == -1) == (triangles[t][k] == 3));
    }
    const int32_t ring[] = {0, 1, 2}, representatives[] = {0, 1, 2, 3, 1, -1};
    OK(si_hull(&mesh, hull, 6, &hull_count));
    CHECK(hull_count == 3);
    SAME(hull, ring);
    OK(si_representatives(&mesh, kept, 6));
    SAME(kept, representatives);
}

static void lives_its_life_cycle(int32_t method, int32_t phase, int32_t strategy) {
    enum { ITEMS = 4000, ROUNDS = 120 };
    static double values[ITEMS];
    static int64_t order[ITEMS];
    for (int i = 0; i < ITEMS; i++) values[i] = i * 1237 % ITEMS / 3.0;
    si_stack stack = stack_of(SI_FLOAT64, values, 1, ITEMS);
    si_options options = {.size = sizeof options, .method = method, .threads = 1, .seed = 7};
    si_model *sorter;
    OK(si_sorter_new(&options, &sorter));
    CHECK(report_of(sorter).phase == SI_PHASE_TRAINING);

    for (int round = 0; round < ROUNDS; round++) OK(si_train_add(sorter, &stack));
    CHECK(report_of(sorter).phase == phase);
    OK(si_freeze(sorter));
    FAILS(si_train_add(sorter, &stack), SI_ERROR_FROZEN, "frozen");
    OK(si_argsort(sorter, &stack, 0, order, ITEMS));
    for (int i = 0; i < ITEMS; i++) CHECK(values[order[i]] == i / 3.0);

    si_model_report report = report_of(sorter);
    CHECK(report.phase == SI_PHASE_FROZEN && report.strategy == strategy);
    CHECK(report.rounds == ROUNDS && report.kind == SI_KIND_SORTER && report.method == method);
    CHECK(report.epsilon == (method == SI_METHOD_ENTROPY ? 0.25 : 0));
    if (method == SI_METHOD_AUTO) CHECK(report.sources == ITEMS && report.model_bytes > ITEMS);
    OK(si_free(sorter));
}

int main(void) {
    sorts_a_stack();
    ranks_a_stack();
    knows_each_type();
    sorts_strings();
    triangulates_a_stack();
    lives_its_life_cycle(SI_METHOD_AUTO, SI_PHASE_LIMITING, SI_STRATEGY_WINDOW);
    lives_its_life_cycle(SI_METHOD_GENERAL, SI_PHASE_TRAINING, SI_STRATEGY_GENERAL);
    lives_its_life_cycle(SI_METHOD_ENTROPY, SI_PHASE_LIMITING, SI_STRATEGY_ENTROPY);
    return EXIT_SUCCESS;
}
