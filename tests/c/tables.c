/* Long tables in C: groups as offsets and from keys, and what is refused. */

#include "check.h"

#include <math.h>

enum { ROWS = 6, CAPACITY = 2 * ROWS + 1 };
static const double prices[ROWS] = {7, 3, 2, 9, 7, NAN};

static void offsets_cut_a_table(si_model *sorter) {
    const int64_t offsets[] = {0, 2, 2, 6};
    si_groups groups = {.size = sizeof groups, .count = 3, .offsets = offsets};
    si_stack table = stack_of(SI_FLOAT64, prices, 1, ROWS);
    table.groups = &groups;
    double out[ROWS];
    OK(si_rank(sorter, &table, SI_PERCENT | SI_MISSING_FIRST, SI_TIES_AVERAGE, out, ROWS));
    CHECK(equal(out, (double[]){1, 0.5, 0.5, 1, 0.75, 0.25}, ROWS));
    OK(si_quantile_bins(sorter, &table, 0, 2, out, ROWS));
    CHECK(equal(out, (double[]){1, 0, 0, 1, 0, NAN}, ROWS));

    FAILS(si_quantile_bins(sorter, &table, 0, 0, out, ROWS), SI_ERROR_INVALID, "bins");
    FAILS(si_quantile_bins(sorter, &table, SI_DESCENDING, 2, out, ROWS), SI_ERROR_INVALID, "flag");
    FAILS(si_rank(sorter, &table, SI_MISSING_FIRST | SI_MISSING_LAST, 0, out, ROWS),
          SI_ERROR_INVALID, "both");
    FAILS(si_sort(sorter, &table, SI_PERCENT, out, ROWS), SI_ERROR_INVALID, "flag");
}

static void keys_group_a_table(si_model *sorter) {
    const int32_t days[ROWS] = {2, 1, 2, 1, 2, 1};
    const si_stack day = stack_of(SI_INT32, days, 1, ROWS), *keys[] = {&day};
    int64_t buffer[CAPACITY], order[ROWS];
    si_groups groups = {.size = sizeof groups};
    FAILS(si_group(sorter, keys, 1, buffer, CAPACITY - 1, &groups), SI_ERROR_INVALID, "capacity");
    FAILS(si_group(sorter, keys, 0, buffer, CAPACITY, &groups), SI_ERROR_INVALID, "key columns");
    OK(si_group(NULL, keys, 1, buffer, CAPACITY, &groups));
    CHECK(groups.count == 2 && groups.offsets[1] == 3 && groups.rows[0] == 1);

    double values[ROWS];
    memcpy(values, prices, sizeof values);
    si_stack table = stack_of(SI_FLOAT64, values, 1, ROWS);
    table.groups = &groups;
    OK(si_argsort(sorter, &table, 0, order, ROWS));
    SAME(order, ((int64_t[]){1, 3, 5, 2, 0, 4}));
    FAILS(si_argsort(sorter, &table, 0, buffer + ROWS + 1, ROWS), SI_ERROR_INVALID, "overlaps");
    OK(si_sort(sorter, &table, 0, values, ROWS));
    CHECK(equal(values, (double[]){3, 9, NAN, 2, 7, 7}, ROWS));
}

static void bad_groups_are_refused(si_model *sorter) {
    const uint64_t rounds = report_of(sorter).rounds;
    const int64_t bad[][3] = {{1, 2, 6}, {0, 4, 3}, {0, 2, 7}, {0, -1, 6}}, good[] = {0, 3, 6};
    si_groups groups = {.size = sizeof groups, .count = 2};
    si_stack table = stack_of(SI_FLOAT64, prices, 1, ROWS);
    table.groups = &groups;
    FAILS(si_train_add(sorter, &table), SI_ERROR_INVALID, "offsets");
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        groups.offsets = bad[i];
        FAILS(si_train_add(sorter, &table), SI_ERROR_INVALID, "offsets");
    }
    groups.offsets = good;
    groups.rows = (int64_t[]){0, 1, 2, 3, 4, 4};
    FAILS(si_train_add(sorter, &table), SI_ERROR_INVALID, "once");
    groups.rows = (int64_t[]){0, 1, 2, 3, 4, 6};
    FAILS(si_train_add(sorter, &table), SI_ERROR_INVALID, "once");
    groups.rows = NULL;
    table.rounds = 2, table.items = 3;
    FAILS(si_train_add(sorter, &table), SI_ERROR_INVALID, "one round");
    CHECK(report_of(sorter).rounds == rounds);
}

static void points_are_grouped_too(void) {
    const double points[5][2] = {{0, 0}, {9, 9}, {4, 0}, {1, 1}, {0, 4}}, box[] = {0, 0, 4, 4};
    const int64_t offsets[] = {0, 1, 4}, rows[] = {3, 0, 2, 4, 1};
    const si_groups groups = {sizeof groups, 2, offsets, rows};
    si_stack table = stack_of(SI_POINT, points, 1, 5);
    table.groups = &groups;
    si_model *model = new_triangulator();

    int32_t triangles[2 * 5][3];
    int64_t counts[2];
    si_meshes meshes = {.size = sizeof meshes, .triangles = *triangles, .counts = counts,
                        .triangle_capacity = 2 * 5, .round_capacity = 2};
    OK(si_triangulate(model, &table, &meshes));
    const int32_t *only = triangles[2 * offsets[1]];
    CHECK(counts[0] == 0 && counts[1] == 1 && (1 << only[0] | 1 << only[1] | 1 << only[2]) == 7);
    meshes.round_capacity = 1;
    FAILS(si_triangulate(model, &table, &meshes), SI_ERROR_INVALID, "counts");
    FAILS(si_delaunay(model, &table, *triangles, 2 * 5, counts, 2), SI_ERROR_INVALID, "groups");

    double areas[5], order[5][2];
    si_ridges ridges = {.size = sizeof ridges};
    const si_region region = {.size = sizeof region, .box = box};
    const si_cells cells = {.size = sizeof cells, .areas = areas, .capacity = 5, .ridges = &ridges};
    OK(si_voronoi(model, &table, &region, &cells));
    CHECK(equal(areas, (double[]){4, NAN, 6, 16, 6}, 5));
    CHECK(ridges.count == 3 && ridges.offsets[1] == 0 && ridges.pairs[5] == 4);
    OK(si_bond_order(&table, &ridges, 4, 0, *order, 5));
    CHECK(order[0][0] == 1 && isnan(order[1][0]) && isnan(order[3][0]));
    ridges.pairs[5] = 3;
    FAILS(si_bond_order(&table, &ridges, 4, 0, *order, 5), SI_ERROR_INVALID, "not both in it");
    si_free_bytes(ridges.pairs), si_free_bytes(ridges.lengths), si_free_bytes(ridges.offsets);
    OK(si_free(model));
}

int main(void) {
    points_are_grouped_too();
    si_model *sorter = new_sorter();
    offsets_cut_a_table(sorter);
    keys_group_a_table(sorter);
    bad_groups_are_refused(sorter);
    OK(si_free(sorter));
}
