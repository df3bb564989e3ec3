/* The tables of a mesh and the queries on it: their layout, and what a bad argument gives. */

#include <math.h>

#include "check.h"

#define REFUSED(call, words) FAILS(call, SI_ERROR_INVALID, words)

/* 3---2   A square and its centre, with a repeat of point 1 and an absent point.
 * | 4 |
 * 0---1 */
enum { POINTS = 7, TRIANGLES = 4, EDGES = 8, QUERIES = 5 };
static const double points[POINTS][2] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {2, 2}, {4, 0}, {NAN, 1}};
static const int32_t triangles[TRIANGLES][3] = {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
/* Inside, on the hull, at a vertex, just outside, and nowhere. */
static const double query_points[QUERIES][2] = {{3, 2}, {1, 4}, {2, 2}, {2, -0x1p-9}, {NAN, 0}};
/* x + y, and 1. */
static const double values[POINTS][2] = {{0, 1}, {4, 1}, {8, 1}, {4, 1}, {4, 1}, {9, 9}, {9, 9}};

static const si_mesh square = {
    .size = sizeof square, .points = *points, .point_count = POINTS,
    .triangles = *triangles, .triangle_count = TRIANGLES};
static const si_queries queries = {
    .size = sizeof queries, .points = *query_points, .count = QUERIES};
static const si_fields fields = {sizeof fields, *values, POINTS, 2, -1};

enum { CAPACITY = 128 };
static int32_t ints[CAPACITY], more_ints[CAPACITY];
static double reals[CAPACITY], more_reals[CAPACITY];
static size_t count;

static void gives_tables(const si_mesh *mesh) {
    const double first_transform[] = {-0.25, -0.25, 0.25, -0.25, 2, 2};
    OK(si_transforms(mesh, reals, TRIANGLES));
    CHECK(equal(reals, first_transform, 6));

    const int32_t touching[] = {0, 0, 1, 2, 0, 0, -1};
    OK(si_vertex_triangles(mesh, ints, POINTS));
    SAME(ints, touching);

    const int32_t edges[][2] = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}};
    OK(si_edges(mesh, ints, EDGES, &count));
    CHECK(count == EDGES);
    SAME(ints, edges);

    const int32_t starts[] = {0, 3, 6, 9, 12, 16, 16, 16};
    const int32_t joined[] = {1, 3, 4, 0, 2, 4, 1, 3, 4, 0, 2, 4, 0, 1, 2, 3};
    OK(si_vertex_neighbors(mesh, ints, POINTS + 1, more_ints, 2 * EDGES));
    SAME(ints, starts);
    SAME(more_ints, joined);

    const double box[] = {0, 0, 4, 4}, clipped[] = {2, 1, 2, 2, 8, 1, NAN};
    const double open[] = {INFINITY, INFINITY, INFINITY, INFINITY, 8, INFINITY, NAN};
    OK(si_voronoi_areas(mesh, box, reals, POINTS));
    CHECK(equal(reals, clipped, POINTS));
    OK(si_voronoi_areas(mesh, NULL, reals, POINTS));
    CHECK(equal(reals, open, POINTS));
}

static void answers_queries(const si_mesh *mesh) {
    const int32_t found[] = {1, 2, 0, -1, -1}, tolerated[] = {1, 2, 0, 0, -1};
    OK(si_locate(mesh, &queries, ints, QUERIES));
    SAME(ints, found);
    si_queries loose = queries;
    loose.tolerance = 0.01;
    OK(si_locate(mesh, &loose, ints, QUERIES));
    SAME(ints, tolerated);

    const int32_t vertices[] = {1, 2, 4, 2, 3, 4, 0, 1, 4, -1, -1, -1};
    const double weights[] = {0.25, 0.25, 0.5, 0.25, 0.75, 0, 0, 0, 1, NAN, NAN, NAN};
    OK(si_weights(mesh, &queries, ints, reals, QUERIES));
    SAME(ints, vertices);
    CHECK(equal(reals, weights, 12));

    const double results[] = {5, 1, 5, 1, 4, 1, -1, -1, -1, -1};
    OK(si_apply_weights(ints, reals, QUERIES, &fields, more_reals, 2 * QUERIES));
    SAME(more_reals, results);
    OK(si_interpolate(mesh, &queries, &fields, reals, SIZE_MAX));
    SAME(reals, results);
}

static void takes_kept_tables(void) {
    int32_t neighbors[TRIANGLES][3], index[CAPACITY];
    si_mesh mesh = square;
    OK(si_neighbors(&mesh, *neighbors, TRIANGLES));
    mesh.neighbors = *neighbors;
    gives_tables(&mesh);
    answers_queries(&mesh);

    OK(si_index_size(&mesh, &count));
    CHECK(count <= CAPACITY);
    REFUSED(si_build_index(&mesh, index, count - 1), "index");
    OK(si_build_index(&mesh, index, count));
    mesh.index = index;
    mesh.index_count = count;
    answers_queries(&mesh);

    mesh.index_count--;
    REFUSED(si_locate(&mesh, &queries, ints, CAPACITY), "not built for");
    mesh.index = NULL;
    REFUSED(si_locate(&mesh, &queries, ints, CAPACITY), "mesh->index is null");
    mesh.index_count = 0;
    neighbors[2][0] = TRIANGLES;
    REFUSED(si_edges(&mesh, ints, CAPACITY / 2, &count), "neighbor");
    REFUSED(si_locate(&mesh, &queries, ints, CAPACITY), "neighbor");
}

