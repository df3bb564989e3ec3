/* selfimprove: sorting and Delaunay triangulation that learn from the data they are given.
 *
 * A model sees the same sources again and again, and uses what it learns to answer faster.
 * What it has learned changes the time, never the answer.
 *
 * Ownership  The caller owns every buffer. The library keeps no pointer to one past a call,
 *            and writes only to outputs, whose contents are unspecified after a failure. Buffers
 *            are in native byte order and aligned for their type; an empty one may be NULL. An
 *            output overlaps nothing else, unless its function says so.
 * Capacity   Each output comes with the number of elements that it has room for.
 * Threads    Every function may be called from any thread, at any time. Calls take turns at a
 *            live model, and run in parallel on a frozen one. Inputs must not change meanwhile.
 * Growth     A struct begins with its own size, and later releases append fields whose default
 *            is zero. So zero the struct, and set size to its sizeof. Numbers never change their
 *            meaning, but new ones will appear.
 * Floats     Calls run in the default floating-point mode, whatever rounding, traps or flushing
 *            of subnormals the host has set, and restore the host's.
 * Processes  The library cannot be unloaded, nor used in the child of a fork (SI_ERROR_FORKED).
 * Paths      On Windows they are UTF-8, and errno is that of the Universal C Runtime.
 * Resources  The host's limits stay as they are. A shortage gives fewer threads, or SI_ERROR_MEMORY.
 * Signals    Masks stay as they are, and the library's threads take no signal but a fault's. The Go
 *            runtime has small stacks, so the host installs its handlers with SA_ONSTACK.
 *            These last two hold in full on Linux: docs/limits.md says what differs elsewhere.
 */
#ifndef SELFIMPROVE_H
#define SELFIMPROVE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The library ---------------------------------------------------------------------------- */

/* The release of this header. */
#define SI_VERSION "0.3.0"

/* How a call went; si_last_error says more. (<signal.h> has taken the name si_status.) */
typedef int32_t si_result;
enum {
    SI_OK = 0,
    SI_ERROR_INVALID = 1,  /* a bad pointer, size, capacity, option, source id or coordinate */
    SI_ERROR_TYPE = 2,     /* the model cannot take this type of item */
    SI_ERROR_FROZEN = 3,   /* the model learns no more */
    SI_ERROR_MEMORY = 4,   /* the system refused memory; the library still works */
    SI_ERROR_INTERNAL = 5, /* a fault in the library; the model may forget what it learned */
    SI_ERROR_HANDLE = 6,   /* the model is NULL, was freed, or was never made */
    SI_ERROR_KIND = 7,     /* a sorter was given for a triangulator, or the reverse */
    SI_ERROR_FORKED = 8,   /* this process was forked from one that had loaded the library */
    SI_ERROR_STOPPED = 9,  /* the call was stopped through its si_progress */
    SI_ERROR_FILE = 10,    /* a model file is truncated, damaged, foreign, newer or over the cap */
    SI_ERROR_SYSTEM = 11   /* a file could not be read or written; errno says why */
};

/* Returns the release of the library, in a static string. Any thread. */
const char *si_version(void);

/* Returns the message of the calling thread's last failure, or "". The library owns it, and it
 * lasts until that thread fails again or ends. */
const char *si_last_error(void);

/* Sets *level to a static string: "off", "avx2" or "avx512". It is the best that the processor
 * has, capped by the environment variable SELFIMPROVE_SIMD at load time. Any thread. */
si_result si_simd_level(const char **level);

/* ---- Input ---------------------------------------------------------------------------------- */

