/* Periodic boxes: the layout of their answers, and what a bad argument gives. */

#include <math.h>
#include <stddef.h>

#include "check.h"

#define REFUSED(call, words) FAILS(call, SI_ERROR_INVALID, words)

/* Two points, of which one is outside the box, and then one point in a box that is tilted. */
enum { ROUNDS = 2, POINTS = 2, ROWS = ROUNDS * POINTS, STRIDE = 2 * POINTS };
static const double frames[ROUNDS][POINTS][2] = {{{1, 1}, {7, -1}}, {{1, 1}, {NAN, 0}}};
static const double boxes[ROUNDS][3] = {{4, 4, 0}, {4, 3, 2}};
static const si_stack stack = {
    .size = sizeof stack, .type = SI_POINT, .data = frames, .rounds = ROUNDS, .items = POINTS,
    .periodic = *boxes, .periodic_count = ROUNDS};

static si_model *model;
static int32_t triangles[ROUNDS][STRIDE][3], neighbors[ROUNDS][STRIDE][3];
static int32_t images[ROUNDS][STRIDE][3][2];
static int64_t counts[ROUNDS];
static double wrapped[ROUNDS][POINTS][2], lattices[ROUNDS][3], areas[ROWS];
static const si_meshes meshes = {
    .size = sizeof meshes, .triangles = **triangles, .counts = counts, .neighbors = **neighbors,
    .images = ***images, .wrapped = **wrapped, .lattices = *lattices,
    .triangle_capacity = ROUNDS * STRIDE, .point_capacity = ROWS, .round_capacity = ROUNDS};

static double area_of(int r, int t) {
    double x[3], y[3];
    for (int k = 0; k < 3; k++) {
        const double *point = wrapped[r][triangles[r][t][k]], *box = lattices[r];
        x[k] = point[0] + images[r][t][k][0] * box[0] + images[r][t][k][1] * box[2];
        y[k] = point[1] + images[r][t][k][1] * box[1];
    }
    return ((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])) / 2;
}

static void triangulates(void) {
    OK(si_train_add(model, &stack));
    OK(si_triangulate(model, &stack, &meshes));
    CHECK(counts[0] == 4 && counts[1] == 2 && wrapped[0][1][0] == 3 && wrapped[0][1][1] == 3);
    SAME(lattices, boxes);
    for (int r = 0; r < ROUNDS; r++) {
        for (int t = 0; t < counts[r]; t++) {
            CHECK(area_of(r, t) == (r ? 6 : 4));
            for (int k = 0; k < 3; k++) CHECK(neighbors[r][t][k] >= 0);
        }
    }
}

static void measures_cells(void) {
    si_ridges ridges = {.size = sizeof ridges};
    si_cells cells = {.size = sizeof cells, .areas = areas, .capacity = ROWS, .ridges = &ridges};
    double order[ROWS][2];
    OK(si_voronoi(model, &stack, NULL, &cells));
    CHECK(fabs(areas[0] - 8) + fabs(areas[1] - 8) + fabs(areas[2] - 12) < 1e-9 && isnan(areas[3]));
    /* The two points share four ridges, and the lone one shares three with itself. */
    const int32_t pairs[] = {0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0};
    const int32_t across[] = {-1, -1, -1, 0, 0, -1, 0, 0};
    CHECK(ridges.count == 7);
    SAME(ridges.pairs, pairs);
    SAME(ridges.images, across);
    OK(si_bond_order(&stack, &ridges, 4, 0, *order, ROWS));
    CHECK(fabs(order[0][0] + 1) < 1e-12 && fabs(order[1][0] + 1) < 1e-12);

    si_stack plane = stack;
    plane.periodic = NULL;
    plane.periodic_count = 0;
    REFUSED(si_bond_order(&plane, &ridges, 4, 0, *order, ROWS), "images");
    si_free_bytes(ridges.images);
    ridges.images = NULL;
    REFUSED(si_bond_order(&stack, &ridges, 4, 0, *order, ROWS), "images");
    si_free_bytes(ridges.pairs);
    si_free_bytes(ridges.lengths);
    si_free_bytes(ridges.offsets);
}

static void free_padding(const si_cover_lists *padding) {
    void *given[] = {padding->points, padding->items, padding->triangles,
                     padding->neighbors, padding->rows};
    for (int i = 0; i < 5; i++) si_free_bytes(given[i]);
}

static void locates_through_the_padding(void) {
    si_stack first = stack;
    first.rounds = first.periodic_count = 1;
    si_cover_lists padding = {.size = sizeof padding};
    OK(si_cover(&first, *triangles[0], **images[0], 4, &padding));

    double query_points[2][2] = {{1.5, 1.25}, {-38.5, 81.25}};
    int32_t found[2];
    si_mesh mesh =
        mesh_of(padding.points, padding.point_count, padding.triangles, padding.triangle_count);
    const si_queries queries = {.size = sizeof queries, .points = *query_points, .count = 2};
    mesh.neighbors = padding.neighbors;
    OK(si_fold(boxes[0], *query_points, 2, *query_points));
    OK(si_locate(&mesh, &queries, found, 2));
    CHECK(found[0] >= 0 && found[1] == found[0]);
    const int32_t *copy = padding.triangles + 3 * found[0];
    const int32_t *original = triangles[0][padding.rows[found[0]]];
    CHECK(padding.items[copy[0]] + padding.items[copy[1]] + padding.items[copy[2]] ==
          original[0] + original[1] + original[2]);
    free_padding(&padding);

    const int32_t foreign[] = {0, -1, INT32_MAX};
    OK(si_cover(&first, foreign, **images[0], 1, &padding));
    CHECK(padding.rows[found[0]] == -1);
    free_padding(&padding);

    const double flat[] = {4, 0, 0};
    REFUSED(si_cover(&stack, *triangles[0], **images[0], 4, &padding), "one round");
    CHECK(!padding.points && !padding.rows);
    REFUSED(si_cover(&first, *triangles[0], NULL, 4, &padding), "images is null");
    REFUSED(si_cover(&first, *triangles[0], **images[0], 4, NULL), "cover is null");
    REFUSED(si_fold(NULL, *query_points, 2, *query_points), "box is null");
    REFUSED(si_fold(flat, *query_points, 2, *query_points), "must be positive");
}

