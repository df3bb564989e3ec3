/* selfimprove: sorting and Delaunay triangulation that learn from the data they are given.
 *
 * A source is something that yields one item (a value or a point) again and again, such as a
 * sensor or a particle. An instance is one input, with an item from each source. A stack is a
 * series of instances, and a round is the index of an instance in its stack. A model learns from
 * the instances that it sees, and so answers faster. Learning changes the time, never the answer.
 *
 * Ownership  The caller owns every buffer. The library only borrows it: it keeps no pointer past
 *            the call. It writes only to outputs, whose contents are unspecified after a failure.
 *            Buffers are in native byte order and aligned for their type; an empty one may be NULL.
 *            An output must not overlap anything else, unless its function says so.
 * Capacity   Each output buffer comes with its capacity, the number of elements that it can hold.
 * Threads    Every function may be called from any thread, at any time. Calls on a live model (one
 *            that still learns) run one at a time, and calls on a frozen model run in parallel.
 *            Inputs must not change during a call.
 * Growth     A struct begins with its own size, and later releases append fields whose default
 *            is zero. So zero the struct, and set size to its sizeof. The values of enums never
 *            change their meaning, but new ones will appear.
 * Floats     Calls run in the default floating-point mode, whatever rounding, traps or flushing
 *            of subnormals the host program has set, and restore its mode before they return.
 * Processes  The library cannot be unloaded, nor used in the child of a fork (SI_ERROR_FORKED).
 * Paths      On Windows they are UTF-8, and errno is that of the Universal C Runtime.
 * Resources  The library does not change the limits of the process. If resources run short, it
 *            uses fewer threads or returns SI_ERROR_MEMORY.
 * Signals    The library does not change signal masks, and its threads receive only the signals of
 *            faults. The Go runtime has small stacks, so install your handlers with SA_ONSTACK.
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

/* The status of a call; si_last_error gives the message. (<signal.h> defines si_status.) */
typedef int32_t si_result;
enum {
    SI_OK = 0,
    SI_ERROR_INVALID = 1,  /* a bad pointer, size, capacity, option, source id or coordinate */
    SI_ERROR_TYPE = 2,     /* the model cannot take this type of item */
    SI_ERROR_FROZEN = 3,   /* the model is frozen, so it cannot learn */
    SI_ERROR_MEMORY = 4,   /* the system refused memory; the library still works */
    SI_ERROR_INTERNAL = 5, /* a fault in the library; the model may forget what it learned */
    SI_ERROR_HANDLE = 6,   /* the model is NULL, was freed, or was never made */
    SI_ERROR_KIND = 7,     /* a sorter was given for a triangulator, or the reverse */
    SI_ERROR_FORKED = 8,   /* this process was forked from one that had loaded the library */
    SI_ERROR_STOPPED = 9,  /* the call was stopped through its si_progress */
    SI_ERROR_FILE = 10,    /* a model file is damaged, foreign, too new or over max_bytes */
    SI_ERROR_SYSTEM = 11   /* a file could not be read or written; errno says why */
};

/* Returns the release of the library, in a static string. Any thread. */
const char *si_version(void);

/* Returns the message of the calling thread's last failure, or "". The library owns the string,
 * which stays valid until that thread fails again or ends. */
const char *si_last_error(void);

/* Sets *level to a static string: "off", "avx2" or "avx512". It is the best that the processor
 * has, capped by the environment variable SELFIMPROVE_SIMD at load time. Any thread. */
si_result si_simd_level(const char **level);

/* ---- Input ---------------------------------------------------------------------------------- */

/* Types of item. A NaN value, or a NaN in either coordinate of a point, means that the source is
 * absent from that instance. */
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
    SI_RECORD = 16,  /* opaque bytes, which the comparator of a record sorter orders */
    SI_POINT = 64    /* two doubles, x then y: the only type for a triangulator */
};

/* Lets another thread, or a signal handler, watch a call's progress and stop it. The call checks
 * stop between instances. When stopped it returns SI_ERROR_STOPPED, and the model keeps what it has
 * learned. Other threads should use atomic loads and stores. Borrowed for the call. */
typedef struct si_progress {
    size_t size;
    volatile uint64_t rounds; /* the call adds the number of instances that it has finished */
    volatile uint64_t stop;   /* set it to 1, and leave it so until the call returns */
} si_progress;

