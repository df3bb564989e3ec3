"""Linear maps, from shull's triangles and a rasteriser in numba."""

import numba
import numpy as np
import shull

from ..validator import Array

compiled = numba.njit(error_model="numpy")


@compiled
def _scanlines(p: Array, values: Array, triangles: Array, out: Array) -> None:
    """Fill each triangle row by row. The points are in steps of the grid."""
    height, width = out.shape
    out[:], slack = np.nan, 1e-9
    for t in range(len(triangles)):
        a, b, c = triangles[t, 0], triangles[t, 1], triangles[t, 2]
        if p[a, 1] > p[b, 1]:
            a, b = b, a
        if p[b, 1] > p[c, 1]:
            b, c = c, b
        if p[a, 1] > p[b, 1]:
            a, b = b, a
        ax, ay = p[a, 0], p[a, 1]
        bx, by, cx, cy = p[b, 0] - ax, p[b, 1] - ay, p[c, 0] - ax, p[c, 1] - ay
        d, vb, vc = bx * cy - by * cx, values[b] - values[a], values[c] - values[a]
        if d == 0:
            continue
        per_x, per_y = (vb * cy - vc * by) / d, (vc * bx - vb * cx) / d
        bottom, top = int(np.ceil(ay - slack)), int(np.floor(ay + cy + slack))
        for j in range(max(0, bottom), min(height - 1, top) + 1):
            y = j - ay
            one = cx * y / cy
            if y == by or (y < by and by == 0) or (y > by and by == cy):
                other = bx
            else:
                other = bx * y / by if y < by else bx + (cx - bx) * (y - by) / (cy - by)
            start = values[a] + per_y * y - per_x * ax
            left = int(np.ceil(ax + min(one, other) - slack))
            right = int(np.floor(ax + max(one, other) + slack))
            for i in range(max(0, left), min(width - 1, right) + 1):
                out[j, i] = start + per_x * i


def linear_maps(points: Array, values: Array, x: Array, y: Array) -> Array:
    """Map each row of values from the points that have one, at the evenly spaced x and y."""
    out = np.empty((len(values), len(y), len(x)))
    steps = (points - (x[0], y[0])) / (x[1] - x[0], y[1] - y[0])
    for row, grid in zip(values, out, strict=True):
        present = np.flatnonzero(row == row)
        _scanlines(steps[present], row[present], shull.Delaunay(points[present]).simplices, grid)
    return out
