"""selfimprove.h, as ctypes sees it."""

import ctypes
import os
import struct
from ctypes import POINTER, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_uint64, c_void_p

import numpy as np

METHODS = ("auto", "general", "entropy")
PHASES = ("training", "limiting", "frozen")
STRATEGIES = ("general", "window", "buckets", "ordered", "repair", "entropy")
INTERPOLATIONS, VOUCHED = ("linear", "nearest", "natural"), 1
TIES = ("average", "min", "max", "dense", "ordinal")
PERCENT, MISSING = 16, {"keep": 0, "first": 4, "last": 8}  # flags
MAX_KEYS, MAX_BINS = 64, 2**31 - 1

# Numbers go by kind and size, since a C long and a long double differ between systems.
_NUMBERS = ("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8")
_NAMES = {code: np.dtype(code).str[1:] for code in "?bhilqBHILQefdg"}
# By NumPy's character code.
VALUE_TYPES = {
    **{code: _NUMBERS.index(name) + 1 for code, name in _NAMES.items() if name in _NUMBERS},
    **{"M": 13, "m": 13, "S": 14, "U": 15},
}
POINT = 64
DESCENDING = WEIGHTED = 1
SORTER = 1
MAX_VALUES, MAX_POINTS = 2**31 - 1, 100_000_000
MAX_PERIODIC_POINTS = 9_000_000
MAX_REGION_VERTICES, MAX_SYMMETRY = 10_000_000, 1_000_000

# Structs that the library only reads are packed into bytes, several times faster than a
# ctypes.Structure is filled.
OPTIONS = struct.Struct("NiiQdQ")  # size, method, threads, seed, epsilon, memory_limit
# size, type, data, rounds, items, sources, source_count, item_size, progress, boxes and their
# count, groups
STACK = struct.Struct("NqPNNPNNPPNP")
LOAD_OPTIONS = struct.Struct("NQP")  # size, max_bytes, records
# size, points, point_count, triangles, triangle_count, neighbors, index, index_count, vouched, blur
MESH = struct.Struct("NPNPNPPNQdd")
# size, triangles, counts, neighbors, hulls and their counts, duplicates and theirs, 3 capacities,
# images, wrapped, lattices
MESHES = struct.Struct("NPPPPPPPNNNPPP")
# size, box, vertices and their count, ring_offsets and theirs, polygon_offsets and theirs
REGION = struct.Struct("NPPNPNPN")
# size, areas, centroids, perimeters, sides, capacity, ridges, polygons, wrapped, lattices, rounds
CELLS = struct.Struct("NPPPPNPPPPN")
QUERIES = struct.Struct("NPNdqqd")  # size, points, count, tolerance, threads, method, max_edge
FIELDS = struct.Struct("NPNNd")  # size, values, point_count, field_count, fill


class ModelReport(ctypes.Structure):
    """si_model_report."""

    _fields_ = (
        ("size", c_size_t),
        ("phase", c_int32),
        ("strategy", c_int32),
        ("rounds", c_uint64),
        ("sources", c_uint64),
        ("model_bytes", c_uint64),
        ("kind", c_int32),
        ("method", c_int32),
        ("epsilon", c_double),
        ("entropy_bits", c_double),
        ("comparisons", c_double),
        ("over_budget", c_uint64),
        ("memory_limited", c_uint64),
    )


class GroupLists(ctypes.Structure):
    """si_groups."""

    _fields_ = (("size", c_size_t), ("count", c_size_t), ("offsets", c_void_p), ("rows", c_void_p))


class Progress(ctypes.Structure):
    """si_progress."""

    _fields_ = (("size", c_size_t), ("rounds", c_uint64), ("stop", c_uint64))


class RidgeLists(ctypes.Structure):
    """si_ridges."""

    _fields_ = (
        ("size", c_size_t),
        ("count", c_size_t),
        ("pairs", c_void_p),
        ("lengths", c_void_p),
        ("offsets", c_void_p),
        ("images", c_void_p),
    )


class PolygonLists(ctypes.Structure):
    """si_polygons."""

    _fields_ = (
        ("size", c_size_t),
        ("vertex_count", c_size_t),
        ("ring_count", c_size_t),
        ("vertices", c_void_p),
        ("ring_offsets", c_void_p),
        ("cell_offsets", c_void_p),
    )


class CoverLists(ctypes.Structure):
    """si_cover_lists."""

    _fields_ = (
        *((name, c_size_t) for name in ("size", "point_count", "triangle_count")),
        *((name, c_void_p) for name in ("points", "items", "triangles", "neighbors", "rows")),
    )


class WeightLists(ctypes.Structure):
    """si_weight_lists."""

    _fields_ = (
        *((name, c_size_t) for name in ("size", "query_count", "count")),
        *((name, c_void_p) for name in ("offsets", "vertices", "weights")),
    )


_MODEL = _BUFFER = c_void_p
_PACKED = _PATH = c_char_p

