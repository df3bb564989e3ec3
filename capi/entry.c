/* The functions of selfimprove.h. Each checks that Go can run, and calls its Go implementation. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "_cgo_export.h"
#include "float_mode.h"
#include "system.h"

#ifdef GUEST
/* Prepares Go for a thread's first call. Returns NULL, or a message that says which resource is
 * missing. See core/internal/host. */
const char *admit_caller(void);
#else
static const char *admit_caller(void) { return NULL; }
#endif

static si_result refuse(si_result status, const char *reason) {
    adopt_last_error(strdup(reason));
    return status;
}

/* Whether this thread has been prepared. It uses the same TLS model as Go's own thread-local
 * variable, so that reading it needs no function call. */
static __thread char admitted __attribute__((tls_model("initial-exec")));

static si_result admit(void) {
    if (forked) {
        return refuse(SI_ERROR_FORKED,
                      "selfimprove cannot run in a process forked after it was loaded: "
                      "start the process with exec or spawn, or fork before loading");
    }
    const char *shortage = admit_caller();
    admitted = !shortage;
    return shortage ? refuse(SI_ERROR_MEMORY, shortage) : SI_OK;
}

#define ENTER(call)                                               \
    ({                                                            \
        float_mode host_mode = enter_default_float_mode();        \
        si_result result = admitted && !forked ? SI_OK : admit(); \
        if (result == SI_OK) result = (call);                     \
        restore_float_mode(host_mode);                            \
        result;                                                   \
    })

/* Starts Go while the library loads, so that it gets its resources before the host program can use
 * them up, and so that its threads inherit the default floating-point mode. If that fails, each
 * call tries again. The linker puts Go's own constructor before those of this file. */
__attribute__((constructor)) static void start_go(void) { ENTER(SI_OK); }

/* Casts for the arguments: Go has no const, and must not mistake a handle for a pointer. */
#define IN(pointer) ((void *)(pointer))
#define HANDLE(model) ((uintptr_t)(model))

const char *si_version(void) { return SI_VERSION; }

si_result si_simd_level(const char **level) { return ENTER(goSIMDLevel((char **)level)); }

si_result si_sorter_new(const si_options *options, si_model **model) {
    if (model) *model = NULL;
    return ENTER(goSorterNew(IN(options), (void *)model));
}

si_result si_triangulator_new(const si_options *options, si_model **model) {
    if (model) *model = NULL;
    return ENTER(goTriangulatorNew(IN(options), (void *)model));
}

si_result si_record_sorter_new(const si_options *options, const si_records *records,
                               si_model **model) {
    if (model) *model = NULL;
    return ENTER(goRecordSorterNew(IN(options), IN(records), (void *)model));
}

si_result si_free(si_model *model) { return ENTER(goFree(HANDLE(model))); }

si_result si_train_add(si_model *model, const si_stack *stack) {
    return ENTER(goTrainAdd(HANDLE(model), IN(stack)));
}

si_result si_freeze(si_model *model) { return ENTER(goFreeze(HANDLE(model))); }

si_result si_report(si_model *model, si_model_report *report) {
    return ENTER(goReport(HANDLE(model), report));
}

si_result si_save(si_model *model, const char *path) {
    int cause = EIO;
    si_result status = ENTER(goSave(HANDLE(model), IN(path), &cause));
    if (status == SI_ERROR_SYSTEM) errno = cause;
    return status;
}

si_result si_save_bytes(si_model *model, void **data, size_t *size) {
    if (data) *data = NULL;
    if (size) *size = 0;
    return ENTER(goSaveBytes(HANDLE(model), data, (void *)size));
}

void si_free_bytes(void *data) { free(data); }

si_result si_load(const char *path, const si_load_options *options, si_model **model) {
    int cause = EIO;
    if (model) *model = NULL;
    si_result status = ENTER(goLoad(IN(path), IN(options), (void *)model, &cause));
    if (status == SI_ERROR_SYSTEM) errno = cause;
    return status;
}

si_result si_load_bytes(const void *data, size_t size, const si_load_options *options,
                        si_model **model) {
    if (model) *model = NULL;
    return ENTER(goLoadBytes(IN(data), size, IN(options), (void *)model));
}

si_result si_sort(si_model *sorter, const si_stack *stack, uint32_t flags, void *values,
                  size_t capacity) {
    return ENTER(goSort(HANDLE(sorter), IN(stack), flags, values, capacity));
}

si_result si_argsort(si_model *sorter, const si_stack *stack, uint32_t flags, int64_t *indices,
                     size_t capacity) {
    return ENTER(goArgsort(HANDLE(sorter), IN(stack), flags, indices, capacity));
}

si_result si_rank(si_model *sorter, const si_stack *stack, uint32_t flags, int32_t ties,
                  double *ranks, size_t capacity) {
    return ENTER(goRank(HANDLE(sorter), IN(stack), flags, ties, ranks, capacity));
}

si_result si_quantile_bins(si_model *sorter, const si_stack *stack, uint32_t flags, int64_t q,
                           double *bins, size_t capacity) {
    return ENTER(goQuantileBins(HANDLE(sorter), IN(stack), flags, q, bins, capacity));
}

si_result si_group(si_model *model, const si_stack *const *keys, size_t key_count, int64_t *buffer,
                   size_t capacity, si_groups *groups) {
    return ENTER(goGroup(HANDLE(model), IN(keys), key_count, buffer, capacity, groups));
}

