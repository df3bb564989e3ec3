/* What the C tests share. A failed check ends the program. */
#ifndef CHECK_H
#define CHECK_H

#include <selfimprove.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#define SANITIZED 1
#else
#define SANITIZED 0
#endif

#ifndef EMULATED
#define EMULATED 0
#endif

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == SI_OK)
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(si_last_error(), words))
#define SAME(a, b) CHECK(memcmp(a, b, sizeof(b)) == 0)

static inline void check(int holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, condition,
                si_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Tells whether doubles are equal, with any NaN equal to any other. */
static inline int equal(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i] && (a[i] == a[i] || b[i] == b[i])) return 0;
    }
    return 1;
}

/* Returns a number from [0, 1), and moves a linear congruential generator on. */
static inline double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) * 0x1p-53;
}

static inline si_stack stack_of(int64_t type, const void *data, size_t rounds, size_t items) {
    si_stack stack = {
        .size = sizeof stack, .type = type, .data = data, .rounds = rounds, .items = items};
    return stack;
}

static inline si_mesh mesh_of(const double *points, size_t point_count, const int32_t *triangles,
                              size_t triangle_count) {
    si_mesh mesh = {.size = sizeof mesh, .points = points, .point_count = point_count,
                    .triangles = triangles, .triangle_count = triangle_count};
    return mesh;
}

static inline si_model *new_sorter(void) {
    si_model *model;
    OK(si_sorter_new(NULL, &model));
    return model;
}

static inline si_model *new_triangulator(void) {
    si_model *model;
    OK(si_triangulator_new(NULL, &model));
    return model;
}

/* Replaces a model by the one that its saved bytes give. */
static inline si_model *reloaded(si_model *model) {
    void *data;
    size_t size;
    OK(si_save_bytes(model, &data, &size));
    OK(si_free(model));
    OK(si_load_bytes(data, size, NULL, &model));
    si_free_bytes(data);
    return model;
}

static inline si_model_report report_of(si_model *model) {
    si_model_report report = {.size = sizeof report};
    OK(si_report(model, &report));
    return report;
}

#endif
