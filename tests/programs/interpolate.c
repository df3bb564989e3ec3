/* Interpolates through the C interface. It reads doubles from the standard input: the numbers of
 * points and of queries, max_edge, and then the points, their values and the queries. It writes
 * the linear, the nearest and the natural values. */

#include <float.h>
#include <math.h>

#include "../c/check.h"

static double *read_doubles(size_t count) {
    double *numbers = malloc(count * sizeof *numbers);
    CHECK(numbers && fread(numbers, sizeof *numbers, count, stdin) == count);
    return numbers;
}

int main(void) {
    const double *header = read_doubles(3);
    const size_t n = (size_t)header[0], count = (size_t)header[1];
    const double *points = read_doubles(2 * n);
    const double *values = read_doubles(n);
    const double *targets = read_doubles(2 * count);

    int32_t *triangles = malloc(6 * n * sizeof *triangles);
    int64_t found = 0;
    const si_stack stack = stack_of(SI_POINT, points, 1, n);
    const si_meshes meshes = {.size = sizeof meshes, .triangles = triangles, .counts = &found,
                              .triangle_capacity = 2 * n, .round_capacity = 1};
    OK(si_triangulate(new_triangulator(), &stack, &meshes));

    const si_mesh mesh = mesh_of(points, n, triangles, (size_t)found);
    const si_fields fields = {sizeof fields, values, n, 1, NAN};
    double *results = malloc(count * sizeof *results);
    for (int64_t method = SI_LINEAR; method <= SI_NATURAL; method++) {
        const si_queries queries = {.size = sizeof queries, .points = targets, .count = count,
                                    .tolerance = 100 * DBL_EPSILON, .method = method,
                                    .max_edge = header[2]};
        OK(si_interpolate(&mesh, &queries, &fields, results, count));
        CHECK(fwrite(results, sizeof *results, count, stdout) == count);
    }
    return EXIT_SUCCESS;
}