/* Types of item. NaN, in either coordinate of a point, means that its source is absent. */
enum {
    SI_BOOL = 1, /* one byte */
    SI_INT8 = 2,
    SI_INT16 = 3,
    SI_INT32 = 4,
    SI_INT64 = 5,
    SI_UINT8 = 6,
    SI_UINT16 = 7,
    SI_UINT32 = 8,
    SI_UINT64 = 9,
    SI_FLOAT16 = 10, /* the bits of an IEEE 754 binary16 */
    SI_FLOAT32 = 11,
    SI_FLOAT64 = 12,
    SI_TIME = 13, /* int64_t, where INT64_MIN means absent */
    /* Items of the next three types have the stack's item_size, and are never absent. */
    SI_BYTES = 14,   /* a string of unsigned bytes, padded with zeros */
    SI_UNICODE = 15, /* a string of uint32_t code points, padded with zeros */
    SI_RECORD = 16,  /* what the comparator of a record sorter orders */
    SI_POINT = 64    /* two doubles, x then y: the only type for a triangulator */
};

/* Lets another thread, or a signal handler, follow a call and stop it. The call looks between
 * instances. When stopped it returns SI_ERROR_STOPPED, and the model keeps what it has learned.
 * Other threads should use atomic loads and stores. Borrowed for the call. */
typedef struct si_progress {
    size_t size;
    volatile uint64_t rounds; /* the call adds those that it has done, in any order */
    volatile uint64_t stop;   /* set it to 1, and leave it so until the call returns */
} si_progress;

/* Rounds of any lengths, made of the rows of a long table. Group g has the places from offsets[g] up
 * to offsets[g + 1]. The places beyond the last are those of the rows that are in no group. Fill it
 * in, or have si_group do so from keys. Borrowed for the call. */
typedef struct si_groups {
    size_t size;
    size_t count;
    const int64_t *offsets; /* count + 1 of them, from 0 on */
    const int64_t *rows;    /* the row at each place, each once; NULL if the places are the rows */
} si_groups;

/* Instances, one after another, each with an item per source. Borrowed for the call. */
typedef struct si_stack {
    size_t size;
    int64_t type;
    const void *data; /* rounds * items items */
    size_t rounds;    /* instances */
    size_t items;     /* in each instance */
    /* Which source gave each item: ids that are distinct within an instance, as one row for all
     * rounds or a row for each. If NULL, an item's id is its position. */
    const int64_t *sources;
    size_t source_count;   /* items, or rounds * items; 0 if sources is NULL */
    size_t item_size;      /* bytes of a string or a record; ignored for other types */
    si_progress *progress; /* may be NULL */
    /* For points in a periodic box: {lx, ly, tilt}, for the vectors (lx, 0) and (tilt, ly). The box
     * and the points, wrapped into it, are rounded to one binary grid. NULL for the open plane. */
    const double *periodic;
    size_t periodic_count; /* boxes: 1, or rounds; 0 if periodic is NULL */
    /* Unless this is NULL the stack is a long table: rounds is 1, items counts its rows, and sources
     * has an id for each row. The groups are then the instances, and may each have a box. */
    const si_groups *groups;
} si_stack;

/* ---- Models --------------------------------------------------------------------------------- */

/* A sorter or a triangulator. The pointer is a handle that is never reused, not an address. */
typedef struct si_model si_model;

enum {
    SI_METHOD_AUTO = 0,    /* whichever strategy is fastest on the data */
    SI_METHOD_GENERAL = 1, /* no learning */
    SI_METHOD_ENTROPY = 2  /* the paper's algorithms, with their bounds on comparisons */
};

/* Borrowed for the call. */
typedef struct si_options {
    size_t size;
    int32_t method;
    int32_t threads; /* the most that a call may use; 0 for every core of the process */
    uint64_t seed;   /* changes the time, never the answer */
    /* These two are for SI_METHOD_ENTROPY, and must be 0 otherwise. */
    double epsilon;        /* in (0, 1]: the model takes O(n^(1 + epsilon)) space; 0 for 0.25 */
    uint64_t memory_limit; /* the most bytes of the model, which lowers epsilon; 0 for none */
} si_options;

/* These set *model to a new live model, or to NULL on failure. The caller owns it, and ends it
 * with si_free. options may be NULL for the defaults. Any thread. */
si_result si_sorter_new(const si_options *options, si_model **model);
si_result si_triangulator_new(const si_options *options, si_model **model);

