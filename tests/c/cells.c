/* Cells, and the tables that a solve hands on: their layout, and what a bad argument gives. */

#include <math.h>
#include <stddef.h>

#include "check.h"

#define REFUSED(call, words) FAILS(call, SI_ERROR_INVALID, words)

/* 3---2   A square and its centre, with a repeat of point 1 and an absent point.
 * | 4 |   In the second round two points are left, and a repeat.
 * 0---1 */
enum { ROUNDS = 2, POINTS = 7, ROWS = ROUNDS * POINTS, STRIDE = 2 * POINTS - 5 };
static const double frames[ROUNDS][POINTS][2] = {
    {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {2, 2}, {4, 0}, {NAN, 1}},
    {{3, 2}, {NAN, 0}, {NAN, 0}, {1, 2}, {NAN, 0}, {NAN, 0}, {3, 2}}};
static const si_stack stack = {
    .size = sizeof stack, .type = SI_POINT, .data = frames, .rounds = ROUNDS, .items = POINTS};
static const double bounds[] = {0, 0, 4, 4};
static const si_region box = {.size = sizeof box, .box = bounds};

static si_model *model;
static double areas[ROWS], centroids[ROWS][2], perimeters[ROWS], sides[ROWS], order[ROWS][2];
static si_ridges ridges = {.size = sizeof ridges};
static si_polygons polygons = {.size = sizeof polygons};
static const si_cells everything = {
    .size = sizeof everything, .areas = areas, .centroids = *centroids, .perimeters = perimeters,
    .sides = sides, .capacity = ROWS, .ridges = &ridges, .polygons = &polygons};
static const si_cells only_areas = {.size = sizeof only_areas, .areas = areas, .capacity = ROWS};

static void free_lists(void) {
    void *given[] = {ridges.pairs,      ridges.lengths,        ridges.offsets,
                     polygons.vertices, polygons.ring_offsets, polygons.cell_offsets};
    for (int i = 0; i < 6; i++) si_free_bytes(given[i]);
    ridges = (si_ridges){.size = sizeof ridges};
    polygons = (si_polygons){.size = sizeof polygons};
}

static void hands_on_what_the_solve_knows(void) {
    int32_t triangles[ROUNDS][STRIDE][3], neighbors[ROUNDS][STRIDE][3], derived[STRIDE * 3];
    int32_t hulls[ROUNDS][POINTS], duplicates[ROUNDS][POINTS][2];
    int64_t counts[ROUNDS], hull_counts[ROUNDS], duplicate_counts[ROUNDS];
    const si_meshes out = {
        .size = sizeof out, .triangles = **triangles, .counts = counts, .neighbors = **neighbors,
        .hulls = *hulls, .hull_counts = hull_counts, .duplicates = **duplicates,
        .duplicate_counts = duplicate_counts, .triangle_capacity = ROUNDS * STRIDE,
        .point_capacity = ROWS, .round_capacity = ROUNDS};
    OK(si_triangulate(model, &stack, &out));
    CHECK(counts[0] == 4 && counts[1] == 0 && duplicate_counts[0] == 1 && duplicate_counts[1] == 1);
    CHECK(duplicates[0][0][0] == 5 && duplicates[0][0][1] == 1);
    CHECK(duplicates[1][0][0] == 6 && duplicates[1][0][1] == 0);
    OK(si_voronoi(model, &stack, &box, &only_areas));
    for (int r = 0; r < ROUNDS; r++) {
        si_mesh mesh = mesh_of(*frames[r], POINTS, *triangles[r], (size_t)counts[r]);
        size_t count;
        double again[POINTS];
        OK(si_neighbors(&mesh, derived, STRIDE));
        CHECK(memcmp(derived, neighbors[r], mesh.triangle_count * sizeof **neighbors) == 0);
        OK(si_hull(&mesh, derived, POINTS, &count));
        CHECK((int64_t)count == hull_counts[r]);
        CHECK(memcmp(derived, hulls[r], count * sizeof **hulls) == 0);
        mesh.neighbors = *neighbors[r];
        mesh.vouched = 1;
        OK(si_voronoi_areas(&mesh, bounds, again, POINTS));
        CHECK(equal(again, areas + r * POINTS, POINTS));
    }

    si_meshes changed = out;
    changed.neighbors = changed.hulls = changed.duplicates = NULL;
    changed.hull_counts = changed.duplicate_counts = NULL;
    changed.point_capacity = 0;
    OK(si_triangulate(model, &stack, &changed));
#define WITH(field, value) (changed = out, changed.field = value, &changed)
    REFUSED(si_triangulate(model, &stack, NULL), "meshes is null");
    REFUSED(si_triangulate(model, &stack, WITH(size, 0)), "meshes->size is 0");
    REFUSED(si_triangulate(model, &stack, WITH(triangles, NULL)), "triangles is null");
    REFUSED(si_triangulate(model, &stack, WITH(counts, NULL)), "counts is null");
    REFUSED(si_triangulate(model, &stack, WITH(hull_counts, NULL)), "hull");
    REFUSED(si_triangulate(model, &stack, WITH(duplicate_counts, NULL)), "duplicate");
    REFUSED(si_triangulate(model, &stack, WITH(triangle_capacity, STRIDE)), "holds 9");
    REFUSED(si_triangulate(model, &stack, WITH(point_capacity, ROWS - 1)), "holds 13");
    REFUSED(si_triangulate(model, &stack, WITH(round_capacity, 1)), "holds 1");
#undef WITH
}

