/* Prints a digest of each kind of answer and of each saved model. Every system must print the same.
 * Inputs are made of integers, so that no compiler can round them in its own way. */

#include "../c/check.h"

enum { ROUNDS = 30, ITEMS = 1500, ALL = ROUNDS * ITEMS, STRIDE = 2 * ITEMS };

static const char *const methods[] = {"auto", "general", "entropy"};
static char title[64];

static void print(const char *what, const void *data, size_t size) {
    uint64_t digest = 14695981039346656037u; /* FNV-1a */
    for (size_t i = 0; i < size; i++) digest = (digest ^ ((const uint8_t *)data)[i]) * 1099511628211u;
    printf("%s, %s: %016llx\n", title, what, (unsigned long long)digest);
}

static void print_model(const char *what, si_model *model) {
    void *data;
    size_t size;
    OK(si_save_bytes(model, &data, &size));
    print(what, data, size);
    si_free_bytes(data);
}

static void end(si_model *model) {
    print_model("the live model", model);
    OK(si_freeze(model));
    print_model("the frozen model", model);
    OK(si_free(model));
}

/* Fills rounds of that many numbers from about 0 to 1, each within a spread of its own home. */
static void draw(double *numbers, size_t count, double spread) {
    uint64_t noise = 1;
    for (size_t round = 0; round < ROUNDS; round++) {
        uint64_t homes = 2;
        for (size_t i = 0; i < count; i++) {
            int64_t home = (int64_t)(uniform(&homes) * 1e9);
            *numbers++ = (double)(home + (int64_t)(uniform(&noise) * spread)) / 1e9;
        }
    }
}

static void sorting(const si_options *options, double spread) {
    static double values[ALL], ranks[ALL];
    static int64_t order[ALL];
    si_stack stack = stack_of(SI_FLOAT64, values, ROUNDS, ITEMS);
    si_model *sorter;
    draw(values, ITEMS, spread);
    OK(si_sorter_new(options, &sorter));
    OK(si_argsort(sorter, &stack, 0, order, ALL));
    OK(si_rank(sorter, &stack, SI_DESCENDING, SI_TIES_AVERAGE, ranks, ALL));
    print("orders", order, sizeof order);
    print("ranks", ranks, sizeof ranks);
    end(sorter);
}

static void geometry(const si_options *options, double spread) {
    static double points[2 * ALL], areas[ALL], centroids[2 * ALL], perimeters[ALL], heights[ITEMS];
    static int32_t triangles[3 * ROUNDS * STRIDE];
    const double box[] = {-0.1, -0.1, 2.1, 2.1};
    int64_t counts[ROUNDS];
    si_stack stack = stack_of(SI_POINT, points, ROUNDS, ITEMS);
    si_region within = {.size = sizeof within, .box = box};
    si_cells cells = {.size = sizeof cells, .areas = areas, .centroids = centroids,
                      .perimeters = perimeters, .capacity = ALL};
    si_model *triangulator;
    draw(points, 2 * ITEMS, spread);
    memset(triangles, 0, sizeof triangles);
    OK(si_triangulator_new(options, &triangulator));
    OK(si_delaunay(triangulator, &stack, triangles, ROUNDS * STRIDE, counts, ROUNDS));
    print("triangles", triangles, sizeof triangles);

    stack.rounds = 3;
    OK(si_voronoi(triangulator, &stack, &within, &cells));
    print("areas", areas, sizeof areas);
    print("centroids", centroids, sizeof centroids);
    print("perimeters", perimeters, sizeof perimeters);

    const double torus[] = {1, 1, 0.3};
    si_ridges ridges = {.size = sizeof ridges};
    si_model *periodic = new_triangulator();
    stack.periodic = torus, stack.periodic_count = 1, cells.ridges = &ridges;
    OK(si_voronoi(periodic, &stack, NULL, &cells));
    OK(si_bond_order(&stack, &ridges, 6, SI_WEIGHTED, centroids, ALL));
    print("periodic areas", areas, sizeof areas);
    print("bond orders", centroids, sizeof centroids);
    print_model("the periodic model", periodic);

    si_mesh mesh = mesh_of(points, ITEMS, triangles, (size_t)counts[0]);
    si_queries queries = {.size = sizeof queries, .points = points + 2 * ITEMS, .count = ITEMS};
    si_fields fields = {.size = sizeof fields, .values = points, .point_count = ITEMS, .field_count = 1};
    for (queries.method = SI_LINEAR; queries.method <= SI_NATURAL; queries.method++) {
        OK(si_interpolate(&mesh, &queries, &fields, heights, ITEMS));
        print("an interpolation", heights, sizeof heights);
    }
    end(triangulator);
}

int main(void) {
    for (int32_t method = 0; method < 3; method++) {
        si_options options = {.size = sizeof options, .method = method, .threads = 1};
        for (int steady = 0; steady < 2; steady++) {
            snprintf(title, sizeof title, "%s on %s", methods[method], steady ? "steady" : "wild");
            sorting(&options, steady ? 1e6 : 1e9);
            geometry(&options, steady ? 1e5 : 1e9);
        }
    }
    return EXIT_SUCCESS;
}