/* As for qsort_r: negative, zero or positive as a goes before, ties with or goes after b. */
typedef int (*si_compare)(const void *a, const void *b, void *context);

/* Records that only the caller can compare. The struct is borrowed for the call, but compare and
 * context must last until the model is freed and its calls have returned.
 *
 * The model keeps bytewise copies of some records, aligned as malloc would, and these must compare
 * the same for as long as it lives. compare must return, and must not use the model that called
 * it. If it is inconsistent, the answer is some permutation. */
typedef struct si_records {
    size_t size;
    size_t item_size; /* bytes */
    si_compare compare;
    void *context;
} si_records;

/* Is si_sorter_new for a sorter that takes SI_RECORD too. compare runs on the calling thread
 * alone, unless options->threads is above 1. */
si_result si_record_sorter_new(const si_options *options, const si_records *records,
                               si_model **model);

/* Ends a model. Calls that other threads have under way on it finish as usual. */
si_result si_free(si_model *model);

/* Learns from a stack, which is borrowed, without answering. Takes its turn at the model. */
si_result si_train_add(si_model *model, const si_stack *stack);

/* Makes a model read-only, for good, after any number of rounds. Takes its turn at the model. */
si_result si_freeze(si_model *model);

enum {
    SI_PHASE_TRAINING = 0, /* it has learned nothing that it uses yet */
    SI_PHASE_LIMITING = 1, /* it uses what it learned, and keeps learning */
    SI_PHASE_FROZEN = 2
};

enum {
    SI_STRATEGY_GENERAL = 0, /* uses nothing learned */
    SI_STRATEGY_WINDOW = 1,  /* corrects a learned order */
    SI_STRATEGY_BUCKETS = 2, /* partitions at learned quantiles */
    SI_STRATEGY_ORDERED = 3, /* inserts points in a learned order */
    SI_STRATEGY_REPAIR = 4,  /* corrects a learned mesh */
    SI_STRATEGY_ENTROPY = 5  /* locates each item in a learned typical instance, as in the paper */
};

enum { SI_KIND_SORTER = 1, SI_KIND_TRIANGULATOR = 2 };

typedef struct si_model_report {
    size_t size;
    int32_t phase;
    int32_t strategy;     /* the one that solved most instances of the last call */
    uint64_t rounds;      /* instances learned from */
    uint64_t sources;     /* sources known */
    uint64_t model_bytes; /* memory that the learned state takes */
    int32_t kind;
    int32_t method;
    /* The rest is for SI_METHOD_ENTROPY, and 0 otherwise. */
    double epsilon;          /* the one in effect, which memory_limit may have lowered to 0 */
    double entropy_bits;     /* estimated for an item, on rounds not trained on; 0 until known */
    double comparisons;      /* made in the last call, for each item present */
    uint64_t over_budget;    /* instances of the last call that hit the work budget */
    uint64_t memory_limited; /* 1 if memory_limit has shortened the training */
} si_model_report;

/* Fills the caller's report, whose size must be set. Takes its turn at the model. */
si_result si_report(si_model *model, si_model_report *report);

/* Finds the groups of a long table, of the rows that agree in every key. Each of the 1 to 64 keys is
 * a borrowed column of integers, floats, times or strings: a stack of one round of n rows. Groups
 * ascend by the first key, then the second, and keep their rows in the table's order. A row with an
 * absent key is in no group. The caller's groups, whose size must be set, then points into the
 * caller's room, which needs 2 * n + 1. The call uses the threads that the model may, and leaves it
 * as it is. If model is NULL, it may use every core. Any thread. */
si_result si_group(si_model *model, const si_stack *const *keys, size_t key_count, int64_t *room,
                   size_t capacity, si_groups *groups);

/* ---- Model files ---------------------------------------------------------------------------- */

/* Saves a model, live or frozen, with its options. Whatever happens, the path holds the old file
 * or the new one, whole, unless only a write in place keeps its access, as for another user's file.
 * Takes its turn at the model. */
si_result si_save(si_model *model, const char *path);