/* A program built for the first release cannot mark a mesh as trusted, whatever follows its struct. */
static void checks_a_mesh_that_is_not_trusted(void) {
    const double kite[] = {0, 0, 4, -1, 8, 0, 4, 1};
    const int32_t long_diagonal[] = {0, 1, 2, 0, 2, 3}, neighbors[] = {-1, 1, -1, -1, -1, 0};
    si_mesh mesh = mesh_of(kite, 4, long_diagonal, 2);
    mesh.neighbors = neighbors;
    REFUSED(si_voronoi_areas(&mesh, bounds, areas, ROWS), "Delaunay");
    mesh.vouched = 1;
    mesh.size = offsetof(si_mesh, vouched);
    REFUSED(si_voronoi_areas(&mesh, bounds, areas, ROWS), "Delaunay");
}

static void measures_and_lists_cells(void) {
    OK(si_voronoi(model, &stack, &box, &everything));
    const double shared[] = {2, 1, 2, 2, 8, 1, NAN, 4, NAN, NAN, 8, NAN, NAN, 4};
    const double neighbours[] = {1, 1, 1, 1, 4, 1, NAN, 1, NAN, NAN, 1, NAN, NAN, 1};
    CHECK(equal(areas, shared, ROWS) && equal(sides, neighbours, ROWS));
    CHECK(perimeters[7] == 12 && centroids[7][0] == 3 && centroids[7][1] == 2);
    CHECK(isnan(perimeters[6]) && isnan(centroids[6][0]) && isnan(centroids[6][1]));

    const int32_t pairs[][2] = {{0, 4}, {1, 4}, {2, 4}, {3, 4}, {0, 3}};
    const int64_t offsets[] = {0, 4, 5};
    CHECK(ridges.count == 5 && fabs(ridges.lengths[0] - sqrt(8)) < 1e-9 && ridges.lengths[4] == 4);
    SAME(ridges.pairs, pairs);
    SAME(ridges.offsets, offsets);

    const int64_t cells[] = {0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 8, 8, 8, 9};
    const int64_t rings[] = {0, 3, 6, 9, 12, 16, 19, 23, 27, 31};
    CHECK(polygons.ring_count == 9 && polygons.vertex_count == 31);
    SAME(polygons.cell_offsets, cells);
    SAME(polygons.ring_offsets, rings);
    for (int v = 12; v < 16; v++)
        CHECK(fabs(polygons.vertices[2 * v] - 2) + fabs(polygons.vertices[2 * v + 1] - 2) == 2);

    for (uint32_t flags = 0; flags <= SI_WEIGHTED; flags++) {
        OK(si_bond_order(&stack, &ridges, 1, flags, *order, ROWS));
        CHECK(order[7][0] == -1 && order[10][0] == 1 && order[13][0] == -1 && order[7][1] == 0);
        CHECK(isnan(order[6][0]) && fabs(order[4][0]) + fabs(order[4][1]) < 1e-9);
    }
    REFUSED(si_bond_order(&stack, NULL, 6, 0, *order, ROWS), "ridges is null");
    REFUSED(si_bond_order(&stack, &ridges, 6, 0, NULL, ROWS), "order is null");
    REFUSED(si_bond_order(&stack, &ridges, 6, 0, *order, ROWS - 1), "holds 13");
    REFUSED(si_bond_order(&stack, &ridges, -1, 0, *order, ROWS), "k must be");
    REFUSED(si_bond_order(&stack, &ridges, 6, 2, *order, ROWS), "flags");
    ridges.pairs[1] = POINTS;
    REFUSED(si_bond_order(&stack, &ridges, 6, 0, *order, ROWS), "there are 7 points");
    ridges.offsets[2] = 6;
    REFUSED(si_bond_order(&stack, &ridges, 6, 0, *order, ROWS), "offsets must ascend");
    free_lists();

    OK(si_voronoi(model, &stack, NULL, &only_areas));
    CHECK(isinf(areas[0]) && areas[4] == 8 && isinf(areas[7]));
}

