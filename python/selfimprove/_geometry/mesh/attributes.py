"""The arrays that describe a triangulation."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._input.base.alignment import Axes
from ..._native.buffers import address
from ..._native.loader import library
from ..._support.arrays import Array, read_only
from ..._support.lazy import lazy
from .packed import PackedMesh, as_rows

T = TypeVar("T", bound="MeshAttributes")


class MeshAttributes:
    """The attributes of a `Triangulation`, each computed on first use."""

    # Returns the hull and the duplicates, if the solve has already found them.
    _from_solve: Callable[[], tuple[Array, Array]] | None = None
    # The labels of the points and of their two columns, for later arguments to be checked against.
    _axes: Axes = ()
    _columns: Axes = ()

    def __init__(
        self, points: NDArray[np.float64], simplices: NDArray[np.int32], unit: str | None = None
    ) -> None:
        self._unit = unit  # of the points; query points must have the same
        self._mesh = PackedMesh(as_rows(points, np.float64, 2), as_rows(simplices, np.int32, 3))

    @classmethod
    def _trusted(
        cls: type[T], points: Array, simplices: Array, neighbors: Array, unit: str | None
    ) -> T:
        """Wrap plain, read-only arrays that the library wrote, and so does not need to check."""
        mesh = cls.__new__(cls)
        mesh._unit, mesh._mesh = unit, PackedMesh(points, simplices, neighbors)
        return mesh

    @property
    def points(self) -> NDArray[np.float64]:
        """The points as given, shape (npoints, 2), with NaN for masked coordinates."""
        return self._mesh.points

    @property
    def simplices(self) -> NDArray[np.int32]:
        """The triangles, shape (nsimplex, 3), as indices of points in anticlockwise order."""
        return self._mesh.triangles

    @property
    def ndim(self) -> int:
        """The dimension of the points: 2."""
        return 2

    @property
    def npoints(self) -> int:
        """The number of points given, absent and repeated ones included."""
        return len(self.points)

    @property
    def nsimplex(self) -> int:
        """The number of triangles."""
        return len(self.simplices)

    @property
    def neighbors(self) -> NDArray[np.int32]:
        """The triangle opposite each vertex of each triangle, or -1 on the hull."""
        return self._mesh.neighbors()

    @lazy
    def hull(self) -> NDArray[np.int32]:
        """The vertices on the convex hull, anticlockwise.

        Without triangles they are the distinct points, in their order along the line.
        """
        return (
            self._from_solve()[0]
            if self._from_solve
            else self._mesh.read_list("si_hull", self.npoints)
        )

    @lazy
    def convex_hull(self) -> NDArray[np.int32]:
        """The edges of the hull, shape (edges, 2), anticlockwise. Empty without triangles."""
        ring = self.hull if self.nsimplex else self.hull[:0]
        return read_only(np.column_stack([ring, np.roll(ring, -1)]))

    @lazy
    def coplanar(self) -> NDArray[np.int32]:
        """The points left out because an earlier one is exactly equal, shape (repeats, 3).

        Each row holds the point, a triangle that touches it (-1 if there are none), and the
        vertex that was kept.
        """
        repeats, kept = self._duplicates.T
        touching = self.vertex_to_simplex[repeats] if len(repeats) else repeats
        return as_rows(np.column_stack([repeats, touching, kept]), np.int32, 3)

    @lazy
    def _duplicates(self) -> Array:
        if self._from_solve:
            return self._from_solve()[1]
        kept = self._mesh.read_array("si_representatives", np.int32, self.npoints)
        repeats = np.flatnonzero((kept >= 0) & (kept != np.arange(self.npoints)))
        return np.column_stack([repeats, kept[repeats]])

    @lazy
    def absent(self) -> NDArray[np.intp]:
        """The indices of the points left out because a coordinate is NaN or masked."""
        return read_only(np.flatnonzero(np.isnan(self.points).any(axis=1)))

    @lazy
    def min_bound(self) -> NDArray[np.float64]:
        """The least x and y of the points present, or NaN if none is."""
        return self._bound(np.fmin)

    @lazy
    def max_bound(self) -> NDArray[np.float64]:
        """The greatest x and y of the points present, or NaN if none is."""
        return self._bound(np.fmax)

    def _bound(self, extreme: np.ufunc) -> NDArray[np.float64]:
        present = np.delete(self.points, self.absent, axis=0)
        return read_only(extreme.reduce(present, axis=0, initial=np.nan))

    @lazy
    def edges(self) -> NDArray[np.int32]:
        """Each edge once, shape (edges, 2), lower index first, in lexicographic order.

        Points on a line are joined in their order along it.
        """
        return self._mesh.read_list("si_edges", self.npoints + self.nsimplex, 2)

    @lazy
    def vertex_to_simplex(self) -> NDArray[np.int32]:
        """The lowest triangle with a vertex equal to each point, or -1 if there is none."""
        return self._mesh.read_array("si_vertex_triangles", np.int32, self.npoints)

    @lazy
    def vertex_neighbor_vertices(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The pair (indptr, indices): point k is joined to ``indices[indptr[k]:indptr[k + 1]]``.

        Each list ascends. Those of absent points and of duplicates are empty.
        """
        starts = np.empty(self.npoints + 1, np.int32)
        joined = np.empty(2 * (self.npoints + self.nsimplex), np.int32)
        library().si_vertex_neighbors(
            self._mesh.pack(), address(starts), len(starts), address(joined), len(joined)
        )
        return read_only(starts), read_only(joined[: starts[-1]].copy())

    @lazy
    def transform(self) -> NDArray[np.float64]:
        """The maps to barycentric coordinates, shape (nsimplex, 3, 2).

        In triangle i, the weights of a query point q at the first two vertices are
        ``transform[i, :2] @ (q - transform[i, 2])``.
        """
        return self._mesh.read_array("si_transforms", np.float64, self.nsimplex, 3, 2)

    @lazy
    def equations(self) -> NDArray[np.float64]:
        """The plane of each lifted triangle, shape (nsimplex, 4): a unit normal, then an offset.

        The normal points down. A row is not finite where squares of coordinates overflow.
        """
        origin = self.transform[:, 2]
        with np.errstate(all="ignore"):
            # Heights over the tangent plane at a vertex keep their digits far from (0, 0).
            heights = ((self.points[self.simplices[:, :2]] - origin[:, np.newaxis]) ** 2).sum(2)
            tilt = np.einsum("tk,tkj->tj", heights, self.transform[:, :2])
            slope, offset = 2 * origin + tilt, -((origin + tilt) * origin).sum(axis=1)
            planes = np.column_stack([slope, np.full(self.nsimplex, -1.0), offset])
            return read_only(planes / np.hypot(np.hypot(*slope.T), 1)[:, np.newaxis])

    @property
    def paraboloid_scale(self) -> float:
        """The factor of x² + y² in the height of a lifted point: 1."""
        return 1.0

    @property
    def paraboloid_shift(self) -> float:
        """What is added to the height of a lifted point: 0."""
        return 0.0

    @property
    def furthest_site(self) -> bool:
        """Whether this is a furthest-site triangulation: never."""
        return False

    @lazy
    def good(self) -> NDArray[np.int32]:
        """A 1 for each triangle, as in SciPy."""
        return read_only(np.ones(self.nsimplex, np.int32))