/* Sets *data and *size to the bytes that si_save would write, or to NULL and 0 on failure. The
 * caller owns them, and ends them with si_free_bytes. Takes its turn at the model. */
si_result si_save_bytes(si_model *model, void **data, size_t *size);

/* Frees an array that the library gave, or does nothing with NULL. Any thread. */
void si_free_bytes(void *data);

/* Borrowed for the call. */
typedef struct si_load_options {
    size_t size;
    uint64_t max_bytes; /* refuse a file that unpacks to more; 0 for 2 GiB */
    /* Needed for a record sorter, and otherwise ignored. compare is called on records from the
     * file, so it must be safe on any bytes: records that hold pointers cannot be loaded. */
    const si_records *records;
} si_load_options;

/* These set *model to the model that was saved, or to NULL on failure. si_report tells its kind.
 * The caller owns it, and ends it with si_free. A file is not trusted: it is refused, or gives a
 * model whose answers are right. options may be NULL for the defaults. Any thread. */
si_result si_load(const char *path, const si_load_options *options, si_model **model);
si_result si_load_bytes(const void *data, size_t size, const si_load_options *options,
                        si_model **model);

/* ---- Sorting -------------------------------------------------------------------------------- */

/* The order is stable in both directions: ties keep their input order, -0.0 ties with 0.0, and
 * absent items go last. A sorter takes any type of value at any time.
 *
 * Of a long table, si_sort writes one group after another, and si_argsort the rows in that order.
 * Ranks and bins keep to the table's rows. Rows in no group are sorted last, or get NaN. */
enum { SI_DESCENDING = 1 }; /* flags */

/* Writes each instance in order to the caller's values, which needs room for rounds * items of
 * the stack's type, and may be exactly stack->data. A live model learns, so calls take turns. */
si_result si_sort(si_model *sorter, const si_stack *stack, uint32_t flags, void *values,
                  size_t capacity);

/* Writes the positions that put each instance in order to the caller's indices, which needs room
 * for rounds * items. A live model learns, so calls take turns. */
si_result si_argsort(si_model *sorter, const si_stack *stack, uint32_t flags, int64_t *indices,
                     size_t capacity);

/* The rank that equal values get. */
enum {
    SI_TIES_AVERAGE = 0, /* the mean of the ranks that they span */
    SI_TIES_MIN = 1,     /* the first of those */
    SI_TIES_MAX = 2,     /* the last */
    SI_TIES_DENSE = 3,   /* one more than the rank of the value before */
    SI_TIES_ORDINAL = 4  /* all of them, in input order */
};

/* More flags for si_rank. */
enum {
    SI_PERCENT = 16,      /* divide by the count of ranked items, or if dense by the highest rank */
    SI_MISSING_FIRST = 4, /* absent items tie for the lowest ranks, in either direction */
    SI_MISSING_LAST = 8   /* or for the highest */
};

/* Writes each item's place in the order of its instance, from 1 on, to the caller's ranks, which
 * needs room for rounds * items. Absent items get NaN. A live model learns, so calls take turns. */
si_result si_rank(si_model *sorter, const si_stack *stack, uint32_t flags, int32_t ties,
                  double *ranks, size_t capacity);

/* Is si_rank for each item's bin, from 0 to q - 1, where the bins part its instance at evenly spaced
 * quantiles. An item on an edge is in the lower bin, but +infinity is in the last. q is from 1 to
 * 2^31 - 1, and flags is 0. */
si_result si_quantile_bins(si_model *sorter, const si_stack *stack, uint32_t flags, int64_t q,
                           double *bins, size_t capacity);

/* ---- Triangulating -------------------------------------------------------------------------- */

/* A triangle is three int32_t positions in its instance, anticlockwise. The capacity of a buffer
 * of triangles counts triangles. The set of triangles is exact, and depends on the points alone.
 * Absent points are left out, and so are all but the first of equal points. */

/* Sets the caller's *stride to the room, in triangles, that one instance needs. Any thread. */
si_result si_max_triangles(size_t items, size_t *stride);