/* Splits the rows of a long table into groups, which are instances of any lengths. When the rows
 * are listed group by group, group g has the positions from offsets[g] up to offsets[g + 1]. Rows
 * in no group come after the last group. Fill the struct in, or have si_group do so from key
 * columns. Borrowed for the call. */
typedef struct si_groups {
    size_t size;
    size_t count;
    const int64_t *offsets; /* count + 1 offsets, starting at 0 */
    const int64_t *rows;    /* the row at each position, each once; NULL if already in order */
} si_groups;

/* Instances, one after another, each with an item per source. Borrowed for the call. */
typedef struct si_stack {
    size_t size;
    int64_t type;
    const void *data; /* an array of rounds * items elements */
    size_t rounds;    /* the number of instances */
    size_t items;     /* the number of items in each instance */
    /* The id of each item's source. Ids must be distinct within an instance. Give one row of ids
     * for all rounds, or a row for each round. If NULL, an item's id is its position. */
    const int64_t *sources;
    size_t source_count;   /* items, or rounds * items; 0 if sources is NULL */
    size_t item_size;      /* bytes of a string or a record; ignored for other types */
    si_progress *progress; /* may be NULL */
    /* For points in a periodic box: {lx, ly, tilt}, for the box vectors (lx, 0) and (tilt, ly). The
     * points are wrapped into the box, and both are rounded to one binary grid. NULL for the open
     * plane. */
    const double *periodic;
    size_t periodic_count; /* boxes: 1, or rounds; 0 if periodic is NULL */
    /* If this is not NULL, the stack is a long table: rounds is 1, items counts its rows, and
     * sources has an id for each row. The groups are then the instances, and each may have its own
     * periodic box. */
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
    int32_t threads; /* the most that a call may use; 0 for every core available */
    uint64_t seed;   /* changes the time, never the answer */
    /* These two are for SI_METHOD_ENTROPY, and must be 0 otherwise. */
    double epsilon;        /* in (0, 1]: the model takes O(n^(1 + epsilon)) space; 0 for 0.25 */
    uint64_t memory_limit; /* caps the model's bytes by lowering epsilon; 0 for no limit */
} si_options;

/* These set *model to a new live model, or to NULL on failure. The caller owns it, and frees it
 * with si_free. options may be NULL for the defaults. Any thread. */
si_result si_sorter_new(const si_options *options, si_model **model);
si_result si_triangulator_new(const si_options *options, si_model **model);

/* As for qsort_r: negative, zero or positive as a goes before, ties with or goes after b. */
typedef int (*si_compare)(const void *a, const void *b, void *context);

/* Describes records that only the caller can compare. The struct is borrowed for the call, but
 * compare and context must stay valid until the model is freed and its calls have returned.
 *
 * The model keeps bytewise copies of some records, aligned as by malloc. These must compare the
 * same for as long as the model lives. compare must return, and must not use the model that called
 * it. If compare is inconsistent, the result is still a permutation of the input. */
typedef struct si_records {
    size_t size;
    size_t item_size; /* bytes */
    si_compare compare;
    void *context;
} si_records;

/* Like si_sorter_new, but the sorter also takes SI_RECORD. compare runs only on the calling thread,
 * unless options->threads is above 1. */
si_result si_record_sorter_new(const si_options *options, const si_records *records,
                               si_model **model);

/* Frees a model. Calls on it that are under way in other threads finish as usual. */
si_result si_free(si_model *model);

/* Learns from a borrowed stack, without computing an answer. Waits for other calls on the model. */
si_result si_train_add(si_model *model, const si_stack *stack);

/* Makes a model permanently read-only, after any number of rounds. Waits for other calls on the
 * model. */
si_result si_freeze(si_model *model);

enum {
    SI_PHASE_TRAINING = 0, /* it has learned nothing that it uses yet */
    SI_PHASE_LIMITING = 1, /* it uses what it learned, and keeps learning */
    SI_PHASE_FROZEN = 2
};

