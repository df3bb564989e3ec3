"""The triangulation of a periodic box."""

from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._display import plots
from ..._input.spatial.coordinates import read_pairs
from ..._support.arrays import Array, read_only
from ..._support.lazy import lazy
from ..interpolation.queries import Queries
from ..interpolation.weights import Weights
from ..lattices import boxes_of
from ..mesh.packed import PackedMesh, as_rows
from .padding import PeriodicPadding
from .triangulation import Triangulation

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class PeriodicTriangulation(Triangulation):
    """The Delaunay triangulation of a periodic box, as `delaunay` returns it with ``periodic=``.

    It has twice as many triangles as distinct points, and no hull. Its `points` are wrapped into
    the box and rounded to its grid. The corners of its triangles are at
    ``points[simplices] + images @ lattice``. Query points may lie anywhere.

    Examples
    --------
    >>> import selfimprove as si
    >>> mesh = si.delaunay([[1, 1], [7, -1]], periodic=(4, 4))
    >>> mesh.points.tolist(), mesh.nsimplex, mesh.voronoi_areas().tolist()
    ([[1.0, 1.0], [3.0, 3.0]], 4, [8.0, 8.0])
    """

    def __init__(
        self,
        points: Array,
        simplices: Array,
        neighbors: Array,
        images: Array,
        lattice: Array,
        unit: str | None = None,
    ) -> None:
        super().__init__(points, simplices, unit)
        self._neighbors = as_rows(neighbors, np.int32, 3).reshape(self.nsimplex, 3)
        self._images = as_rows(images, np.int32, 6).reshape(self.nsimplex, 3, 2)
        self._lattice = as_rows(lattice, np.float64, 2).reshape(2, 2)
        vars(self)["hull"] = read_only(np.empty(0, np.int32))

    def __repr__(self) -> str:
        return f"<PeriodicTriangulation: {self.npoints} points, {self.nsimplex} triangles>"

    def _facts(self) -> dict[str, str]:
        (lx, _), (tilt, ly) = self.lattice
        facts = super()._facts() | {"periodic box": f"{lx:.9g} × {ly:.9g}, tilt {tilt:.9g}"}
        del facts["on the hull"]
        return facts

    def __reduce__(self) -> tuple[Any, ...]:
        arrays = self.points, self.simplices, self.neighbors, self.images, self.lattice
        return PeriodicTriangulation, (*arrays, self._unit)

    @property
    def lattice(self) -> NDArray[np.float64]:
        """The vectors of the box on its grid: ``[[lx, 0], [tilt, ly]]``."""
        return self._lattice

    @property
    def images(self) -> NDArray[np.int32]:
        """The offset of each corner from its point, in box vectors, shape (nsimplex, 3, 2)."""
        return self._images

    @property
    def neighbors(self) -> NDArray[np.int32]:
        """The triangle opposite each vertex of each triangle."""
        return self._neighbors

    @lazy
    def _edges(self) -> Array:
        """Rows of two points and an image. Of an edge's two directions, one is forward."""
        after = [1, 2, 0]
        starts, ends = self.simplices.ravel(), self.simplices[:, after].ravel()
        columns, levels = (self.images[:, after] - self.images).reshape(-1, 2).T
        forward = np.where(starts != ends, ends - starts, np.where(columns, columns, levels)) > 0
        table = np.array([starts, ends, columns, levels])[:, forward]
        return table.T[np.lexsort(table[::-1])]

    @lazy
    def edges(self) -> NDArray[np.int32]:
        """Each edge once, shape (edges, 2), lower index first, in lexicographic order.

        In a small box, two points may have several, and a point some with itself.
        """
        return as_rows(self._edges[:, :2], np.int32, 2)

    @lazy
    def edge_images(self) -> NDArray[np.int32]:
        """The image of the second point of each of `edges`, shape (edges, 2)."""
        return as_rows(self._edges[:, 2:], np.int32, 2)

    @lazy
    def vertex_to_simplex(self) -> NDArray[np.int32]:
        """The lowest triangle with a vertex equal to each point, or -1 if it is absent."""
        lowest = np.full(self.npoints, -1, np.int32)
        vertices, corners = np.unique(self.simplices, return_index=True)
        lowest[vertices] = corners // 3
        repeats, kept = self._duplicates.T
        lowest[repeats] = lowest[kept]
        return read_only(lowest)

    @lazy
    def _duplicates(self) -> Array:
        if self._from_solve:
            return self._from_solve()[1]
        return Triangulation(self.points, self.simplices[:0])._duplicates

    @lazy
    def vertex_neighbor_vertices(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The pair (indptr, indices): point k is joined to ``indices[indptr[k]:indptr[k + 1]]``.

        Each list ascends, and has a point once for each edge to it.
        """
        starts, ends = np.concatenate([self.edges[:, ::-1], self.edges]).T
        order = np.argsort(starts, kind="stable")
        indptr = np.searchsorted(starts[order], np.arange(self.npoints + 1))
        return read_only(indptr.astype(np.int32)), read_only(ends[order])

    @lazy
    def transform(self) -> NDArray[np.float64]:
        """The maps to barycentric coordinates, for each triangle where `images` puts it."""
        corners = self.points[self.simplices] + self.images @ self.lattice
        apart = PackedMesh(
            as_rows(corners, np.float64, 2), as_rows(np.arange(3 * self.nsimplex), np.int32, 3)
        )
        return apart.read_array("si_transforms", np.float64, self.nsimplex, 3, 2)

    @lazy
    def equations(self) -> NDArray[np.float64]:
        """Raise ValueError, as this has no meaning in a periodic box."""
        _raise_unsupported("equations", "it has no paraboloid")

    @lazy
    def _padding(self) -> PeriodicPadding:
        return PeriodicPadding(self.points, self.simplices, self.images, boxes_of(self.lattice))

    def find_simplex(
        self, xi: ArrayLike, tol: float | None = None, *, threads: int | None = None
    ) -> NDArray[np.int32]:
        """Return a triangle that contains an image of each query point, or -1 if not finite."""
        query_points = self._padding.fold(read_pairs("xi", xi, self._unit, self._columns))
        found = self._padding.mesh.find_simplex(query_points, tol, threads=threads)
        return np.asarray(self._padding.rows[found])

    def _interpolate(self, values: Any, fill_value: complex, queries: Queries) -> Array:
        return self._find_weights(queries).interpolate(values, fill_value)

    def _find_weights(self, queries: Queries) -> Weights:
        if queries.method == "cubic":
            _raise_unsupported(
                "the method 'cubic'", "SciPy's slopes do not wrap around. Use 'natural'"
            )
        found = self._padding.mesh._find_weights(
            queries.at(self._padding.fold(queries.query_points))
        )
        return found._renumbered(self._padding.items, self.npoints)

    def voronoi_areas(self, box: ArrayLike | None = None) -> NDArray[np.float64]:
        """Return the area of each point's cell. They sum to lx · ly, and `box` must be None."""
        if box is not None:
            _raise_unsupported("box=", "it has no boundary to clip at")
        return self._padding.mesh.voronoi_areas()[self._padding.homes]

    def to_scipy(self) -> NoReturn:
        """Raise ValueError, as this has no meaning in a periodic box."""
        _raise_unsupported(
            "to_scipy()", "SciPy's meshes lie in the plane. Use interpolate and find_simplex"
        )

    def to_matplotlib(self) -> NoReturn:
        """Raise ValueError, as this has no meaning in a periodic box."""
        _raise_unsupported(
            "to_matplotlib()", "its meshes lie in the plane. Use plot, or interpolate to a grid"
        )

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the mesh and its box. An edge that crosses the boundary is drawn on both sides."""
        strokes, shifts = self.points[self.edges], self.edge_images @ self.lattice
        strokes[:, 1] += shifts
        crosses = self.edge_images.any(axis=1)
        strokes = np.concatenate([strokes, strokes[crosses] - shifts[crosses, np.newaxis]])
        return plots.box(self.lattice, plots.mesh(self.points, strokes, ax, style, flat=False))


def _raise_unsupported(name: str, reason: str) -> NoReturn:
    raise ValueError(f"{name} has no meaning for a periodic mesh: {reason}")