/* Writes the Delaunay triangulation of each instance to the caller's buffers: round r has
 * counts[r] triangles, from triangles[3 * r * stride] on. triangles needs room for
 * rounds * stride, and counts for rounds. It takes no periodic box and no groups. A live model
 * learns, so calls take turns. */
si_result si_delaunay(si_model *triangulator, const si_stack *stack, int32_t *triangles,
                      size_t capacity, int64_t *counts, size_t counts_capacity);

/* The caller's room for the triangulations of a stack. Borrowed for the call.
 *
 * The mesh of a table's group g indexes that group's places. Its triangles start at the triangle
 * 2 * offsets[g], and its hull, duplicates and wrapped points at offsets[g]. So the capacities
 * are 2 * items, items, and the count of groups. */
typedef struct si_meshes {
    size_t size;
    int32_t *triangles; /* as for si_delaunay; in a periodic box the stride is 2 * items */
    int64_t *counts;
    /* The rest may be NULL, a list together with its counts. */
    int32_t *neighbors; /* laid out as the triangles are: what si_neighbors would write */
    /* Round r has hull_counts[r] vertices from hulls[r * items] on: what si_hull would write. */
    int32_t *hulls;
    int64_t *hull_counts;
    /* Round r has duplicate_counts[r] pairs from duplicates[2 * r * items] on: each point that
     * equals an earlier one, ascending, and the first that it equals. */
    int32_t *duplicates;
    int64_t *duplicate_counts;
    size_t triangle_capacity; /* of triangles, neighbors and images: rounds * stride */
    size_t point_capacity;    /* of hulls, duplicates and wrapped: rounds * items */
    size_t round_capacity;    /* of all counts, and lattices: rounds */
    /* Only for a periodic stack, whose meshes have no hull. Each corner of each triangle has two
     * images, i and j, and lies at its wrapped point + i * (lx, 0) + j * (tilt, ly). */
    int32_t *images;
    double *wrapped;  /* each point in the box, on its grid */
    double *lattices; /* {lx, ly, tilt} of each round, on that grid */
} si_meshes;

/* Is si_delaunay, with what else the solve knows. That is far quicker than to derive it later. */
si_result si_triangulate(si_model *triangulator, const si_stack *stack, const si_meshes *meshes);

/* ---- Cells ---------------------------------------------------------------------------------- */

/* What cells are clipped to: a box, or else polygons. Borrowed for the call. */
typedef struct si_region {
    size_t size;
    const double *box;      /* {xmin, ymin, xmax, ymax}, or NULL */
    const double *vertices; /* x then y */
    size_t vertex_count;    /* at most 10,000,000 */
    /* Ring r has the vertices from ring_offsets[r] up to ring_offsets[r + 1]. It may run either
     * way, and may end on its first vertex. Rings may touch at points, but not cross or run along
     * each other. NULL means one ring. */
    const int64_t *ring_offsets;
    size_t ring_count;
    /* Likewise the rings of each polygon: the outer one, then its holes. NULL means one polygon. */
    const int64_t *polygon_offsets;
    size_t polygon_count;
} si_region;

/* The borders between cells, within the region. */
typedef struct si_ridges {
    size_t size;
    size_t count;
    int32_t *pairs;   /* two positions in an instance, the lower first; each pair once, sorted */
    double *lengths;  /* never 0 */
    int64_t *offsets; /* round r has the ridges from offsets[r] up to offsets[r + 1] */
    /* NULL in the plane. In a periodic box, the two images of each second point, as in si_meshes.
     * A pair comes once for each image, and may be one point twice. */
    int32_t *images;
} si_ridges;

/* The outlines of cells. A ring runs anticlockwise round a part of its cell or clockwise round a
 * hole, and does not repeat its first vertex. A cell that is infinite has none. */
typedef struct si_polygons {
    size_t size;
    size_t vertex_count, ring_count;
    double *vertices;      /* x then y */
    int64_t *ring_offsets; /* ring r has the vertices from ring_offsets[r] up to the next */
    int64_t *cell_offsets; /* likewise the rings of each of the rounds * items points */
} si_polygons;