enum {
    SI_STRATEGY_GENERAL = 0, /* uses nothing learned */
    SI_STRATEGY_WINDOW = 1,  /* corrects a learned order */
    SI_STRATEGY_BUCKETS = 2, /* no model chooses this */
    SI_STRATEGY_ORDERED = 3, /* no model chooses this */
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
    double entropy_bits;     /* per item, estimated on rounds not trained on; 0 until known */
    double comparisons;      /* in the last call, per item that was present */
    uint64_t over_budget;    /* instances of the last call that hit the work budget */
    uint64_t memory_limited; /* 1 if memory_limit has shortened the training */
} si_model_report;

/* Fills the caller's report, whose size must be set. Waits for other calls on a live model. */
si_result si_report(si_model *model, si_model_report *report);

/* Groups the rows of a long table that agree in every key. Each of the 1 to 64 keys is a borrowed
 * column of integers, floats, times or strings, given as a stack of one round of n items. Groups
 * ascend by the first key, then the second, and keep their rows in the table's order. A row with an
 * absent key is in no group.
 *
 * The call fills the caller's groups, whose size must be set, with pointers into the caller's
 * buffer, which needs a capacity of 2 * n + 1. The model only sets the number of threads, and is
 * not changed. If it is NULL, the call may use every core. Any thread. */
si_result si_group(si_model *model, const si_stack *const *keys, size_t key_count, int64_t *buffer,
                   size_t capacity, si_groups *groups);

/* ---- Model files ---------------------------------------------------------------------------- */

/* Saves a model, live or frozen, with its options. The file is replaced atomically: after any
 * failure the path holds the whole old file or the whole new one. The exception is a file whose
 * access rights only an in-place write can keep, such as another user's. Waits for other calls on a
 * live model. */
si_result si_save(si_model *model, const char *path);

/* Sets *data and *size to the bytes that si_save would write, or to NULL and 0 on failure. The
 * caller frees them with si_free_bytes. Waits for other calls on a live model. */
si_result si_save_bytes(si_model *model, void **data, size_t *size);

/* Frees an array that the library allocated, or does nothing with NULL. Any thread. */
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
 * The caller owns it, and frees it with si_free. A file is not trusted: it is refused, or gives a
 * model whose answers are right. options may be NULL for the defaults. Any thread. */
si_result si_load(const char *path, const si_load_options *options, si_model **model);
si_result si_load_bytes(const void *data, size_t size, const si_load_options *options,
                        si_model **model);

/* ---- Sorting -------------------------------------------------------------------------------- */

/* The order is stable in both directions: ties keep their input order, -0.0 ties with 0.0, and
 * absent items go last. A sorter takes any type of value at any time.
 *
 * For a long table, si_sort writes one group after another, and si_argsort writes the row numbers
 * in that order. Ranks and bins line up with the table's rows. Rows in no group are sorted last,
 * and their rank or bin is NaN. */
enum { SI_DESCENDING = 1 }; /* flags */

/* Writes each instance, sorted, to the caller's values, which needs a capacity of rounds * items of
 * the stack's type. To sort in place, pass stack->data itself. A live model learns, so calls on it
 * run one at a time. */
si_result si_sort(si_model *sorter, const si_stack *stack, uint32_t flags, void *values,
                  size_t capacity);

/* Writes the positions that sort each instance to the caller's indices, which needs a capacity of
 * rounds * items. A live model learns, so calls on it run one at a time. */
si_result si_argsort(si_model *sorter, const si_stack *stack, uint32_t flags, int64_t *indices,
                     size_t capacity);

/* The rank that equal values get. */
enum {
    SI_TIES_AVERAGE = 0, /* the mean of the ranks that they span */
    SI_TIES_MIN = 1,     /* the lowest of those ranks */
    SI_TIES_MAX = 2,     /* the highest of those ranks */
    SI_TIES_DENSE = 3,   /* one more than the rank of the value before */
    SI_TIES_ORDINAL = 4  /* distinct ranks, in input order */
};

/* More flags for si_rank. */
enum {
    SI_PERCENT = 16,      /* divide by the count of ranked items, or if dense by the highest rank */
    SI_MISSING_FIRST = 4, /* absent items tie for the lowest ranks, in either direction */
    SI_MISSING_LAST = 8   /* absent items tie for the highest ranks */
};

/* Writes each item's rank in its instance, starting at 1, to the caller's ranks, which needs a
 * capacity of rounds * items. Absent items get NaN. A live model learns, so calls on it run one at
 * a time. */