static void takes_empty_input(void) {
    si_mesh nothing = mesh_of(NULL, 0, NULL, 0), line = mesh_of(*points, 2, NULL, 0);
    si_queries none = {.size = sizeof none};
    const int32_t outside[] = {-1, -1, -1, -1, -1};
    OK(si_transforms(&nothing, NULL, 0));
    OK(si_voronoi_areas(&nothing, NULL, NULL, 0));
    OK(si_edges(&nothing, NULL, 0, &count));
    CHECK(count == 0);
    OK(si_edges(&line, ints, 1, &count));
    CHECK(count == 1 && ints[0] == 0 && ints[1] == 1);
    OK(si_locate(&line, &queries, ints, QUERIES));
    SAME(ints, outside);
    OK(si_interpolate(&square, &none, &fields, NULL, 0));
    OK(si_apply_weights(NULL, NULL, 0, &fields, NULL, 0));
}

static void refuses_null_pointers(void) {
    REFUSED(si_transforms(&square, NULL, CAPACITY), "transforms is null");
    REFUSED(si_vertex_triangles(&square, NULL, CAPACITY), "triangles is null");
    REFUSED(si_edges(&square, NULL, CAPACITY, &count), "edges is null");
    REFUSED(si_edges(&square, ints, EDGES, NULL), "count is null");
    REFUSED(si_vertex_neighbors(&square, NULL, CAPACITY, ints, CAPACITY), "starts is null");
    REFUSED(si_vertex_neighbors(&square, ints, CAPACITY, NULL, CAPACITY), "joined is null");
    REFUSED(si_voronoi_areas(&square, NULL, NULL, CAPACITY), "areas is null");
    REFUSED(si_index_size(NULL, &count), "mesh is null");
    REFUSED(si_index_size(&square, NULL), "count is null");
    REFUSED(si_build_index(&square, NULL, CAPACITY), "index is null");
    REFUSED(si_locate(&square, NULL, ints, CAPACITY), "queries is null");
    REFUSED(si_locate(&square, &queries, NULL, CAPACITY), "found is null");
    REFUSED(si_weights(&square, NULL, ints, reals, QUERIES), "queries is null");
    REFUSED(si_weights(&square, &queries, NULL, reals, QUERIES), "vertices is null");
    REFUSED(si_weights(&square, &queries, ints, NULL, QUERIES), "weights is null");
    REFUSED(si_interpolate(&square, NULL, &fields, reals, CAPACITY), "queries is null");
    REFUSED(si_interpolate(&square, &queries, NULL, reals, CAPACITY), "fields is null");
    REFUSED(si_interpolate(&square, &queries, &fields, NULL, CAPACITY), "results is null");
    REFUSED(si_apply_weights(NULL, reals, 1, &fields, more_reals, CAPACITY), "vertices is null");
    REFUSED(si_apply_weights(ints, NULL, 1, &fields, more_reals, CAPACITY), "weights is null");
    REFUSED(si_apply_weights(ints, reals, 1, NULL, more_reals, CAPACITY), "fields is null");
    REFUSED(si_apply_weights(ints, reals, 1, &fields, NULL, CAPACITY), "results is null");
}

static void refuses_short_buffers(void) {
    REFUSED(si_transforms(&square, reals, TRIANGLES - 1), "transforms holds 3");
    REFUSED(si_vertex_triangles(&square, ints, POINTS - 1), "holds 6");
    REFUSED(si_edges(&square, ints, EDGES - 1, &count), "edges holds 7");
    REFUSED(si_vertex_neighbors(&square, ints, POINTS, more_ints, CAPACITY), "starts holds 7");
    REFUSED(si_vertex_neighbors(&square, ints, CAPACITY, more_ints, 2 * EDGES - 1), "holds 15");
    REFUSED(si_voronoi_areas(&square, NULL, reals, POINTS - 1), "areas holds 6");
    REFUSED(si_locate(&square, &queries, ints, QUERIES - 1), "holds 4");
    REFUSED(si_weights(&square, &queries, ints, reals, QUERIES - 1), "holds 4");
    REFUSED(si_interpolate(&square, &queries, &fields, reals, 2 * QUERIES - 1), "holds 9");
    REFUSED(si_apply_weights(ints, reals, 1, &fields, more_reals, 1), "results holds 1");
}

static si_result locate(si_queries in) { return si_locate(&square, &in, ints, CAPACITY); }