/* The room for the cells of a stack. What is NULL is not wanted. Borrowed for the call.
 *
 * The cells of a table keep to its rows, and those of rows in no group are NaN. Its ridges come group
 * after group, and their pairs are rows. */
typedef struct si_cells {
    size_t size;
    /* The caller's, with a row for each point of each round, which is NaN if that is absent. */
    double *areas;     /* equal points share theirs in equal parts */
    double *centroids; /* x then y; NaN if the cell is empty or infinite */
    double *perimeters;
    double *sides;   /* the number of its ridges */
    size_t capacity; /* rows: rounds * items */
    /* The caller zeroes these and sets their sizes. The call gives them arrays, which the caller
     * owns and ends, each with si_free_bytes. After a failure they are NULL. */
    si_ridges *ridges;
    si_polygons *polygons;
    /* Only for a periodic stack, as in si_meshes. Centroids and polygons lie beside these points. */
    double *wrapped;
    double *lattices;
    size_t round_capacity; /* of lattices: rounds */
} si_cells;

/* Measures the Voronoi cells of each instance. If within is NULL, those of the hull are infinite.
 * It must be NULL for a periodic stack. No bit of the answer depends on the model. A live model
 * learns, so calls take turns. */
si_result si_voronoi(si_model *triangulator, const si_stack *stack, const si_region *within,
                     const si_cells *cells);

enum { SI_WEIGHTED = 1 }; /* flags: weight each ridge by its length */

/* Writes a complex number for each point of the stack that gave these ridges, both borrowed, to the
 * caller's order: the mean of exp(i k angle) over the ways to its neighbours, or NaN if it has
 * none. k is from 0 to 1,000,000. capacity counts points, and needs rounds * items. Any thread. */
si_result si_bond_order(const si_stack *stack, const si_ridges *ridges, int32_t k, uint32_t flags,
                        double *order, size_t capacity);

/* ---- Places in a periodic box --------------------------------------------------------------- */

/* A mesh of the plane, made of copies of the points and triangles of a torus. As an si_mesh, it may
 * be vouched for, and answers for any place that si_fold gives. Its points are in the order of their
 * items, so a tie for the nearest goes to the lowest point of the torus. */
typedef struct si_cover_lists {
    size_t size;
    size_t point_count, triangle_count;
    double *points;
    int32_t *items; /* the point of the torus that each is a copy of */
    int32_t *triangles;
    int32_t *neighbors;
    int32_t *rows; /* the triangle of the torus that each is, if it holds a folded place */
} si_cover_lists;

/* Takes a periodic stack of one round, and the count triangles and their images that it gave, all
 * borrowed. The caller zeroes cover and sets its size. The call gives it arrays, which the caller
 * owns and ends, each with si_free_bytes. After a failure they are NULL. Any thread. */
si_result si_cover(const si_stack *stack, const int32_t *triangles, const int32_t *images,
                   size_t count, si_cover_lists *cover);

/* Moves count places into the cover, by whole vectors of a box {lx, ly, tilt}, and writes them to
 * the caller's folded, which may be exactly places. Any thread. */
si_result si_fold(const double *box, const double *places, size_t count, double *folded);

/* ---- Tables of a mesh ----------------------------------------------------------------------- */

/* One instance and the triangles that si_delaunay gave for it. Borrowed for the call, and only
 * read, so threads may share it. A call checks what it relies on: a mesh that is not consistent
 * gives SI_ERROR_INVALID. */
typedef struct si_mesh {
    size_t size;
    const double *points; /* x then y */
    size_t point_count;
    const int32_t *triangles;
    size_t triangle_count;
    /* These may be NULL and 0. They save work that a call would otherwise do for itself. */
    const int32_t *neighbors; /* what si_neighbors wrote */
    const int32_t *index;     /* what si_build_index wrote */
    size_t index_count;
    /* 1 vouches that the triangles and neighbors are as si_triangulate wrote them for these points.
     * They are then not checked, and if they are not so, anything may happen. */
    uint64_t vouched;
    /* How far rounding may have moved the points along x and y, beyond their last bits, as when an
     * offset has been taken from them. It bears only on which triangles are slivers. */
    double blur[2];
} si_mesh;