si_result si_rank(si_model *sorter, const si_stack *stack, uint32_t flags, int32_t ties,
                  double *ranks, size_t capacity);

/* Like si_rank, but writes each item's bin, from 0 to q - 1. The bin edges are evenly spaced
 * quantiles of the instance. An item on an edge is in the lower bin, but +infinity is in the last.
 * q is from 1 to 2^31 - 1, and flags must be 0. */
si_result si_quantile_bins(si_model *sorter, const si_stack *stack, uint32_t flags, int64_t q,
                           double *bins, size_t capacity);

/* ---- Triangulating -------------------------------------------------------------------------- */

/* A triangle is three int32_t positions in its instance, anticlockwise. The capacity of a buffer
 * of triangles counts triangles. The set of triangles is exact, and depends on the points alone.
 * Absent points are left out, and so are all but the first of equal points. */

/* Sets *stride to the capacity, in triangles, that one instance needs. Any thread. */
si_result si_max_triangles(size_t items, size_t *stride);

/* Writes the Delaunay triangulation of each instance to the caller's buffers: round r has counts[r]
 * triangles, starting at triangles[3 * r * stride]. triangles needs a capacity of rounds * stride,
 * and counts a capacity of rounds. It takes no periodic box and no groups. A live model learns, so
 * calls on it run one at a time. */
si_result si_delaunay(si_model *triangulator, const si_stack *stack, int32_t *triangles,
                      size_t capacity, int64_t *counts, size_t counts_capacity);

/* The caller's output buffers for the triangulations of a stack. Borrowed for the call.
 *
 * For a long table, the vertices of group g's mesh are positions within that group. Its triangles
 * start at triangle 2 * offsets[g], and its hull, duplicates and wrapped points at offsets[g]. So
 * triangle_capacity is 2 * items, point_capacity is items, and round_capacity is the number of
 * groups. */
typedef struct si_meshes {
    size_t size;
    int32_t *triangles; /* as for si_delaunay; in a periodic box the stride is 2 * items */
    int64_t *counts;
    /* The rest are optional. A list and its counts must both be given, or both be NULL. */
    int32_t *neighbors; /* laid out as the triangles are: what si_neighbors would write */
    /* Round r has hull_counts[r] vertices from hulls[r * items] on: what si_hull would write. */
    int32_t *hulls;
    int64_t *hull_counts;
    /* Round r has duplicate_counts[r] pairs, starting at duplicates[2 * r * items]. A pair is a
     * point that equals an earlier one, and then the first point that it equals. The pairs
     * ascend. */
    int32_t *duplicates;
    int64_t *duplicate_counts;
    size_t triangle_capacity; /* of triangles, neighbors and images: rounds * stride */
    size_t point_capacity;    /* of hulls, duplicates and wrapped: rounds * items */
    size_t round_capacity;    /* of all counts, and lattices: rounds */
    /* Only for a periodic stack, whose meshes have no hull. Each corner of each triangle has two
     * image numbers, i and j, and lies at its wrapped point + i * (lx, 0) + j * (tilt, ly). */
    int32_t *images;
    double *wrapped;  /* each point, wrapped into the periodic box and rounded to its grid */
    double *lattices; /* the periodic box {lx, ly, tilt} of each round, rounded to that grid */
} si_meshes;

/* Like si_delaunay, but also writes neighbours, hulls and duplicates, which is far quicker than
 * deriving them later. It takes periodic boxes and groups too. */
si_result si_triangulate(si_model *triangulator, const si_stack *stack, const si_meshes *meshes);

/* ---- Cells ---------------------------------------------------------------------------------- */

