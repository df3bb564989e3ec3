"""Draws with Matplotlib."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support.arrays import Array
from .._support.extras import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def axes(ax: "Axes | None") -> "Axes":
    """Return the axes given, or else those of a new figure."""
    return ax or optional("matplotlib.pyplot").figure(layout="constrained").add_subplot()


def mesh(
    points: Array, edges: Array, ax: "Axes | None", style: dict[str, Any], *, flat: bool
) -> "Axes":
    """Draw edges, of shape (edges, 2, 2), as one broken line, and the points on it."""
    ax = axes(ax)
    # Marks shrink with the spacing of the points, so that a large mesh stays legible.
    scale = min(1, 15 / max(len(points), 1) ** 0.5)
    defaults = {"linewidth": max(scale, 0.1), "marker": "o", "markersize": 4 * scale}
    style = defaults | optional("matplotlib.cbook").normalize_kwargs(
        style, optional("matplotlib.lines").Line2D
    )
    strokes = np.full((len(edges), 3, 2), np.nan)
    strokes[:, :2] = edges
    (line,) = ax.plot(*strokes.reshape(-1, 2).T, **style | {"marker": "none"})
    dots = {"linestyle": "none", "label": None, "color": line.get_color()}
    ax.plot(*points.T, **{"markeredgewidth": scale} | style | dots)
    if not flat:  # A line along an axis would leave the axes no height or no width.
        ax.set_aspect("equal")
    return ax


def box(lattice: Array, ax: "Axes") -> "Axes":
    """Draw the outline of a periodic box."""
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) @ lattice
    ax.plot(*corners.T, color="0.2", linewidth=1)
    return ax


def cells(
    vertices: Array,
    rings: Array,
    offsets: Array,
    ax: "Axes | None",
    fill: dict[str, Any],
    style: dict[str, Any],
) -> "Axes":
    """Draw a path for each cell, from the offsets of its rings and of their vertices."""
    ax, kind = axes(ax), optional("matplotlib.path").Path
    closed = np.insert(vertices, rings[1:], vertices[rings[:-1]], axis=0)
    starts, codes = rings + np.arange(len(rings)), np.full(len(closed), kind.LINETO)
    codes[starts[:-1]], codes[starts[1:] - 1] = kind.MOVETO, kind.CLOSEPOLY
    paths = [kind(closed[a:b], codes[a:b]) for a, b in pairwise(starts[offsets].tolist())]
    collection = optional("matplotlib.collections").PathCollection
    defaults = {"edgecolor": "0.2", "linewidth": min(0.6, 15 / max(len(paths), 1) ** 0.5)}
    style = defaults | fill | optional("matplotlib.cbook").normalize_kwargs(style, collection)
    ax.add_collection(collection(paths, **style), autolim=False)
    ax.update_datalim(vertices)
    ax.autoscale_view()
    ax.set_aspect("equal")
    return ax