/* Writes three entries per triangle to the caller's neighbors: entry k is the triangle opposite
 * vertex k, or -1 on the hull. capacity counts triangles, and needs triangle_count. Any thread. */
si_result si_neighbors(const si_mesh *mesh, int32_t *neighbors, size_t capacity);

/* Writes the vertices on the convex hull, anticlockwise, to the caller's hull, which needs room
 * for point_count, and sets *count. Without triangles they are the distinct points, in their
 * order along the line. Any thread. */
si_result si_hull(const si_mesh *mesh, int32_t *hull, size_t capacity, size_t *count);

/* Writes the vertex that stands for each point to the caller's kept, which needs room for
 * point_count: the position of the first equal point, or -1 if it is absent. Any thread. */
si_result si_representatives(const si_mesh *mesh, int32_t *kept, size_t capacity);

/* Writes six doubles per triangle to the caller's transforms: the rows of the 2 x 2 matrix that
 * takes q - r to the weights of q at the first two vertices, and then r, the third vertex.
 * capacity counts triangles, and needs triangle_count. Any thread. */
si_result si_transforms(const si_mesh *mesh, double *transforms, size_t capacity);

/* Writes the lowest triangle with a vertex at the place of each point, or -1, to the caller's
 * triangles, which needs room for point_count. Any thread. */
si_result si_vertex_triangles(const si_mesh *mesh, int32_t *triangles, size_t capacity);

/* Writes each edge once to the caller's edges, as two points, the lower first, in lexicographic
 * order, and sets *count. Points on a line are joined in their order along it. capacity counts
 * edges, and point_count + triangle_count is enough. Any thread. */
si_result si_edges(const si_mesh *mesh, int32_t *edges, size_t capacity, size_t *count);

/* Writes the points that an edge joins to point v, ascending, to the caller's joined, from
 * starts[v] up to starts[v + 1]. The caller's starts needs room for point_count + 1. joined needs
 * twice the edges, so 2 * (point_count + triangle_count) is enough. Any thread. */
si_result si_vertex_neighbors(const si_mesh *mesh, int32_t *starts, size_t starts_capacity,
                              int32_t *joined, size_t joined_capacity);

/* Writes the area of each point's Voronoi cell to the caller's areas, which needs room for
 * point_count. Cells are clipped to box, a borrowed {xmin, ymin, xmax, ymax} that has an area; if
 * it is NULL, those of the hull are infinite. Equal points share their cell in equal parts, and
 * absent ones get NaN. Any thread. */
si_result si_voronoi_areas(const si_mesh *mesh, const double *box, double *areas, size_t capacity);

/* ---- Locating and interpolating ------------------------------------------------------------- */

/* Without an index, each call takes time linear in the mesh to make its own. That is the faster
 * way for one batch of queries. With one, a call reads only what its queries need, so it cannot
 * check the mesh: an index of another mesh gives SI_ERROR_INVALID or wrong answers, not a crash. */

/* Sets the caller's *count to the room that the index of a mesh needs. Any thread. */
si_result si_index_size(const si_mesh *mesh, size_t *count);

/* Writes the index of a mesh to the caller's index. It holds no pointer, and may be copied. The
 * triangles must tile a convex region, and need not be Delaunay. Any thread. */
si_result si_build_index(const si_mesh *mesh, int32_t *index, size_t capacity);

/* Writes a byte per triangle to the caller's slivers, which needs room for triangle_count: 1 if it
 * is flat but for rounding, and its long edge passes over its third vertex, or else 0. A place in
 * such a triangle is interpolated between the two points that it is between. Any thread. */
si_result si_slivers(const si_mesh *mesh, uint8_t *slivers, size_t capacity);

