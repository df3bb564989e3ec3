/* Ranks a feed of simulated prices, and finds the triangles and cells of simulated particles.
 *
 *     make library
 *     cc examples/prices_and_particles.c -Iinclude -Lbuild/out -lselfimprove \
 *         -Wl,-rpath,"$PWD/build/out" -o build/out/example && build/out/example
 */

#include <selfimprove.h>
#include <stdio.h>
#include <stdlib.h>

enum { SOURCES = 5000, ROUNDS = 30 };

static void check(si_result status) {
    if (status != SI_OK) {
        fprintf(stderr, "selfimprove: %s\n", si_last_error());
        exit(EXIT_FAILURE);
    }
}

static double uniform(void) { return rand() / (double)RAND_MAX; }

static void describe(si_model *model) {
    si_model_report report = {.size = sizeof report};
    check(si_report(model, &report));
    printf("  after %lu rounds the model takes %lu bytes, and %s\n", (unsigned long)report.rounds,
           (unsigned long)report.model_bytes,
           report.strategy == SI_STRATEGY_GENERAL ? "is not in use" : "is in use");
}

/* One call for each instance, as it arrives. */
static void rank_prices(void) {
    static double prices[SOURCES];
    static int64_t order[SOURCES];
    for (int i = 0; i < SOURCES; i++) prices[i] = 100 * uniform();

    si_model *sorter;
    check(si_sorter_new(NULL, &sorter));
    si_stack stack = {
        .size = sizeof stack, .type = SI_FLOAT64, .data = prices, .rounds = 1, .items = SOURCES};
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < SOURCES; i++) prices[i] += 0.05 * (uniform() - 0.5);
        check(si_argsort(sorter, &stack, SI_DESCENDING, order, SOURCES));
    }
    printf("The most expensive stock is number %ld, at %.2f\n", (long)order[0],
           prices[order[0]]);
    describe(sorter);
    check(si_free(sorter));
}

/* One call for a whole stack. */
static void triangulate_particles(void) {
    static double frames[ROUNDS][SOURCES][2];
    for (int i = 0; i < SOURCES; i++) {
        double x = 70 * uniform(), y = 70 * uniform();
        for (int round = 0; round < ROUNDS; round++) {
            frames[round][i][0] = x + 0.02 * uniform();
            frames[round][i][1] = y + 0.02 * uniform();
        }
    }

    size_t stride;
    check(si_max_triangles(SOURCES, &stride));
    int64_t counts[ROUNDS];
    int32_t *triangles = malloc(ROUNDS * stride * 3 * sizeof *triangles);

    si_model *triangulator;
    check(si_triangulator_new(NULL, &triangulator));
    si_stack stack = {
        .size = sizeof stack, .type = SI_POINT, .data = frames, .rounds = ROUNDS, .items = SOURCES};
    check(si_delaunay(triangulator, &stack, triangles, ROUNDS * stride, counts, ROUNDS));

    const int32_t *last = triangles + 3 * (ROUNDS - 1) * stride;
    printf("The last frame has %ld triangles, such as (%d, %d, %d)\n", (long)counts[ROUNDS - 1],
           last[0], last[1], last[2]);

    static double areas[ROUNDS][SOURCES];
    const double box[] = {0, 0, 70, 70};
    si_region within = {.size = sizeof within, .box = box};
    si_cells cells = {.size = sizeof cells, .areas = *areas, .capacity = ROUNDS * SOURCES};
    check(si_voronoi(triangulator, &stack, &within, &cells));
    printf("The cell of particle 0 goes from an area of %.3f to %.3f\n", areas[0][0],
           areas[ROUNDS - 1][0]);
    describe(triangulator);
    check(si_free(triangulator));
    free(triangles);
}

int main(void) {
    rank_prices();
    triangulate_particles();
    return EXIT_SUCCESS;
}