/* The square, a hole in it, and an island beside it. */
static const double vertices[][2] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {1, 1}, {1, 2},
                                     {2, 2}, {2, 1}, {5, 0}, {7, 0}, {5, 1}};
static const int64_t ring_offsets[] = {0, 4, 8, 11}, polygon_offsets[] = {0, 2, 3};
static const si_region yard = {
    .size = sizeof yard, .vertices = *vertices, .vertex_count = 11, .ring_offsets = ring_offsets,
    .ring_count = 3, .polygon_offsets = polygon_offsets, .polygon_count = 2};

static void clips_to_polygons(void) {
    OK(si_voronoi(model, &stack, &yard, &only_areas));
    CHECK(areas[10] == 7 && areas[7] == 4.5);
    si_region part = {.size = sizeof part, .vertices = *vertices, .vertex_count = 4};
    OK(si_voronoi(model, &stack, &part, &only_areas));
    CHECK(areas[10] == 8 && areas[7] == 4);
    part.vertex_count = 8;
    part.ring_offsets = ring_offsets;
    part.ring_count = 2;
    OK(si_voronoi(model, &stack, &part, &only_areas));
    CHECK(areas[10] == 7 && areas[7] == 4);
}

static void refuses_bad_arguments(void) {
    const uint64_t rounds = report_of(model).rounds;
    const int64_t descending[] = {0, 8, 4, 11};
    si_region changed;
#define WITH(field, value) (changed = yard, changed.field = value, &changed)
    REFUSED(si_voronoi(model, &stack, WITH(size, 0), &everything), "within->size is 0");
    REFUSED(si_voronoi(model, &stack, WITH(box, bounds), &everything), "not both");
    REFUSED(si_voronoi(model, &stack, WITH(vertices, NULL), &everything), "vertices is null");
    REFUSED(si_voronoi(model, &stack, WITH(vertex_count, 0), &everything), "empty");
    REFUSED(si_voronoi(model, &stack, WITH(vertex_count, SIZE_MAX), &everything), "too large");
    REFUSED(si_voronoi(model, &stack, WITH(ring_count, SIZE_MAX), &everything), "too large");
    REFUSED(si_voronoi(model, &stack, WITH(ring_count, 2), &everything), "rings must ascend");
    REFUSED(si_voronoi(model, &stack, WITH(ring_offsets, descending), &everything), "ascend");
    REFUSED(si_voronoi(model, &stack, WITH(polygon_count, 1), &everything), "polygons must");
    REFUSED(si_voronoi(model, &stack, WITH(polygon_offsets, NULL), &everything), "not inside");
#undef WITH
    CHECK(!ridges.pairs && !ridges.lengths && !ridges.offsets);
    CHECK(!polygons.vertices && !polygons.ring_offsets && !polygons.cell_offsets);

    si_cells cells = everything;
    cells.capacity--;
    REFUSED(si_voronoi(model, &stack, &box, &cells), "holds 13");
    REFUSED(si_voronoi(model, &stack, &box, NULL), "cells is null");
    ridges.size = 0;
    REFUSED(si_voronoi(model, &stack, &box, &everything), "ridges->size is 0");
    ridges.size = sizeof ridges;
    CHECK(report_of(model).rounds == rounds);

    si_model *sorter = new_sorter();
    FAILS(si_voronoi(sorter, &stack, &box, &everything), SI_ERROR_KIND, "not a triangulator");
    OK(si_free(sorter));
}

static void stops_without_giving_lists(void) {
    si_progress progress = {.size = sizeof progress, .stop = 1};
    si_stack followed = stack;
    followed.progress = &progress;
    FAILS(si_voronoi(model, &followed, &box, &everything), SI_ERROR_STOPPED, "");
    CHECK(!ridges.offsets && !polygons.cell_offsets);
}

int main(void) {
    model = new_triangulator();
    hands_on_what_the_solve_knows();
    checks_a_mesh_that_is_not_trusted();
    measures_and_lists_cells();
    clips_to_polygons();
    refuses_bad_arguments();
    stops_without_giving_lists();
    OK(si_free(model));
    return EXIT_SUCCESS;
}