_ARGUMENTS: dict[str, tuple[type, ...]] = {
    "si_simd_level": (POINTER(c_char_p),),
    "si_sorter_new": (_PACKED, POINTER(_MODEL)),
    "si_triangulator_new": (_PACKED, POINTER(_MODEL)),
    "si_train_add": (_MODEL, _PACKED),
    "si_freeze": (_MODEL,),
    "si_report": (_MODEL, POINTER(ModelReport)),
    "si_save_bytes": (_MODEL, POINTER(_BUFFER), POINTER(c_size_t)),
    "si_load_bytes": (_BUFFER, c_size_t, _PACKED, POINTER(_MODEL)),
    "si_sort": (_MODEL, _PACKED, c_uint32, _BUFFER, c_size_t),
    "si_argsort": (_MODEL, _PACKED, c_uint32, _BUFFER, c_size_t),
    "si_rank": (_MODEL, _PACKED, c_uint32, c_int32, _BUFFER, c_size_t),
    "si_quantile_bins": (_MODEL, _PACKED, c_uint32, ctypes.c_int64, _BUFFER, c_size_t),
    "si_group": (_MODEL, POINTER(_PACKED), c_size_t, _BUFFER, c_size_t, POINTER(GroupLists)),
    "si_delaunay": (_MODEL, _PACKED, _BUFFER, c_size_t, _BUFFER, c_size_t),
    "si_triangulate": (_MODEL, _PACKED, _PACKED),
    "si_voronoi": (_MODEL, _PACKED, _PACKED, _PACKED),
    "si_bond_order": (_PACKED, POINTER(RidgeLists), c_int32, c_uint32, _BUFFER, c_size_t),
    "si_cover": (_PACKED, _BUFFER, _BUFFER, c_size_t, POINTER(CoverLists)),
    "si_fold": (_BUFFER, _BUFFER, c_size_t, _BUFFER),
    "si_neighbors": (_PACKED, _BUFFER, c_size_t),
    "si_hull": (_PACKED, _BUFFER, c_size_t, POINTER(c_size_t)),
    "si_representatives": (_PACKED, _BUFFER, c_size_t),
    "si_transforms": (_PACKED, _BUFFER, c_size_t),
    "si_vertex_triangles": (_PACKED, _BUFFER, c_size_t),
    "si_edges": (_PACKED, _BUFFER, c_size_t, POINTER(c_size_t)),
    "si_vertex_neighbors": (_PACKED, _BUFFER, c_size_t, _BUFFER, c_size_t),
    "si_voronoi_areas": (_PACKED, _BUFFER, _BUFFER, c_size_t),
    "si_index_size": (_PACKED, POINTER(c_size_t)),
    "si_build_index": (_PACKED, _BUFFER, c_size_t),
    "si_locate": (_PACKED, _PACKED, _BUFFER, c_size_t),
    "si_weights": (_PACKED, _PACKED, _BUFFER, _BUFFER, c_size_t),
    "si_interpolate": (_PACKED, _PACKED, _PACKED, _BUFFER, c_size_t),
    "si_apply_weights": (_BUFFER, _BUFFER, c_size_t, _PACKED, _BUFFER, c_size_t),
    "si_slivers": (_PACKED, _BUFFER, c_size_t),
    "si_list_weights": (_PACKED, _PACKED, POINTER(WeightLists)),
    "si_apply_weight_lists": (POINTER(WeightLists), _PACKED, _BUFFER, c_size_t),
    "si_interpolate_stack": (_PACKED, _PACKED, c_uint32, _PACKED, _PACKED, _BUFFER, c_size_t),
}

# These set errno too, which costs each call a little to fetch.
_ARGUMENTS_WITH_PATH: dict[str, tuple[type, ...]] = {
    "si_save": (_MODEL, _PATH),
    "si_load": (_PATH, _PACKED, POINTER(_MODEL)),
}
_SYSTEM = 11

# Every other status is a RuntimeError.
_EXCEPTIONS = {1: ValueError, 2: TypeError, 4: MemoryError, 10: ValueError}


def declare(library: ctypes.CDLL) -> None:
    """Give each function its signature, and turn its status code into an exception."""

    def check(status: int, _function: object, _arguments: object) -> None:
        if status:
            raise _EXCEPTIONS.get(status, RuntimeError)(os.fsdecode(library.si_last_error()))

    def check_path(status: int, function: object, arguments: tuple[object, ...]) -> None:
        if status == _SYSTEM:
            path = next(argument for argument in arguments if isinstance(argument, bytes))
            cause = os.fsdecode(library.si_last_error()).rpartition(": ")[2]
            raise OSError(ctypes.get_errno(), cause, os.fsdecode(path))
        check(status, function, arguments)

    for name, arguments in _ARGUMENTS.items():
        function = getattr(library, name)
        function.argtypes, function.restype, function.errcheck = arguments, c_int32, check

    for name, arguments in _ARGUMENTS_WITH_PATH.items():
        prototype = ctypes.CFUNCTYPE(c_int32, *arguments, use_errno=True)
        setattr(library, name, prototype((name, library)))
        getattr(library, name).errcheck = check_path

    library.si_free_bytes.argtypes, library.si_free_bytes.restype = (_BUFFER,), None
    library.si_last_error.argtypes, library.si_last_error.restype = (), c_char_p
    # Unchecked, since a forked child collects the models that it inherited but cannot free them.
    library.si_free.argtypes, library.si_free.restype = (_MODEL,), c_int32
