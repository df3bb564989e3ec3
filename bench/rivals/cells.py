"""The areas of Voronoi cells, from shull's triangles and a few loops in numba."""

import numba
import numpy as np
import shull

from ..validator import Array

compiled = numba.njit(error_model="numpy")
MOST_CORNERS = 48  # of a cell that is clipped


@compiled
def _with_margin(x: Array, lx: float, ly: float, margin: float) -> Array:
    """Return the wrapped points, and then their images within a margin of the box."""
    n = len(x)
    p, count = np.empty((9 * n, 2)), n
    for i in range(n):
        a, b = x[i, 0] - lx * np.floor(x[i, 0] / lx), x[i, 1] - ly * np.floor(x[i, 1] / ly)
        p[i, 0], p[i, 1] = a, b
        if a < margin or b < margin or a > lx - margin or b > ly - margin:
            for u in (-1, 0, 1):
                for v in (-1, 0, 1):
                    s, t = a + u * lx, b + v * ly
                    if (u or v) and -margin < s < lx + margin and -margin < t < ly + margin:
                        p[count, 0], p[count, 1] = s, t
                        count += 1
    return p[:count]


@compiled
def _with_far_corners(x: Array, box: Array) -> tuple[Array, Array]:
    """Return the present points and four that close every cell, and the rows of the former."""
    p, rows, count = np.empty((len(x) + 4, 2)), np.empty(len(x), np.int64), 0
    for i in range(len(x)):
        if x[i, 0] == x[i, 0]:
            p[count, 0], p[count, 1], rows[count] = x[i, 0], x[i, 1], i
            count += 1
    far = 3 * (box[2] - box[0] + box[3] - box[1])
    for j in range(4):
        p[count + j, 0] = box[0] - far if j & 1 else box[2] + far
        p[count + j, 1] = box[1] - far if j & 2 else box[3] + 1.01 * far
    return p[: count + 4], rows[:count]


@compiled
def _unclipped(p: Array, triangles: Array, box: Array) -> tuple[Array, Array]:
    """Return the areas, summed over triangles, and a mark on each cell that leaves the box."""
    areas, leaves = np.zeros(len(p)), np.zeros(len(p), np.bool_)
    for t in range(len(triangles)):
        a, b, c = triangles[t, 0], triangles[t, 1], triangles[t, 2]
        bx, by, cx, cy = p[b, 0] - p[a, 0], p[b, 1] - p[a, 1], p[c, 0] - p[a, 0], p[c, 1] - p[a, 1]
        bb, cc, d = bx * bx + by * by, cx * cx + cy * cy, 0.5 / (bx * cy - by * cx)
        ox, oy, s = (cy * bb - by * cc) * d, (bx * cc - cx * bb) * d, 0.25 if d > 0 else -0.25
        ab, ca = s * (bx * oy - by * ox), s * (ox * cy - oy * cx)
        bc = s * ((cx - bx) * (oy - by) - (cy - by) * (ox - bx))
        areas[a] += ab + ca
        areas[b] += ab + bc
        areas[c] += ca + bc
        if not (box[0] <= ox + p[a, 0] <= box[2] and box[1] <= oy + p[a, 1] <= box[3]):
            leaves[a] = leaves[b] = leaves[c] = True
    return areas, leaves


@compiled
def _clipped(p: Array, triangles: Array, box: Array, rows: Array, out: Array) -> None:
    """Write the areas. A cell that leaves the box starts as the box, and each neighbour cuts it."""
    areas, leaves = _unclipped(p, triangles, box)
    leaves[len(rows) :] = False
    slot = np.cumsum(leaves) - 1
    rings, cut = np.empty((slot[-1] + 1, MOST_CORNERS, 2)), np.empty((MOST_CORNERS, 2))
    sizes = np.full(len(rings), 4)
    for i in np.flatnonzero(leaves):
        for j in range(4):
            rings[slot[i], j, 0] = (box[2] if j == 1 or j == 2 else box[0]) - p[i, 0]
            rings[slot[i], j, 1] = (box[3] if j > 1 else box[1]) - p[i, 1]
    for t in range(len(triangles)):
        for e in range(3):
            a, b = triangles[t, e], triangles[t, (e + 1) % 3]
            s = slot[a]
            if not leaves[a] or sizes[s] == 0:
                continue
            dx, dy = p[b, 0] - p[a, 0], p[b, 1] - p[a, 1]
            half, count = 0.5 * (dx * dx + dy * dy), 0
            px, py = rings[s, sizes[s] - 1, 0], rings[s, sizes[s] - 1, 1]
            f = px * dx + py * dy - half
            for j in range(sizes[s]):
                x, y = rings[s, j, 0], rings[s, j, 1]
                g = x * dx + y * dy - half
                if (f > 0) != (g > 0):
                    share = f / (f - g)
                    cut[count, 0], cut[count, 1] = px + share * (x - px), py + share * (y - py)
                    count += 1
                if g <= 0:
                    cut[count, 0], cut[count, 1] = x, y
                    count += 1
                px, py, f = x, y, g
            sizes[s] = count
            for j in range(count):
                rings[s, j, 0], rings[s, j, 1] = cut[j, 0], cut[j, 1]
    for i in range(len(rows)):
        if leaves[i]:
            s, areas[i] = slot[i], 0
            for j in range(sizes[s]):
                k = j + 1 if j + 1 < sizes[s] else 0
                areas[i] += 0.5 * (
                    rings[s, j, 0] * rings[s, k, 1] - rings[s, j, 1] * rings[s, k, 0]
                )
        out[rows[i]] = areas[i]


def areas_in_box(frames: Array, bounds: tuple[float, ...]) -> Array:
    """Return the area of each cell of each frame, within (xmin, ymin, xmax, ymax)."""
    out, box = np.full(frames.shape[:2], np.nan), np.array(bounds, float)
    for frame, areas in zip(frames, out, strict=True):
        p, rows = _with_far_corners(frame, box)
        _clipped(p, shull.Delaunay(p).simplices, box, rows, areas)
    return out


def periodic_areas(frames: Array, lx: Array, ly: Array, spacings: float) -> Array:
    """Return the areas in periodic boxes without tilt, tiled to a margin of some mean spacings."""
    out, unused = np.empty(frames.shape[:2]), np.zeros(4)
    for frame, width, height, areas in zip(frames, lx, ly, out, strict=True):
        p = _with_margin(frame, width, height, spacings * (width * height / len(frame)) ** 0.5)
        areas[:] = _unclipped(p, shull.Delaunay(p).simplices, unused)[0][: len(frame)]
    return out