static void refuses_bad_arguments(void) {
    const uint64_t rounds = report_of(model).rounds;
    const double second_is_flat[] = {4, 4, 0, 4, 0, 0}, bounds[] = {0, 0, 4, 4};
    si_stack changed;
#define WITH(field, value) (changed = stack, changed.field = value, &changed)
    REFUSED(si_train_add(model, WITH(periodic, second_is_flat)), "round 1");
    REFUSED(si_train_add(model, WITH(periodic, NULL)), "periodic is null");
    REFUSED(si_train_add(model, WITH(periodic_count, 0)), "0 periodic boxes");
    REFUSED(si_train_add(model, WITH(periodic_count, SIZE_MAX)), "too large");
    REFUSED(si_delaunay(model, &stack, **triangles, ROUNDS * STRIDE, counts, ROUNDS), "periodic");

    si_meshes small = meshes;
    small.triangle_capacity--;
    REFUSED(si_triangulate(model, &stack, &small), "holds 7");
    const si_region box = {.size = sizeof box, .box = bounds};
    const si_cells cells = {.size = sizeof cells, .areas = areas, .capacity = ROWS};
    REFUSED(si_voronoi(model, &stack, &box, &cells), "periodic");

    si_model *sorter = new_sorter();
    REFUSED(si_train_add(sorter, WITH(type, SI_FLOAT64)), "periodic");
    OK(si_free(sorter));

    /* A program built for the first release has no box, whatever follows its struct. */
    REFUSED(si_triangulate(model, WITH(size, offsetof(si_stack, periodic)), &meshes), "only a per");
    CHECK(report_of(model).rounds == rounds);
    OK(si_delaunay(model, &changed, **triangles, ROUNDS * STRIDE, counts, ROUNDS));
    CHECK(counts[0] == 0);
#undef WITH
}

/* The first round is a square lattice, turned by 45 degrees. */
static void queries_a_periodic_mesh(void) {
    si_mesh mesh = mesh_of(**wrapped, POINTS, **triangles, STRIDE);
    mesh.periodic = *lattices, mesh.images = ***images;
    int32_t edges[6][2], shifts[6][2], starts[POINTS + 1], joined[12];
    size_t count = 0, shift_count = 0;
    OK(si_edges(&mesh, *edges, 6, &count));
    OK(si_edge_images(&mesh, *shifts, 6, &shift_count));
    OK(si_vertex_neighbors(&mesh, starts, POINTS + 1, joined, 12));
    CHECK(count == 6 && shift_count == 6 && starts[POINTS] == 12);
    for (int i = 0; i < 6; i++) {
        const double *from = wrapped[0][edges[i][0]], *to = wrapped[0][edges[i][1]];
        const double x = to[0] + 4 * shifts[i][0] - from[0], y = to[1] + 4 * shifts[i][1] - from[1];
        CHECK(x * x + y * y == (edges[i][0] == edges[i][1] ? 16 : 8));
    }
    REFUSED(si_hull(&mesh, joined, 12, &count), "no periodic mesh");

    const double points[2][2] = {{-40, 8}, {5, 5}}, values[POINTS] = {10, 20};
    const si_queries queries = {.size = sizeof queries, .points = *points, .count = 2};
    const si_fields fields = {sizeof fields, values, POINTS, 1, -1};
    si_stack first = stack;
    first.rounds = first.periodic_count = 1;
    si_cover_lists padding = {.size = sizeof padding};
    OK(si_cover(&first, **triangles, ***images, STRIDE, &padding));
    for (int kept = 0; kept < 2; kept++) {
        double results[2];
        mesh.padding = kept ? &padding : NULL;
        OK(si_interpolate(&mesh, &queries, &fields, results, 2));
        CHECK(results[0] == 15 && results[1] == 10);
        OK(si_voronoi_areas(&mesh, NULL, results, 2));
        CHECK(results[0] == 8 && results[1] == 8);
    }
    padding.items[0] = 7;
    REFUSED(si_locate(&mesh, &queries, joined, 12), "not built for these points");
    void *const arrays[] = {padding.points, padding.items, padding.triangles,
                            padding.neighbors, padding.rows};
    for (int i = 0; i < 5; i++) si_free_bytes(arrays[i]);
}

int main(void) {
    model = new_triangulator();
    triangulates();
    queries_a_periodic_mesh();
    measures_cells();
    locates_through_the_padding();
    refuses_bad_arguments();
    OK(si_free(model));
    return EXIT_SUCCESS;
}
