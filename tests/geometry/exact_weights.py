"""Nearest points and natural neighbours from their definitions, in rationals and with no mesh."""

from fractions import Fraction

import numpy as np


def _distinct(points):
    """Return the first index of each point that is present."""
    first = {}
    for i, point in enumerate(np.asarray(points, float)):
        if not np.isnan(point).any():
            first.setdefault(tuple(map(Fraction, point)), i)
    return first


def nearest_in_rationals(points, queries):
    """Return the lowest nearest point to each query point, or -1."""
    sites = _distinct(points).items()
    return [
        min((((x - a) ** 2 + (y - b) ** 2, i) for (a, b), i in sites), default=(0, -1))[1]
        for x, y in (map(Fraction, query) for query in np.asarray(queries, float))
    ]


def _clipped(polygon, own, other):
    """Return the part of a polygon that is no farther from one site than from another."""
    (a, b), (c, d) = own, other
    half = (c * c + d * d - a * a - b * b) / 2
    sides = [half - x * (c - a) - y * (d - b) for x, y in polygon]
    kept = []
    for i, (q, t) in enumerate(zip(polygon, sides, strict=True)):
        p, s = polygon[i - 1], sides[i - 1]
        if s * t < 0:
            kept.append(tuple(u + (v - u) * s / (s - t) for u, v in zip(p, q, strict=True)))
        if t >= 0:
            kept.append(q)
    return kept


def sibson_in_rationals(points, query):
    """Return each point's share of a query point's cell, or None if the cell is unbounded."""
    sites, query = _distinct(points), tuple(map(Fraction, query))
    far = 2**200 * max(abs(x) for site in sites for x in site)
    cell = [(-far, -far), (far, -far), (far, far), (-far, far)]
    for site in sites:
        cell = _clipped(cell, query, site)
    if any(abs(x) == far for corner in cell for x in corner):
        return None
    areas = [0] * len(points)
    for site, i in sites.items():
        part = cell
        for other in sites:
            part = _clipped(part, site, other)
        areas[i] = sum(part[k - 1][0] * y - part[k - 1][1] * x for k, (x, y) in enumerate(part))
    return [float(area / sum(areas)) for area in areas]
