"""Clips cells in rationals.

The outline of a clipped cell is made of the stretches of its bisectors that are inside the region,
and the stretches of the region's boundary that are in the cell. Green's theorem does the rest.
"""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import selfimprove as si

LARGEST, SMALLEST = Fraction(np.finfo(float).max), Fraction(np.finfo(float).smallest_subnormal)
AREA_ERROR, LENGTH_ERROR = Fraction(1, 2**36), Fraction(1, 2**30)


class Vector(NamedTuple):
    x: Fraction
    y: Fraction

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y)

    def __sub__(self, other):
        return Vector(self.x - other.x, self.y - other.y)

    def __mul__(self, factor):
        return Vector(self.x * factor, self.y * factor)

    def dot(self, other):
        return self.x * other.x + self.y * other.y

    def det(self, other):
        return self.x * other.y - self.y * other.x

    def length(self):
        size = max(abs(self.x), abs(self.y))
        return size * Fraction(math.hypot(self.x / size, self.y / size))


def exact(point):
    return Vector(*map(Fraction, point))


def ring_of(box):
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def edges_of(rings):
    """Return the edges of an outer ring and its holes, with the region on their left."""
    edges = []
    for number, ring in enumerate(rings):
        sides = list(pairwise(map(exact, [*ring, ring[0]])))
        anticlockwise = sum(a.det(b) for a, b in sides) > 0
        edges += sides if anticlockwise == (number == 0) else [(b, a) for a, b in sides]
    return edges


def is_inside(point, edges):
    """Tell whether a point is in the region, and not on its boundary."""
    winding = 0
    for a, b in edges:
        if min(a.y, b.y) <= point.y <= max(a.y, b.y):
            turn = (b - a).det(point - a)
            if turn == 0 and min(a.x, b.x) <= point.x <= max(a.x, b.x):
                return False
            winding += turn > 0 if a.y <= point.y < b.y else -(turn < 0 and b.y <= point.y < a.y)
    return winding != 0


def span(start, step, walls, low=-math.inf, high=math.inf):
    """Narrow the t for which start + t * step is on the near side of each wall."""
    for normal, limit in walls:
        slack, rate = limit - normal.dot(start), normal.dot(step)
        if rate > 0:
            high = min(high, slack / rate)
        elif rate < 0:
            low = max(low, slack / rate)
        elif slack < 0:
            return 0, 0
    return low, high


def outline(site, others, edges):
    """Yield the stretches that bound a cell, each with the key of the point across it, or None."""
    walls = {key: (p - site, (p.dot(p) - site.dot(site)) / 2) for key, p in others.items()}
    for key, (normal, _) in walls.items():
        start, step = site + normal * Fraction(1, 2), Vector(-normal.y, normal.x)
        low, high = span(start, step, walls.values())
        cuts = {(a - start).det(b - a) / rate for a, b in edges if (rate := step.det(b - a))}
        cuts = sorted(t for t in cuts | {low, high} if low <= t <= high and abs(t) != math.inf)
        for s, t in pairwise(cuts):
            if is_inside(start + step * ((s + t) / 2), edges):
                yield start + step * s, start + step * t, key
    for a, b in edges:
        low, high = span(a, b - a, walls.values(), 0, 1)
        on_a_wall = any(n.dot(a) == n.dot(b) == limit for n, limit in walls.values())
        if low < high and not (on_a_wall and (b - a).det(site - a) < 0):
            yield a + (b - a) * low, a + (b - a) * high, None


def is_near(found, truth, error):
    """Tell whether a double is within an error of the truth, as far as doubles reach."""
    if math.isinf(found):
        return (truth if found > 0 else -truth) + error > LARGEST
    return not math.isnan(found) and abs(Fraction(found) - truth) <= error + 4 * SMALLEST


def check_cells(points, rings, cells, chosen):
    """Check some cells with their ridges and polygons, against those of rationals."""
    mesh, edges = si.delaunay(points, method="general"), edges_of(rings)
    starts, joined = mesh.vertex_neighbor_vertices
    kept = np.arange(len(points))
    kept[mesh.coplanar[:, 0]] = mesh.coplanar[:, 2]
    for row in np.setdiff1d(chosen, mesh.absent):
        i = kept[row]
        others = {j: exact(points[j]) for j in joined[starts[i] : starts[i + 1]].tolist()}
        stretches = list(outline(exact(points[i]), others, edges))
        _check_measures(cells, row, stretches, int((kept == i).sum()))
        _check_lists(cells, row, i, stretches)


def _check_measures(cells, row, stretches, sharers):
    area = sum(a.det(b) for a, b, _ in stretches) / Fraction(2)
    perimeter = sum((b - a).length() for a, b, _ in stretches)
    assert is_near(cells.areas[row], area / sharers, area * AREA_ERROR / sharers), row
    assert is_near(cells.perimeters[row], perimeter, _size(stretches) * LENGTH_ERROR), row
    if not area:
        assert np.isnan(cells.centroids[row]).all(), row
        return
    moment = sum(((a + b) * a.det(b) for a, b, _ in stretches), Vector(0, 0))
    for found, truth in zip(cells.centroids[row], moment * (1 / (6 * area)), strict=True):
        assert is_near(found, truth, _size(stretches) * LENGTH_ERROR + abs(truth) / 2**52), row


def _check_lists(cells, row, i, stretches):
    ridges = {}
    for a, b, j in stretches:
        if j is not None:
            ridges[j] = ridges.get(j, 0) + (b - a).length()
    pairs, lengths = cells.ridges.pairs, cells.ridges.lengths
    own = (pairs == i).any(axis=1)
    found = dict(zip((pairs[own].sum(axis=1) - i).tolist(), lengths[own], strict=True))
    assert (found.keys(), cells.sides[row]) == (ridges.keys(), len(ridges)), row
    for j, length in ridges.items():
        larger = max(_size(stretches), Fraction(min(cells.perimeters[j], LARGEST)) / 4)
        assert is_near(found[j], length, larger * LENGTH_ERROR), (row, j)

    polygons = cells.polygons
    first, last = polygons.ring_offsets[polygons.cell_offsets[row : row + 2]]
    corners = {(float(a.x), float(a.y)) for a, _, _ in stretches}
    assert set(map(tuple, polygons.vertices[first:last].tolist())) <= corners, row


def _size(stretches):
    """Return the longer side of the box round a cell."""
    ends = [a for a, _, _ in stretches]
    return max((max(axis) - min(axis) for axis in zip(*ends, strict=True)), default=0)