static si_result interpolate(si_fields in) {
    return si_interpolate(&square, &queries, &in, reals, CAPACITY);
}

static void refuses_bad_arguments(void) {
    REFUSED(locate((si_queries){0, *query_points, 1, 0, 0, 0, 0}), "queries->size is 0");
    REFUSED(locate((si_queries){sizeof queries, NULL, 1, 0, 0, 0, 0}), "queries->points is null");
    REFUSED(locate((si_queries){sizeof queries, *query_points, SIZE_MAX, 0, 0, 0, 0}), "too large");
    REFUSED(locate((si_queries){sizeof queries, *query_points, 1, NAN, 0, 0, 0}), "tolerance");
    REFUSED(locate((si_queries){sizeof queries, *query_points, 1, 0, -1, 0, 0}), "threads");
    REFUSED(interpolate((si_fields){0, *values, POINTS, 2, 0}), "fields->size is 0");
    REFUSED(interpolate((si_fields){sizeof fields, NULL, POINTS, 2, 0}), "fields->values is null");
    REFUSED(interpolate((si_fields){sizeof fields, *values, POINTS - 1, 2, 0}), "over 7 points");
    REFUSED(interpolate((si_fields){sizeof fields, *values, POINTS, SIZE_MAX / 2, 0}), "too large");
    REFUSED(interpolate((si_fields){sizeof fields, *values, 0, SIZE_MAX, 0}), "cannot be");

    const double backwards[] = {4, 0, 0, 4};
    const int32_t beyond[] = {0, 1, POINTS};
    REFUSED(si_voronoi_areas(&square, backwards, reals, CAPACITY), "xmin < xmax");
    REFUSED(si_apply_weights(beyond, reals, 1, &fields, more_reals, CAPACITY),
            "there are 7 points");
}

enum { CALLS = 9 };

/* Makes every call that reads the triangles, and counts those that refuse them. */
static int refusals(const si_mesh *mesh) {
    const double box[] = {-1, -1, 3, 5};
    const si_result results[CALLS] = {
        si_transforms(mesh, reals, TRIANGLES),
        si_vertex_triangles(mesh, ints, CAPACITY),
        si_edges(mesh, ints, CAPACITY / 2, &count),
        si_vertex_neighbors(mesh, ints, CAPACITY, more_ints, CAPACITY),
        si_voronoi_areas(mesh, box, reals, CAPACITY),
        si_build_index(mesh, ints, CAPACITY),
        si_locate(mesh, &queries, ints, CAPACITY),
        si_weights(mesh, &queries, ints, reals, QUERIES),
        si_interpolate(mesh, &queries, &fields, reals, CAPACITY),
    };
    int refused = 0;
    for (int i = 0; i < CALLS; i++) {
        CHECK(results[i] == SI_OK || results[i] == SI_ERROR_INVALID);
        refused += results[i] != SI_OK;
    }
    return refused;
}

static void survives_damaged_meshes(void) {
    const int32_t beyond[] = {0, 1, POINTS}, clockwise[] = {0, 4, 1};
    si_mesh mesh = mesh_of(*points, POINTS, beyond, 1);
    CHECK(refusals(&square) == 0 && refusals(NULL) == CALLS && refusals(&mesh) == CALLS);
    mesh.triangles = clockwise;
    REFUSED(si_locate(&mesh, &queries, ints, CAPACITY), "does not turn left");

    /* One word goes wrong in the triangles, the neighbors or the index, after all were made. */
    enum { WORDS = 3 * TRIANGLES };
    int32_t sound[2 * WORDS + CAPACITY], damaged[2 * WORDS + CAPACITY];
    size_t index_count;
    uint64_t state = 1;
    memcpy(sound, triangles, sizeof triangles);
    OK(si_neighbors(&square, sound + WORDS, TRIANGLES));
    OK(si_index_size(&square, &index_count));
    OK(si_build_index(&square, sound + 2 * WORDS, CAPACITY));
    mesh = mesh_of(*points, POINTS, damaged, TRIANGLES);
    mesh.neighbors = damaged + WORDS;
    mesh.index = damaged + 2 * WORDS;
    mesh.index_count = index_count;
    int refused = 0;
    for (size_t word = 0; word < 2 * WORDS + index_count; word++) {
        for (int trial = 0; trial < 20; trial++) {
            memcpy(damaged, sound, (2 * WORDS + index_count) * sizeof *sound);
            damaged[word] = (int32_t)((uniform(&state) - 0.25) * (trial % 4 ? 12 : 2e9));
            refused += refusals(&mesh);
        }
    }
    CHECK(refused > 1000);
}

int main(void) {
    gives_tables(&square);
    answers_queries(&square);
    takes_kept_tables();
    takes_empty_input();
    refuses_null_pointers();
    refuses_short_buffers();
    refuses_bad_arguments();
    survives_damaged_meshes();
    return EXIT_SUCCESS;
}
