/* The methods of interpolation, lists of weights, and stacks: their layout, and bad arguments. */

#include <math.h>

#include "check.h"

#define REFUSED(call, words) FAILS(call, SI_ERROR_INVALID, words)

/* A square, and then the same without its third corner. */
static const double frames[2][4][2] = {{{0, 0}, {4, 0}, {4, 4}, {0, 4}},
                                       {{0, 0}, {4, 0}, {NAN, 0}, {0, 4}}};
static const double heights[2][4] = {{0, 4, 16, 8}, {0, 4, NAN, 8}};
static const double query_points[3][2] = {{2, 2}, {9, 5}, {1, 0}};
static int32_t triangles[2][3][3], vertices[9];
static int64_t counts[2];
static double results[9];

static si_queries by(int64_t method, double max_edge) {
    si_queries queries = {.size = sizeof queries, .points = *query_points, .count = 3,
                          .method = method, .max_edge = max_edge};
    return queries;
}

static void weighs_by_each_method(const si_mesh *mesh) {
    const si_fields fields = {sizeof fields, *heights, 4, 1, -1};
    const double expected[3][3] = {{0, 16, 0}, {0, -1, 0}, {7, -1, 1}};
    const si_queries asked[3] = {by(SI_NEAREST, 0), by(SI_NEAREST, 6), by(SI_NATURAL, 0)};
    for (int i = 0; i < 3; i++) {
        si_weight_lists lists = {.size = sizeof lists};
        OK(si_interpolate(mesh, &asked[i], &fields, results, 3));
        OK(si_list_weights(mesh, &asked[i], &lists));
        OK(si_apply_weight_lists(&lists, &fields, results + 3, 3));
        CHECK(equal(results, expected[i], 3) && equal(results + 3, expected[i], 3));
        CHECK(lists.query_count == 3 && lists.offsets[3] == (int64_t)lists.count);

        REFUSED(si_apply_weight_lists(&lists, &fields, results, 2), "results holds 2");
        lists.vertices[0] = 4;
        REFUSED(si_apply_weight_lists(&lists, &fields, results, 3), "there are 4 points");
        lists.offsets[1] = 99;
        REFUSED(si_apply_weight_lists(&lists, &fields, results, 3), "up to 99");
        si_free_bytes(lists.offsets);
        si_free_bytes(lists.vertices);
        si_free_bytes(lists.weights);
        REFUSED(si_list_weights(NULL, &asked[i], &lists), "mesh is null");
        CHECK(!lists.offsets && !lists.vertices && !lists.weights);
    }
    REFUSED(si_list_weights(mesh, &asked[0], NULL), "lists is null");
    REFUSED(si_weights(mesh, &asked[2], vertices, results, 3), "lists of weights");

    si_queries queries = by(3, 0);
    REFUSED(si_interpolate(mesh, &queries, &fields, results, 3), "no method");
    queries = by(SI_LINEAR, -1);
    REFUSED(si_interpolate(mesh, &queries, &fields, results, 3), "max_edge");
    queries.size = offsetof(si_queries, method); /* as in the first release */
    OK(si_interpolate(mesh, &queries, &fields, results, 3));

    uint8_t slivers[2] = {9, 9};
    OK(si_slivers(mesh, slivers, 2));
    CHECK(slivers[0] == 0 && slivers[1] == 0);
    REFUSED(si_slivers(mesh, slivers, 1), "slivers holds 1");
}

static void maps_a_stack(si_meshes meshes, si_stack stack) {
    const si_queries queries = by(SI_NATURAL, 0);
    si_fields fields = {sizeof fields, *heights, 8, 1, -1};
    const double expected[] = {7, -1, 1, 6, -1, 1}, box[] = {9, 9, 0};
#define MAP(flags, capacity) \
    si_interpolate_stack(&meshes, &stack, flags, &queries, &fields, results, capacity)
    OK(MAP(0, 6));
    CHECK(equal(results, expected, 6));
    REFUSED(MAP(0, 5), "results holds 5");
    REFUSED(MAP(2, 6), "flag");
    triangles[1][0][0] = 77;
    REFUSED(MAP(0, 6), "round 1");
    fields.point_count = 4;
    REFUSED(MAP(0, 6), "over 8 points");

    /* In a periodic box nothing is outside. The centre of the first square keeps its value. */
    fields.point_count = 8;
    stack.periodic = box, stack.periodic_count = 1;
    OK(si_interpolate_stack(NULL, &stack, 0, &queries, &fields, results, 6));
    CHECK(results[0] == 7 && results[1] > 0 && results[4] > 0);
}

int main(void) {
    const si_stack stack = stack_of(SI_POINT, frames, 2, 4);
    const si_meshes meshes = {.size = sizeof meshes, .triangles = **triangles, .counts = counts,
                              .triangle_capacity = 6, .round_capacity = 2};
    si_model *model = new_triangulator();
    OK(si_triangulate(model, &stack, &meshes));
    OK(si_free(model));

    const si_mesh mesh = mesh_of(**frames, 4, **triangles, 2);
    weighs_by_each_method(&mesh);
    maps_a_stack(meshes, stack);
    return EXIT_SUCCESS;
}