/* Ways to weigh the points for a place. The last two need the triangles that si_delaunay gave. */
enum {
    SI_LINEAR = 0,  /* barycentric weights */
    SI_NEAREST = 1, /* the nearest point, outside the hull too; ties go to the lowest position */
    SI_NATURAL = 2  /* Sibson's natural neighbours */
};

/* Places to look for in a mesh. Vertices and edges of the hull are inside, and a place that is not
 * finite is outside. Borrowed for the call. */
typedef struct si_queries {
    size_t size;
    const double *points; /* x then y */
    size_t count;
    /* How far below 0 the weights of a place outside the hull may be, for it to count as inside a
     * triangle nearby. It changes nothing for other places. */
    double tolerance;
    int64_t threads; /* the most that the call may use; 0 for every core of the process */
    /* These two do not bear on si_locate. */
    int64_t method;
    /* Unless it is 0, triangles with a longer side are outside, and SI_NEAREST too stays inside. */
    double max_edge;
} si_queries;

/* Writes the lowest triangle that holds each query, or -1, to the caller's found, which needs room
 * for queries->count. Any thread. */
si_result si_locate(const si_mesh *mesh, const si_queries *queries, int32_t *found,
                    size_t capacity);

/* Writes three entries per query to each of the caller's buffers: vertices and their weights, or
 * outside -1 and NaN. For SI_LINEAR they are a row of the triangles: the one that si_locate finds,
 * unless that is a sliver or the query is on its boundary, where the indices of the points decide.
 * No weight is negative. For SI_NEAREST all three are the point, and the first has the weight.
 * SI_NATURAL needs si_list_weights. capacity counts the queries that both have room for. Any thread. */
si_result si_weights(const si_mesh *mesh, const si_queries *queries, int32_t *vertices,
                     double *weights, size_t capacity);

/* Values at the points of a mesh. Borrowed for the call. */
typedef struct si_fields {
    size_t size;
    const double *values; /* a row of field_count for each point */
    size_t point_count;
    size_t field_count;
    double fill; /* the result outside the mesh */
} si_fields;

/* Writes a row of the fields for each query to the caller's results, which needs room for
 * queries->count * field_count. A vertex of weight 0 plays no part, even if its value is NaN, and a
 * result never leaves the range of the values that do. Any thread. */
si_result si_interpolate(const si_mesh *mesh, const si_queries *queries, const si_fields *fields,
                         double *results, size_t capacity);

/* Is si_interpolate from the vertices and weights, borrowed, that si_weights wrote for count
 * queries. The caller's results needs room for count * field_count. Any thread. */
si_result si_apply_weights(const int32_t *vertices, const double *weights, size_t count,
                           const si_fields *fields, double *results, size_t capacity);

/* The points that have weight at each query, of which one that is outside has none. */
typedef struct si_weight_lists {
    size_t size;
    size_t query_count, count;
    int64_t *offsets; /* query i has the entries from offsets[i] up to offsets[i + 1] */
    int32_t *vertices;
    double *weights;
} si_weight_lists;

/* Is si_weights for any method. The caller zeroes lists and sets its size. The call gives it arrays,
 * which the caller owns and ends, each with si_free_bytes. After a failure they are NULL. Any thread. */
si_result si_list_weights(const si_mesh *mesh, const si_queries *queries, si_weight_lists *lists);

/* Is si_apply_weights for borrowed lists. Any thread. */
si_result si_apply_weight_lists(const si_weight_lists *lists, const si_fields *fields,
                                double *results, size_t capacity);

enum { SI_VOUCHED = 1 }; /* flags: as the field of si_mesh, for each round */

/* Is si_interpolate at the same queries for each round of a stack, which threads share. It borrows
 * the triangles, the counts and, unless they are NULL, the neighbors that si_triangulate wrote.
 * fields has a row for each of the rounds * items points, and the caller's results needs room for
 * rounds * queries->count * field_count. It takes no periodic box or groups. Any thread. */
si_result si_interpolate_stack(const si_meshes *meshes, const si_stack *stack, uint32_t flags,
                               const si_queries *queries, const si_fields *fields, double *results,
                               size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