/* The clipping region of Voronoi cells: a rectangle, or else polygons. Borrowed for the call. */
typedef struct si_region {
    size_t size;
    const double *box;      /* the rectangle {xmin, ymin, xmax, ymax}, or NULL */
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

/* The ridges: the borders between neighbouring cells, within the clipping region. */
typedef struct si_ridges {
    size_t size;
    size_t count;
    int32_t *pairs;   /* two positions in an instance, the lower first; each pair once, sorted */
    double *lengths;  /* never 0 */
    int64_t *offsets; /* round r has the ridges from offsets[r] up to offsets[r + 1] */
    /* NULL in the plane. In a periodic box, the two image numbers of each pair's second point, as
     * in si_meshes. A pair appears once for each image, and a point may be paired with itself. */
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

/* The outputs for the cells of a stack. Those that are NULL are not computed. Borrowed for the
 * call.
 *
 * For a long table, the results line up with its rows, and are NaN for rows in no group. Its ridges
 * come group after group, and their pairs are row numbers. */
typedef struct si_cells {
    size_t size;
    /* The caller's buffers, with a row for each point of each round. Absent points get NaN. */
    double *areas;     /* equal points split the area of their cell equally */
    double *centroids; /* x then y; NaN if the cell is empty or infinite */
    double *perimeters;
    double *sides;   /* the number of its ridges */
    size_t capacity; /* rows: rounds * items */
    /* The caller zeroes these structs and sets their sizes. The call allocates their arrays, and
     * the caller frees each with si_free_bytes. After a failure the arrays are NULL. */
    si_ridges *ridges;
    si_polygons *polygons;
    /* Only for a periodic stack, as in si_meshes. Centroids and polygons are those of the cells
     * around the wrapped points. */
    double *wrapped;
    double *lattices;
    size_t round_capacity; /* of lattices: rounds */
} si_cells;

/* Measures the Voronoi cells of each instance, clipped to the region within. If that is NULL, the
 * cells of hull points are infinite. It must be NULL for a periodic stack. The answer is the same
 * for any model, bit for bit. A live model learns, so calls on it run one at a time. */
si_result si_voronoi(si_model *triangulator, const si_stack *stack, const si_region *within,
                     const si_cells *cells);

enum { SI_WEIGHTED = 1 }; /* flags: weight each ridge by its length */

/* Writes the bond order of each point to the caller's order, as a complex number: the mean of exp(i
 * k angle) over the directions to its neighbours, or NaN if it has none. stack must be the one that
 * gave ridges, and both are borrowed. k is from 0 to 1,000,000. capacity counts points, and must be
 * at least rounds * items. Any thread. */
si_result si_bond_order(const si_stack *stack, const si_ridges *ridges, int32_t k, uint32_t flags,
                        double *order, size_t capacity);

/* ---- Query points in a periodic box --------------------------------------------------------- */

/* The periodic padding of a mesh: a planar mesh made of copies of its points and triangles. It
 * contains every query point that si_fold returns, and may be passed as an si_mesh with vouched
 * set. Its points are sorted by the point that they copy, so a tie for the nearest goes to the
 * lowest point of the periodic mesh. */
typedef struct si_cover_lists {
    size_t size;
    size_t point_count, triangle_count;
    double *points;
    int32_t *items; /* for each point, the point of the periodic mesh that it copies */
    int32_t *triangles;
    int32_t *neighbors;
    int32_t *rows; /* for each triangle that a wrapped query can hit, the periodic triangle */
} si_cover_lists;

/* Builds the periodic padding from a periodic stack of one round, and the count triangles and their
 * images that si_triangulate wrote for it, all borrowed. The caller zeroes cover and sets its size.
 * The call allocates its arrays, and the caller frees each with si_free_bytes. After a failure they
 * are NULL. Any thread. */
si_result si_cover(const si_stack *stack, const int32_t *triangles, const int32_t *images,
                   size_t count, si_cover_lists *cover);

/* Wraps count query points into the periodic padding, by whole vectors of the periodic box {lx, ly,
 * tilt}, and writes them to the caller's folded, which may be points itself. Any thread. */
si_result si_fold(const double *box, const double *points, size_t count, double *folded);

/* ---- Arrays derived from a mesh ------------------------------------------------------------- */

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
    /* 1 marks the mesh as trusted: the caller promises that triangles and neighbors are what
     * si_triangulate wrote for these points. They are then not checked, and if the promise is
     * false, the behaviour is undefined. */
    uint64_t vouched;
    /* The rounding tolerance: how far earlier rounding may have moved the points along x and y,
     * beyond their last bits, as when a large offset has been subtracted from them. It affects only
     * which triangles count as slivers. */
    double blur[2];
    /* For the mesh of a periodic box, and otherwise NULL: the box {lx, ly, tilt} and the images, as
     * si_triangulate wrote them. points are then the wrapped ones, and query points may lie
     * anywhere. si_neighbors, si_hull and si_slivers take no such mesh. */
    const double *periodic;
    const int32_t *images;
    /* Optional: what si_cover wrote for a periodic mesh. It saves each query from building that.
     * Like an index, the padding of another mesh may give wrong answers, but no crash. */
    const si_cover_lists *padding;
} si_mesh;

/* Writes three entries per triangle to the caller's neighbors: entry k is the triangle opposite
 * vertex k, or -1 on the hull. capacity counts triangles, and must be at least triangle_count. Any
 * thread. */
si_result si_neighbors(const si_mesh *mesh, int32_t *neighbors, size_t capacity);

/* Writes the vertices on the convex hull, anticlockwise, to the caller's hull, which needs a
 * capacity of point_count, and sets *count. If there are no triangles, it writes the distinct
 * points in their order along the line. Any thread. */
si_result si_hull(const si_mesh *mesh, int32_t *hull, size_t capacity, size_t *count);

/* Writes the vertex that represents each point to the caller's kept, which needs a capacity of
 * point_count: the position of the first equal point, or -1 if the point is absent. Any thread. */
si_result si_representatives(const si_mesh *mesh, int32_t *kept, size_t capacity);

/* Writes six doubles per triangle to the caller's transforms: the rows of the 2 x 2 matrix that
 * maps q - r to the barycentric weights of a point q at the first two vertices, and then r, the
 * third vertex. capacity counts triangles, and must be at least triangle_count. Any thread. */
si_result si_transforms(const si_mesh *mesh, double *transforms, size_t capacity);

/* For each point, writes the lowest-numbered triangle that has it or an equal point as a vertex, or
 * -1, to the caller's triangles, which needs a capacity of point_count. Any thread. */
si_result si_vertex_triangles(const si_mesh *mesh, int32_t *triangles, size_t capacity);

/* Writes each edge once to the caller's edges, as two points, the lower first, in lexicographic
 * order, and sets *count. Points on a line are joined in their order along it. capacity counts
 * edges, and point_count + triangle_count is enough. Any thread. */
si_result si_edges(const si_mesh *mesh, int32_t *edges, size_t capacity, size_t *count);

/* Like si_edges for a periodic mesh, but writes the image of each edge's second point. In a small
 * box, two points may have several edges, and a point may have some with itself. Any thread. */
si_result si_edge_images(const si_mesh *mesh, int32_t *images, size_t capacity, size_t *count);

/* Writes the neighbours of each point v, ascending, to the caller's joined, from starts[v] up to
 * starts[v + 1]. The caller's starts needs a capacity of point_count + 1. joined needs twice the
 * number of edges, so 2 * (point_count + triangle_count) is enough. Any thread. */
si_result si_vertex_neighbors(const si_mesh *mesh, int32_t *starts, size_t starts_capacity,
                              int32_t *joined, size_t joined_capacity);

/* Writes the area of each point's Voronoi cell to the caller's areas, which needs a capacity of
 * point_count. Cells are clipped to box, a borrowed rectangle {xmin, ymin, xmax, ymax} of positive
 * area; if it is NULL, the cells of hull points are infinite. Equal points split their cell
 * equally, and absent ones get NaN. Any thread. */
si_result si_voronoi_areas(const si_mesh *mesh, const double *box, double *areas, size_t capacity);

/* ---- Locating and interpolating ------------------------------------------------------------- */

/* Without an index, each call builds a temporary one, in time linear in the mesh. That is the
 * faster way for one batch of queries. With an index, a call reads only what its queries need, so
 * it cannot check the mesh: an index of another mesh gives SI_ERROR_INVALID or wrong answers, but
 * no crash. */

/* Sets *count to the capacity that the index of a mesh needs. Any thread. */
si_result si_index_size(const si_mesh *mesh, size_t *count);

/* Writes the index of a mesh to the caller's index. It holds no pointer, and may be copied. The
 * triangles must tile a convex region, and need not be Delaunay. Any thread. */
si_result si_build_index(const si_mesh *mesh, int32_t *index, size_t capacity);

/* Writes a byte per triangle to the caller's slivers, which needs a capacity of triangle_count: 1
 * for a sliver, or else 0. A sliver is flat up to rounding, so that its long edge passes over its
 * third vertex. A query point in a sliver is interpolated between the two vertices on either side
 * of it. Any thread. */
si_result si_slivers(const si_mesh *mesh, uint8_t *slivers, size_t capacity);

/* Interpolation methods. The last two need the triangles that si_delaunay gave. */
enum {
    SI_LINEAR = 0,  /* barycentric weights */
    SI_NEAREST = 1, /* the nearest point, outside the hull too; ties go to the lowest position */
    SI_NATURAL = 2  /* Sibson's natural neighbours */
};

/* Query points to locate in a mesh. Vertices and edges of the hull count as inside, and a point
 * that is not finite as outside. Borrowed for the call. */
typedef struct si_queries {
    size_t size;
    const double *points; /* x then y */
    size_t count;
    /* A query point outside the hull counts as inside a nearby triangle if none of its barycentric
     * weights there is below -tolerance. Other query points are not affected. */
    double tolerance;
    int64_t threads; /* the most that the call may use; 0 for every core available */
    /* si_locate ignores these two. */
    int64_t method;
    /* If it is not 0, a query point in a triangle with a longer side counts as outside, and
     * SI_NEAREST too gives the fill value outside. */
    double max_edge;
} si_queries;

/* Writes the lowest-numbered triangle that contains each query point, or -1, to the caller's found,
 * which needs a capacity of queries->count. Any thread. */
si_result si_locate(const si_mesh *mesh, const si_queries *queries, int32_t *found,
                    size_t capacity);

/* Writes three vertices and their weights for each query point to the caller's buffers, or -1 and
 * NaN if it is outside. For SI_LINEAR the vertices are a row of the mesh's triangles: the one that
 * si_locate finds, unless that is a sliver or the query is on its boundary, in which case the
 * indices of the points decide. No weight is negative. For SI_NEAREST all three vertices are the
 * nearest point, and the first has all the weight. SI_NATURAL needs si_list_weights. capacity
 * counts the query points that each buffer can hold. Any thread. */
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

/* Writes a row of interpolated fields for each query point to the caller's results, which needs a
 * capacity of queries->count * field_count. A vertex of weight 0 is ignored, even if its value is
 * NaN, and a result stays within the range of the values that it is made from. Any thread. */
si_result si_interpolate(const si_mesh *mesh, const si_queries *queries, const si_fields *fields,
                         double *results, size_t capacity);

/* Like si_interpolate, but from the borrowed vertices and weights that si_weights wrote for count
 * query points. The caller's results needs a capacity of count * field_count. Any thread. */
si_result si_apply_weights(const int32_t *vertices, const double *weights, size_t count,
                           const si_fields *fields, double *results, size_t capacity);

/* The vertices and weights of each query point. One that is outside the mesh has none. */
typedef struct si_weight_lists {
    size_t size;
    size_t query_count, count;
    int64_t *offsets; /* query i has the entries from offsets[i] up to offsets[i + 1] */
    int32_t *vertices;
    double *weights;
} si_weight_lists;

/* Like si_weights, but for any method. The caller zeroes lists and sets its size. The call
 * allocates its arrays, and the caller frees each with si_free_bytes. After a failure they are
 * NULL. Any thread. */
si_result si_list_weights(const si_mesh *mesh, const si_queries *queries, si_weight_lists *lists);

/* Like si_apply_weights, but for borrowed weight lists. Any thread. */
si_result si_apply_weight_lists(const si_weight_lists *lists, const si_fields *fields,
                                double *results, size_t capacity);

enum { SI_VOUCHED = 1 }; /* flags: every mesh is trusted, as with vouched in si_mesh */

/* Like si_interpolate, at the same query points for each round of a stack. The rounds are spread
 * over threads. It borrows the triangles, the counts and, unless they are NULL, the neighbors that
 * si_triangulate wrote. fields has a row for each of the rounds * items points, and the caller's
 * results needs a capacity of rounds * queries->count * field_count. With groups, fields has a
 * row for each row of the table, and results has a map for each group. A periodic stack needs no
 * meshes, which may then be NULL. Any thread. */
si_result si_interpolate_stack(const si_meshes *meshes, const si_stack *stack, uint32_t flags,
                               const si_queries *queries, const si_fields *fields, double *results,
                               size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
