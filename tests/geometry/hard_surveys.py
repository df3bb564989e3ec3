"""Point sets on which interpolation is delicate, and queries on their vertices, edges and hulls."""

import numpy as np

import selfimprove as si


def grid(steps):
    return np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)


def turned(points, angle):
    x, y = points.T
    cos, sin = np.cos(angle), np.sin(angle)
    return np.column_stack([cos * x - sin * y, sin * x + cos * y])


def some(rng, points, share):
    return points[rng.random(len(points)) < share]


def jittered(rng, points, ulps):
    return points + rng.integers(-ulps, ulps + 1, points.shape) * np.spacing(points)


def near_duplicates(rng):
    points = rng.uniform(1, 2, (40, 2))
    return np.vstack([points, jittered(rng, points, 2), jittered(rng, points[:20], 2)])


def ragged_side(rng):
    """Points on a line, each a few ulps off it, and one that is far from it."""
    count = rng.choice([7, 70])
    side = np.column_stack([np.ones(count), 1 + rng.integers(0, count // 2, count) / count])
    return np.vstack([jittered(rng, side, 2), [2, 1]])


def merged_grids(rng):
    """Two surveys of one grid, of which the second was rounded to one decimal."""
    nodes = grid(np.arange(12) * 0.1)
    return np.vstack([some(rng, nodes, 0.7), some(rng, nodes.round(1), 0.7)])


def two_precisions(rng):
    """Two surveys of one grid, of which the second was stored as float32."""
    nodes = grid(np.arange(10) * 0.1)
    return np.vstack([some(rng, nodes, 0.7), some(rng, nodes.astype(np.float32), 0.7)])


def turned_grid(rng):
    return turned(grid(np.arange(12.0)), rng.uniform(0, np.pi)) + rng.choice([0, 1000])


def turned_merged_grids(rng):
    return turned(merged_grids(rng), rng.uniform(0, np.pi))


def grid_with_gaps(rng):
    nodes = some(rng, grid(np.arange(14) * 0.1), 0.8)
    return jittered(rng, nodes[np.hypot(*(nodes - rng.uniform(0, 1.3, 2)).T) > 0.35] + 1, 1)


SURVEYS = [
    near_duplicates,
    ragged_side,
    merged_grids,
    two_precisions,
    turned_grid,
    turned_merged_grids,
    grid_with_gaps,
]


def delicate_queries(rng, points):
    """Return queries at the vertices, on the edges and on the hull, and a few ulps from each."""
    mesh = si.delaunay(points)
    start, end = points[mesh.edges.T]
    outer, following = points[mesh.hull], points[np.roll(mesh.hull, -1)]
    shares = rng.random((4, len(outer), 1))
    on_hull = (outer + shares * (following - outer)).reshape(-1, 2)
    exact = np.vstack([points, points.round(1), (start + end) / 2, on_hull])
    scattered = rng.uniform(mesh.min_bound, mesh.max_bound, (100, 2))
    return np.vstack([exact, jittered(rng, exact, 2), scattered])


def gap_length(mesh):
    """Return a max_edge that keeps most triangles, but not all."""
    return 1.1 * np.quantile(np.hypot(*np.subtract(*mesh.points[mesh.edges.T]).T), 0.85)