si_result si_max_triangles(size_t items, size_t *stride) {
    return ENTER(goMaxTriangles(items, stride));
}

si_result si_delaunay(si_model *triangulator, const si_stack *stack, int32_t *triangles,
                      size_t capacity, int64_t *counts, size_t counts_capacity) {
    return ENTER(
        goDelaunay(HANDLE(triangulator), IN(stack), triangles, capacity, counts, counts_capacity));
}

si_result si_triangulate(si_model *triangulator, const si_stack *stack, const si_meshes *meshes) {
    return ENTER(goTriangulate(HANDLE(triangulator), IN(stack), IN(meshes)));
}

si_result si_voronoi(si_model *triangulator, const si_stack *stack, const si_region *within,
                     const si_cells *cells) {
    return ENTER(goVoronoi(HANDLE(triangulator), IN(stack), IN(within), IN(cells)));
}

si_result si_bond_order(const si_stack *stack, const si_ridges *ridges, int32_t k, uint32_t flags,
                        double *order, size_t capacity) {
    return ENTER(goBondOrder(IN(stack), IN(ridges), k, flags, order, capacity));
}

si_result si_cover(const si_stack *stack, const int32_t *triangles, const int32_t *images,
                   size_t count, si_cover_lists *cover) {
    return ENTER(goCover(IN(stack), IN(triangles), IN(images), count, cover));
}

si_result si_fold(const double *box, const double *points, size_t count, double *folded) {
    return ENTER(goFold(IN(box), IN(points), count, folded));
}

si_result si_neighbors(const si_mesh *mesh, int32_t *neighbors, size_t capacity) {
    return ENTER(goNeighbors(IN(mesh), neighbors, capacity));
}

si_result si_hull(const si_mesh *mesh, int32_t *hull, size_t capacity, size_t *count) {
    return ENTER(goHull(IN(mesh), hull, capacity, count));
}

si_result si_representatives(const si_mesh *mesh, int32_t *kept, size_t capacity) {
    return ENTER(goRepresentatives(IN(mesh), kept, capacity));
}

si_result si_transforms(const si_mesh *mesh, double *transforms, size_t capacity) {
    return ENTER(goTransforms(IN(mesh), transforms, capacity));
}

si_result si_vertex_triangles(const si_mesh *mesh, int32_t *triangles, size_t capacity) {
    return ENTER(goVertexTriangles(IN(mesh), triangles, capacity));
}

si_result si_edges(const si_mesh *mesh, int32_t *edges, size_t capacity, size_t *count) {
    return ENTER(goEdges(IN(mesh), edges, capacity, count));
}

si_result si_edge_images(const si_mesh *mesh, int32_t *images, size_t capacity, size_t *count) {
    return ENTER(goEdgeImages(IN(mesh), images, capacity, count));
}

si_result si_vertex_neighbors(const si_mesh *mesh, int32_t *starts, size_t starts_capacity,
                              int32_t *joined, size_t joined_capacity) {
    return ENTER(goVertexNeighbors(IN(mesh), starts, starts_capacity, joined, joined_capacity));
}

si_result si_voronoi_areas(const si_mesh *mesh, const double *box, double *areas, size_t capacity) {
    return ENTER(goVoronoiAreas(IN(mesh), IN(box), areas, capacity));
}

si_result si_index_size(const si_mesh *mesh, size_t *count) {
    return ENTER(goIndexSize(IN(mesh), count));
}

si_result si_build_index(const si_mesh *mesh, int32_t *index, size_t capacity) {
    return ENTER(goBuildIndex(IN(mesh), index, capacity));
}

si_result si_locate(const si_mesh *mesh, const si_queries *queries, int32_t *found,
                    size_t capacity) {
    return ENTER(goLocate(IN(mesh), IN(queries), found, capacity));
}

si_result si_weights(const si_mesh *mesh, const si_queries *queries, int32_t *vertices,
                     double *weights, size_t capacity) {
    return ENTER(goWeights(IN(mesh), IN(queries), vertices, weights, capacity));
}

si_result si_interpolate(const si_mesh *mesh, const si_queries *queries, const si_fields *fields,
                         double *results, size_t capacity) {
    return ENTER(goInterpolate(IN(mesh), IN(queries), IN(fields), results, capacity));
}

si_result si_apply_weights(const int32_t *vertices, const double *weights, size_t count,
                           const si_fields *fields, double *results, size_t capacity) {
    return ENTER(goApplyWeights(IN(vertices), IN(weights), count, IN(fields), results, capacity));
}

si_result si_slivers(const si_mesh *mesh, uint8_t *slivers, size_t capacity) {
    return ENTER(goSlivers(IN(mesh), slivers, capacity));
}

si_result si_list_weights(const si_mesh *mesh, const si_queries *queries, si_weight_lists *lists) {
    return ENTER(goListWeights(IN(mesh), IN(queries), lists));
}

si_result si_apply_weight_lists(const si_weight_lists *lists, const si_fields *fields,
                                double *results, size_t capacity) {
    return ENTER(goApplyWeightLists(IN(lists), IN(fields), results, capacity));
}

si_result si_interpolate_stack(const si_meshes *meshes, const si_stack *stack, uint32_t flags,
                               const si_queries *queries, const si_fields *fields, double *results,
                               size_t capacity) {
    return ENTER(goInterpolateStack(IN(meshes), IN(stack), flags, IN(queries), IN(fields), results,
                                    capacity));
}
